import { invalidateMethods, type SubBody, type Value } from "../core/index.ts";
import { defineSubs } from "../core/native-subs.ts";

/** What `use overload` does, for a native class. */
export function defineOperators(
  className: string,
  operators: Readonly<Record<string, SubBody>>,
  fallback?: Value,
): void {
  const named = Object.entries(operators).map(([operator, body]) => [`(${operator}`, body]);
  const stash = defineSubs(className, {
    ...Object.fromEntries(named),
    "((": () => [],
    "()": () => [],
  });
  stash.glob("()").scalar.set(fallback);
  invalidateMethods();
}
