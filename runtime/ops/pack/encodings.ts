// The formats of `pack` that are encodings of their own: bits, nybbles, uuencode, BER and pointers.
import {
  fail,
  formatNumber,
  fromBigInt,
  numeric,
  scratchBytes,
  str,
  stringOfBytes,
  type Value,
} from "../../core/index.ts";

/** How many digits of `b`, `B`, `h` or `H` go in a byte. */
export function digitsPerByte(code: string): number {
  return code === "b" || code === "B" ? 8 : 2;
}

/** Packs the first `count` digits, which are taken as zeros once `digits` runs out. */
export function encodeDigits(code: string, digits: string, count: number): string {
  const perByte = digitsPerByte(code);
  const width = perByte === 8 ? 1 : 4;
  const isHighFirst = code === "B" || code === "H";
  const given = Math.min(count, digits.length) | 0;
  const length = (given * width + 7) >>> 3;
  const bytes = scratchBytes(length).fill(0, 0, length);
  for (let at = 0, bit = 0; at < given; at++, bit += width) {
    const unit = digits.charCodeAt(at);
    const isLetter = width === 4 && (unit | 32) >= 97 && (unit | 32) <= 122;
    const digit = (isLetter ? unit + 9 : unit) & ((1 << width) - 1);
    bytes[bit >>> 3] |= digit << (isHighFirst ? 8 - width - (bit & 7) : bit & 7);
  }
  return stringOfBytes(bytes, length).padEnd(Math.ceil(count / perByte), "\0");
}

export function decodeDigits(code: string, bytes: string, count: number): string {
  const width = digitsPerByte(code) === 8 ? 1 : 4;
  const isHighFirst = code === "B" || code === "H";
  const length = Math.min(count, (bytes.length * 8) / width) | 0;
  const digits = scratchBytes(length);
  for (let at = 0, bit = 0; at < length; at++, bit += width) {
    const shift = isHighFirst ? 8 - width - (bit & 7) : bit & 7;
    const digit = (bytes.charCodeAt(bit >>> 3) >> shift) & ((1 << width) - 1);
    digits[at] = digit + (digit < 10 ? 48 : 87);
  }
  return stringOfBytes(digits, length);
}

function uuDigit(bits: number): string {
  return (bits & 63) === 0 ? "`" : String.fromCharCode(32 + (bits & 63));
}

export function uuencode(bytes: string, bytesPerLine: number): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += bytesPerLine) {
    const line = bytes.slice(start, start + bytesPerLine);
    text += uuDigit(line.length);
    for (let at = 0; at < line.length; at += 3) {
      const group =
        (line.charCodeAt(at) << 16) | (line.charCodeAt(at + 1) << 8) | line.charCodeAt(at + 2);
      text += uuDigit(group >> 18) + uuDigit(group >> 12) + uuDigit(group >> 6) + uuDigit(group);
    }
    text += "\n";
  }
  return text;
}

/** Decodes lines for as long as they look uuencoded, and says where that ended. */
export function uudecode(text: string, start: number): { bytes: string; end: number } {
  let at = start;
  const isDigit = (): boolean => text[at] >= " " && text[at] <= "`";
  const nextDigit = (): number => (isDigit() ? (text.charCodeAt(at++) - 32) & 63 : 0);
  let bytes = "";
  while (isDigit() && text[at] !== " ") {
    for (let remaining = nextDigit(); remaining > 0 && at < text.length; remaining -= 3) {
      const group = (nextDigit() << 18) | (nextDigit() << 12) | (nextDigit() << 6) | nextDigit();
      bytes += String.fromCharCode(group >> 16, (group >> 8) & 0xff, group & 0xff).slice(
        0,
        remaining,
      );
    }
    // A checksum character may stand before the newline.
    if (text[at] === "\n") at++;
    else if (text[at + 1] === "\n") at += 2;
  }
  return { bytes, end: at };
}

function unsignedForBer(value: Value, operand: number): bigint {
  const number = numeric(value, "pack", operand);
  if (typeof number === "number" && !Number.isFinite(number))
    fail(`Cannot compress ${formatNumber(number)} in pack`);
  if (number < 0) fail("Cannot compress negative numbers in pack");
  if (typeof number === "bigint") return number;
  if (number < 2 ** 64 || typeof value === "number") return BigInt(Math.trunc(number));
  // A longer integer keeps all its digits by coming as a string.
  const digits = /^[ +]*(\d+)(?:\.|$)/.exec(str(value));
  return digits === null ? fail("Can only compress unsigned integers in pack") : BigInt(digits[1]);
}

function encodeSmallBer(number: number): string {
  let bytes = String.fromCharCode(number & 0x7f);
  for (let rest = number >> 7; rest > 0; rest >>= 7)
    bytes = String.fromCharCode((rest & 0x7f) | 0x80) + bytes;
  return bytes;
}

export function encodeBer(value: Value, operand: number): string {
  if (typeof value === "number" && value >= 0 && value < 2 ** 31) return encodeSmallBer(value | 0);
  let rest = unsignedForBer(value, operand);
  let bytes = String.fromCharCode(Number(rest & 0x7fn));
  while ((rest >>= 7n) > 0n) bytes = String.fromCharCode(Number(rest & 0x7fn) | 0x80) + bytes;
  return bytes;
}

/** An integer of more than 56 bits comes back as its digits. */
export function decodeBer(bytes: string): Value {
  if (bytes.length < 7) {
    let small = 0;
    for (let at = 0; at < bytes.length; at++) small = small * 0x80 + (bytes.charCodeAt(at) & 0x7f);
    return small;
  }
  let number = 0n;
  for (let at = 0; at < bytes.length; at++)
    number = (number << 7n) | BigInt(bytes.charCodeAt(at) & 0x7f);
  return bytes.length <= 8 ? fromBigInt(number) : number.toString();
}

// There is no memory to point into, so `p` and `P` give out addresses that only `unpack` can follow.
const FIRST_ADDRESS = 0x55c000000000;
const pointedAt: string[] = [];
const addresses = /* @__PURE__ */ new Map<string, number>();

export function addressOf(bytes: string): number {
  if (!addresses.has(bytes)) addresses.set(bytes, FIRST_ADDRESS + (pointedAt.push(bytes) - 1) * 16);
  return addresses.get(bytes)!;
}

export function bytesAt(address: number): string {
  return (
    pointedAt[(address - FIRST_ADDRESS) / 16] ??
    fail("Can't follow a pointer that pack did not make in unpack")
  );
}
