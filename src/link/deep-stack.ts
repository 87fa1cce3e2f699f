// Whether a built program must start over on a thread of its own, which costs start-up time.
import { mayRecurse } from "../analyze/recursion.ts";
import type { CompiledUnit } from "../compile/index.ts";
import type { Scan } from "./scan.ts";

/** Signals from other processes reach only a program that runs on a thread of its own. */
function handlesSignals(scans: readonly Scan[]): boolean {
  const namesSignal = (text: string): boolean =>
    /\b(?:HUP|INT|QUIT|TERM|USR[12]|CHLD|WINCH|ALRM)\b/.test(text);
  return scans.some(
    ({ globals, strings }) => globals.has("%main::SIG") && [...strings].some(namesSignal),
  );
}

export function needsOwnThread(scans: ReadonlyMap<CompiledUnit, Scan>): boolean {
  return mayRecurse([...scans.keys()].map(({ ast }) => ast)) || handlesSignals([...scans.values()]);
}
