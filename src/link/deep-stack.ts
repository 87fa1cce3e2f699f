// Whether a built program must start over on a thread of its own, which costs start-up time.
import { ANY_SUB, type Scan } from "./scan.ts";

/** Signals from other processes reach only a program that runs on a thread of its own. */
function handlesSignals(scans: readonly Scan[]): boolean {
  const namesSignal = (text: string): boolean =>
    /\b(?:HUP|INT|QUIT|TERM|USR[12]|CHLD|WINCH|ALRM)\b/.test(text);
  return scans.some(
    ({ globals, strings }) => globals.has("%main::SIG") && [...strings].some(namesSignal),
  );
}

/** Whether some sub may call itself, by whatever path. */
function mayRecurse(scans: readonly Scan[]): boolean {
  const graph = new Map<string, string[]>();
  for (const { calls } of scans)
    for (const [caller, callees] of calls)
      graph.set(caller, [...(graph.get(caller) ?? []), ...callees]);
  if ([...graph.values()].some((callees) => callees.includes(ANY_SUB))) return true;
  // An anonymous sub that has been given a name is called by it.
  if (graph.has(ANY_SUB) && scans.some((scan) => scan.declaredNames.length > 0)) return true;
  if (graph.has("AUTOLOAD")) return true;
  // Subs that call none of those that remain are struck off. Only a cycle outlasts that.
  for (let size = Infinity; graph.size < size;) {
    size = graph.size;
    for (const [caller, callees] of graph)
      if (!callees.some((callee) => graph.has(callee))) graph.delete(caller);
  }
  return graph.size > 0;
}

export function needsOwnThread(scans: readonly Scan[]): boolean {
  return mayRecurse(scans) || handlesSignals(scans);
}
