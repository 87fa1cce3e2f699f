// Perl's casts between floats and its two kinds of 64-bit integer.
import {
  BIG,
  fromBigInt,
  IV_MAX,
  IV_MIN,
  Numeral,
  numeric,
  type Numeric,
  parseDecimal,
  str,
  Text,
  toBigInt,
  UV_MAX,
  type Value,
} from "../core/index.ts";

/** Whether perl does integer arithmetic on a number. */
export function isExactInteger(number: Numeric): boolean {
  return typeof number === "bigint" || Number.isSafeInteger(number);
}

/** A number, or the value of a short decimal such as a field of the input. NaN for all else. */
export function plainNumber(value: Value): number {
  if (typeof value === "number") return value;
  if (typeof value === "string") return parseDecimal(value);
  if (!(value instanceof Numeral)) return NaN;
  if (!value.isUsed && typeof value.string === "string") {
    const decimal = parseDecimal(value.string);
    if (Number.isNaN(decimal)) return NaN;
    value.number = decimal;
    value.isUsed = true;
  }
  const { number } = value;
  return value.isUsed && typeof number === "number" && Math.abs(number) < BIG ? number : NaN;
}

/** An operand of arithmetic. A string such as "1e18" is an integer, though that float is not. */
export function operandOf(value: Value, op: string | undefined, operand: number): Numeric {
  const number = numeric(value, op, operand);
  if (typeof number === "bigint" || (number < BIG && number > -BIG)) return number;
  const isString = typeof value === "string" || value instanceof Text || value instanceof Numeral;
  return isString && Number.isFinite(number) && /e[-+]?\d+\s*$/i.test(str(value))
    ? fromBigInt(BigInt(number))
    : number;
}

/** The number as C's IV: floats saturate, and unsigned integers wrap. */
export function toSigned(number: Numeric): bigint {
  if (typeof number === "bigint") return BigInt.asIntN(64, number);
  return number < BIG && number > -BIG ? toBigInt(Math.trunc(number)) : largeToSigned(number);
}

function largeToSigned(number: number): bigint {
  if (number >= 2 ** 64) return -1n;
  if (number <= -(2 ** 63)) return IV_MIN;
  return BigInt.asIntN(64, BigInt(number || 0));
}

/** The number as C's UV: floats saturate, and negative integers wrap. */
export function toUnsigned(number: Numeric): bigint {
  if (typeof number === "bigint") return number >= 0n ? number : BigInt.asUintN(64, number);
  return number >= 0 && number < 2 ** 63
    ? toBigInt(Math.trunc(number))
    : BigInt.asUintN(64, toSigned(number));
}

export function fitsSigned(number: Numeric): boolean {
  return number >= IV_MIN && number <= IV_MAX;
}

export function fitsInteger(integer: bigint): boolean {
  return integer >= IV_MIN && integer <= UV_MAX;
}

/** The low 64 bits of an integer, read as signed. */
export function wrapSigned(integer: bigint): Numeric {
  return fromBigInt(BigInt.asIntN(64, integer));
}

/** A count or an offset as perl reads it, through an IV. */
export function offsetFrom(value: Value, op: string, operand: number): number {
  if (typeof value === "number" && (value | 0) === value) return value;
  return Math.trunc(Number(numeric(value, op, operand))) || 0;
}
