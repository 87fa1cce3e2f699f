// Positions in strings: `length`, `substr`, `index` and `rindex`.
import {
  charsOf,
  convertOverloaded,
  copyBytes,
  fail,
  magicCell,
  type PerlString,
  Referent,
  type Scalar,
  stringOfBytes,
  Text,
  type Value,
  warnIf,
} from "../core/index.ts";
import { operandString, replacedPart } from "./concat.ts";
import { bufferForEdit, bufferForRead, type EditBuffer, editBufferOf } from "./edit-buffer.ts";
import { indexIn, lastIndexIn, LONG, piecesOf, sliceOf, spliced } from "./growth.ts";
import { offsetFrom } from "./integers.ts";
import { charactersBefore, unitsBefore } from "./offsets.ts";

export function length(value: Value): Value {
  return typeof value === "string" ? value.length : lengthSlowly(value);
}

function lengthSlowly(value: Value): Value {
  if (value === undefined) return undefined;
  return operandString(value instanceof Referent ? convertOverloaded(value, '""') : value, "length")
    .length;
}

function slice(string: PerlString, start: number, end: number): PerlString {
  if (typeof string === "string") return sliceOf(string, start, end);
  return new Text(
    sliceOf(string.chars, unitsBefore(string, start), unitsBefore(string, end)),
    end - start,
    string.knownWide === true && end - start < 256 ? undefined : string.knownWide,
  );
}

/** The start and end that an offset and a count select; undefined if they lie outside the string. */
function boundsOf(size: number, offset: number, count: number): [number, number] | undefined {
  if (offset > size) return undefined;
  const start = offset < 0 ? offset + size : offset;
  const end = count < 0 || count === Infinity ? size + Math.min(count, 0) : start + count;
  if (start < 0 && end < 0) return undefined;
  const from = Math.max(start, 0);
  return [from, Math.min(Math.max(end, from), size)];
}

/** A length that is left off reaches the end; an undefined one is 0. */
function countFrom(count: Value, isGiven: boolean): number {
  return isGiven ? offsetFrom(count, "substr", 2) : Infinity;
}

function isSmall(value: Value): value is number {
  return typeof value === "number" && (value | 0) === value;
}

export function substr(value: Value, offset: Value, count?: Value): Value {
  if (typeof value === "string" && isSmall(offset) && offset >= 0 && offset < value.length) {
    if (count === 1) return piecesOf(value)?.slice(offset, offset + 1) ?? value.charAt(offset);
    if (isSmall(count) && count >= 0)
      return sliceOf(value, offset, Math.min(offset + count, value.length));
  }
  return substrSlowly(value, offset, count, arguments.length > 2);
}

function substrSlowly(value: Value, offset: Value, count: Value, hasCount: boolean): Value {
  const span = countFrom(count, hasCount);
  const start = offsetFrom(offset, "substr", 1);
  const string = operandString(value, "substr", 0);
  const size = string.length;
  if (start > size || start < -size || span < 0) return readPart(string, start, span);
  const from = (start < 0 ? start + size : start) | 0;
  const end = span >= size - from ? size : (from + span) | 0;
  return slice(string, from, end);
}

function readPart(string: PerlString, offset: number, count: number): Value {
  const bounds = boundsOf(string.length, offset, count);
  if (bounds !== undefined) return slice(string, bounds[0], bounds[1]);
  warnIf("substr", "substr outside of string");
  return undefined;
}

function readBuffer(
  { bytes, length }: EditBuffer,
  offset: number,
  count: number,
): string | undefined {
  if (count === 1 && offset >= 0 && offset < length) return String.fromCharCode(bytes[offset]);
  if (count >= 1 && offset === -1 && length > 0) return String.fromCharCode(bytes[length - 1]);
  const bounds = boundsOf(length, offset, count);
  return bounds && stringOfBytes(bytes.subarray(bounds[0], bounds[1]));
}

/** `substr` of a variable that is also edited in place, and so may be held as bytes. */
export function substrOfEdited(cell: Scalar, offset: Value, count?: Value): Value {
  if (!isSmall(offset) || !isSmall(count)) {
    count = countFrom(count, arguments.length > 2);
    offset = offsetFrom(offset, "substr", 1);
  }
  const buffer = bufferForRead(cell);
  return (buffer && readBuffer(buffer, offset, count)) ?? substr(cell.get(), offset, count);
}

export function lengthOfEdited(cell: Scalar): Value {
  return editBufferOf(cell)?.length ?? length(cell.get());
}

/** Replaces bytes with as many others without copying the rest, if it can. Gives the old ones. */
function overwrite(cell: Scalar, offset: number, count: number, bytes: string): string | undefined {
  const buffer = count === bytes.length && count > 0 && offset >= 0 && bufferForEdit(cell);
  if (!buffer || offset + count > buffer.length) return undefined;
  const old = readBuffer(buffer, offset, count);
  copyBytes(bytes, buffer.bytes, offset);
  cell.extras!.position = -1;
  return old;
}

/** Replaces part of a cell's string, and gives what was there. */
function writePart(
  cell: Scalar,
  offset: number,
  count: number,
  replacement: PerlString,
): PerlString {
  const overwritten =
    typeof replacement === "string" && overwrite(cell, offset, count, replacement);
  if (overwritten) return overwritten;
  const { raw } = cell;
  const isPlain = typeof raw === "string" && typeof replacement === "string";
  if (isPlain && cell.extras === undefined && offset >= 0 && offset <= raw.length && count >= 0) {
    const end = count >= raw.length - offset ? raw.length : offset + count;
    const old = sliceOf(raw, offset, end);
    cell.raw = spliced(raw, offset, end, replacement);
    return old;
  }
  const value = cell.get();
  if (value instanceof Referent) warnIf("substr", "Attempt to use reference as lvalue in substr");
  const string = operandString(value, "substr", 0);
  const bounds = boundsOf(string.length, offset, count) ?? fail("substr outside of string");
  const old = slice(string, bounds[0], bounds[1]);
  const start = unitsBefore(string, bounds[0]);
  cell.set(replacedPart(string, start, start + charsOf(old).length, replacement));
  return old;
}

/** `substr` with four arguments. */
export function replaceSubstr(
  cell: Scalar,
  offset: Value,
  count: Value,
  replacement: Value,
): PerlString {
  const span = countFrom(count, true);
  const start = offsetFrom(offset, "substr", 1);
  return writePart(cell, start, span, operandString(replacement, "substr", 3));
}

/** `substr(...) = VALUE`, where nothing needs the lvalue itself. */
export function assignSubstr(cell: Scalar, offset: Value, count: Value, value: Value): Value {
  replaceSubstr(cell, offset, count, value);
  return value;
}

/** `substr` as an lvalue. After a write it stands for the text that was written. */
export function substrCell(cell: Scalar, offset: Value, count?: Value): Scalar {
  let span = countFrom(count, arguments.length > 2);
  let start = offsetFrom(offset, "substr", 1);
  return lvalueCell(
    () => readPart(operandString(cell.get(), "substr", 0), start, span),
    (value) => {
      const replacement = operandString(value, "substr", 3);
      const old = writePart(cell, start, span, replacement);
      const isFromEnd = span < 0 || span === Infinity;
      if (start < 0)
        start += isFromEnd
          ? old.length - replacement.length
          : Math.min(span, old.length) - replacement.length;
      if (!isFromEnd) span = replacement.length;
    },
  );
}

/** A cell that reads and writes part of another. */
export function lvalueCell(get: () => Value, set: (value: Value) => void): Scalar {
  return magicCell({ isLvalue: true, get, set });
}

function search(op: "index" | "rindex", within: Value, sought: Value, position: number): number {
  const string = operandString(within, op, 0);
  const needle = charsOf(operandString(sought, op, 1));
  if (op === "rindex" && position < 0 && needle !== "") return -1;
  const chars = charsOf(string);
  const from = unitsBefore(string, Math.max(0, Math.min(position, string.length)));
  const found = (op === "index" ? indexIn : lastIndexIn)(chars, needle, from);
  return found <= 0 ? found : charactersBefore(string, found);
}

export function index(within: Value, sought: Value, position: Value = 0): number {
  if (typeof within === "string" && typeof sought === "string" && typeof position === "number") {
    return indexIn(within, sought, position);
  }
  return search("index", within, sought, offsetFrom(position, "index", 2));
}

/** JavaScript's own is a call out of compiled code, which costs as much as looking at many characters. */
function lastIndexOf(string: string, sought: string): number {
  if (sought.length !== 1 || string.length >= LONG)
    return lastIndexIn(string, sought, string.length);
  const code = sought.charCodeAt(0);
  const last = Math.max(string.length - 24, 0);
  for (let at = string.length - 1; at >= last; at--) if (string.charCodeAt(at) === code) return at;
  return last === 0 ? -1 : string.lastIndexOf(sought, last);
}

export function rindex(within: Value, sought: Value, position?: Value): number {
  if (arguments.length === 2 && typeof within === "string" && typeof sought === "string")
    return lastIndexOf(within, sought);
  return search(
    "rindex",
    within,
    sought,
    arguments.length > 2 ? offsetFrom(position, "rindex", 2) : Infinity,
  );
}
