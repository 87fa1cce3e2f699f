// The digits of `%f`, `%e`, `%g` and `%a`, for a finite number that is not negative. They are C's:
// exact, with ties going to the even digit, where JavaScript's own go up and stop at 100 places.
import { mayBeTie, withoutTrailingZeros } from "../../core/index.ts";

export const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/** No double has a digit other than zero beyond this place. */
const LAST_PLACE = 1100;

/** The number as an integer of 53 bits times a power of two. */
export function splitFloat(number: number): { mantissa: bigint; exponent: number } {
  if (number === 0) return { mantissa: 0n, exponent: -52 };
  const bits = new BigUint64Array(Float64Array.of(Math.abs(number)).buffer)[0];
  const fraction = BigInt.asUintN(52, bits);
  const biased = Number(bits >> 52n);
  if (biased > 0) return { mantissa: fraction | (1n << 52n), exponent: biased - 1075 };
  const shift = 53 - fraction.toString(2).length;
  return { mantissa: fraction << BigInt(shift), exponent: -1074 - shift };
}

function divideToEven(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const twice = (dividend % divisor) * 2n;
  return twice > divisor || (twice === divisor && quotient & 1n) ? quotient + 1n : quotient;
}

/** The digits of the number times a power of ten, rounded to an integer. */
function scaledDigits(number: number, power: number): string {
  if (power > LAST_PLACE) return scaledDigits(number, LAST_PLACE) + "0".repeat(power - LAST_PLACE);
  const { mantissa, exponent } = splitFloat(number);
  const dividend = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(power, 0));
  const divisor = (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-power, 0));
  return divideToEven(dividend, divisor).toString();
}

/** Such as ".05", under the key 105. */
const fractionTexts: string[] = [];

function fractionText(digits: number, places: number): string {
  const key = POWERS_OF_TEN[places] + digits;
  if (fractionTexts.length === 0) fractionTexts.length = 2000;
  return (fractionTexts[key] ??= `.${String(key).slice(1)}`);
}

export function fixed(number: number, places: number): string {
  if (places < POWERS_OF_TEN.length) {
    const scale = POWERS_OF_TEN[places];
    const scaled = number * scale;
    const rounded = Math.round(scaled);
    // Away from a tie, the error of that multiplication cannot change the result.
    if (scaled < 1e12 && Math.abs(scaled - rounded) < 0.499) {
      if (places === 0) return "" + rounded;
      const whole = Math.floor(rounded / scale);
      if (places <= 3) return whole + fractionText((rounded - whole * scale) | 0, places);
      return `${whole}.${("" + (scale + rounded - whole * scale)).slice(1)}`;
    }
  }
  const isTie = (number * 2 ** (places + 1)) % 2 === 1;
  if (places <= 100 && number < 1e21 && !isTie) return number.toFixed(places);
  const digits = scaledDigits(number, places).padStart(places + 1, "0");
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

interface Significant {
  digits: string;
  /** The power of ten of the first digit. */
  exponent: number;
}

function parseExponential(text: string): Significant {
  const at = text.indexOf("e");
  return { digits: text[0] + text.slice(2, at), exponent: Number(text.slice(at + 1)) };
}

function significant(number: number, count: number): Significant {
  if (number === 0) return { digits: "0".repeat(count), exponent: 0 };
  const mayTie =
    count > 100 ||
    ((count > 17 || mayBeTie(number)) &&
      parseExponential(number.toExponential(count)).digits.endsWith("5"));
  if (!mayTie) return parseExponential(number.toExponential(count - 1));
  const { exponent } = parseExponential(number.toExponential(100));
  const digits = scaledDigits(number, count - 1 - exponent);
  return { digits: digits.slice(0, count), exponent: exponent + digits.length - count };
}

function withPoint(whole: string, fraction: string, forcePoint: boolean): string {
  return fraction !== "" || forcePoint ? `${whole}.${fraction}` : whole;
}

function exponentSuffix(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

export function exponential(number: number, places: number, forcePoint: boolean): string {
  if (places > 0 && places < 17 && !mayBeTie(number)) {
    const text = number.toExponential(places);
    // C writes at least two digits of the exponent.
    return text.length > places + 5 ? text : `${text.slice(0, -1)}0${text.at(-1)}`;
  }
  const { digits, exponent } = significant(number, places + 1);
  return withPoint(digits[0], digits.slice(1), forcePoint) + exponentSuffix(exponent);
}

export function general(number: number, count: number, keepZeros: boolean): string {
  if (!keepZeros && Number.isInteger(number) && number < POWERS_OF_TEN[Math.min(count, 9)])
    return "" + number;
  if (!keepZeros && count <= 17 && number >= 1e-4 && !mayBeTie(number)) {
    const plain = number.toPrecision(count);
    if (!plain.includes("e")) return plain.includes(".") ? withoutTrailingZeros(plain) : plain;
  }
  const { digits, exponent } = significant(number, count);
  const finish = (whole: string, fraction: string): string =>
    withPoint(whole, keepZeros ? fraction : withoutTrailingZeros(fraction), keepZeros);
  if (exponent < -4 || exponent >= count)
    return finish(digits[0], digits.slice(1)) + exponentSuffix(exponent);
  if (exponent < 0) return finish("0", "0".repeat(-exponent - 1) + digits);
  return finish(digits.slice(0, exponent + 1), digits.slice(exponent + 1));
}

/** `%a` without its "0x". With `places` negative, it has as many as it needs. */
export function hexadecimal(number: number, places: number, forcePoint: boolean): string {
  const { mantissa, exponent } = splitFloat(number);
  const kept = places >= 0 && places < 13 ? places : 13;
  // Perl rounds by the first digit that it drops, and by no other.
  const cut = kept < 13 ? divideToEven(mantissa >> BigInt((12 - kept) * 4), 16n) : mantissa;
  const digits = cut.toString(16).padStart(kept + 1, "0");
  const fraction =
    places < 0 ? withoutTrailingZeros(digits.slice(1)) : digits.slice(1).padEnd(places, "0");
  const power = exponent + 52;
  return `${withPoint(digits[0], fraction, forcePoint)}p${power < 0 ? "" : "+"}${power}`;
}
