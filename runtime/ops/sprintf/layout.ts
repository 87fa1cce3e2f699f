// Lays one value out as its directive says.
import { fail, formatNumber, type Numeric } from "../../core/index.ts";
import { checkStringLength } from "../concat.ts";
import { toSigned, toUnsigned } from "../integers.ts";
import { exponential, fixed, general, hexadecimal } from "./floats.ts";
import type { Layout } from "./template.ts";

const SHORT = 40;
const spaces: string[] = [];
const zeros: string[] = [];

function filler(character: " " | "0", count: number): string {
  if (count <= SHORT)
    return ((character === " " ? spaces : zeros)[count] ??= character.repeat(count));
  checkStringLength(count);
  return character.repeat(count);
}

function prefixed(prefix: string, body: string): string {
  return prefix === "" ? body : prefix + body;
}

/** Fills out to the width. `size` counts characters; zeros go between the prefix and the body. */
export function pad(
  layout: Layout,
  prefix: string,
  body: string,
  size: number,
  zeroFilled: boolean = layout.zeroFilled,
): string {
  const gap = layout.width - prefix.length - size;
  if (gap > 0 && zeroFilled && !layout.leftAligned)
    return prefixed(prefix, filler("0", gap) + body);
  const text = prefixed(prefix, body);
  if (gap <= 0) return text;
  return layout.leftAligned ? text + filler(" ", gap) : filler(" ", gap) + text;
}

function formatNonFinite(layout: Layout, number: number): string {
  const word = (number > 0 && layout.plus !== "" ? "+" : "") + formatNumber(number);
  return pad(layout, "", word, word.length);
}

function radixOf(conversion: string): number {
  switch (conversion) {
    case "x":
    case "X":
      return 16;
    case "o":
    case "O":
      return 8;
    case "b":
    case "B":
      return 2;
    default:
      return 10;
  }
}

/** For binary and hexadecimal, the digits of each byte: first as they are, then filled with zeros. */
const digitsOfBytes: string[][] = [];

/** `toString` is slow in any radix but ten. */
function digitsInRadix(number: Numeric, radix: number): string {
  if (typeof number === "bigint" || number > 0xffffffff || radix === 8)
    return number.toString(radix);
  const perByte = radix === 2 ? 8 : 2;
  const table = (digitsOfBytes[radix] ??= Array.from({ length: 512 }, (_, index) =>
    (index & 255).toString(radix).padStart(index < 256 ? 0 : perByte, "0"),
  ));
  let rest = number >>> 0;
  if (rest < 256) return table[rest];
  let digits = "";
  for (; rest > 255; rest >>>= 8) digits = table[256 + (rest & 255)] + digits;
  return table[rest] + digits;
}

export function formatInteger(layout: Layout, number: Numeric): string {
  const { conversion, precision, bits } = layout;
  const isSigned = conversion === "d" || conversion === "i" || conversion === "D";
  let whole: Numeric;
  if (
    typeof number === "number" &&
    bits === 64 &&
    number < 1e15 &&
    number > (isSigned ? -1e15 : -1)
  ) {
    whole = Math.trunc(number);
  } else if (typeof number === "number" && !Number.isFinite(number)) {
    return formatNonFinite(layout, number);
  } else {
    whole = isSigned
      ? BigInt.asIntN(bits, toSigned(number))
      : BigInt.asUintN(bits, toUnsigned(number));
  }
  const radix = isSigned ? 10 : radixOf(conversion);
  const magnitude = whole < 0 ? -whole : whole;
  let digits = radix === 10 ? "" + magnitude : digitsInRadix(magnitude, radix);
  if (conversion === "X") digits = digits.toUpperCase();
  const plus = isSigned ? layout.plus : "";
  let prefix = whole < 0 ? "-" : plus;
  if (layout.alternate && digits !== "0") {
    if (radix === 8) digits = `0${digits}`;
    else if (radix !== 10) prefix = `0${conversion}`;
  }
  if (precision > digits.length) digits = filler("0", precision - digits.length) + digits;
  else if (precision === 0 && digits === "0" && !(layout.alternate && radix === 8)) digits = "";
  return pad(layout, prefix, digits, digits.length, layout.zeroFilled && precision < 0);
}

function floatDigits({ conversion, precision, alternate }: Layout, magnitude: number): string {
  const places = precision < 0 ? 6 : precision;
  switch (conversion) {
    case "f":
    case "F":
      return alternate && places === 0 ? `${fixed(magnitude, 0)}.` : fixed(magnitude, places);
    case "e":
    case "E":
      return exponential(magnitude, places, alternate);
    case "g":
    case "G":
      return general(magnitude, places || 1, alternate);
    default:
      return hexadecimal(magnitude, precision, alternate);
  }
}

export function formatFloat(layout: Layout, number: number): string {
  if (!Number.isFinite(number)) return formatNonFinite(layout, number);
  const { conversion } = layout;
  if (layout.precision > 2 ** 28 || layout.width > 2 ** 31) fail("Numeric format result too large");
  let prefix = number < 0 || Object.is(number, -0) ? "-" : layout.plus;
  let digits = floatDigits(layout, Math.abs(number));
  if (conversion === "a") prefix += "0x";
  else if (conversion === "A") prefix += "0X";
  if (conversion.charCodeAt(0) < 97) digits = digits.toUpperCase();
  return pad(layout, prefix, digits, digits.length);
}
