// Building strings: `.`, interpolation, `x`, `join` and `reverse`.
import {
  charsOf,
  countCharacters,
  encodeUtf8,
  fail,
  formatNumber,
  hasHint,
  HINT_BYTES,
  MAX_ARRAY_LENGTH,
  narrowText,
  noteString,
  numeric,
  peek,
  type PerlString,
  Referent,
  reserveList,
  reserveMemory,
  scratchCopy,
  type Slot,
  stringify,
  stringOfBytes,
  Text,
  topicGlob,
  type Value,
  valueOf,
  warnIf,
} from "../core/index.ts";
import { extended, sliceOf, spliced } from "./growth.ts";
import { inheritOffsets } from "./offsets.ts";
import { NOT_OVERLOADED, overloadedBinary } from "./overloading.ts";

const CONCAT = "concatenation (.) or string";

/** V8's longest string. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;

/** The value as a string operator sees it: under `use bytes`, encoded and without the flag. */
export function operandString(value: Value, op?: string, operand?: number): PerlString {
  const string = stringify(value, op, operand);
  return typeof string === "string" || !hasHint(HINT_BYTES) ? string : encodeUtf8(string.chars);
}

/** New characters with the UTF-8 flag of an existing string. */
export function flaggedLike(model: PerlString, chars: string): PerlString {
  return typeof model === "string" ? chars : new Text(chars);
}

/** The same for some of its own characters, of which as much is known as of the whole. */
export function partOf(whole: PerlString, chars: string): PerlString {
  return typeof whole === "string" ? chars : whole.derive(chars);
}

export function checkStringLength(length: number): void {
  if (length > MAX_STRING_LENGTH) fail("Out of memory in string operation");
  reserveMemory(length);
}

export function concatStrings(left: PerlString, right: PerlString): PerlString {
  if (typeof left === "string" && typeof right === "string") return extended(left, right);
  const { length } = charsOf(left);
  return replacedPart(left, length, length, right);
}

function mayBeWide(string: PerlString): boolean {
  return typeof string !== "string" && string.mayBeWide;
}

/**
 * A string with `more` in place of its code units from `start` to `end`. Carrying facts along spares
 * reading the result, and keeps a loop of edits and `length` linear.
 */
export function replacedPart(
  string: PerlString,
  start: number,
  end: number,
  more: PerlString,
): PerlString {
  if (typeof string === "string" && typeof more === "string")
    return spliced(string, start, end, more);
  const chars = charsOf(string);
  const hasPairs = string.length !== chars.length;
  const removed =
    hasPairs && end > start ? countCharacters(sliceOf(chars, start, end)) : end - start;
  const length = string.length - removed + more.length;
  // A short one is soon read, and patterns run best on what is known to be narrow.
  const mayHaveNarrowed = removed > 0 && length < 256 && mayBeWide(string);
  const isWide = mayHaveNarrowed ? undefined : mayBeWide(string) || mayBeWide(more);
  const edited = new Text(spliced(chars, start, end, charsOf(more)), length, isWide);
  if (hasPairs) inheritOffsets(string as Text, edited, start);
  return edited;
}

export function concat(first: Slot, second: Slot): Value {
  const left = valueOf(first);
  const right = valueOf(second);
  if (typeof left === "string" && typeof right === "string") return extended(left, right);
  return concatOther(left, right);
}

function concatOther(left: Value, right: Value): Value {
  if (typeof left === "string" && typeof right === "number")
    return extended(left, formatNumber(right));
  if (typeof left === "number" && typeof right === "string") return formatNumber(left) + right;
  return concatSlowly(left, right, false, 0);
}

export function append(target: Slot, operand: Slot): Value {
  const old = valueOf(target);
  const right = valueOf(operand);
  if (typeof old === "string") {
    if (typeof right === "string") return extended(old, right);
    if (typeof right === "number") return extended(old, formatNumber(right));
  }
  return concatSlowly(old, right, true, 0);
}

function concatSlowly(left: Value, right: Value, assigning: boolean, operand: number): Value {
  if (left instanceof Referent || right instanceof Referent) {
    const result = overloadedBinary(".", left, right, assigning);
    if (result !== NOT_OVERLOADED) return result;
  }
  const first = assigning && left === undefined ? "" : operandString(left, CONCAT, operand);
  const second = operandString(right, CONCAT, operand + 1);
  return concatStrings(first, second);
}

export function interpolate(parts: readonly Slot[]): Value {
  let result = "";
  for (let index = 0; index < parts.length; index++) {
    const part = peek(parts[index]);
    if (typeof part === "string") result = index === 0 ? part : extended(result, part);
    else if (typeof part === "number") result = extended(result, formatNumber(part));
    else return interpolateSlowly(parts, index, result);
  }
  return result;
}

function interpolateSlowly(parts: readonly Slot[], from: number, start: string): Value {
  if (parts.length === 1) return toStringValue(valueOf(parts[0]));
  let result: Value = from === 0 ? valueOf(parts[0]) : start;
  for (let index = Math.max(from, 1); index < parts.length; index++) {
    result = concatSlowly(result, valueOf(parts[index]), false, index - 1);
  }
  return result;
}

/** `"$value"` */
export function toStringValue(value: Value): PerlString {
  return typeof value === "string" ? value : stringify(value, "string", 0);
}

function repeatCount(count: Value): number {
  const number = Number(numeric(count, "repeat (x)", 1));
  if (!Number.isFinite(number)) warnIf("numeric", "Non-finite repeat count does nothing");
  else if (number <= -1) warnIf("numeric", "Negative repeat count does nothing");
  else return Math.trunc(number) + 0;
  return 0;
}

export function repeat(value: Value, count: Value, assigning: boolean = false): Value {
  if (typeof value === "object" || typeof count === "object") {
    const result = overloadedBinary("x", value, count, assigning);
    if (result !== NOT_OVERLOADED) return result;
  }
  const times = repeatCount(count);
  const string = assigning && value === undefined ? "" : operandString(value, "repeat (x)", 0);
  const chars = charsOf(string);
  if (chars === "") return string;
  checkStringLength(chars.length * times);
  return flaggedLike(string, chars.repeat(times));
}

export function repeatList<T extends Slot>(slots: readonly T[], count: Value): T[] {
  const times = repeatCount(count);
  const total = slots.length * times;
  if (total > MAX_ARRAY_LENGTH) fail("Out of memory in list extend");
  reserveList(total);
  const result: T[] = [];
  while (result.length < total) {
    for (let index = 0; index < slots.length; index++) result.push(slots[index]);
  }
  return result;
}

const JOIN = "join or string";

/** Whether JavaScript makes the same string of a value as Perl does. */
function isJoinable(value: Slot): boolean {
  return typeof value === "string" || (typeof value === "number" && (value | 0) === value);
}

/** The separator is operand 0, and the values follow it. */
export function join(separator: Value, values: readonly Slot[]): PerlString {
  const isUsed = values.length > 1;
  const glue = isUsed || separator === undefined ? operandString(separator, JOIN, 0) : "";
  const glueChars = charsOf(glue);
  let isFlagged = isUsed && glue instanceof Text;
  // JavaScript's own join makes one flat string, where `+=` keeps every part alive until it is read.
  if (values.length > 4 && !isFlagged && values.every(isJoinable))
    return noteString(values.join(glueChars));
  let isNarrow = !isFlagged;
  let result = "";
  for (let index = 0; index < values.length; index++) {
    const slot = values[index];
    const value = typeof slot === "string" ? slot : valueOf(slot);
    if (index > 0) result += glueChars;
    if (typeof value === "string") {
      result += value;
    } else {
      const string =
        typeof value === "number" ? formatNumber(value) : operandString(value, JOIN, index + 1);
      if (typeof string !== "string") {
        isFlagged = true;
        isNarrow &&= string.knownWide === false;
      }
      result += charsOf(string);
    }
  }
  return isFlagged ? new Text(result, -1, isNarrow ? false : undefined) : result;
}

function reverseBytes(string: string): string {
  const bytes = scratchCopy(string);
  for (let low = 0, high = string.length - 1; low < high; low++, high--) {
    const byte = bytes[low];
    bytes[low] = bytes[high];
    bytes[high] = byte;
  }
  return stringOfBytes(bytes, string.length);
}

/** `reverse` in scalar context. */
export function reverseString(given: readonly Value[]): PerlString {
  // A list that turns out to be empty stands for `$_`, as no list at all does.
  const values = given.length === 0 ? [topicGlob().scalar.get()] : given;
  const string =
    values.length === 1
      ? operandString(values[0], "reverse")
      : join(
          "",
          values.map((value, index) => operandString(value, "reverse", index)),
        );
  const chars = charsOf(string);
  if (string instanceof Text && string.hasPairs) return new Text([...chars].reverse().join(""));
  if (!mayBeWide(string)) {
    const reversed = reverseBytes(chars);
    return typeof string === "string" ? reversed : narrowText(reversed);
  }
  if (chars.length > 64) return flaggedLike(string, chars.split("").reverse().join(""));
  let reversed = "";
  for (let at = chars.length - 1; at >= 0; at--) reversed += chars[at];
  return flaggedLike(string, reversed);
}
