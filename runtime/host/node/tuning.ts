// Moves some of V8's limits, which suit code that is written by hand better than compiled Perl.
import type { Workload } from "../types.ts";

/**
 * A flag as we set it, and as V8 has it. Each must be safe to change while the optimizer runs on another
 * thread. `--max-inlined-bytecode-size` is not: V8 reads it twice, and aborts if the answers differ.
 */
type Setting = readonly [tuned: string, standard: string];
type Tuning = readonly Setting[];

const FOR_ALL: Tuning = [
  // V8 gives up on a property access after four classes. Counting references and calling meet a dozen,
  // and strings alone come in more than four, which makes `length` and `charCodeAt` several times slower.
  ["--max-valid-polymorphic-map-count=16", "--max-valid-polymorphic-map-count=4"],
  // All of a program's arrays are made at the same few places in the runtime. Once V8 has seen some of
  // them live long, it would make them all in the old generation, where garbage is dear.
  ["--no-allocation-site-pretenuring", "--allocation-site-pretenuring"],
  // A loop full of inlined operators is not worth compiling twice.
  ["--no-turbo-loop-peeling", "--turbo-loop-peeling"],
  // A small collection takes less time than waiting for a helper thread that is busy optimizing.
  ["--no-parallel-scavenge", "--parallel-scavenge"],
  // Nearly all that loading a program makes lives on. Were the young generation only to double, it would
  // be collected five times on the way to its full size, and that would bring on a full collection too.
  ["--semi-space-growth-factor=16", "--semi-space-growth-factor=2"],
];

const FOR_LOOPS: Tuning = [
  // Each operator is a small function, and a loop has more of them than V8 would inline.
  ["--max-inlined-bytecode-size-cumulative=2500", "--max-inlined-bytecode-size-cumulative=920"],
];

/**
 * A large program, like the compiler, is a lot of code that is warm rather than hot. Left alone, V8
 * spends as much processor time on optimizing it as it takes to run, and is done too late to help.
 */
const FOR_MUCH_CODE: Tuning = [
  ["--interrupt-budget=140000", "--interrupt-budget=67584"],
  ["--max-inlined-bytecode-size-cumulative=500", "--max-inlined-bytecode-size-cumulative=920"],
];

let setTuned: ((isTuned: boolean) => void) | undefined;

/** Flags belong to the process, so this is only for a program that is the whole of one. */
export function tuneEngine(v8: typeof import("node:v8"), workload: Workload): void {
  // The flags are internal to V8, and one that a later V8 lacks would be reported on standard error.
  if (!process.versions.v8.startsWith("11.")) return;
  const tuning = [...FOR_ALL, ...(workload === "large" ? FOR_MUCH_CODE : FOR_LOOPS)];
  const tuned = tuning.map(([flag]) => flag).join(" ");
  const standard = tuning.map(([, flag]) => flag).join(" ");
  setTuned = (isTuned) => v8.setFlagsFromString(isTuned ? tuned : standard);
  setTuned(true);
}

/** For whatever reads a code cache made without the tuning: V8 accepts one only under its own flags. */
export function withoutTuning<T>(action: () => T): T {
  const set = setTuned;
  setTuned = undefined;
  set?.(false);
  try {
    return action();
  } finally {
    set?.(true);
    setTuned = set;
  }
}
