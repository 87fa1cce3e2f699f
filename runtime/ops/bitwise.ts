// `& | ^ ~ << >>`: on unsigned integers, on strings, and on signed integers under `use integer`.
import {
  charsOf,
  copyBytes,
  fail,
  fromBigInt,
  isDual,
  isWide,
  leftOf,
  numberIn,
  type Numeric,
  numeric,
  peek,
  Scalar,
  scratchBytes,
  type Slot,
  stringify,
  stringOfBytes,
  UV_MAX,
  type Value,
  valueOf,
} from "../core/index.ts";
import { flaggedLike, operandString } from "./concat.ts";
import { toSigned, toUnsigned, wrapSigned } from "./integers.ts";
import { NOT_OVERLOADED, overloadedBinary, overloadedUnary } from "./overloading.ts";

type BitSymbol = "&" | "|" | "^";

/** Whether the operands decide, or the operator does as under the `bitwise` feature. */
type Reading = "either" | "signed" | "number" | "string";

const WORDS = { "&": "and", "|": "or", "^": "xor" } as const;

function opName(symbol: BitSymbol, reading: Reading): string {
  if (reading === "string") return `string bitwise ${WORDS[symbol]} (${symbol}.)`;
  return `${reading === "number" ? "numeric " : ""}bitwise ${WORDS[symbol]} (${symbol})`;
}

function isNumber(value: Value): boolean {
  return (
    typeof value === "number" ||
    typeof value === "bigint" ||
    typeof value === "boolean" ||
    isDual(value)
  );
}

function combine(symbol: BitSymbol, left: number, right: number): number {
  if (symbol === "&") return left & right;
  return symbol === "|" ? left | right : left ^ right;
}

function combineWide(symbol: BitSymbol, left: bigint, right: bigint): bigint {
  if (symbol === "&") return left & right;
  return symbol === "|" ? left | right : left ^ right;
}

function bytesFor(chars: string, op: string): string {
  if (isWide(chars))
    fail(`Use of strings with code points over 0xFF as arguments to ${op} operator is not allowed`);
  return chars;
}

function combineStrings(symbol: BitSymbol, left: string, right: string): string {
  const shared = Math.min(left.length, right.length);
  const bytes = scratchBytes(shared * 2);
  copyBytes(left.slice(0, shared), bytes, 0);
  copyBytes(right.slice(0, shared), bytes, shared);
  if (symbol === "&") for (let at = 0; at < shared; at++) bytes[at] &= bytes[shared + at];
  else if (symbol === "|") for (let at = 0; at < shared; at++) bytes[at] |= bytes[shared + at];
  else for (let at = 0; at < shared; at++) bytes[at] ^= bytes[shared + at];
  const result = stringOfBytes(bytes, shared);
  return symbol === "&" ? result : result + left.slice(shared) + right.slice(shared);
}

function combineNumbers(
  symbol: BitSymbol,
  left: Numeric,
  right: Numeric,
  signed: boolean,
): Numeric {
  if (
    typeof left === "number" &&
    typeof right === "number" &&
    left >= 0 &&
    right >= 0 &&
    left < 2 ** 49 &&
    right < 2 ** 49
  ) {
    return (
      combine(symbol, left / 2 ** 32, right / 2 ** 32) * 2 ** 32 +
      (combine(symbol, left, right) >>> 0)
    );
  }
  const bits = combineWide(symbol, toUnsigned(left), toUnsigned(right));
  return signed ? wrapSigned(bits) : fromBigInt(bits);
}

function bitwise(
  symbol: BitSymbol,
  reading: Reading,
  left: Value,
  right: Value,
  assigning?: boolean,
): Value {
  if (typeof left === "bigint" && typeof right === "bigint" && reading !== "string")
    return combineNumbers(symbol, left, right, reading === "signed");
  if (typeof left === "object" || typeof right === "object") {
    const operator = reading === "string" ? `${symbol}.` : symbol;
    const result = overloadedBinary(operator, left, right, assigning, reading === "number");
    if (result !== NOT_OVERLOADED) return result;
  } else if (typeof left !== "string" && typeof right !== "string" && reading !== "string") {
    if (left !== undefined && right !== undefined)
      return combineNumbers(symbol, numeric(left), numeric(right), reading === "signed");
  }
  const op = opName(symbol, reading);
  const isSilent = assigning && left === undefined && symbol !== "&";
  if (reading === "number" || (reading !== "string" && (isNumber(left) || isNumber(right)))) {
    const first = isSilent ? 0 : numeric(left, op, 0);
    return combineNumbers(symbol, first, numeric(right, op, 1), reading === "signed");
  }
  const first = isSilent ? "" : operandString(left, op, 0);
  const second = operandString(right, op, 1);
  const bytes = combineStrings(symbol, bytesFor(charsOf(first), op), bytesFor(charsOf(second), op));
  return typeof first === "string" ? flaggedLike(second, bytes) : flaggedLike(first, bytes);
}

/** A string in a variable is used as a number only if the other operand is one. */
function numberOrString(symbol: BitSymbol, left: Slot, right: Slot, assigning?: boolean): Value {
  const storedIn = (slot: Slot): Value => (slot instanceof Scalar ? slot.plainValue() : slot);
  const read = isNumber(storedIn(left)) || isNumber(storedIn(right)) ? numberIn : valueOf;
  return bitwise(symbol, "either", read(left), read(right), assigning);
}

function complement(reading: Reading, value: Value): Value {
  const result = overloadedUnary(reading === "string" ? "~." : "~", value, reading === "number");
  if (result !== NOT_OVERLOADED) return result;
  let op = "1's complement (~)";
  if (reading === "string") op = `string ${op}`;
  else if (reading === "number") op = `numeric ${op}`;
  const isReference = typeof value === "object" && "stash" in value;
  if (reading === "number" || (reading !== "string" && (isNumber(value) || isReference))) {
    const bits = UV_MAX - toUnsigned(numeric(value, op));
    return reading === "signed" ? wrapSigned(bits) : fromBigInt(bits);
  }
  const bytes = bytesFor(charsOf(stringify(value, op)), op);
  return combineStrings("^", bytes, "\xff".repeat(bytes.length));
}

/** For each distance from -64 to 64, what takes time to work out. */
const SHIFTS: { factor: number; places: bigint }[] = [];

function shift(
  symbol: "<<" | ">>",
  signed: boolean,
  given: Value,
  right: Value,
  assigning?: boolean,
): Value {
  const left = leftOf(given, right);
  if (typeof left === "object" || typeof right === "object") {
    const result = overloadedBinary(symbol, left, right, assigning);
    if (result !== NOT_OVERLOADED) return result;
  }
  const op = symbol === "<<" ? "left bitshift (<<)" : "right bitshift (>>)";
  const count = Math.trunc(Number(numeric(right, op, 1))) || 0;
  const leftward = Math.max(-64, Math.min(64, symbol === "<<" ? count : -count));
  const number = numeric(left, op, 0);
  const { factor, places } = (SHIFTS[leftward + 64] ??= {
    factor: 2 ** leftward,
    places: BigInt(Math.abs(leftward)),
  });
  if (typeof number === "number" && number >= 0 && number < 1e15) {
    const shifted = Math.floor(Math.floor(number) * factor);
    if (shifted < 1e15) return shifted;
  }
  const bits = signed ? toSigned(number) : toUnsigned(number);
  if (leftward < 0) return fromBigInt(bits >> places);
  return signed ? wrapSigned(bits << places) : fromBigInt(BigInt.asUintN(64, bits << places));
}

/** Whether a value is an integer that JavaScript's own bit operators can take whole. */
function isUint32(value: Slot): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

function isInt32(value: Slot): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** A mask of 32 bits needs only the low bits of the other side. */
function isMaskable(value: Slot): value is number {
  return typeof value === "number" && value < 1e15 && value > -1e15;
}

export function bitAnd(first: Slot, second: Slot, assigning?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (isMaskable(left) && isUint32(right)) return (left & right) >>> 0;
  return numberOrString("&", first, second, assigning);
}

export function bitOr(first: Slot, second: Slot, assigning?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (isUint32(left) && isUint32(right)) return (left | right) >>> 0;
  return numberOrString("|", first, second, assigning);
}

export function bitXor(first: Slot, second: Slot, assigning?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (isUint32(left) && isUint32(right)) return (left ^ right) >>> 0;
  return numberOrString("^", first, second, assigning);
}

export function numBitAnd(first: Slot, second: Slot, assigning?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (isMaskable(left) && isUint32(right)) return (left & right) >>> 0;
  return bitwise("&", "number", numberIn(first), numberIn(second), assigning);
}

export function numBitOr(first: Slot, second: Slot, assigning?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (isUint32(left) && isUint32(right)) return (left | right) >>> 0;
  return bitwise("|", "number", numberIn(first), numberIn(second), assigning);
}

export function numBitXor(first: Slot, second: Slot, assigning?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (isUint32(left) && isUint32(right)) return (left ^ right) >>> 0;
  return bitwise("^", "number", numberIn(first), numberIn(second), assigning);
}

export function strBitAnd(left: Value, right: Value, assigning?: boolean): Value {
  return bitwise("&", "string", left, right, assigning);
}

export function intBitAnd(left: Value, right: Value, assigning?: boolean): Value {
  if (isInt32(left) && isInt32(right)) return left & right;
  return bitwise("&", "signed", left, right, assigning);
}

export function strBitOr(left: Value, right: Value, assigning?: boolean): Value {
  return bitwise("|", "string", left, right, assigning);
}

export function intBitOr(left: Value, right: Value, assigning?: boolean): Value {
  if (isInt32(left) && isInt32(right)) return left | right;
  return bitwise("|", "signed", left, right, assigning);
}

export function strBitXor(left: Value, right: Value, assigning?: boolean): Value {
  return bitwise("^", "string", left, right, assigning);
}

export function intBitXor(left: Value, right: Value, assigning?: boolean): Value {
  if (isInt32(left) && isInt32(right)) return left ^ right;
  return bitwise("^", "signed", left, right, assigning);
}

export function bitNot(value: Value): Value {
  return complement("either", value);
}

export function numBitNot(value: Value): Value {
  return complement("number", value);
}

export function strBitNot(value: Value): Value {
  return complement("string", value);
}

export function intBitNot(value: Value): Value {
  return isInt32(value) ? ~value : complement("signed", value);
}

export function shiftLeft(first: Slot, second: Slot, assigning?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (isUint32(left) && isUint32(right) && right < 31) {
    const shifted = left * (1 << right);
    if (shifted < 1e15) return shifted;
  }
  return shift("<<", false, numberIn(first), numberIn(second), assigning);
}

export function shiftRight(first: Slot, second: Slot, assigning?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (isUint32(left) && isUint32(right) && right < 32) return left >>> right;
  return shift(">>", false, numberIn(first), numberIn(second), assigning);
}

export function intShiftLeft(left: Value, right: Value, assigning?: boolean): Value {
  return shift("<<", true, left, right, assigning);
}

export function intShiftRight(left: Value, right: Value, assigning?: boolean): Value {
  if (isInt32(left) && isUint32(right) && right < 32) return left >> right;
  return shift(">>", true, left, right, assigning);
}
