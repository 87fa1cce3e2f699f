// The functions of <math.h> that JavaScript lacks and that take more than a line. They are good to
// about fourteen digits, so the last that perl prints may differ.

const ROOT_PI = /* @__PURE__ */ Math.sqrt(Math.PI);
const EULER_GAMMA = 0.5772156649015329;

/** Below this the series for `erf` is used, and above it the continued fraction for `erfc`. */
const ERF_CROSSOVER = 1.5;

export function erf(x: number): number {
  if (!(Math.abs(x) < ERF_CROSSOVER)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 1;
  for (let index = 40; index > 0; index--) sum = 1 + (sum * 2 * x * x) / (2 * index + 1);
  return (2 * x * Math.exp(-x * x) * sum) / ROOT_PI;
}

export function erfc(x: number): number {
  if (x < ERF_CROSSOVER) return 1 - erf(x);
  let fraction = x;
  for (let index = 200; index > 0; index--) fraction = x + index / 2 / fraction;
  return Math.exp(-x * x) / (fraction * ROOT_PI);
}

/** Stirling's series is exact enough from here on. */
const STIRLING_FROM = 12;
const STIRLING_TERMS = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

function stirlingCorrection(x: number): number {
  return STIRLING_TERMS.reduceRight((sum, term) => term + sum / (x * x)) / x;
}

export function tgamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x > 172) return Infinity;
  if (x < 0)
    return Number.isInteger(x) ? NaN : Math.PI / (Math.sin(Math.PI * (x % 2)) * tgamma(1 - x));
  if (Number.isInteger(x * 2)) {
    let product = Number.isInteger(x) ? 1 : ROOT_PI;
    for (let factor = x - 1; factor > 0; factor--) product *= factor;
    return product;
  }
  if (x < STIRLING_FROM) return tgamma(x + 1) / x;
  const halfPower = x ** (x / 2 - 0.25);
  return (
    halfPower * Math.exp(-x) * halfPower * Math.SQRT2 * ROOT_PI * Math.exp(stirlingCorrection(x))
  );
}

export function lgamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x < -100) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (x % 2)))) - lgamma(1 - x);
  if (x < 100) return Math.log(Math.abs(tgamma(x)));
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + stirlingCorrection(x);
}

/** Beyond this, the first terms of Hankel's expansion serve for the Bessel functions. */
const HANKEL_FROM = 1e5;

function hankel(order: number, x: number, quarterTurns: number): number {
  const phase = x - ((2 * order + 1 + 2 * quarterTurns) * Math.PI) / 4;
  return (
    Math.sqrt(2 / (Math.PI * x)) *
    (Math.cos(phase) - ((4 * order * order - 1) / (8 * x)) * Math.sin(phase))
  );
}

/** J of every order up to a little past `order` and `x`, by Miller's downward recurrence. */
function besselSequence(order: number, x: number): number[] {
  const top = 2 * Math.ceil((Math.max(order, x) + 30 + 10 * Math.cbrt(x)) / 2);
  let values = new Array<number>(top + 2).fill(0).with(top, 1);
  for (let index = top; index > 0; index--) {
    values[index - 1] = ((2 * index) / x) * values[index] - values[index + 1];
    if (Math.abs(values[index - 1]) > 1e100) values = values.map((value) => value / 1e100);
  }
  const scale = values.reduce((sum, value, index) => (index % 2 === 0 ? sum + 2 * value : sum));
  return values.map((value) => value / scale);
}

export function jn(order: number, x: number): number {
  if (order < 0 || x < 0)
    return (order % 2 !== 0 && order < 0 !== x < 0 ? -1 : 1) * jn(Math.abs(order), Math.abs(x));
  if (x < 1e-100) return order < 2 ? (x / 2) ** order : 0;
  if (x === Infinity || order > 2 * HANKEL_FROM) return 0;
  return x < HANKEL_FROM ? besselSequence(order, x)[order] : hankel(order, x, 0);
}

/** Y of orders 0 and 1 come from Neumann's series over J, and the rest by recurrence. */
export function yn(order: number, x: number): number {
  if (!(x > 1e-100)) return x >= 0 ? -Infinity : NaN;
  if (order < 0) return (order % 2 === 0 ? 1 : -1) * yn(-order, x);
  if (x >= HANKEL_FROM) return x === Infinity ? 0 : hankel(order, x, 1);
  const first = besselSequence(1, x);
  const logarithm = Math.log(x / 2) + EULER_GAMMA;
  let lower = logarithm * first[0];
  let higher = logarithm * first[1] - first[0] / x;
  for (let index = 1; 2 * index + 1 < first.length; index++) {
    const weight = (index % 2 === 0 ? 1 : -1) / index;
    lower -= 2 * weight * first[2 * index];
    higher += weight * (first[2 * index - 1] - first[2 * index + 1]);
  }
  for (let index = 1; index <= order && Number.isFinite(lower); index++)
    [lower, higher] = [higher, ((2 * index) / x) * higher - lower];
  return (2 / Math.PI) * lower;
}
