// What an `Interpreter` gives its Perl in place of the process's own streams and environment.
import type { Surroundings } from "../types.ts";

/** A global, since a bundle that the thread loads has a copy of this file. */
export const SURROUNDINGS = /* @__PURE__ */ Symbol.for("pl2js.surroundings");

/** Undefined except on the thread of an `Interpreter`. */
export function surroundings(): Surroundings | undefined {
  return (globalThis as { [SURROUNDINGS]?: Surroundings })[SURROUNDINGS];
}
