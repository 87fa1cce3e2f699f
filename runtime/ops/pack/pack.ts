// `pack`
import {
  advanceCharacters,
  charsOf,
  codePointAt,
  decodeUtf8,
  decodeUtf8At,
  encodeUtf8,
  fail,
  formatNumber,
  isWide,
  num,
  numeric,
  type Numeric,
  type PerlString,
  scratchBytes,
  str,
  stringify,
  stringOfBytes,
  Text,
  type Value,
  warnByDefault,
  warnIf,
} from "../../core/index.ts";
import { characterFor } from "../characters.ts";
import { checkStringLength, operandString } from "../concat.ts";
import { toSigned, toUnsigned } from "../integers.ts";
import { addressOf, encodeBer, encodeDigits, uuencode } from "./encodings.ts";
import { describeMalformed } from "./malformed.ts";
import { encodeFloat, encodeInteger } from "./numbers.ts";
import { packPlain } from "./plain.ts";
import { countOr, isFloatCode, type Item, paddingTo, STAR, templateFor } from "./template.ts";
import { charactersBetween, moveByCharacters, sequenceLengthAt } from "./utf8-offsets.ts";

class Packer {
  /** The template, then the values. */
  private readonly values: readonly Value[];
  private next = 1;
  /** What a length item packs instead of the next value. */
  private pendingLength: number | undefined = undefined;
  /** The result so far, encoded if it is to be flagged. */
  private bytes = "";
  private isFlagged = false;
  /** Whether a byte that is added becomes a character of a flagged result, as outside `U0`. */
  private addsCharacters = false;
  /** Where each open group began, outermost first. */
  private groupStarts: number[] | undefined = undefined;

  constructor(values: readonly Value[]) {
    this.values = values;
  }

  result(): PerlString {
    if (!this.isFlagged) return this.bytes;
    return new Text(decodeUtf8(this.bytes) ?? this.failMalformed());
  }

  private failMalformed(): never {
    let at = 0;
    while (decodeUtf8At(this.bytes, at) !== undefined) at += sequenceLengthAt(this.bytes, at);
    for (const fault of describeMalformed(this.bytes, at).faults)
      warnByDefault("utf8", `${fault} in pack`);
    return fail("Malformed UTF-8 character (fatal)");
  }

  upgrade(): void {
    if (this.isFlagged) return;
    this.groupStarts = this.groupStarts?.map(
      (start) => encodeUtf8(this.bytes.slice(0, start)).length,
    );
    this.bytes = encodeUtf8(this.bytes);
    this.isFlagged = true;
  }

  private add(chars: string): void {
    this.bytes += this.addsCharacters ? encodeUtf8(chars) : chars;
  }

  private get remaining(): number {
    return this.values.length - this.next;
  }

  private take(): Value {
    if (this.pendingLength !== undefined) return this.pendingLength;
    return this.next < this.values.length ? this.values[this.next++] : false;
  }

  private takeString(): PerlString {
    return operandString(this.take(), "pack", this.next - 1);
  }

  private takeInteger(code: string): Numeric {
    const number = numeric(this.take(), "pack", this.next - 1);
    if (typeof number === "number" && !Number.isFinite(number))
      fail(`Cannot pack ${formatNumber(number)} with '${code}'`);
    return number;
  }

  packItems(items: readonly Item[]): void {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      let { count } = item;
      if (this.pendingLength !== undefined) count = this.pendingLength;
      this.pendingLength = item.isLength
        ? this.lengthOf(items[index + 1] ?? fail("Code missing after '/' in pack"))
        : undefined;
      this.packItem(item, count);
    }
  }

  /** The count for the item after a `/`. */
  private lengthOf({ code, count }: Item): number {
    if (!"aAZ".includes(code)) return count >= 0 ? Math.min(count, this.remaining) : this.remaining;
    if (count >= 0) return count;
    const size = this.remaining > 0 ? operandString(this.values[this.next]).length : 0;
    return code === "Z" ? size + 1 : size;
  }

  private packItem(item: Item, written: number): void {
    const { code } = item;
    const count = countOr(written, 1, this.remaining);
    if (count > 2 ** 29 && code !== "." && code !== "X") fail("Out of memory during pack()");
    if (item.size > 0 && code !== "p") return this.packNumbers(item, count);
    switch (code) {
      case "a":
      case "A":
      case "Z":
        return this.packString(code, written === STAR ? STAR : count);
      case "b":
      case "B":
      case "h":
      case "H": {
        const digits = charsOf(this.takeString());
        return this.add(encodeDigits(code, digits, written === STAR ? digits.length : count));
      }
      case "U":
      case "W":
      case "w":
      case "p":
        if (code === "U" && count === 0) this.enterU0();
        for (let done = 0; done < count; done++) this.packOne(item);
        return;
      case "P":
        return this.packOne(item);
      case "u":
        return this.packUuencoded(written);
      case "(":
        return this.packGroup(item, count, written === STAR);
      case "x":
      case "X":
      case "@":
        return this.move(item, written === STAR ? 0 : count);
      case ".":
        return this.moveFrom(item, written === STAR ? Infinity : count);
      case "%":
        return fail("'%' may not be used in pack");
      default:
        return fail(`Invalid type '${code}' in pack`);
    }
  }

  private enterU0(): void {
    this.upgrade();
    this.addsCharacters = false;
  }

  private packNumbers(item: Item, count: number): void {
    const { code } = item;
    if (code === "C" && count === 0) this.addsCharacters = this.isFlagged;
    const isFloat = isFloatCode(code);
    if (count > 8 && !isFloat && item.size <= 4 && !item.isSigned)
      count -= this.packRun(item, count);
    for (let done = 0; done < count; done++) {
      if (isFloat) {
        this.add(encodeFloat(item, num(this.take(), "pack", this.next - 1)));
        continue;
      }
      const number = this.takeInteger(code);
      if (
        item.size === 1 &&
        (code === "C" ? number <= -1 || number >= 256 : number <= -129 || number >= 128)
      )
        warnIf("pack", `Character in '${code}' format wrapped in pack`);
      this.add(encodeInteger(item, number));
    }
  }

  /** Packs values for as long as they are plain unsigned integers, and says how many those were. */
  private packRun({ size, isBigEndian }: Item, count: number): number {
    const { values, next } = this;
    const most = this.pendingLength === undefined ? Math.min(count, this.remaining) : 0;
    const limit = 256 ** size;
    const bytes = scratchBytes(most * size);
    let done = 0;
    for (; done < most; done++) {
      const value = values[next + done];
      if (typeof value !== "number" || !(value >= 0 && value < limit)) break;
      for (let offset = 0; offset < size; offset++)
        bytes[done * size + offset] = value >>> (8 * (isBigEndian ? size - 1 - offset : offset));
    }
    this.next += done;
    this.add(stringOfBytes(bytes, done * size));
    return done;
  }

  private packOne(item: Item): void {
    const { code } = item;
    if (code === "w") return this.add(encodeBer(this.take(), this.next - 1));
    if (code === "U") return this.add(encodeUtf8(characterFor(this.takeInteger(code))));
    if (code === "W") return this.packCharacter(toUnsigned(this.takeInteger(code)));
    const value = this.take();
    const string = stringify(value);
    const bytes = typeof string === "string" ? string : encodeUtf8(string.chars);
    this.add(encodeInteger({ ...item, size: 8 }, value === undefined ? 0 : addressOf(bytes)));
  }

  private packCharacter(code: bigint): void {
    if (code > 255 && !this.admitWide()) {
      warnIf("pack", "Character in 'W' format wrapped in pack");
      code &= 0xffn;
    }
    this.add(characterFor(code));
  }

  /** Makes room for wide characters, which cannot be done under `U0`. */
  private admitWide(): boolean {
    if (!this.isFlagged) {
      this.upgrade();
      this.addsCharacters = true;
    }
    return this.addsCharacters;
  }

  private wrapToBytes(chars: string, code: string): string {
    if (!isWide(chars)) return chars;
    warnIf("pack", `Character(s) in '${code}' format wrapped in pack`);
    return chars.replace(/[^\0-\xff]/gu, (character) =>
      String.fromCharCode(Number(BigInt(codePointAt(character, 0)) & 0xffn)),
    );
  }

  private packString(code: string, count: number): void {
    const string = this.takeString();
    const whole = code === "Z" ? string.length + 1 : string.length;
    const width = count === STAR ? whole : count;
    const kept = Math.min(string.length, code === "Z" ? Math.max(width - 1, 0) : width);
    if (typeof string === "string") {
      this.add(kept < string.length ? string.slice(0, kept) : string);
    } else {
      const chars = string.chars.slice(0, advanceCharacters(string.chars, 0, kept));
      this.add(this.admitWide() ? chars : this.wrapToBytes(chars, code));
    }
    if (width > kept) this.bytes += (code === "A" ? " " : "\0").repeat(width - kept);
  }

  private packUuencoded(count: number): void {
    if (count > 65) warnIf("pack", "Field too wide in 'u' format in pack");
    const bytesPerLine = count <= 2 ? 45 : Math.min(count - (count % 3), 63);
    this.add(uuencode(this.wrapToBytes(charsOf(this.takeString()), "u"), bytesPerLine));
  }

  private packGroup({ items }: Item, count: number, untilUsedUp: boolean): void {
    const pendingLength = this.pendingLength;
    (this.groupStarts ??= []).push(0);
    for (let done = 0; done < count; done++) {
      const { isFlagged, addsCharacters } = this;
      this.groupStarts[this.groupStarts.length - 1] = this.bytes.length;
      this.pendingLength = undefined;
      this.packItems(items);
      // A change of mode lasts only to the end of its group.
      this.addsCharacters = addsCharacters || this.isFlagged !== isFlagged;
      if (untilUsedUp && this.remaining === 0) break;
    }
    this.groupStarts.pop();
    this.pendingLength = pendingLength;
  }

  /** `x`, `X` and `@` */
  private move({ code, isNative }: Item, count: number): void {
    const end = this.bytes.length;
    if (code === "@") return this.resize(code, this.groupStarts?.at(-1) ?? 0, count, isNative);
    if (isNative) {
      const position = this.addsCharacters ? charactersBetween(this.bytes, 0, end) : end;
      count = code === "x" ? paddingTo(position, count) : position % count || 0;
    }
    this.resize(code, end, code === "x" ? count : -count, false);
  }

  /** `.`, whose count says which group the offset is from. */
  private moveFrom({ code, isNative }: Item, depth: number): void {
    const origin = depth === 0 ? this.bytes.length : (this.groupStarts?.at(-depth) ?? 0);
    this.resize(code, origin, Number(toSigned(this.takeInteger(code))), isNative);
  }

  private resize(code: string, origin: number, offset: number, inBytes: boolean): void {
    const { bytes } = this;
    const end =
      this.addsCharacters && !inBytes ? moveByCharacters(bytes, origin, offset) : origin + offset;
    if (end < 0) fail(`'${code === "." ? "." : "X"}' outside of string in pack`);
    checkStringLength(end);
    if (end >= bytes.length) {
      this.bytes += "\0".repeat(end - bytes.length);
    } else {
      this.bytes = bytes.slice(0, end);
      this.groupStarts = this.groupStarts?.map((start) => Math.min(start, end));
    }
  }
}

/** The first value is the template. */
export function pack(values: readonly Value[]): PerlString {
  const text = values[0];
  return (typeof text === "string" ? packPlain(text, values) : undefined) ?? packAny(values);
}

function packAny(values: readonly Value[]): PerlString {
  const template = templateFor(str(values[0], "pack", 0), "pack");
  const packer = new Packer(values);
  if (template.startsWithU) packer.upgrade();
  packer.packItems(template.items);
  return packer.result();
}
