// V8 gives up on a property access once it has seen four classes there. Counting references and
// calling subs meet a dozen, and a higher limit makes call-heavy programs about a fifth faster.

const TUNED = "--max-valid-polymorphic-map-count=16";
const DEFAULT = "--max-valid-polymorphic-map-count=4";

let setFlags: ((flags: string) => void) | undefined;

/** Flags belong to the process, so this is only for a program that is the whole of one. */
export function tuneEngine(v8: typeof import("node:v8")): void {
  // The flag is internal to V8, and one that a later V8 lacks would be reported on standard error.
  if (!process.versions.v8.startsWith("11.")) return;
  setFlags = v8.setFlagsFromString;
  setFlags(TUNED);
}

/** For whatever reads or writes a code cache, which V8 accepts only under the flags it was made with. */
export function withoutTuning<T>(action: () => T): T {
  const set = setFlags;
  setFlags = undefined;
  set?.(DEFAULT);
  try {
    return action();
  } finally {
    set?.(TUNED);
    setFlags = set;
  }
}
