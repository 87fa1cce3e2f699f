// The numeric functions.
import { nearestExp, nearestLog } from "./elementary.ts";
import {
  BIG,
  charsOf,
  fail,
  formatNumber,
  fromBigInt,
  isWide,
  num,
  numeric,
  type Numeric,
  stringify,
  UV_MAX,
  type Value,
  warnByDefault,
  warnIf,
} from "../core/index.ts";
import { isExactInteger, operandOf, toUnsigned } from "./integers.ts";
import { NOT_OVERLOADED, overloadedBinary, overloadedUnary } from "./overloading.ts";

export function abs(value: Value): Value {
  return typeof value === "number" && value < 1e15 && value > -1e15
    ? Math.abs(value)
    : absSlowly(value);
}

function absSlowly(value: Value): Value {
  const result = overloadedUnary("abs", value);
  if (result !== NOT_OVERLOADED) return result;
  const number = operandOf(value, "abs", 0);
  if (!isExactInteger(number)) return Math.abs(number as number);
  return fromBigInt(BigInt(number < 0 ? -number : number));
}

export function int(value: Value): Value {
  // Adding zero turns -0 into 0.
  return typeof value === "number" && value < 1e15 && value > -1e15
    ? Math.trunc(value) + 0
    : intSlowly(value);
}

function intSlowly(value: Value): Value {
  const result = overloadedUnary("int", value);
  if (result !== NOT_OVERLOADED) return result;
  const number = numeric(value, "int");
  if (typeof number === "bigint" || !Number.isFinite(number)) return number;
  if (Math.abs(number) < BIG) return Math.trunc(number) + 0;
  return number > -(2 ** 63) ? fromBigInt(BigInt(Math.trunc(number))) : number;
}

function applyFunction(op: "sqrt" | "sin" | "cos" | "exp" | "log", value: Value): Value {
  const result = overloadedUnary(op, value);
  if (result !== NOT_OVERLOADED) return result;
  const number = num(value, op);
  if (op === "sqrt" ? number < 0 : op === "log" && number <= 0) {
    fail(`Can't take ${op} of ${formatNumber(Number(number.toPrecision(6)))}`);
  }
  if (op === "log") return nearestLog(number);
  return op === "exp" ? nearestExp(number) : Math[op](number);
}

export function sqrt(value: Value): Value {
  return typeof value === "number" && value >= 0 ? Math.sqrt(value) : applyFunction("sqrt", value);
}

export function sin(value: Value): Value {
  return typeof value === "number" ? Math.sin(value) : applyFunction("sin", value);
}

export function cos(value: Value): Value {
  return typeof value === "number" ? Math.cos(value) : applyFunction("cos", value);
}

export function exp(value: Value): Value {
  return typeof value === "number" ? nearestExp(value) : applyFunction("exp", value);
}

export function log(value: Value): Value {
  return typeof value === "number" && value > 0 ? nearestLog(value) : applyFunction("log", value);
}

export function atan2(y: Value, x: Value): Value {
  const result = overloadedBinary("atan2", y, x);
  if (result !== NOT_OVERLOADED) return result;
  const across = num(x, "atan2", 1);
  return Math.atan2(num(y, "atan2", 0), across);
}

const RADIXES = {
  2: {
    name: "binary",
    digits: /^(?:_?[01])*/,
    limit: "0b11111111111111111111111111111111",
    prefix: "0b",
  },
  8: { name: "octal", digits: /^(?:_?[0-7])*/, limit: "037777777777", prefix: "0o" },
  16: { name: "hexadecimal", digits: /^(?:_?[\da-f])*/i, limit: "0xffffffff", prefix: "0x" },
} as const;

function parseRadix(chars: string, radix: keyof typeof RADIXES): Numeric {
  const { name, digits: pattern, limit, prefix } = RADIXES[radix];
  const [found] = pattern.exec(chars)!;
  const digits = found.replaceAll("_", "") || "0";
  const number = digits.length <= 8 ? parseInt(digits, radix) : BigInt(prefix + digits);
  if (number > UV_MAX) warnByDefault("overflow", `Integer overflow in ${name} number`);
  const stray = chars[found.length];
  // An octal number may end in anything but a decimal digit.
  if (stray !== undefined && stray !== "\0" && (radix !== 8 || /\d/.test(stray))) {
    warnIf("digit", `Illegal ${name} digit '${stray}' ignored`);
  }
  if (number > 0xffffffff) {
    warnIf("portable", `${name[0].toUpperCase()}${name.slice(1)} number > ${limit} non-portable`);
  }
  return typeof number === "bigint" ? fromBigInt(number) : number;
}

function digitsFor(value: Value, op: string): string {
  const chars = charsOf(stringify(value, op));
  return isWide(chars) ? fail(`Wide character in ${op}`) : chars;
}

/** The value of a few digits from `start` on, the common case; -1 for any other string. */
function parseFewDigits(value: Value, start: number, radix: number): number {
  if (typeof value !== "string" || value.length > 34) return -1;
  let number = 0;
  for (let at = start; at < value.length; at++) {
    const code = value.charCodeAt(at);
    if (code > 57 && code < 65) return -1;
    const digit = code <= 57 ? code - 48 : (code | 32) - 87;
    if (digit < 0 || digit >= radix) return -1;
    number = number * radix + digit;
  }
  return number > 0xffffffff ? -1 : number;
}

export function hex(value: Value): Numeric {
  const simple = parseFewDigits(value, 0, 16);
  if (simple >= 0) return simple;
  return parseRadix(digitsFor(value, "hex").replace(/^0?x/i, ""), 16);
}

export function oct(value: Value): Numeric {
  const isBinary = typeof value === "string" && value.startsWith("0b");
  const simple = isBinary ? parseFewDigits(value, 2, 2) : parseFewDigits(value, 0, 8);
  if (simple >= 0) return simple;
  const [, letter, digits] = /^[ \t\n\r\f\v]*(?:0?([xbo]))?(.*)/is.exec(digitsFor(value, "oct"))!;
  const prefix = letter?.toLowerCase();
  if (prefix === "x") return parseRadix(digits, 16);
  return parseRadix(digits, prefix === "b" ? 2 : 8);
}

/** The 48 bits of drand48's state, in two halves so that products stay exact. */
const generator = { high: 0, low: 0, isSeeded: false };
const HALF = 0x1000000;

export function srand(seed?: Value): Value {
  let number = seed === undefined ? Math.floor(Math.random() * 2 ** 32) : numeric(seed, "srand");
  if (number < 0) number = -number;
  if (number > UV_MAX) warnByDefault("overflow", "Integer overflow in srand");
  const exact = toUnsigned(number);
  const bits = Number(exact & 0xffffffffn);
  generator.high = bits >>> 8;
  generator.low = ((bits & 0xff) << 16) | 0x330e;
  generator.isSeeded = true;
  return exact === 0n ? "0 but true" : fromBigInt(exact);
}

/** The next number of perl's generator, from 0 up to 1. */
export function randomFraction(): number {
  if (!generator.isSeeded) srand();
  const { high, low } = generator;
  const product = low * 0xece66d + 0xb;
  generator.low = product & 0xffffff;
  generator.high =
    (Math.imul(high, 0xece66d) + Math.imul(low, 0x5de) + Math.floor(product / HALF)) & 0xffffff;
  return (generator.high * HALF + generator.low) / (HALF * HALF);
}

export function rand(limit?: Value): number {
  const scale = arguments.length === 0 ? 1 : num(limit, "rand");
  return randomFraction() * (scale === 0 ? 1 : scale);
}
