// Calls with up to four scalar arguments, which are most calls. They make no list for the arguments,
// nor for a lone result: in list context each gives a new JS array or the only value.
import { subFor, subIn } from "./call.ts";
import type { Glob } from "./glob.ts";
import { PerlHash } from "./hash.ts";
import { keep } from "./lifetime.ts";
import type { Method } from "./methods.ts";
import { type Outcome, runWithFew } from "./running.ts";
import { Scalar } from "./scalar.ts";
import { state } from "./state.ts";
import type { Slot, Value, Want } from "./values.ts";

/** Joined to a context with `|`, marks the arguments that are literals, and so read-only. */
export function literals(bits: number): number {
  return bits << 2;
}

const ALL_LITERALS = -1 << 2;

/** `name(...)`, with values for a sub that only copies them: see `callByValue`. */
export function invoke(
  glob: Glob,
  want: Want,
  first?: Value,
  second?: Value,
  third?: Value,
  fourth?: Value,
): Outcome {
  const count = arguments.length - 2;
  return runWithFew(subIn(glob), want | ALL_LITERALS, count, first, second, third, fourth);
}

/** `name(...)` */
export function invokeWithAliases(
  glob: Glob,
  mode: number,
  first?: Slot,
  second?: Slot,
  third?: Slot,
  fourth?: Slot,
): Outcome {
  return runWithFew(subIn(glob), mode, arguments.length - 2, first, second, third, fourth);
}

/** `$value->(...)` */
export function invokeRef(
  value: Value,
  mode: number,
  first?: Slot,
  second?: Slot,
  third?: Slot,
  fourth?: Slot,
): Outcome {
  return runWithFew(subFor(value), mode, arguments.length - 2, first, second, third, fourth);
}

/** `$invocant->name(...)` */
export function invokeMethod(
  method: Method,
  mode: number,
  invocant: Slot,
  second?: Slot,
  third?: Slot,
  fourth?: Slot,
): Outcome {
  const count = arguments.length - 2;
  const code = method.cachedFor(invocant);
  if (code === undefined) {
    // The search may put a handle's glob in the place of its name.
    const items = [invocant];
    return runWithFew(method.resolve(items), mode, count, items[0], second, third, fourth);
  }
  if (code.field !== undefined && count === 1) {
    const value = plainField(invocant, code.field);
    if (value !== undefined) return keep(value);
  }
  return runWithFew(code, mode, count, invocant, second, third, fourth);
}

/** What an accessor would give, found without calling it. Undefined where that might run code. */
function plainField(invocant: Slot, name: string): Value {
  const object = invocant instanceof Scalar ? invocant.raw : invocant;
  return object instanceof PerlHash && !state.overloadsDereference
    ? object.plainField(name)
    : undefined;
}
