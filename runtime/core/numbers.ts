// Between numbers and their text.
import { BIG, type Numeric } from "./values.ts";

export const IV_MIN = -0x8000000000000000n;
export const IV_MAX = 0x7fffffffffffffffn;
export const UV_MAX = 0xffffffffffffffffn;

// `Number()` and `BigInt()` call out of compiled code. Passing through memory is quicker.
const wide = /* @__PURE__ */ new BigInt64Array(1);
const halves = /* @__PURE__ */ new Int32Array(wide.buffer);

/** For an integer that fits 64 bits, or a whole float below 2**63. */
export function toBigInt(integer: Numeric): bigint {
  if (typeof integer === "bigint") return integer;
  halves[0] = integer;
  halves[1] = Math.floor(integer / 2 ** 32);
  return wide[0];
}

/** An exact integer in its proper form: a float once it no longer fits 64 bits. */
export function fromBigInt(integer: bigint): Numeric {
  if (integer < 1000000000000000n && integer > -1000000000000000n) {
    wide[0] = integer;
    return halves[1] * 2 ** 32 + (halves[0] >>> 0);
  }
  return integer >= IV_MIN && integer <= UV_MAX ? integer : Number(integer);
}

/** A number as perl prints it: `%.15g`. */
export function formatNumber(number: number): string {
  if ((number | 0) === number) return "" + number;
  if (Number.isNaN(number)) return "NaN";
  if (!Number.isFinite(number)) return number > 0 ? "Inf" : "-Inf";
  const magnitude = Math.abs(number);
  if (magnitude < BIG && magnitude >= 1e-4) {
    const isShort = magnitude < 1e10 && Math.round(number * 1e4) / 1e4 === number;
    if (isShort || Number.isInteger(number)) return "" + number;
    if (magnitude < 1e14 && !mayBeTie(number)) return withoutTrailingZeros(number.toPrecision(15));
  }
  const [mantissa, power] = roundToEven(number).split("e");
  const exponent = Number(power);
  if (exponent >= -4 && exponent < 15) return "" + Number(`${mantissa}e${power}`);
  const digits = String(Math.abs(exponent)).padStart(2, "0");
  return `${mantissa.replace(/\.?0+$/, "")}e${exponent < 0 ? "-" : "+"}${digits}`;
}

/** Whether a number has few enough digits to lie exactly halfway between two of up to 17. */
export function mayBeTie(number: number): boolean {
  return Number.isInteger(number * 2 ** 26);
}

/** For the digits of a fraction. A decimal point that is left bare goes too. */
export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, digits[end - 1] === "." ? end - 1 : end);
}

/** Fifteen digits in exponent form. C breaks an exact tie toward even; JavaScript rounds it up. */
function roundToEven(number: number): string {
  if (mayBeTie(number)) {
    const tie = /^(-?\d\.\d{13}[02468])50+(e.*)/.exec(number.toExponential(45));
    if (tie !== null) return tie[1] + tie[2];
  }
  return number.toExponential(14);
}

const NUMBER_PREFIX =
  /^[ \t\n\r\f\v]*([-+]?)(?:(1\.?#(?:inf(?:inity)?0*)|inf(?:inity)?)|(1\.?#(?:ind|[qs]?nan[qs]?)0*|[qs]?nan[qs]?(?:\((?:0x[\da-f]+|0b[01]+|\d+)\))?)|(\d+)(?![\d.]|e[-+]?\d)|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))[ \t\n\r\f\v]*/i;

/** The value of a short run of digits, the common case; -1 for any other string. */
export function parseDigits(string: string): number {
  if (string.length === 0 || string.length > 15) return -1;
  let number = 0;
  for (let at = 0; at < string.length; at++) {
    const digit = string.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

/** The value of a short decimal such as "-12.5\n"; NaN for any other string. */
export function parseDecimal(string: string): number {
  const last = string.charCodeAt(string.length - 1);
  const end = last === 10 || last === 32 ? string.length - 1 : string.length;
  const start = string.charCodeAt(0) === 45 ? 1 : 0;
  if (end === start || end - start > 15) return NaN;
  let digits = 0;
  let divisor = 0;
  for (let at = start; at < end; at++) {
    const digit = string.charCodeAt(at) - 48;
    if (digit === -2 && divisor === 0 && at > start) {
      divisor = 1;
    } else {
      if (digit < 0 || digit > 9) return NaN;
      digits = digits * 10 + digit;
      divisor *= 10;
    }
  }
  // Both are exact, so the quotient is correctly rounded.
  return (start === 0 ? digits : -digits) / (divisor || 1);
}

/** The number with which a string starts, or 0; and whether that is all of the string. */
export function parseNumber(string: string): { number: Numeric; whole: boolean } {
  const found = NUMBER_PREFIX.exec(string);
  if (found === null) return { number: 0, whole: false };
  const [all, sign, infinity, notANumber, integer, float] = found;
  const whole = all.length === string.length || string === "0 but true";
  if (infinity !== undefined) return { number: sign === "-" ? -Infinity : Infinity, whole };
  if (notANumber !== undefined) return { number: NaN, whole };
  const isLong = integer !== undefined && integer.length > 15 && integer.length < 400;
  return {
    number: isLong ? fromBigInt(BigInt(sign + integer)) : Number(sign + (integer ?? float)),
    whole,
  };
}

export function isNumberText(string: string): boolean {
  return !Number.isNaN(parseDecimal(string)) || parseNumber(string).whole;
}
