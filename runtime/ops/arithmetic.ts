// `+ - * / % **` and unary minus. Each is a fast path that V8 inlines, in front of a slow one.
import {
  BIG,
  charsOf,
  fail,
  fromBigInt,
  GlobValue,
  isNumberText,
  keepAsInteger,
  LargeFloat,
  leftOf,
  looksLikeNumber,
  numberIn,
  Numeral,
  type Numeric,
  peek,
  type PerlString,
  Referent,
  type Slot,
  stringify,
  Text,
  toBigInt,
  type Value,
  valueOf,
  VString,
} from "../core/index.ts";
import { nearestPower } from "./elementary.ts";
import { fitsInteger, isExactInteger, operandOf, plainNumber } from "./integers.ts";
import { NOT_OVERLOADED, overloadedBinary, overloadedUnary } from "./overloading.ts";

export interface Arithmetic {
  readonly symbol: string;
  /** Perl's name for it in warnings. */
  readonly op: string;
  /** Whether its assignment form takes an undefined left side without a warning. */
  readonly acceptsUndef?: boolean;
  compute(left: Numeric, right: Numeric): Value;
}

function isWhole(value: Value): boolean {
  const number = value instanceof LargeFloat ? value.number : value;
  return typeof number === "bigint" || Number.isInteger(number);
}

/** Any arithmetic on any values. The right operand is converted, and so warns, first. */
export function calculate(
  operator: Arithmetic,
  leftSlot: Slot,
  rightSlot: Slot,
  assigning: boolean,
): Value {
  // The left side of an assignment operator is about to be replaced.
  const given = assigning ? valueOf(leftSlot) : numberIn(leftSlot);
  const right = numberIn(rightSlot);
  const left = leftOf(given, right);
  if (left instanceof Referent || right instanceof Referent) {
    const result = overloadedBinary(operator.symbol, left, right, assigning);
    if (result !== NOT_OVERLOADED) return result;
  } else {
    const first = plainNumber(left);
    const second = plainNumber(right);
    if (first < BIG && second < BIG && first > -BIG && second > -BIG)
      return operator.compute(first, second);
    if (isWhole(left) && isWhole(right)) {
      keepAsInteger(leftSlot);
      keepAsInteger(rightSlot);
    }
  }
  const { op } = operator;
  if (left instanceof Referent && right instanceof Referent) {
    // References are converted in source order, before anything else is looked at.
    const first = operandOf(left, op, 0);
    return operator.compute(first, operandOf(right, op, 1));
  }
  const second = operandOf(right, op, 1);
  const isSilent = assigning && left === undefined && operator.acceptsUndef;
  return operator.compute(isSilent ? 0 : operandOf(left, op, 0), second);
}

function isSmall(number: number): boolean {
  return number < BIG && number > -BIG;
}

/** Whether `+ - *` work on integers. Two whole floats do up to 2**62, though one alone does not. */
function areIntegers(left: Numeric, right: Numeric): boolean {
  return (
    (isExactInteger(left) && isExactInteger(right)) || (isWholeFloat(left) && isWholeFloat(right))
  );
}

function isWholeFloat(number: Numeric): boolean {
  return typeof number === "number" && !isSmall(number) && Math.abs(number) < 2 ** 62;
}

/** The exact result if it fits 64 bits, else what floats give. */
function exactOr(exact: bigint, float: number): Numeric {
  return fitsInteger(exact) ? fromBigInt(exact) : float;
}

export function addNumbers(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && isSmall(left + right))
    return left + right;
  const exact = areIntegers(left, right) ? toBigInt(left) + toBigInt(right) : undefined;
  return exact !== undefined && fitsInteger(exact)
    ? fromBigInt(exact)
    : Number(left) + Number(right);
}

export function subtractNumbers(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && isSmall(left - right))
    return left - right;
  const exact = areIntegers(left, right) ? toBigInt(left) - toBigInt(right) : undefined;
  return exact !== undefined && fitsInteger(exact)
    ? fromBigInt(exact)
    : Number(left) - Number(right);
}

/** Only floats have a negative zero, which `sprintf` shows. */
function zeroProduct(left: number, right: number): number {
  return Number.isInteger(left) && Number.isInteger(right) ? 0 : left * right;
}

export function multiplyNumbers(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && isSmall(left * right))
    return left * right || zeroProduct(left, right);
  const exact =
    isExactInteger(left) && isExactInteger(right) ? toBigInt(left) * toBigInt(right) : undefined;
  return exact !== undefined && fitsInteger(exact)
    ? fromBigInt(exact)
    : Number(left) * Number(right);
}

function divideNumbers(left: Numeric, right: Numeric): Numeric {
  if (right === 0) fail("Illegal division by zero");
  const quotient = Number(left) / Number(right);
  // Integers are divided as such only where a float might lose digits.
  if (typeof left === "bigint" && (left > 2 ** 53 || left < -(2 ** 53)) && isExactInteger(right)) {
    const divisor = BigInt(right);
    if (left % divisor === 0n) return exactOr(left / divisor, quotient);
  }
  return quotient;
}

function moduloFloats(left: number, right: number): number {
  if (right === 0) fail("Illegal modulus zero");
  const remainder = left % right;
  return remainder !== 0 && remainder < 0 !== right < 0 ? remainder + right : remainder + 0;
}

function moduloNumbers(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && right >= 1 && right < BIG) {
    if (left >= 0 && left < BIG) return remainder(left, right);
    // The result takes the sign of the right side.
    if (left < 0 && left > -BIG) {
      const short = remainder(-left, right);
      return short === 0 ? 0 : Math.floor(right) - short;
    }
  }
  if (typeof left === "bigint" && left > 0n && isExactInteger(right) && right > 0)
    return fromBigInt(left % toBigInt(right));
  if (typeof right === "number" && !(Math.abs(right) < 2 ** 64))
    return moduloFloats(Number(left), right);
  if (typeof left === "number" && !(Math.abs(left) < 2 ** 64)) {
    return moduloFloats(left, Math.sign(Number(right)) * Math.round(Math.abs(Number(right))));
  }
  const dividend = typeof left === "number" ? Math.trunc(left) : left;
  const divisor = typeof right === "number" ? Math.trunc(right) : right;
  if (divisor === 0) fail("Illegal modulus zero");
  if (typeof dividend === "number" && typeof divisor === "number" && isSmall(divisor)) {
    return moduloFloats(dividend, divisor);
  }
  const modulus = BigInt(divisor);
  const rest = BigInt(dividend) % modulus;
  return fromBigInt(rest !== 0n && rest < 0n !== modulus < 0n ? rest + modulus : rest);
}

/** C's `pow`. A whole power can lie halfway between two floats, so is done exactly. */
function powerOfFloats(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const result = nearestPower(base, exponent);
  if (!Number.isInteger(base) || !Number.isInteger(exponent) || Math.abs(base) < 2) return result;
  if (result === 0 || !Number.isFinite(result)) return result;
  if (base === 10) return Number(`1e${exponent}`);
  const exact = Number(BigInt(base) ** BigInt(Math.abs(exponent)));
  if (exponent >= 0) return exact;
  const isHeldExactly = exact < 2 ** 53 || (Math.abs(base) === 2 && exact < Infinity);
  return isHeldExactly ? 1 / exact : result;
}

/** The latest powers. A large one is slow to work out, and is mostly a constant such as `2**64`. */
const latestPowers: { base: Numeric; exponent: Numeric; result: Numeric }[] = [];
const POWERS_KEPT = 6;

export function powerNumbers(base: Numeric, exponent: Numeric): Numeric {
  if (exponent < 16 && exponent > -16) return computePower(base, exponent);
  for (const known of latestPowers)
    if (Object.is(known.base, base) && known.exponent === exponent) return known.result;
  const result = computePower(base, exponent);
  if (latestPowers.push({ base, exponent, result }) > POWERS_KEPT) latestPowers.shift();
  return result;
}

function computePower(base: Numeric, exponent: Numeric): Numeric {
  if (!isExactInteger(base) || !isExactInteger(exponent) || exponent < 0) {
    return powerOfFloats(Number(base), Number(exponent));
  }
  const magnitude = Math.abs(Number(base));
  if (base === -1) return BigInt(exponent) & 1n ? -1 : 1;
  if (magnitude <= 1) return Number(base) ** Number(exponent);
  if (typeof base === "number" && typeof exponent === "number" && exponent < 64) {
    let result = 1;
    for (let count = 0; count < exponent; count++) result *= base;
    if (isSmall(result)) return result;
  }
  // A power of two is raised as a float; any other base as an integer if that is sure to fit.
  const bits = BigInt(base < 0 ? -base : base).toString(2);
  if (/^10*$/.test(bits) || bits.length * Number(exponent) > 64)
    return powerOfFloats(Number(base), Number(exponent));
  return fromBigInt(BigInt(base) ** BigInt(exponent));
}

const ADD: Arithmetic = {
  symbol: "+",
  op: "addition (+)",
  acceptsUndef: true,
  compute: addNumbers,
};
const SUBTRACT: Arithmetic = {
  symbol: "-",
  op: "subtraction (-)",
  acceptsUndef: true,
  compute: subtractNumbers,
};
const MULTIPLY: Arithmetic = { symbol: "*", op: "multiplication (*)", compute: multiplyNumbers };
const DIVIDE: Arithmetic = { symbol: "/", op: "division (/)", compute: divideNumbers };
const MODULO: Arithmetic = { symbol: "%", op: "modulus (%)", compute: moduloNumbers };
const POWER: Arithmetic = { symbol: "**", op: "exponentiation (**)", compute: powerNumbers };

export function add(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (sum < 1e15 && sum > -1e15) return sum;
  }
  return calculate(ADD, first, second, false);
}

export function addTo(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (sum < 1e15 && sum > -1e15) return sum;
  }
  return calculate(ADD, first, second, true);
}

export function subtract(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") {
    const difference = left - right;
    if (difference < 1e15 && difference > -1e15) return difference;
  }
  return calculate(SUBTRACT, first, second, false);
}

export function subtractFrom(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") {
    const difference = left - right;
    if (difference < 1e15 && difference > -1e15) return difference;
  }
  return calculate(SUBTRACT, first, second, true);
}

export function multiply(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    if (product < 1e15 && product > -1e15) return product || zeroProduct(left, right);
  }
  return calculate(MULTIPLY, first, second, false);
}

export function multiplyBy(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    if (product < 1e15 && product > -1e15) return product || zeroProduct(left, right);
  }
  return calculate(MULTIPLY, first, second, true);
}

export function divide(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number" && right !== 0) {
    return left / right;
  }
  return calculate(DIVIDE, first, second, false);
}

export function divideBy(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number" && right !== 0) {
    return left / right;
  }
  return calculate(DIVIDE, first, second, true);
}

/** For operands from 0 up to 1e15. `%` on floats is several times slower than either way here. */
function remainder(left: number, right: number): number {
  if ((left | 0) === left && (right | 0) === right) return ((left | 0) % (right | 0)) | 0;
  const dividend = Math.floor(left);
  const divisor = Math.floor(right);
  const rest = dividend - Math.floor(dividend / divisor) * divisor;
  return rest < 0 ? rest + divisor : rest;
}

export function modulo(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number" && left >= 0 && right >= 1) {
    if (left < 1e15 && right < 1e15) return remainder(left, right);
  }
  return calculate(MODULO, first, second, false);
}

export function moduloBy(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number" && left >= 0 && right >= 1) {
    if (left < 1e15 && right < 1e15) return remainder(left, right);
  }
  return calculate(MODULO, first, second, true);
}

export function power(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && right === 2 && left < 3e7 && left > -3e7) return left * left;
  return calculate(POWER, first, second, false);
}

export function powerBy(left: Slot, right: Slot): Value {
  return calculate(POWER, left, right, true);
}

export function negate(value: Value): Value {
  return typeof value === "number" && value !== 0 ? -value : negateSlowly(value);
}

/** `-"foo"` is "-foo" and `-"-foo"` is "+foo". Undefined where the value is negated as a number. */
export function negateString(value: Value): PerlString | undefined {
  const isString =
    typeof value === "string" ||
    value instanceof Text ||
    value instanceof VString ||
    (value instanceof Numeral && !(value.isUsed && looksLikeNumber(value))) ||
    value instanceof GlobValue;
  if (!isString) return undefined;
  const string = stringify(value);
  const chars = charsOf(string);
  let negated: string;
  if (/^[A-Za-z_]/.test(chars)) negated = `-${chars}`;
  else if (chars[0] === "+") negated = `-${chars.slice(1)}`;
  else if (chars[0] === "-" && !isNumberText(chars)) negated = `+${chars.slice(1)}`;
  else return undefined;
  return string instanceof Text ? new Text(negated) : negated;
}

function negateSlowly(value: Value): Value {
  const result = overloadedUnary("neg", value);
  if (result !== NOT_OVERLOADED) return result;
  const string = negateString(value);
  if (string !== undefined) return string;
  const number = operandOf(value, "negation (-)", 0);
  return typeof number === "bigint" ? fromBigInt(-number) : 0 - number;
}
