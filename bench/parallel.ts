// The tables of docs/processes.md. They need two idle cores, and Parallel::ForkManager.
import { resolve } from "node:path";
import { CLI, heading, medians, NODE, ratio, row, RUN, run } from "./measure.ts";

const WAYS = { serial: "one after the other", fork: "Parallel::ForkManager", threads: "threads" };

export function parallel(): void {
  const commandsFor = (interpreter: string[]): string[][] =>
    Object.keys(WAYS).map((way) => [...interpreter, resolve("bench/parallel/split.pl"), way]);
  // These runs fill the compile cache, first for the parent and then for its children.
  medians(commandsFor(RUN), 2);
  const [perl, ours] = [medians(commandsFor(["perl"]), 1), medians(commandsFor(RUN), 3)];
  if (new Set([...perl, ...ours].map(({ output }) => output)).size > 1)
    throw new Error("split.pl does not always print the same");
  heading("Two halves of a job", "perl, ms", "Gain", "pl2js, ms", "Gain");
  Object.values(WAYS).forEach((name, way) => {
    const cells = [perl, ours].flatMap((runs) => [
      runs[way].milliseconds,
      ratio(runs[0].milliseconds, runs[way].milliseconds),
    ]);
    row(name, ...cells);
  });
}

/** A small young generation has V8 collect garbage between nearly every two forks. */
export function forks(): void {
  const command = [NODE, "--max-semi-space-size=1", CLI[1], "run"];
  const { output, milliseconds } = run([...command, resolve("bench/parallel/stress.pl")]);
  heading("Node", "Outcome", "ms");
  row(process.version, output.trim(), milliseconds);
}
