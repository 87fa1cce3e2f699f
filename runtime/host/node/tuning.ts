// Raises two of V8's limits, which suit code that is written by hand better than compiled Perl.

/** A flag, with our value and V8's own. */
export type Tuning = readonly [flag: string, tuned: number, standard: number];

/** V8 gives up on a property access after four classes. Counting references and calling meet a dozen. */
export const FOR_CALLS: Tuning = ["--max-valid-polymorphic-map-count", 16, 4];

/** Each operator is a small function, and a loop has more of them than V8 would inline. */
export const FOR_LOOPS: Tuning = ["--max-inlined-bytecode-size-cumulative", 2500, 920];

let setTuned: ((isTuned: boolean) => void) | undefined;

/** Flags belong to the process, so this is only for a program that is the whole of one. */
export function tuneEngine(v8: typeof import("node:v8"), [flag, tuned, standard]: Tuning): void {
  // The flags are internal to V8, and one that a later V8 lacks would be reported on standard error.
  if (!process.versions.v8.startsWith("11.")) return;
  setTuned = (isTuned) => v8.setFlagsFromString(`${flag}=${isTuned ? tuned : standard}`);
  setTuned(true);
}

/** For whatever reads or writes a code cache, which V8 accepts only under the flags it was made with. */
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
