// A string remembers having been used as a number. That makes `&` and `++` treat it as one, lets
// JSON::PP write it as one, and keeps "isn't numeric" to one warning.
import { formatNumber } from "./numbers.ts";
import { Scalar } from "./scalar.ts";
import { Text } from "./text.ts";
import { BIG, Dual, LargeFloat, Numeral, type Slot, type Value, WholeFloat } from "./values.ts";

/** The value as a place should hold it when an operator is about to read it as a number. */
export function numeral(value: Value): Value {
  if (typeof value === "number") return value < BIG && value > -BIG ? value : largeNumeral(value);
  if (typeof value === "string") return new Numeral(0, value);
  if (typeof value !== "object") return value;
  if (value instanceof Text) return new Numeral(0, value);
  // One that is not marked yet may be shared with a copy, which must not be marked with it.
  if (!(value instanceof Numeral) || value.isUsed) return value;
  const own = new Numeral(0, value.string);
  own.replaced = value;
  value.replaced = undefined;
  return own;
}

/** The left operand of an operator. In `$x + $x` it is the same string as the right, and so warns once. */
export function leftOf(left: Value, right: Value): Value {
  return right instanceof Numeral && right.replaced !== undefined && right.replaced === left
    ? right
    : left;
}

export function isLargeFloat(value: Value): value is number {
  return Number.isSafeInteger(value) && Math.abs(value as number) >= BIG;
}

function largeNumeral(number: number): Value {
  return isLargeFloat(number) ? new LargeFloat(number, formatNumber(number)) : number;
}

/** Perl keeps the integer that it made of an operand, and prints that from then on. */
export function keepAsInteger(slot: Slot): void {
  if (slot instanceof LargeFloat) slot.number = BigInt(slot.number);
  else if (slot instanceof Scalar && isLargeFloat(slot.raw)) slot.raw = BigInt(slot.raw);
}

/** A copy of what a place holds: a string that was not used as a number after all is a plain one. */
export function copyOf(value: Value): Value {
  if (!(value instanceof Dual)) return value;
  if (value instanceof LargeFloat) return value.number;
  return value instanceof Numeral && !value.isUsed ? value.string : value;
}

/** The value of an operand that is about to be read as a number. */
export function numberIn(slot: Slot): Value {
  return slot instanceof Scalar ? slot.number() : slot;
}

/** Whether a value is a number as well as a string. */
export function isDual(value: Value): value is Dual {
  return value instanceof Dual && !(value instanceof Numeral && !value.isUsed);
}

/** Set by a module that writes `1.0` otherwise than `1`. Other programs are spared the slower value. */
export const wholeFloats = { areMarked: false };

/** A literal such as `1.0`. */
export function wholeFloat(number: number): Value {
  const isMarked = wholeFloats.areMarked && Math.abs(number) < BIG;
  return isMarked ? new WholeFloat(number, formatNumber(number)) : number;
}
