// `..` in list context.
import {
  charsOf,
  fail,
  fromBigInt,
  isDual,
  isNumberText,
  MAX_ARRAY_LENGTH,
  numeric,
  type Numeric,
  Referent,
  reserveList,
  str,
  stringify,
  type Value,
} from "../core/index.ts";
import { flaggedLike } from "./concat.ts";
import { incrementString, isIncrementable } from "./increment.ts";
import { fitsSigned, toSigned } from "./integers.ts";

const OP = "range (or flop)";

function isNumber(value: Value): boolean {
  return typeof value === "object"
    ? isDual(value) || value instanceof Referent
    : typeof value !== "string" && value !== undefined;
}

/** Strings count as numbers if both look like one, unless the first has a leading zero. */
function isNumericRange(from: Value, to: Value): boolean {
  if (isNumber(from) || isNumber(to)) return true;
  if (from === undefined) return to !== undefined && isNumberText(str(to));
  const first = str(from);
  return isNumberText(first) && !/^0./s.test(first) && (to === undefined || isNumberText(str(to)));
}

function bound(value: Value, op: string, operand: number): Numeric {
  const number = numeric(value, op, operand);
  if (typeof number === "number" && Math.abs(number) < 1e15) return Math.trunc(number) + 0;
  // `foreach` tests its lower limit as a float.
  const isTooLow = op !== OP && Number(number) <= -(2 ** 63);
  if (isTooLow || !fitsSigned(number)) fail("Range iterator outside integer range");
  return fromBigInt(toSigned(number));
}

/** The bounds of a `foreach`, if it can count with a JavaScript number. */
export function numericRange(from: Value, to: Value): [number, number] | undefined {
  if (
    typeof from === "number" &&
    typeof to === "number" &&
    (from | 0) === from &&
    (to | 0) === to
  ) {
    return [from, to];
  }
  if (!isNumericRange(from, to)) return undefined;
  const first = bound(from, "foreach loop entry", 0);
  const last = bound(to, "foreach loop entry", 1);
  // No loop lives long enough to count from a small number to a big one.
  const isEndless = typeof last === "bigint" && typeof first === "number" && Math.abs(first) < 9e14;
  return typeof first === "number" && (typeof last === "number" || isEndless)
    ? [first, Number(last)]
    : undefined;
}

/** One end of a range that `foreach` counts through. */
export function loopBound(value: Value, operand: number): Numeric {
  return typeof value === "number" && (value | 0) === value
    ? value
    : bound(value, "foreach loop entry", operand);
}

function* count(first: number, last: number): Generator<number> {
  for (let number = first; number <= last; number++) yield number;
}

/** A range for `foreach`, which makes no list of numbers. */
export function lazyRange(from: Value, to: Value): Iterable<Value> {
  const bounds = numericRange(from, to);
  return bounds === undefined ? range(from, to) : count(bounds[0], bounds[1]);
}

function integerRange(first: Numeric, last: Numeric): Value[] {
  const values: Value[] = [];
  if (Number(last) - Number(first) > MAX_ARRAY_LENGTH) fail("Out of memory during list extend");
  reserveList(Number(last) - Number(first));
  if (typeof first === "number" && typeof last === "number") {
    for (let number = first; number <= last; number++) values.push(number);
  } else {
    for (let number = BigInt(first); number <= last; number++) values.push(fromBigInt(number));
  }
  return values;
}

export function range(from: Value, to: Value): Value[] {
  if (isNumericRange(from, to)) return integerRange(bound(from, OP, 0), bound(to, OP, 1));
  const first = stringify(from, OP, 0);
  const last = stringify(to, OP, 1);
  if (first.length > last.length) return [];
  let chars = charsOf(first);
  if (!isIncrementable(chars)) return [first];
  const values: Value[] = [];
  for (; chars.length <= last.length; chars = incrementString(chars)) {
    if (values.push(flaggedLike(first, chars)) > MAX_ARRAY_LENGTH)
      fail("Out of memory during list extend");
    if (chars === charsOf(last)) break;
  }
  return values;
}
