// `pl2js/runtime/program`: how compiled code registers its modules and starts, with no launcher.
import { mainGlob } from "../core/index.ts";
import * as host from "../host/index.ts";
import { runProgram } from "./main.ts";
import { programLocation, registerUnit } from "./registry.ts";
import { instantiate, type UnitBody } from "./unit.ts";
import { unicodeLibrary } from "../unicode/library.ts";

export { registerNative } from "./registry.ts";

export interface ScriptOptions {
  /** The Perl file's name, for `$0`. */
  file: string;
  /** The URL or path of the JavaScript file that holds the script. */
  location?: string;
  /** Whether its calls may nest deeper than the stack of Node's main thread allows. */
  mayRecurse?: boolean;
}

/** Lets `require` find a compiled file under `name`, such as `A/B.pm`. */
export function registerCompiled(name: string, file: string, body: UnitBody): void {
  registerUnit(name, file, () => instantiate(body));
}

/** Supplies the Unicode tables, from Perl's library, that the program's patterns need. */
export function registerUnicodeFiles(files: Record<string, string>): void {
  const { read } = unicodeLibrary;
  unicodeLibrary.read = (path) => (Object.hasOwn(files, path) ? files[path] : read(path));
}

/** Runs a script from start to end, and gives its exit status. */
export function scriptStatus(body: UnitBody, { file, location }: ScriptOptions): number {
  if (location !== undefined) programLocation.directory = host.directoryOf(location);
  const load = (): ReturnType<UnitBody> => {
    const executable = mainGlob("\x18").scalar;
    executable.set(executable.get() ?? "pl2js-perl");
    return instantiate(body);
  };
  return runProgram(load, { file });
}

/** Runs a script as the whole of the process. */
export function runScript(body: UnitBody, options: ScriptOptions): void {
  host.runAsProcess(
    () => scriptStatus(body, options),
    options.mayRecurse ? options.location : undefined,
  );
}
