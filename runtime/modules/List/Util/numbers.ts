// List::Util's functions that reduce a list to one number or string.
import { type Frame, isOverloaded, numeric, str, truthy, type Value } from "../../../core/index.ts";
import { add, multiply } from "../../../ops/arithmetic.ts";
import { compareChars, numGt } from "../../../ops/compare.ts";

export const OP = "subroutine entry";

/** A number, unless it is an object that does its own arithmetic. */
function operand(value: Value): Value {
  return typeof value === "number" || isOverloaded(value) ? value : numeric(value, OP);
}

export function sum(args: Frame): Value {
  const count = args.length;
  if (count === 0) return undefined;
  let total = operand(args.get(0));
  for (let index = 1; index < count; index++) total = add(total, operand(args.get(index)));
  return total;
}

export function product(args: Frame): Value {
  const count = args.length;
  let total = count === 0 ? 1 : operand(args.get(0));
  for (let index = 1; index < count; index++) total = multiply(total, operand(args.get(index)));
  return total;
}

function isGreater(left: Value, right: Value): boolean {
  if (typeof left === "number" && typeof right === "number") return left > right;
  return truthy(numGt(left, right));
}

/** The least or the greatest value, as it was given. Of equals, the first is least. */
export function extreme(args: Frame, greatest: boolean): Value {
  const count = args.length;
  if (count === 0) return undefined;
  let best = args.get(0);
  let bestNumber = operand(best);
  for (let index = 1; index < count; index++) {
    const value = args.get(index);
    const number = operand(value);
    if (
      Number.isNaN(bestNumber) ||
      (!Number.isNaN(number) && isGreater(bestNumber, number) !== greatest)
    ) {
      best = value;
      bestNumber = number;
    }
  }
  return best;
}

/** `direction` is 1 for the string that sorts last, and -1 for the first. */
export function extremeString(values: readonly Value[], direction: number): Value {
  let best = values[0];
  for (let index = 1; index < values.length; index++) {
    if (compareChars(str(values[index], OP), str(best, OP)) * direction > 0) best = values[index];
  }
  return best;
}
