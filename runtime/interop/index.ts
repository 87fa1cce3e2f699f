// `pl2js/runtime/interop`: Perl modules inside a JavaScript program. They share one interpreter.
import {
  callCode,
  currentArguments,
  type Glob,
  globNamed,
  mainGlob,
  state,
  subIn,
  VOID,
} from "../core/index.ts";
import * as host from "../host/index.ts";
import { osState } from "../os/errno.ts";
import { finishProgram, runStartBlocks, startInterpreter } from "../program/main.ts";
import { findUnit } from "../program/registry.ts";
import { requireModule } from "../program/require.ts";
import { registerCompiled } from "../program/standalone.ts";
import { instantiate, type UnitBody } from "../program/unit.ts";
import { enterPerl } from "./boundary.ts";
import { callable, packageHandle } from "./perl-handles.ts";
import type { PerlPackage, PerlSub } from "./types.ts";

export { offerJavaScript, registerJavaScript } from "./imports.ts";
export { PerlError } from "./perl-error.ts";
export type { PerlObject, PerlPackage, PerlSub } from "./types.ts";

/** END blocks and the last destructors run when the process exits. */
export function startEmbedded(file: string): void {
  if (mainGlob("0").scalar.get() !== undefined) return;
  startInterpreter();
  mainGlob("0").scalar.set(file);
  mainGlob("ARGV").array.assign(host.programArguments());
  host.onExit((status) => {
    if (state.phase === "DESTRUCT") return status;
    osState.childStatus = status;
    return finishProgram();
  });
}

/** Loads a module as `require` does. `name` is its key in %INC. */
export function importModule(name: string, file: string, body: UnitBody): void {
  startEmbedded(file);
  // Two folders may each have a module of the same name.
  const known = findUnit(name);
  const key = known === undefined || known.file === file || known.identity === body ? name : file;
  registerCompiled(key, file, body);
  enterPerl(() => requireModule(key));
  enterPerl(runStartBlocks);
}

/** Runs a script's main code, and leaves its subs to be called. */
export function importScript(file: string, body: UnitBody): void {
  startEmbedded(file);
  enterPerl(() => {
    const main = instantiate(body);
    runStartBlocks();
    main(currentArguments(), VOID);
  });
}

/** A loaded package, for calling its class methods. */
export function perlPackage(name: string): PerlPackage {
  return packageHandle(name) as PerlPackage;
}

/** A sub by its full name, such as `Stats::mean`. */
export function perlSub(name: string): PerlSub {
  let glob: Glob | undefined;
  let generation = 0;
  return callable((args, want) => {
    // Deleting a name from its package changes the generation.
    if (generation !== state.methodGeneration) glob = globNamed(name);
    generation = state.methodGeneration;
    return callCode(subIn(glob!), args, want);
  });
}
