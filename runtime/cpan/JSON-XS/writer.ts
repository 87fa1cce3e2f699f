// Writes the strings, numbers and punctuation of a JSON text, as bytes.
import {
  codePointAt,
  copyBytes,
  decodeUtf8,
  encodeUtf8,
  fail,
  isWide,
  narrowText,
  type PerlString,
  stringOfBytes,
  Text,
} from "../../core/index.ts";
import { hexDigits, withRoom } from "../../native/octets.ts";
import type { Settings } from "./settings.ts";
import { borrowBytes, returnBytes } from "./workspace.ts";

const SHORT_ESCAPES: Readonly<Record<number, string>> = {
  0x08: "\\b",
  0x09: "\\t",
  0x0a: "\\n",
  0x0c: "\\f",
  0x0d: "\\r",
  0x22: '\\"',
  0x2f: "\\/",
  0x5c: "\\\\",
};

export class Writer {
  protected readonly settings: Settings;
  private bytes = borrowBytes(0);
  private length = 0;
  private isAscii = true;
  /** Characters from here up are escaped. */
  private readonly limit: number;
  /** The slash if it is escaped, and otherwise a character that is so anyway. */
  private readonly slash: number;

  constructor(settings: Settings) {
    this.settings = settings;
    const widest = settings.latin1 ? 0x100 : 0x110000;
    this.limit = settings.ascii || settings.binary ? 0x80 : widest;
    this.slash = settings.escape_slash ? 0x2f : 0x22;
  }

  protected finish(): PerlString {
    const { utf8, shrink } = this.settings;
    const octets = stringOfBytes(this.bytes, this.length);
    returnBytes(this.bytes);
    if (utf8 || this.limit <= 0x100) return octets;
    if (this.isAscii) return shrink ? octets : narrowText(octets);
    const chars = decodeUtf8(octets)!;
    return shrink && !isWide(chars) ? chars : new Text(chars);
  }

  private reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length)
      this.bytes = withRoom(this.bytes, this.length + count);
    return this.bytes;
  }

  protected byte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  protected raw(octets: string): void {
    copyBytes(octets, this.reserve(octets.length), this.length);
    this.length += octets.length;
  }

  /** For one that fits 31 bits and is not negative. Zeros in front make it `width` long. */
  protected digits(integer: number, width: number = 1): void {
    const bytes = this.reserve(10);
    const start = this.length;
    let count = 1;
    for (let rest = integer | 0; rest >= 10; rest = (rest / 10) | 0) count++;
    this.length = start + Math.max(count, width);
    for (let at = this.length - 1, rest = integer | 0; at >= start; at--, rest = (rest / 10) | 0)
      bytes[at] = 0x30 + (rest % 10);
  }

  /** Writes a fraction with up to four decimals, such as a price. False for any other number. */
  protected shortFraction(number: number): boolean {
    const scaled = Math.round(number * 1e4);
    if (!(number > 0 && number < 1e9) || scaled / 1e4 !== number) return false;
    const whole = Math.floor(number);
    this.digits(whole);
    this.byte(0x2e);
    this.digits(scaled - whole * 1e4, 4);
    while (this.bytes[this.length - 1] === 0x30) this.length--;
    return true;
  }

  protected newLine(depth: number): void {
    const count = 1 + depth * this.settings.indent_length;
    const bytes = this.reserve(count);
    bytes[this.length] = 10;
    for (let at = 1; at < count; at++) bytes[this.length + at] = 32;
    this.length += count;
  }

  protected string(string: PerlString): void {
    if (typeof string === "string") this.quoted(string);
    else this.quoted(this.settings.binary ? encodeUtf8(string.chars) : string.chars);
  }

  private quoted(chars: string): void {
    const { slash } = this;
    let bytes = this.reserve(chars.length + 2);
    let { length } = this;
    bytes[length++] = 0x22;
    for (let at = 0; at < chars.length; at++) {
      const code = chars.charCodeAt(at);
      if (code >= 32 && code < 128 && code !== 0x22 && code !== 0x5c && code !== slash) {
        bytes[length++] = code;
        continue;
      }
      this.length = length;
      this.unusual(chars, at);
      if ((code & 0xfc00) === 0xd800) at++;
      bytes = this.reserve(chars.length - at + 1);
      length = this.length;
    }
    bytes[length++] = 0x22;
    this.length = length;
  }

  private unusual(chars: string, at: number): void {
    const code = codePointAt(chars, at);
    if (code >= 0xd800) this.checkCharacter(code, chars, at);
    if (typeof code === "bigint" || code > 0x10ffff)
      fail(`out of range codepoint (0x${code.toString(16)}) encountered, unrepresentable in JSON`);
    if (code < 128 || code >= this.limit) this.raw(SHORT_ESCAPES[code] ?? this.escaped(code));
    else if (this.settings.latin1) this.byte(code);
    else this.multibyte(code);
  }

  protected checkCharacter(_code: number | bigint, _chars: string, _at: number): void {}

  private escaped(code: number): string {
    if (this.settings.binary) return `\\x${hexDigits(code, 2)}`;
    if (code <= 0xffff) return `\\u${hexDigits(code, 4)}`;
    return this.escaped(0xd7c0 + (code >> 10)) + this.escaped(0xdc00 + (code & 0x3ff));
  }

  private multibyte(code: number): void {
    const following = 1 + Number(code >= 0x800) + Number(code >= 0x10000);
    this.isAscii = false;
    this.byte(((0xff80 >> following) & 0xff) | (code >> (6 * following)));
    for (let shift = 6 * following - 6; shift >= 0; shift -= 6)
      this.byte(0x80 | ((code >> shift) & 0x3f));
  }
}
