// Numbers of a fixed size, to and from bytes.
import { fromBigInt, type Numeric } from "../../core/index.ts";
import { toUnsigned } from "../integers.ts";
import { splitFloat } from "../sprintf/floats.ts";
import type { Item } from "./template.ts";

const view = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(16));

function bytesOfWord(word: number, isBigEndian: boolean): string {
  const first = word & 0xff;
  const second = (word >> 8) & 0xff;
  const third = (word >> 16) & 0xff;
  return isBigEndian
    ? String.fromCharCode(word >>> 24, third, second, first)
    : String.fromCharCode(first, second, third, word >>> 24);
}

/** The first `size` bytes of the view, which holds them little-endian. */
function bytesInView(size: number, isBigEndian: boolean): string {
  let bytes = "";
  for (let at = 0; at < size; at += 4)
    bytes += bytesOfWord(view.getInt32(isBigEndian ? size - 4 - at : at, true), isBigEndian);
  return bytes;
}

function fillView(bytes: string, at: number, { size, isBigEndian }: Item): void {
  for (let offset = 0; offset < size; offset++)
    view.setUint8(isBigEndian ? size - 1 - offset : offset, bytes.charCodeAt(at + offset));
}

export function encodeInteger({ size, isBigEndian }: Item, number: Numeric): string {
  if (size === 8) {
    view.setBigUint64(0, toUnsigned(number), true);
    return bytesInView(8, isBigEndian);
  }
  const isSmall = typeof number === "number" && number < 1e15 && number > -1e15;
  const word = isSmall ? number | 0 : Number(BigInt.asIntN(32, toUnsigned(number)));
  if (size === 4) return bytesOfWord(word, isBigEndian);
  const low = word & 0xff;
  if (size === 1) return String.fromCharCode(low);
  const high = (word >> 8) & 0xff;
  return isBigEndian ? String.fromCharCode(high, low) : String.fromCharCode(low, high);
}

export function decodeInteger(item: Item, bytes: string, at: number): Numeric {
  const { size, isSigned, isBigEndian } = item;
  if (size === 8) {
    fillView(bytes, at, item);
    return fromBigInt(isSigned ? view.getBigInt64(0, true) : view.getBigUint64(0, true));
  }
  let word = 0;
  for (let offset = 0; offset < size; offset++)
    word = (word << 8) | bytes.charCodeAt(at + (isBigEndian ? offset : size - 1 - offset));
  const spare = 32 - size * 8;
  return isSigned ? (word << spare) >> spare : word >>> 0;
}

const LONG_BIAS = 16383 + 63;
const LONG_SPECIAL = 0x7fff;

/** The 80 bits of an x87 long double, in 16 bytes. */
function setLongDouble(number: number): void {
  const sign = number < 0 || Object.is(number, -0) ? 0x8000 : 0;
  view.setBigUint64(8, 0n);
  if (Number.isFinite(number)) {
    const { mantissa, exponent } = splitFloat(number);
    view.setBigUint64(0, mantissa << 11n, true);
    view.setUint16(8, sign | (number === 0 ? 0 : exponent - 11 + LONG_BIAS), true);
  } else {
    view.setBigUint64(0, (Number.isNaN(number) ? 3n : 2n) << 62n, true);
    view.setUint16(8, sign | LONG_SPECIAL, true);
  }
}

function getLongDouble(): number {
  const mantissa = view.getBigUint64(0, true);
  const top = view.getUint16(8, true);
  const sign = top & 0x8000 ? -1 : 1;
  if ((top & LONG_SPECIAL) === LONG_SPECIAL) return mantissa === 1n << 63n ? sign * Infinity : NaN;
  // The power of two is applied in halves, either of which alone is within range.
  const exponent = (top & LONG_SPECIAL) - LONG_BIAS;
  return sign * Number(mantissa) * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));
}

const FLOAT_MAX = 3.4028234663852886e38;

export function encodeFloat({ size, isBigEndian }: Item, number: number): string {
  if (size === 8) view.setFloat64(0, number, true);
  else if (size === 16) setLongDouble(number);
  else view.setFloat32(0, Math.abs(number) > FLOAT_MAX ? number * Infinity : number, true);
  return bytesInView(size, isBigEndian);
}

export function decodeFloat(item: Item, bytes: string, at: number): number {
  fillView(bytes, at, item);
  if (item.size === 16) return getLongDouble();
  return item.size === 8 ? view.getFloat64(0, true) : view.getFloat32(0, true);
}
