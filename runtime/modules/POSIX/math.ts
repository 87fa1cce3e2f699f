// <math.h>, <fenv.h> and the conversions of <stdlib.h>.
import {
  fail,
  fromBigInt,
  integer,
  IV_MAX,
  IV_MIN,
  LIST,
  num,
  type Returned,
  str,
  type SubBody,
  UV_MAX,
  type Value,
  type Want,
} from "../../core/index.ts";
import { EINVAL } from "../../host/errno.ts";
import { setErrno } from "../../os/errno.ts";
import { bySignature } from "./signature.ts";
import { erf, erfc, jn, lgamma, tgamma, yn } from "./special-functions.ts";

const ERANGE = 34;
const SMALLEST_NORMAL = 2 ** -1022;
const OP = "subroutine entry";

function isNegative(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

function roundAway(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

function toLong(x: number): Value {
  return Math.abs(x) < 2 ** 63 ? fromBigInt(BigInt(x)) : IV_MIN;
}

/** In steps, since the power of two may be out of range where the result is not. */
function ldexp(x: number, exponent: number): number {
  const bounded = Math.max(Math.min(Math.trunc(exponent), 2200), -2200);
  const third = Math.trunc(bounded / 3);
  return x * 2 ** third * 2 ** third * 2 ** (bounded - 2 * third);
}

function frexp(x: number): [number, number] {
  if (x === 0 || !Number.isFinite(x)) return [x, 0];
  const guess = Math.floor(Math.log2(Math.abs(x))) + 1;
  const exponent = Math.abs(ldexp(x, -guess)) < 0.5 ? guess - 1 : guess;
  return [ldexp(x, -exponent), exponent];
}

function logb(x: number): number {
  return x === 0 || !Number.isFinite(x) ? Math.log2(Math.abs(x)) : frexp(x)[1] - 1;
}

function nextafter(x: number, toward: number): number {
  if (x === toward || Number.isNaN(x) || Number.isNaN(toward)) return x === toward ? toward : NaN;
  if (x === 0) return Math.sign(toward) * Number.MIN_VALUE;
  const float = Float64Array.of(x);
  new BigInt64Array(float.buffer)[0] += x < toward === x > 0 ? 1n : -1n;
  return float[0];
}

function remainder(x: number, y: number): number {
  const rest = x % y;
  const excess = Math.abs(rest) * 2 - Math.abs(y);
  const isOdd = Math.abs(x % (2 * y)) >= Math.abs(y);
  return excess > 0 || (excess === 0 && isOdd) ? rest - Math.sign(x) * Math.abs(y) : rest;
}

/** With one rounding, by way of exact integers. */
function fma(x: number, y: number, z: number): number {
  if (!Number.isFinite(x * y + z)) return x * y + z;
  const [left, right, added] = [x, y, z].map(frexp).map(([fraction, exponent]) => ({
    digits: BigInt(fraction * 2 ** 53),
    exponent: exponent - 53,
  }));
  const terms = [
    { digits: left.digits * right.digits, exponent: left.exponent + right.exponent },
    added,
  ];
  const least = Math.min(...terms.map((term) => term.exponent));
  const sum = Number(
    terms.reduce((total, term) => total + (term.digits << BigInt(term.exponent - least)), 0n),
  );
  return Number.isFinite(sum) ? ldexp(sum, least) : x * y + z;
}

/** FP_NAN, FP_INFINITE, FP_ZERO, FP_SUBNORMAL or FP_NORMAL. */
function classify(x: number): number {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? 0 : 1;
  if (x === 0) return 2;
  return Math.abs(x) < SMALLEST_NORMAL ? 3 : 4;
}

function ilogb(x: number): number {
  const exponent = logb(x);
  if (Number.isFinite(exponent)) return exponent;
  return exponent === Infinity ? 2 ** 31 - 1 : -(2 ** 31);
}

function ignoringNaN(choose: (x: number, y: number) => number): (x: number, y: number) => number {
  return (x, y) => choose(Number.isNaN(x) ? y : x, Number.isNaN(y) ? x : y);
}

const UNARY: Readonly<Record<string, (x: number) => Returned>> = {
  acos: Math.acos,
  acosh: Math.acosh,
  asin: Math.asin,
  asinh: Math.asinh,
  atan: Math.atan,
  atanh: Math.atanh,
  cbrt: Math.cbrt,
  ceil: Math.ceil,
  cosh: Math.cosh,
  expm1: Math.expm1,
  floor: Math.floor,
  log10: Math.log10,
  log1p: Math.log1p,
  log2: Math.log2,
  sinh: Math.sinh,
  tan: Math.tan,
  tanh: Math.tanh,
  trunc: Math.trunc,
  erf,
  erfc,
  lgamma,
  tgamma,
  logb,
  frexp,
  round: roundAway,
  rint: roundToEven,
  nearbyint: roundToEven,
  fpclassify: classify,
  exp2: (x) => 2 ** x,
  j0: (x) => jn(0, x),
  j1: (x) => jn(1, x),
  y0: (x) => yn(0, x),
  y1: (x) => yn(1, x),
  lround: (x) => toLong(roundAway(x)),
  lrint: (x) => toLong(roundToEven(x)),
  ilogb,
  modf: (x) => [Math.abs(x) === Infinity ? 0 : x % 1, Math.trunc(x)],
  isfinite: (x) => Number(Number.isFinite(x)),
  isinf: (x) => Number(Math.abs(x) === Infinity),
  isnan: (x) => Number(Number.isNaN(x)),
  isnormal: (x) => Number(Number.isFinite(x) && Math.abs(x) >= SMALLEST_NORMAL),
  signbit: (x) => Number(isNegative(x)),
};

const BINARY: Readonly<Record<string, (x: number, y: number) => Returned>> = {
  ldexp,
  scalbn: ldexp,
  nextafter,
  nexttoward: nextafter,
  remainder,
  hypot: Math.hypot,
  fmax: /* @__PURE__ */ ignoringNaN(Math.max),
  fmin: /* @__PURE__ */ ignoringNaN(Math.min),
  fmod: (x, y) => x % y,
  fdim: (x, y) => (x <= y ? 0 : x - y),
  copysign: (x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x)),
  remquo: (x, y) => [remainder(x, y), Math.round((x - remainder(x, y)) / y) % 8],
  jn: (order, x) => jn(Math.trunc(order) || 0, x),
  yn: (order, x) => yn(Math.trunc(order) || 0, x),
  isgreater: (x, y) => Number(x > y),
  isgreaterequal: (x, y) => Number(x >= y),
  isless: (x, y) => Number(x < y),
  islessequal: (x, y) => Number(x <= y),
  islessgreater: (x, y) => Number(x < y || x > y),
  isunordered: (x, y) => Number(Number.isNaN(x) || Number.isNaN(y)),
};

/** In list context, a conversion also tells how many characters it left. */
function converted(number: Value, text: string, used: number, want: Want): Returned {
  return want === LIST ? [number, text.length - used] : number;
}

function strtod([value]: Value[], want: Want): Returned {
  const text = str(value, OP);
  const found =
    /^\s*([-+]?)(?:0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?|(inf(?:inity)?)|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|nan))/i.exec(
      text,
    );
  if (found === null) return converted(0, text, 0, want);
  const [all, sign, whole, fraction, exponent = 0, infinity, decimal] = found;
  let size = infinity === undefined ? Number(decimal) : Infinity;
  if (whole !== undefined)
    size = ldexp(parseInt(whole + fraction, 16), Number(exponent) - 4 * fraction.length);
  if (size === Infinity && infinity === undefined) setErrno(ERANGE);
  return converted(sign === "-" ? -size : size, text, all.length, want);
}

function parseInteger([value, radix]: Value[], want: Want, isSigned: boolean): Returned {
  const text = str(value, OP);
  const given = integer(radix);
  if (given < 0 || given === 1 || given > 36)
    return want === LIST ? [setErrno(EINVAL), undefined] : setErrno(EINVAL);
  const [lead, sign, prefix] = (
    given === 0 || given === 16 ? /^\s*([-+]?)(0x(?=[\da-f]))?/i : /^\s*([-+]?)/
  ).exec(text)!;
  const implied = text[lead.length] === "0" ? 8 : 10;
  const base = given || (prefix === undefined ? implied : 16);
  let size = 0n;
  let end = lead.length;
  for (; parseInt(text.charAt(end), base) >= 0; end++)
    size = size * BigInt(base) + BigInt(parseInt(text[end], base));
  let number = sign === "-" ? -size : size;
  if (isSigned ? number < IV_MIN || number > IV_MAX : size > UV_MAX) {
    setErrno(ERANGE);
    if (isSigned) number = number < 0 ? IV_MIN : IV_MAX;
    else number = UV_MAX;
  }
  return converted(
    fromBigInt(isSigned ? number : BigInt.asUintN(64, number)),
    text,
    end === lead.length ? 0 : end,
    want,
  );
}

export function mathFunctions(): Record<string, SubBody> {
  const subs = bySignature({
    "fma(x, y, z)": ([x, y, z]) => fma(num(x, OP), num(y, OP), num(z, OP)),
    "nan(payload = 0)": () => NaN,
    "fegetround()": () => 0,
    // JavaScript always rounds to the nearest, so any other mode fails.
    "fesetround(x)": ([mode]) => Number(integer(mode) !== 0),
    "strtod(str)": strtod,
    "strtold(str)": strtod,
    "strtol(str, base = 0)": (values, want) => parseInteger(values, want, true),
    "strtoul(str, base = 0)": (values, want) => parseInteger(values, want, false),
  });
  for (const [name, apply] of Object.entries(UNARY))
    subs[name] = (args): Returned =>
      args.length === 1 ? apply(num(args.get(0), OP)) : fail(`Usage: POSIX::${name}(x)`);
  for (const [name, apply] of Object.entries(BINARY))
    subs[name] = (args): Returned =>
      args.length === 2
        ? apply(num(args.get(0), OP), num(args.get(1), OP))
        : fail(`Usage: POSIX::${name}(x, y)`);
  return subs;
}
