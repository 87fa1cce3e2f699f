// `pl2js/runtime/program`: how compiled code registers its modules and starts, with no launcher.
import { mainGlob, str } from "../core/index.ts";
import * as host from "../host/index.ts";
import { Inode, MemoryFile } from "../host/memory/file-system.ts";
import { TREE_DEVICE } from "../host/tree/paths.ts";
import { O_RDONLY, type ProcessNeeds, S_IFREG } from "../host/types.ts";
import { scriptTextHook } from "../io/script-text-hook.ts";
import { runProgram } from "./main.ts";
import { programLocation, registerNative, registerUnit } from "./registry.ts";
import { instantiate, type UnitBody } from "./unit.ts";
import { unicodeLibrary } from "../unicode/library.ts";

export { registerNative };
export { carryFiles } from "./carried-files.ts";
export { carryLibrary } from "../host/libraries.ts";
export { registerPort } from "./ports.ts";

export interface ScriptOptions extends ProcessNeeds {
  /** The Perl file's name, for `$0`. */
  file: string;
}

/** Lets `require` find a compiled file under `name`, such as `A/B.pm`. */
export function registerCompiled(name: string, file: string, body: UnitBody): void {
  registerUnit(name, file, () => instantiate(body), body);
}

/** How output 1 supplies the Unicode tables that its patterns need. */
export function registerUnicodeFiles(files: Record<string, string>): void {
  const { read } = unicodeLibrary;
  unicodeLibrary.read = (path) => (Object.hasOwn(files, path) ? files[path] : read(path));
}

/** Makes a table of native modules available. */
export function registerNatives(installers: Record<string, () => void>): void {
  for (const [name, install] of Object.entries(installers)) registerNative(name, install);
}

/** How output 1 lets a script read its own POD or source, as bytes, where its file is not. */
export function registerScriptText(file: string, bytes: string): void {
  scriptTextHook.open = (path) => {
    if (path !== file && path !== str(mainGlob("0").scalar.get())) return undefined;
    const contents = Uint8Array.from(bytes, (byte) => byte.charCodeAt(0));
    return new MemoryFile(new Inode(S_IFREG | 0o444, contents), O_RDONLY);
  };
}

/** Programs resolve the folder in `$0`, so one that is gone gives way to that of the JavaScript. */
function scriptName(file: string): string {
  const { directory } = programLocation;
  const slash = file.lastIndexOf("/");
  const folder = slash > 0 ? host.stat(file.slice(0, slash)) : undefined;
  const isGone = typeof folder === "number" || folder?.dev === TREE_DEVICE;
  return isGone && directory !== undefined ? directory + file.slice(slash) : file;
}

/** Runs a script from start to end, and gives its exit status. */
export function scriptStatus(body: UnitBody, { file, location }: ScriptOptions): number {
  if (location !== undefined) programLocation.directory = host.directoryOf(location);
  const load = (): ReturnType<UnitBody> => {
    const executable = mainGlob("\x18").scalar;
    executable.set(executable.get() ?? "pl2js-perl");
    // Modules take it for granted that `$INC[-1]` exists.
    if (mainGlob("INC").array.length === 0) mainGlob("INC").array.push("/pl2js");
    return instantiate(body);
  };
  return runProgram(load, { file: scriptName(file) });
}

/** Runs a script as the whole of the process. */
export function runScript(body: UnitBody, options: ScriptOptions): void {
  host.runAsProcess(() => scriptStatus(body, options), options);
}

/** The same for one that neither loops nor recurses, whose bundle can do without threads and tuning. */
export function runBriefScript(body: UnitBody, options: ScriptOptions): void {
  host.runInPlace(() => scriptStatus(body, options), options);
}
