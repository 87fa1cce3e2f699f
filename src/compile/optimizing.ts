// Which optimizations the compiler applies.
import { type Optimizations, optimizationsFor } from "../operations/optimizations.ts";

let chosen: Optimizations | undefined;

/** As `PL2JS_OPTIMIZE` says. A browser has no environment, and gets them all. */
export function optimizations(): Optimizations {
  return (chosen ??= optimizationsFor(globalThis.process?.env.PL2JS_OPTIMIZE));
}
