// `pl2js/runtime/compiler`: for compiled programs that can reach string `eval` or a run-time load.
import { encodeUtf8, mainGlob, str } from "../../runtime/index.ts";
import * as host from "../../runtime/host/index.ts";
import { splitPathList } from "../../runtime/host/paths.ts";
import { compilerHook } from "../../runtime/core/compiler-hook.ts";
import { createCompiler } from "../compile/index.ts";

/** Adds to `@INC` the directories, as bytes, that it does not have yet. */
export function extendSearchPath(directories: readonly string[]): void {
  const searchPath = mainGlob("INC").array;
  for (const directory of directories)
    if (!searchPath.values().some((entry) => str(entry) === directory)) searchPath.push(directory);
}

/** `lib` is what `-I` named when the program was built. */
export function attachCompiler(lib: readonly string[] = []): void {
  compilerHook.compiler ??= createCompiler();
  const fromEnvironment = splitPathList(host.environment().get("PERL5LIB"));
  extendSearchPath([...lib.map(encodeUtf8), ...fromEnvironment]);
}
