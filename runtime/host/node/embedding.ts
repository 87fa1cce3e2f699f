// What compiled code needs of the Node process around it.
import { createRequire } from "node:module";
import type { ProcessNeeds } from "../types.ts";
import { attempt, builtin, fromBytes, fs, perlPath } from "./builtins.ts";
import { restartWithDeepStack } from "./launch.ts";
import { isUnderDebugger, keepDebuggerShut } from "./default-signals.ts";
import { tuneEngine } from "./tuning.ts";
import { chosenHeapLimit } from "./heap.ts";

export function pathOf(location: string): string {
  if (!location.startsWith("file:")) return location;
  return builtin<typeof import("node:url")>("url").fileURLToPath(location);
}

export function directoryOf(location: string): string {
  return perlPath(builtin<typeof import("node:path")>("path").dirname(pathOf(location)));
}

/** Only the file that Node was started with is to be run again or tuned, and not under a debugger. */
function isWholeProcess(entry: string): boolean {
  if (isUnderDebugger()) return false;
  const [, started] = process.argv;
  // The second is for `node tool`, which finds tool.js, and for `node .`.
  return (
    attempt(() => fs().realpathSync(started)) === entry ||
    attempt(() => createRequire(entry).resolve(started)) === entry
  );
}

/** A `#!` line or a licence may have been put before a bundle's heading. */
const HEADING_ROOM = 2048;

function hasHeading(entry: string, heading: string): boolean {
  const start = Buffer.alloc(HEADING_ROOM);
  const descriptor = fs().openSync(entry, "r");
  fs().readSync(descriptor, start);
  fs().closeSync(descriptor);
  return start.includes(`${heading}\n`);
}

export function runAsProcess(main: () => number, needs: ProcessNeeds): void {
  const { location, heading, mayRecurse, workload = mayRecurse ? "small" : undefined } = needs;
  const entry = workload && location && pathOf(location);
  if (entry && isWholeProcess(entry) && (!heading || hasHeading(entry, heading))) {
    keepDebuggerShut();
    if ((mayRecurse || chosenHeapLimit() !== undefined) && restartWithDeepStack(entry)) return;
    tuneEngine(builtin("v8"), workload);
  }
  if (workload === undefined) runInPlace(main, needs);
  else process.exitCode = main();
}

export function runInPlace(main: () => number, { location }: ProcessNeeds): void {
  if (location && isWholeProcess(pathOf(location))) keepDebuggerShut();
  process.exitCode = main();
}

export function onExit(finish: (status: number) => number): void {
  process.on("exit", (status) => (process.exitCode = finish(status)));
}

/** The files from which a JavaScript module is looked for, in turn. */
export function placesNear(nearFiles: readonly string[]): string[] {
  const { resolve } = builtin<typeof import("node:path")>("path");
  return [...nearFiles.map(fromBytes), process.argv[1] ?? "-", "-"].map((place) => resolve(place));
}

export function importJavaScript(specifier: string, nearFiles: readonly string[]): unknown {
  const loaders = placesNear(nearFiles).map((place) => createRequire(place));
  const found = loaders.find((load) => typeof attempt(() => load.resolve(specifier)) === "string");
  return (found ?? loaders[0])(specifier);
}
