// The everyday use of `pack` and `unpack`: integers and fields of a byte string. The template is read
// as it runs, since programs build theirs afresh ("x$offset N") and a cache would never hit.
// Nothing here can warn, so it may give up at any point.
import { detached, scratchCopy, type Value } from "../../core/index.ts";
import { output, OUTPUT_LIMIT, outputString, putRepeated, putString } from "../output.ts";
import { NO_COUNT, STAR } from "./template.ts";

// An item's shape is its size in bytes, if it is an integer, and these bits.
const SIZE = 7;
const SIGNED = 8;
const BIG_ENDIAN = 16;
/** Takes `<` and `>`. */
const ORDERED = 32;

const SKIP = 64;
const RAW_FIELD = 128;
const SPACED_FIELD = 256;
const TERMINATED_FIELD = 512;
const UNKNOWN = 0;

const SPACE = 0x20;

function shapeOf(code: number): number {
  switch (String.fromCharCode(code)) {
    case "C":
      return 1;
    case "N":
      return 4 | BIG_ENDIAN;
    case "n":
      return 2 | BIG_ENDIAN;
    case "V":
      return 4;
    case "v":
      return 2;
    case "c":
      return 1 | SIGNED;
    case "S":
      return 2 | ORDERED;
    case "s":
      return 2 | ORDERED | SIGNED;
    case "L":
    case "I":
      return 4 | ORDERED;
    case "l":
    case "i":
      return 4 | ORDERED | SIGNED;
    case "x":
      return SKIP;
    case "a":
      return RAW_FIELD;
    case "A":
      return SPACED_FIELD;
    case "Z":
      return TERMINATED_FIELD;
    default:
      return UNKNOWN;
  }
}

const SHAPES = /* @__PURE__ */ new Uint16Array(0x100);

/** The item that was read last, and where the next one starts. */
const item = { count: 0, end: 0 };

/** Gives the shape of the item at `start`. */
function readItem(template: string, start: number): number {
  const code = template.charCodeAt(start);
  let shape = SHAPES[code] || (SHAPES[code] = shapeOf(code));
  let count = NO_COUNT;
  let at = start + 1;
  for (; at < template.length; at++) {
    const unit = template.charCodeAt(at);
    const digit = unit - 0x30;
    if (digit >= 0 && digit <= 9 && count !== STAR && count < 1e7) {
      count = Math.max(count, 0) * 10 + digit;
    } else if (unit === 0x2a && count === NO_COUNT) {
      count = STAR;
    } else if ((unit === 0x3c || unit === 0x3e) && at === start + 1 && (shape & ORDERED) !== 0) {
      if (unit === 0x3e) shape |= BIG_ENDIAN;
    } else {
      break;
    }
  }
  while (at < template.length && template.charCodeAt(at) === SPACE) at++;
  item.count = count === NO_COUNT ? 1 : count;
  item.end = at;
  return shape;
}

function integerAt(bytes: string, at: number, shape: number): number {
  const size = shape & SIZE;
  const isBigEndian = (shape & BIG_ENDIAN) !== 0;
  let word = 0;
  for (let done = 0; done < size; done++)
    word = (word << 8) | bytes.charCodeAt(isBigEndian ? at + done : at + size - 1 - done);
  const spare = 32 - size * 8;
  return (shape & SIGNED) !== 0 ? (word << spare) >> spare : word >>> 0;
}

function fieldAt(bytes: string, start: number, limit: number, shape: number): string {
  let end = limit;
  if (shape === TERMINATED_FIELD) {
    for (end = start; end < limit && bytes.charCodeAt(end) !== 0;) end++;
  } else if (shape === SPACED_FIELD) {
    for (; end > start; end--) {
      const unit = bytes.charCodeAt(end - 1);
      if (unit !== SPACE && unit !== 0 && (unit < 9 || unit > 13)) break;
    }
  }
  return detached(bytes.slice(start, end), bytes.length);
}

function allBytes(bytes: string): Value[] {
  const copy = scratchCopy(bytes);
  const values = new Array<Value>(bytes.length);
  for (let at = 0; at < bytes.length; at++) values[at] = copy[at];
  return values;
}

export function unpackPlain(template: string, bytes: string): Value[] | undefined {
  if (bytes.length > 16 && bytes.length < 1e7 && template === "C*") return allBytes(bytes);
  const values: Value[] = [];
  let at = 0;
  for (let next = 0; next < template.length; next = item.end) {
    const shape = readItem(template, next);
    const { count } = item;
    const size = shape & SIZE;
    const left = bytes.length - at;
    if (size > 0) {
      const limit = at + (count === STAR ? left : Math.min(left, count * size));
      for (; at + size <= limit; at += size) values.push(integerAt(bytes, at, shape));
    } else if (shape === UNKNOWN || (shape === SKIP && count > left)) {
      return undefined;
    } else {
      const end = count === STAR || count > left ? bytes.length : at + count;
      const field = shape === SKIP ? undefined : fieldAt(bytes, at, end, shape);
      if (field !== undefined) values.push(field);
      at =
        shape === TERMINATED_FIELD && count === STAR ? Math.min(at + field!.length + 1, end) : end;
    }
  }
  return values;
}

/** `unpack` in scalar context, for an integer that may come after some bytes to skip. */
export function unpackPlainInteger(template: string, bytes: string): number | undefined {
  if (template.length === 0) return undefined;
  let shape = readItem(template, 0);
  let at = 0;
  if (shape === SKIP && item.count !== STAR && item.end < template.length) {
    at = item.count;
    shape = readItem(template, item.end);
  }
  const size = shape & SIZE;
  const isPlain = size > 0 && item.count !== 0 && item.end === template.length;
  return isPlain && at + size <= bytes.length ? integerAt(bytes, at, shape) : undefined;
}

const GIVE_UP = OUTPUT_LIMIT;

function putInteger(at: number, value: Value, shape: number): number {
  if (typeof value !== "number" || !(value < 1e15 && value > -1e15)) return GIVE_UP;
  const size = shape & SIZE;
  const least = (shape & SIGNED) !== 0 ? -128 : 0;
  if (size === 1 && (value < least || value > least + 255)) return GIVE_UP;
  const isBigEndian = (shape & BIG_ENDIAN) !== 0;
  for (let done = 0, word = value | 0; done < size; done++, word >>= 8)
    output[isBigEndian ? at + size - 1 - done : at + done] = word;
  return at + size;
}

function putField(at: number, value: Value, shape: number, count: number): number {
  if (typeof value !== "string") return GIVE_UP;
  const terminator = shape === TERMINATED_FIELD ? 1 : 0;
  const width = count === STAR ? value.length + terminator : count;
  if (width > OUTPUT_LIMIT) return GIVE_UP;
  const kept = Math.max(Math.min(value.length, width - terminator), 0);
  const end = putString(at, kept < value.length ? value.slice(0, kept) : value);
  return putRepeated(end, shape === SPACED_FIELD ? SPACE : 0, width - kept);
}

/** The first of `values` is the template. */
export function packPlain(template: string, values: readonly Value[]): string | undefined {
  if (values.length > OUTPUT_LIMIT) return undefined;
  let at = 0;
  let taken = 1;
  for (let next = 0; next < template.length && at < GIVE_UP; next = item.end) {
    const shape = readItem(template, next);
    const { count } = item;
    if (shape === UNKNOWN || count > OUTPUT_LIMIT) return undefined;
    if ((shape & SIZE) > 0) {
      const end = count === STAR ? values.length : taken + count;
      while (taken < end && at < GIVE_UP) at = putInteger(at, values[taken++], shape);
    } else {
      at = shape === SKIP ? putRepeated(at, 0, count) : putField(at, values[taken++], shape, count);
    }
  }
  return at < GIVE_UP ? outputString(at) : undefined;
}
