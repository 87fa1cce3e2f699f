// `unpack`
import {
  decodeUtf8,
  decodeUtf8At,
  detached,
  encodeUtf8,
  fail,
  formatNumber,
  fromBigInt,
  integer,
  MAX_ARRAY_LENGTH,
  num,
  type Numeric,
  str,
  temporary,
  Text,
  utf8SequenceLength,
  type Value,
  warnByDefault,
  warnIf,
  WholeFloat,
} from "../../core/index.ts";
import { operandString } from "../concat.ts";
import { bytesAt, decodeBer, decodeDigits, digitsPerByte, uudecode } from "./encodings.ts";
import { describeMalformed } from "./malformed.ts";
import { decodeFloat, decodeInteger } from "./numbers.ts";
import { unpackPlain, unpackPlainInteger } from "./plain.ts";
import {
  countOr,
  isFloatCode,
  type Item,
  NO_COUNT,
  paddingTo,
  STAR,
  templateFor,
} from "./template.ts";
import { charactersBetween, moveByCharacters, sequenceLengthAt } from "./utf8-offsets.ts";

/** Perl's own float, `F`, keeps its type. The formats for binary data give plain, faster numbers. */
function floatValue(item: Item, number: number): Value {
  const isMarked = item.code === "F" && Number.isInteger(number);
  return isMarked ? temporary(new WholeFloat(number, formatNumber(number))) : number;
}

/** `%`: the sum of some numbers, modulo a power of two. */
function checksumOf(values: readonly Value[], bits: number, isFloat: boolean): Numeric {
  if (isFloat || bits > 64) {
    const modulus = 2 ** bits;
    const rest = values.reduce<number>((total, value) => total + num(value), 0) % modulus;
    return rest < 0 ? (rest + modulus) % modulus : rest;
  }
  let small = 0;
  let big = 0n;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as Numeric;
    if (typeof value === "number" && Math.abs(small + value) < 2 ** 53) small += value;
    else big += BigInt(value);
  }
  return fromBigInt(BigInt.asUintN(bits, big + BigInt(small)));
}

function trimPadding(chars: string, isUnicode: boolean): string {
  let end = chars.length;
  for (; end > 0; end--) {
    const unit = chars.charCodeAt(end - 1);
    if (unit === 32 || unit === 0 || (unit >= 9 && unit <= 13)) continue;
    if (!isUnicode || !/\p{White_Space}/u.test(chars[end - 1])) break;
  }
  return chars.slice(0, end);
}

class Unpacker {
  readonly results: Value[] = [];
  /** The string, encoded if it is flagged or the template needs it to be. */
  private readonly bytes: string;
  private readonly wasFlagged: boolean;
  private readonly isEncoded: boolean;
  /** Whether each character of an encoded string is one byte of data, as outside `U0`. */
  private readsCharacters: boolean;
  private readonly stopsAtFirst: boolean;
  private at = 0;
  /** Where each open group began, outermost first. */
  private groupStarts: number[] | undefined = undefined;

  constructor(text: Value, value: Value, stopsAtFirst: boolean) {
    const { items, startsWithU, hasU0 } = templateFor(str(text, "unpack", 0), "unpack");
    const string = operandString(value, "unpack", 1);
    this.wasFlagged = typeof string !== "string";
    this.isEncoded = this.wasFlagged || startsWithU || hasU0;
    this.bytes = this.isEncoded ? encodeUtf8(str(string)) : (string as string);
    this.readsCharacters = this.isEncoded && !startsWithU;
    this.stopsAtFirst = stopsAtFirst;
    this.unpackItems(items);
  }

  private unpackItems(items: readonly Item[]): void {
    const { results } = this;
    const before = results.length;
    let checksumBits = 0;
    let length = NO_COUNT;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (this.stopsAtFirst && results.length > before) return;
      const count = length === NO_COUNT ? item.count : length;
      if (item.code === "%") {
        checksumBits = countOr(count, 16, this.bytes.length);
        continue;
      }
      const wasAtEnd = this.at >= this.bytes.length;
      if (checksumBits === 0) this.unpackItem(item, count);
      else this.unpackChecksum(item, count, checksumBits);
      checksumBits = 0;
      length = NO_COUNT;
      if (!item.isLength) continue;
      if (results.length === before) return;
      const counted = items[index + 1] ?? fail("Code missing after '/' in unpack");
      if (counted.count >= 0) fail("Count after length/code in unpack");
      if (wasAtEnd) fail("length/code after end of string in unpack");
      length = integer(results.pop(), "unpack");
      if (length < 0) fail("Negative '/' count in unpack");
    }
  }

  private unpackChecksum(item: Item, count: number, bits: number): void {
    const { results } = this;
    const before = results.length;
    const isString = "aAZ".includes(item.code);
    this.unpackItem(isString ? { ...item, code: "W" } : item, count);
    let summed: Value[] = [];
    if ("bB".includes(item.code)) summed = [(results.pop() as string).replaceAll("0", "").length];
    else if ("hHu".includes(item.code)) results.pop();
    else if (!"(.pPw".includes(item.code)) summed = results.splice(before);
    results.push(checksumOf(summed, bits, isFloatCode(item.code)));
  }

  private unpackItem(item: Item, written: number): void {
    const { code } = item;
    const count = countOr(written, 1, Infinity);
    if (item.size > 0 && code !== "p") return this.unpackNumbers(item, count);
    switch (code) {
      case "a":
      case "A":
      case "Z":
        return this.unpackString(code, count);
      case "b":
      case "B":
      case "h":
      case "H": {
        const bytes = this.readBytes(Math.ceil(count / digitsPerByte(code)), code);
        return void this.results.push(decodeDigits(code, bytes, count));
      }
      case "U":
      case "W":
      case "w":
      case "p":
        if (code === "U" && item.count === 0) this.readsCharacters = false;
        for (let done = 0; done < count && this.at < this.bytes.length; done++)
          this.unpackOne(item);
        return;
      case "P":
        if (written === STAR) fail("'P' must have an explicit size in unpack");
        return this.unpackPointer(item, count);
      case "u": {
        if (this.bytes.length - this.at < 2) return void this.results.push(undefined);
        const { bytes, end } = uudecode(this.bytes, this.at);
        this.at = end;
        return void this.results.push(bytes);
      }
      case "(":
        return this.unpackGroup(item, count);
      case "x":
      case "X":
      case "@":
        return this.move(item, count);
      case ".":
        return this.unpackPosition(item, count);
      case "/":
        return fail("'/' must follow a numeric type in unpack");
      default:
        return fail(`Invalid type '${code}' in unpack`);
    }
  }

  private readCharacter(): Numeric {
    const code = decodeUtf8At(this.bytes, this.at);
    if (code !== undefined) {
      this.at += sequenceLengthAt(this.bytes, this.at);
      return code;
    }
    const { size, faults } = describeMalformed(this.bytes, this.at);
    for (const fault of faults) warnByDefault("utf8", `${fault} in unpack`);
    this.at += size;
    return 0;
  }

  /** The next `count` bytes of data, or as many as there are. */
  private readBytes(count: number, code: string): string {
    if (!this.readsCharacters) {
      const start = this.at;
      this.at = Math.min(start + count, this.bytes.length);
      return this.bytes.slice(start, this.at);
    }
    let bytes = "";
    let isWrapped = false;
    while (bytes.length < count && this.at < this.bytes.length) {
      const character = this.readCharacter();
      isWrapped ||= character > 255;
      bytes += String.fromCharCode(Number(BigInt(character) & 0xffn));
    }
    if (isWrapped) {
      const what = "cCbBhHw".includes(code) ? "Character" : "Character(s)";
      warnIf("unpack", `${what} in '${code}' format wrapped in unpack`);
    }
    return bytes;
  }

  private unpackNumbers(item: Item, count: number): void {
    const { bytes, results } = this;
    const { code, size } = item;
    if (code === "C" && item.count === 0) this.readsCharacters = this.isEncoded;
    if (code === "C" && !this.readsCharacters) {
      const end = Math.min(this.at + count, bytes.length);
      for (let at = this.at; at < end; at++) results.push(bytes.charCodeAt(at));
      this.at = end;
      return;
    }
    const isFloat = isFloatCode(code);
    for (let done = 0; done < count && this.at + size <= bytes.length; done++) {
      let source = bytes;
      let start = this.at;
      if (this.readsCharacters) {
        if (moveByCharacters(bytes, start, size) > bytes.length) return;
        source = this.readBytes(size, code);
        start = 0;
      } else {
        this.at += size;
      }
      results.push(
        isFloat
          ? floatValue(item, decodeFloat(item, source, start))
          : decodeInteger(item, source, start),
      );
    }
  }

  private unpackOne(item: Item): void {
    const { code } = item;
    if (code === "p") return this.unpackPointer(item, undefined);
    if (code === "w") return this.unpackBer();
    if (code === "W") {
      this.results.push(
        this.readsCharacters ? this.readCharacter() : this.bytes.charCodeAt(this.at++),
      );
    } else if (this.readsCharacters) {
      // The characters are themselves the bytes of a UTF-8 sequence.
      const lead = this.readBytes(1, code);
      const size = utf8SequenceLength(lead.charCodeAt(0)) || 1;
      const sequence = lead + this.readBytes(size - 1, code);
      if (sequence.length === size) this.results.push(decodeUtf8At(sequence, 0) ?? 0);
    } else {
      this.results.push(this.readCharacter());
    }
  }

  private unpackBer(): void {
    let bytes = "";
    let byte: string;
    do {
      byte = this.readBytes(1, "w") || fail("Unterminated compressed integer in unpack");
      bytes += byte;
    } while (byte >= "\x80");
    this.results.push(decodeBer(bytes));
  }

  /** Without a `size`, the string ends at its first NUL. */
  private unpackPointer(item: Item, size: number | undefined): void {
    const pointer = this.readBytes(8, item.code);
    if (pointer.length < 8) return;
    const address = Number(decodeInteger({ ...item, size: 8 }, pointer, 0));
    if (address === 0) return void this.results.push(undefined);
    const bytes = `${bytesAt(address)}\0`;
    this.results.push(bytes.slice(0, size ?? bytes.indexOf("\0")));
  }

  private unpackString(code: string, count: number): void {
    const { bytes, at, readsCharacters } = this;
    this.at = Math.min(
      readsCharacters ? moveByCharacters(bytes, at, count) : at + count,
      bytes.length,
    );
    let chars = bytes.slice(at, this.at);
    const end = code === "Z" ? chars.indexOf("\0") : -1;
    if (end >= 0) {
      chars = chars.slice(0, end);
      if (count === Infinity) this.at = at + end + 1;
    }
    if (readsCharacters) chars = decodeUtf8(chars) ?? fail("Malformed UTF-8 string in unpack");
    const isFlagged = readsCharacters && this.wasFlagged;
    if (code === "A") chars = trimPadding(chars, isFlagged);
    chars = detached(chars, bytes.length);
    this.results.push(isFlagged ? new Text(chars) : chars);
  }

  private unpackGroup({ items }: Item, count: number): void {
    const { readsCharacters, bytes } = this;
    const starts = (this.groupStarts ??= []);
    const depth = starts.length;
    // A star repeats to the end of the string, but never more often than that has bytes.
    const times = count === Infinity ? bytes.length : count;
    for (let done = 0; done < times; done++) {
      const before = this.results.length;
      starts[depth] = this.at;
      this.unpackItems(items);
      this.readsCharacters = readsCharacters;
      if (this.at === starts[depth]) {
        // Every later pass will do the same, and a count read from the data can be vast.
        const gained = this.results.length - before;
        if (gained === 0) break;
        if (gained * (times - done) > MAX_ARRAY_LENGTH) fail("Out of memory during stack extend");
      }
      if (this.stopsAtFirst && this.results.length > 0) break;
      if (count === Infinity && this.at === bytes.length) break;
    }
    starts.length = depth;
  }

  /** `x`, `X` and `@` */
  private move({ code, isNative }: Item, count: number): void {
    const { bytes, at } = this;
    if (count === Infinity && code === "x") return void (this.at = bytes.length);
    if (count === Infinity) count = code === "X" ? bytes.length : bytes.length - at;
    const inCharacters = this.readsCharacters && !(code === "@" && isNative);
    if (isNative && code !== "@") {
      const position = inCharacters ? charactersBetween(bytes, 0, at) : at;
      count = code === "x" ? paddingTo(position, count) : position % count || 0;
    }
    const origin = code === "@" ? (this.groupStarts?.at(-1) ?? 0) : at;
    const offset = code === "X" ? -count : count;
    this.at = inCharacters ? moveByCharacters(bytes, origin, offset) : origin + offset;
    if (this.at < 0 || this.at > bytes.length) fail(`'${code}' outside of string in unpack`);
  }

  /** `.`, whose count says which group the offset is from. */
  private unpackPosition({ isNative }: Item, depth: number): void {
    const { bytes, at } = this;
    const origin = depth === 0 ? at : (this.groupStarts?.at(-depth) ?? 0);
    this.results.push(
      this.readsCharacters && !isNative
        ? charactersBetween(bytes, origin, at) - charactersBetween(bytes, at, origin)
        : at - origin,
    );
  }
}

export function unpack(template: Value, value: Value): Value[] {
  const arePlain = typeof template === "string" && typeof value === "string";
  return (
    (arePlain ? unpackPlain(template, value) : undefined) ??
    new Unpacker(template, value, false).results
  );
}

/** `unpack` in scalar context. */
export function unpackFirst(template: Value, value: Value): Value {
  const arePlain = typeof template === "string" && typeof value === "string";
  return (
    (arePlain ? unpackPlainInteger(template, value) : undefined) ??
    new Unpacker(template, value, true).results[0]
  );
}
