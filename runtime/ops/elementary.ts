// `log`, `exp` and `**`, rounded to the nearest float as the C library's are. JavaScript's own miss
// by one bit in up to a tenth of cases, which breaks idioms such as `log(9) / log(3) == 2`.
// Each works with a dozen spare bits, keeping a number as a float and the error of that float.

/** The high part has 32 bits, so that its small multiples are exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const SMALLEST_NORMAL = 2.2250738585072014e-308;
const LARGEST_EXPONENT = 700;
const EXP_STEPS = 128;
const LOG_STEPS = 256;

const float = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
/** What rounding took from the last logarithm. */
const remainder = /* @__PURE__ */ new Float64Array(1);
/** Pairs of a high and a low part, each worked out on first use. */
const logarithms = /* @__PURE__ */ new Float64Array(4 * LOG_STEPS);
const powersOfTwo = /* @__PURE__ */ new Float64Array(2 * EXP_STEPS);

const scales = /* @__PURE__ */ new Float64Array(2048);

/** The tables are computed in fixed point, with this many bits after the point. */
const POINT = 128n;

function fixedLog(numerator: bigint, denominator: bigint): bigint {
  const [top, bottom] = [numerator - denominator, numerator + denominator];
  let sum = 0n;
  for (let power = (top << POINT) / bottom, n = 1n; power !== 0n; n += 2n) {
    sum += power / n;
    power = (power * top * top) / (bottom * bottom);
  }
  return 2n * sum;
}

function fixedExp(exponent: bigint): bigint {
  let sum = 0n;
  for (let term = 1n << POINT, n = 1n; term !== 0n; n++) {
    sum += term;
    term = ((term * exponent) >> POINT) / n;
  }
  return sum;
}

function storePair(table: Float64Array, at: number, fixed: bigint): void {
  const scale = Number(1n << POINT);
  table[at] = Number(fixed) / scale;
  table[at + 1] = Number(fixed - BigInt(Number(fixed))) / scale;
}

function upperHalf(a: number): number {
  const spread = a * 0x8000001;
  return spread - (spread - a);
}

function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function twoToThe(exponent: number): number {
  return (scales[exponent + 1023] ||=
    Number(1n << BigInt(Math.abs(exponent))) ** Math.sign(exponent));
}

function isOrdinary(x: number): boolean {
  return x >= SMALLEST_NORMAL && x < 1e307;
}

/** Writes x as 2^k * c * (1 + r), with c from the table and r tiny. */
export function nearestLog(x: number): number {
  if (!isOrdinary(x)) return Math.log(x);
  float.setFloat64(0, x);
  const k = ((float.getInt32(0) + 0x80000) >> 20) - 1023;
  const scaled = x * twoToThe(-k);
  const step = (scaled * LOG_STEPS + 0.5) | 0;
  if (logarithms[2 * step] === 0 && step !== LOG_STEPS)
    storePair(logarithms, 2 * step, fixedLog(BigInt(step), BigInt(LOG_STEPS)));
  const c = step / LOG_STEPS;
  const inverse = 1 / c;
  const ratio = (scaled - c) * inverse;
  // With half the bits of a float, r has exact products with itself and with c.
  const r = upperHalf(ratio);
  const rLow = (scaled - c - r * c) * inverse;
  const square = r * r;
  const higher = 1 / 5 - r * (1 / 6) + square * (1 / 7 - r / 8);
  const series = square * r * (1 / 3 - r / 4 + square * higher);

  const whole = k * LN2_HIGH + logarithms[2 * step];
  const linear = whole + r;
  const high = linear - square / 2;
  const errors =
    logarithms[2 * step] -
    (whole - k * LN2_HIGH) +
    (r - (linear - whole)) +
    (linear - high - square / 2);
  const fromLow = rLow * (1 - r) * (1 + square);
  const low = errors + logarithms[2 * step + 1] + fromLow + k * LN2_LOW + series;
  const result = high + low;
  remainder[0] = low - (result - high);
  return result;
}

/** Writes the exponent as a multiple of log(2) / 128, plus a tiny r. */
function expOfSum(high: number, low: number): number {
  const steps = Math.floor(high * (EXP_STEPS / Math.LN2) + 0.5);
  const step = steps & (EXP_STEPS - 1);
  if (powersOfTwo[2 * step] === 0)
    storePair(
      powersOfTwo,
      2 * step,
      fixedExp((fixedLog(2n, 1n) * BigInt(step)) / BigInt(EXP_STEPS)),
    );
  const reduced = high - steps * (LN2_HIGH / EXP_STEPS);
  const correction = low - steps * (LN2_LOW / EXP_STEPS);
  const r = reduced + correction;
  const square = r * r;
  const series =
    square * (1 / 2 + r * (1 / 6) + square * (1 / 24 + r * (1 / 120) + square * (1 / 720)));

  const base = powersOfTwo[2 * step];
  const linear = base * r;
  const sum = base + linear;
  const rest = powersOfTwo[2 * step + 1] * (1 + r) + base * (reduced - r + correction + series);
  return (sum + (linear - (sum - base) + rest)) * twoToThe((steps - step) / EXP_STEPS);
}

export function nearestExp(x: number): number {
  return Math.abs(x) < LARGEST_EXPONENT ? expOfSum(x, 0) : Math.exp(x);
}

export function nearestPower(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base < 0 && Number.isInteger(exponent))
    return (exponent % 2 === 0 ? 1 : -1) * nearestPower(-base, exponent);
  if (!isOrdinary(base) || base === 1) return base ** exponent;
  if (exponent === 0.5) return Math.sqrt(base);
  const logarithm = nearestLog(base);
  const product = exponent * logarithm;
  if (!(Math.abs(product) < LARGEST_EXPONENT)) return base ** exponent;
  return expOfSum(product, productError(exponent, logarithm, product) + exponent * remainder[0]);
}
