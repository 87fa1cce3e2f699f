// `vec`
import {
  charsOf,
  fail,
  fromBigInt,
  isWide,
  numeric,
  type Numeric,
  type Scalar,
  type Slot,
  type Value,
  valueOf,
  warnIf,
} from "../core/index.ts";
import { checkStringLength, operandString } from "./concat.ts";
import { bufferForEdit, editBufferOf } from "./edit-buffer.ts";
import { offsetFrom, toUnsigned } from "./integers.ts";
import { lvalueCell } from "./substr.ts";
import { piecesOf, sliceOf, spliced } from "./growth.ts";

function bitsFrom(value: Value): number {
  const bits = offsetFrom(value, "vec", 2);
  if (bits < 1 || bits > 64 || (bits & (bits - 1)) !== 0) fail("Illegal number of bits in vec");
  if (bits === 64) warnIf("portable", "Bit vector size > 32 non-portable");
  return bits;
}

function bytesOf(value: Value): string {
  if (typeof value === "string") return value;
  const chars = charsOf(operandString(value, "vec", 0));
  return isWide(chars)
    ? fail("Use of strings with code points over 0xFF as arguments to vec is forbidden")
    : chars;
}

function byteAt(bytes: string | Uint8Array, at: number): number {
  return typeof bytes === "string" ? bytes.charCodeAt(at) : bytes[at];
}

function read(bytes: string | Uint8Array, length: number, index: number, bits: number): Numeric {
  const at = Math.floor((index * bits) / 8);
  if (index < 0 || at >= length) return 0;
  if (bits <= 8) return (byteAt(bytes, at) >> ((index * bits) & 7)) & ((1 << bits) - 1);
  if (at + bits / 8 > length) return 0;
  if (bits === 64) {
    const [high, low] = [0, 1].map((half) => BigInt(read(bytes, length, index * 2 + half, 32)));
    return fromBigInt((high << 32n) | low);
  }
  let number = 0;
  for (let offset = 0; offset < bits / 8; offset++)
    number = number * 256 + byteAt(bytes, at + offset);
  return number;
}

/** Given the variable's cell rather than its value, it reads one that is being edited in place. */
export function vec(slot: Slot, offset: Value, size: Value): Numeric {
  const bits = bitsFrom(size);
  const index = offsetFrom(offset, "vec", 1);
  const buffer = editBufferOf(slot);
  if (buffer !== undefined) return read(buffer.bytes, buffer.length, index, bits);
  const bytes = bytesOf(valueOf(slot));
  const pieces = index < 0 ? undefined : piecesOf(bytes);
  if (pieces === undefined) return read(bytes, bytes.length, index, bits);
  const perWord = 64 / bits;
  const start = Math.min(Math.floor(index / perWord) * 8, bytes.length);
  const word = pieces.slice(start, Math.min(start + 8, bytes.length));
  return read(word, word.length, index % perWord, bits);
}

/** The byte at `offset` of those that an element touches. `old` is what is there now. */
function newByte(
  old: number,
  offset: number,
  index: number,
  bits: number,
  number: Numeric,
): number {
  if (typeof number === "bigint") return Number((number >> BigInt(bits - 8 - offset * 8)) & 0xffn);
  if (bits >= 8) return (number >>> (bits - 8 - offset * 8)) & 0xff;
  const shift = (index * bits) & 7;
  const mask = ((1 << bits) - 1) << shift;
  return (old & ~mask) | ((number << shift) & mask);
}

function write(cell: Scalar, index: number, bits: number, value: Value): void {
  if (index < 0) fail("Negative offset to vec in lvalue context");
  const at = Math.floor((index * bits) / 8);
  const count = (bits + 7) >> 3;
  if (at >= 2 ** 60) fail("Out of memory!");
  checkStringLength(at + count);
  let number = numeric(value, "scalar assignment", 1);
  if (bits === 64) number = toUnsigned(number);
  else if (!(number < 1e15 && number > -1e15)) number = Number(toUnsigned(number) & 0xffffffffn);
  const buffer = bufferForEdit(cell);
  if (buffer !== undefined) {
    buffer.extendTo(at + count);
    const { bytes } = buffer;
    for (let offset = 0; offset < count; offset++)
      bytes[at + offset] = newByte(bytes[at], offset, index, bits, number);
    cell.extras!.position = -1;
    return;
  }
  const old = bytesOf(cell.get() ?? "");
  const start = Math.min(at, old.length);
  const end = Math.min(at + count, old.length);
  const oldByte = sliceOf(old, start, end).charCodeAt(0) || 0;
  let more = "\0".repeat(at - start);
  for (let offset = 0; offset < count; offset++)
    more += String.fromCharCode(newByte(oldByte, offset, index, bits, number));
  cell.set(spliced(old, start, end, more));
}

/** `vec(...) = VALUE`, where nothing needs the lvalue itself. */
export function assignVec(cell: Scalar, offset: Value, size: Value, value: Value): Value {
  // Perl reads the element on the way to making it an lvalue.
  if (cell.extras?.magic !== undefined && editBufferOf(cell) === undefined) cell.get();
  write(cell, offsetFrom(offset, "vec", 1), bitsFrom(size), value);
  return value;
}

/** `vec` as an lvalue. */
export function vecCell(cell: Scalar, offset: Value, size: Value): Scalar {
  const bits = bitsFrom(size);
  const index = offsetFrom(offset, "vec", 1);
  return lvalueCell(
    () => vec(editBufferOf(cell) ? cell : (cell.get() ?? ""), index, bits),
    (value) => write(cell, index, bits, value),
  );
}
