// Perl source on an interpreter's thread. Load this file through a Loader, whose runtime it then uses.
import { dirname, resolve } from "node:path";
import {
  evalError,
  LIST,
  mainGlob,
  raise,
  Referent,
  SCALAR,
  str,
  type Value,
} from "../../runtime/core/index.ts";
import * as host from "../../runtime/host/index.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { enterPerl } from "../../runtime/interop/boundary.ts";
import { perlPackage, startEmbedded } from "../../runtime/interop/index.ts";
import { listToJs, stringToPerl, toJs } from "../../runtime/interop/values.ts";
import { readWholeFile } from "../../runtime/os/read-file.ts";
import { runStartBlocks } from "../../runtime/program/main.ts";
import { loadNative } from "../../runtime/program/registry.ts";
import { requireFile } from "../../runtime/program/require.ts";
import { evalString } from "../../runtime/program/string-eval.ts";
import { CachingCompiler } from "../cache/index.ts";
import { runCommandLine } from "../launcher/command-line.ts";
import { setUpInterpreter } from "../launcher/interpreter.ts";
import type { Loader } from "../launcher/loader.ts";
import { identifyModule } from "../link/entry.ts";

const MODULE_NAME = /^\w+(?:::\w+)*$/;

/** An interpreter that stays, into which modules are loaded. */
export class SourceInterpreter {
  private readonly compiler: CachingCompiler;

  /** `folder` is where the search for a project's `local/` starts. */
  constructor(loader: Loader, lib: readonly string[], folder: string) {
    this.compiler = new CachingCompiler(loader);
    setUpInterpreter(loader, { compiler: this.compiler, lib, folder });
    startEmbedded("-e");
    loadNative("JS/Await.pm");
    // Subs are compiled when they are first called, so there is more to keep by the end.
    process.on("exit", () => this.compiler.save());
  }

  /** `name` is a module's, or the path of its file. */
  use(name: string): unknown {
    const { file, package: packageName } = MODULE_NAME.test(name)
      ? { file: `${name.replaceAll("::", "/")}.pm`, package: name }
      : this.placeFile(resolve(name));
    enterPerl(() => requireFile(file));
    enterPerl(runStartBlocks);
    this.compiler.save();
    return perlPackage(packageName);
  }

  eval(code: string, isList: boolean): unknown {
    return enterPerl(() => {
      const result = evalString(stringToPerl(code), isList ? LIST : SCALAR, undefined);
      const error = evalError().get();
      if (error instanceof Referent || str(error) !== "") raise(error);
      runStartBlocks();
      return isList ? listToJs(result as Value[]) : toJs(result as Value);
    });
  }

  /** As with an import, the modules that a file uses are looked for beside it. */
  private placeFile(path: string): { file: string; package: string } {
    const source = readWholeFile(toBytes(path));
    if (source === undefined || !path.endsWith(".pm"))
      return { file: toBytes(path), package: "main" };
    const { name, package: packageName, root } = identifyModule(path, source);
    const searchPath = mainGlob("INC").array;
    const folder = toBytes(resolve(root));
    if (!searchPath.values().includes(folder)) searchPath.unshiftAll([folder]);
    const loaded = mainGlob("INC").hash.get(name);
    const first = searchPath
      .values()
      .map((each) => `${str(each)}/${name}`)
      .find((each) => typeof host.stat(each) !== "number");
    const isFoundByName = resolve(fromBytes(str(loaded ?? first))) === path;
    return { file: isFoundByName ? name : toBytes(path), package: packageName };
  }
}

/** Runs a script as the one program of this loader's runtime, and gives its exit status. */
export function runSource(
  loader: Loader,
  lib: readonly string[],
  words: string[],
  directory?: string,
): number {
  const compiler = new CachingCompiler(loader);
  if (directory !== undefined) host.changeDirectory(toBytes(directory));
  const status = runCommandLine(["--", ...words.map(toBytes)], {
    prepare(file) {
      setUpInterpreter(loader, { compiler, lib, folder: dirname(fromBytes(file)) });
      return compiler;
    },
  });
  compiler.save();
  return status;
}
