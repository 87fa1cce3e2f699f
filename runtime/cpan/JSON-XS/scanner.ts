// Reads the strings, numbers and white space of a JSON text in UTF-8, and says where it is wrong.
import {
  charOf,
  copyBytes,
  decodeUtf8At,
  detached,
  fail,
  type PerlString,
  Text,
  utf8SequenceLength,
} from "../../core/index.ts";
import type { Settings } from "./settings.ts";
import { borrowBytes } from "./workspace.ts";

export const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const MINUS = 0x2d;
const ZERO = 0x30;

const ESCAPED: Readonly<Record<string, string>> = {
  '"': '"',
  "\\": "\\",
  "/": "/",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
};

const SHOWN: Readonly<Record<string, string>> = {
  "\x07": "\\a",
  "\b": "\\b",
  "\t": "\\t",
  "\n": "\\n",
  "\f": "\\f",
  "\r": "\\r",
  "\\": "\\\\",
};

/** Up to this many digits make an exact float. */
const EXACT_DIGITS = 15;
const LONGEST_SHORT = 48;
const RECENT = 512;

/** Short strings that were met lately, by a hash of their bytes. Records repeat them, and can share. */
const recentKeys = /* @__PURE__ */ new Array<string>(RECENT).fill("");
const recentValues = /* @__PURE__ */ new Array<string>(RECENT).fill("");
/** One for each length. */
const codeLists: number[][] = [];

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export abstract class Scanner {
  protected readonly settings: Settings;
  protected readonly source: string;
  /** The same, and a zero that ends every loop. */
  protected readonly bytes: Uint8Array<ArrayBuffer>;
  protected at = 0;
  /** Whether the number last read had a fraction or an exponent. */
  protected wasFloat = false;
  private readonly countsCharacters: boolean;

  constructor(settings: Settings, source: string, countsCharacters: boolean) {
    this.settings = settings;
    this.source = source;
    this.countsCharacters = countsCharacters;
    this.bytes = borrowBytes(source.length + 1);
    copyBytes(source, this.bytes, 0);
    this.bytes[source.length] = 0;
  }

  /** How far it has read, in the units of the caller's string. */
  get offset(): number {
    if (!this.countsCharacters) return this.at;
    let count = 0;
    for (let at = 0; at < this.at; at++) if ((this.bytes[at] & 0xc0) !== 0x80) count++;
    return count;
  }

  protected fail(reason: string, at: number = this.at): never {
    this.at = at;
    return fail(`${reason}, at character offset ${this.offset}${this.describeRest()}`);
  }

  protected describeRest(): string {
    const { source } = this;
    let shown = this.at < source.length ? "" : "(end of string)";
    for (let at = this.at; at < source.length; at += utf8SequenceLength(this.bytes[at]) || 1) {
      if (shown.length >= 20) return ` (before "${shown}...")`;
      const code = decodeUtf8At(source, at) ?? 0xfffd;
      shown += SHOWN[source[at]] ?? (code >= 32 && code < 127 ? source[at] : hexEscape(code));
    }
    return ` (before "${shown}")`;
  }

  /** Gives the first byte that is not white space or a comment. */
  protected peek(): number {
    const byte = this.bytes[this.at];
    return byte > 0x23 || byte === QUOTE ? byte : this.skipSpace();
  }

  private skipSpace(): number {
    const { bytes } = this;
    for (let at = this.at; ; at++) {
      if (bytes[at] === 0x23 && this.settings.relaxed)
        while (bytes[at] !== 0 && bytes[at] !== 10 && bytes[at] !== 13) at++;
      const byte = bytes[at];
      if (byte === 32 || byte === 10 || byte === 13 || byte === 9) continue;
      this.at = at;
      return byte;
    }
  }

  /** The rest of a string whose opening quote has been read. */
  protected string(quote: number, recent: string[] = recentValues): PerlString {
    const { bytes, at: start } = this;
    let end = start;
    let hash = 0;
    for (let byte; (byte = bytes[end]) !== quote; end++) {
      if (byte < 32 || byte > 127 || byte === BACKSLASH) return this.mixedString(quote);
      hash = (Math.imul(hash, 31) + byte) | 0;
    }
    const length = end - start;
    this.at = end + 1;
    if (length > LONGEST_SHORT) return detached(this.source.slice(start, end), this.source.length);
    const place = hash & (RECENT - 1);
    const known = recent[place];
    let left = known.length === length ? length : -1;
    while (left > 0 && known.charCodeAt(left - 1) === bytes[start + left - 1]) left--;
    return left === 0 ? known : (recent[place] = this.copy(start, length));
  }

  /** A slice would point into the whole text, and keep it alive. */
  private copy(start: number, length: number): string {
    if (length < 13) return this.source.slice(start, start + length);
    const codes = (codeLists[length] ??= Array.from({ length }, () => 0));
    for (let at = 0; at < length; at++) codes[at] = this.bytes[start + at];
    return String.fromCharCode.apply(null, codes);
  }

  protected quotedKey(): PerlString {
    return this.string(QUOTE, recentKeys);
  }

  private endOfPlain(quote: number): number {
    const { bytes } = this;
    let end = this.at;
    for (let byte; (byte = bytes[end]) !== quote; end++)
      if (byte < 32 || byte > 127 || byte === BACKSLASH) break;
    return end;
  }

  private mixedString(quote: number): PerlString {
    const { bytes, source } = this;
    let chars = "";
    let isText = false;
    for (;;) {
      chars += source.slice(this.at, (this.at = this.endOfPlain(quote)));
      const byte = bytes[this.at];
      if (byte === quote) break;
      if (byte > 127) {
        chars += this.encodedCharacter();
        isText = true;
      } else if (byte !== BACKSLASH) {
        chars += this.controlCharacter(byte);
      } else if (source[this.at + 1] === "u") {
        const code = this.escapedCodePoint();
        chars += charOf(code);
        isText ||= code > 127;
      } else {
        chars += this.escape(source[this.at + 1]);
      }
    }
    this.at++;
    chars = detached(chars, source.length);
    return isText ? new Text(chars) : chars;
  }

  private controlCharacter(byte: number): string {
    if (byte === 0) this.fail("unexpected end of string while parsing JSON string");
    if (byte !== 9 || !this.settings.relaxed)
      this.fail("invalid character encountered while parsing JSON string");
    return this.source[this.at++];
  }

  private encodedCharacter(): string {
    const code = decodeUtf8At(this.source, this.at);
    if (code === undefined || !this.allows(code))
      this.fail("malformed UTF-8 character in JSON string");
    this.at += utf8SequenceLength(this.bytes[this.at]);
    return charOf(code);
  }

  protected allows(_codePoint: number | bigint): boolean {
    return true;
  }

  protected escape(letter: string): string {
    const character = ESCAPED[letter] ?? this.fail("illegal backslash escape sequence in string");
    this.at += 2;
    return character;
  }

  /** Reads the two characters that start an escape, and its digits. */
  protected hexadecimal(count: 2 | 4): number {
    let code = 0;
    this.at += 2;
    for (let at = this.at; at < this.at + count; at++) {
      const byte = this.bytes[at];
      const letter = (byte | 0x20) - 0x61;
      if (!isDigit(byte) && (letter < 0 || letter > 5))
        this.fail(`exactly ${count === 2 ? "two" : "four"} hexadecimal digits expected`);
      code = code * 16 + (isDigit(byte) ? byte - ZERO : letter + 10);
    }
    this.at += count;
    return code;
  }

  protected escapedCodePoint(): number {
    const high = this.hexadecimal(4);
    if (high < 0xd800 || high >= 0xe000) return high;
    if (high >= 0xdc00) this.fail("missing high surrogate character in surrogate pair");
    if (!this.source.startsWith("\\u", this.at))
      this.fail("missing low surrogate character in surrogate pair");
    const low = this.hexadecimal(4);
    if (low < 0xdc00 || low >= 0xe000) this.fail("surrogate pair expected");
    return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
  }

  /** Reads a number. Gives NaN for one with an exponent or many digits, which the caller converts. */
  protected shortNumber(): number {
    const { bytes } = this;
    const isNegative = bytes[this.at] === MINUS;
    const first = isNegative ? this.at + 1 : this.at;
    let at = first;
    let digits = 0;
    let divisor = 1;
    if (!isDigit(bytes[at])) this.fail("malformed number (no digits after initial minus)", at);
    if (bytes[at] === ZERO && isDigit(bytes[at + 1]))
      this.fail("malformed number (leading zero must not be followed by another digit)", at + 1);
    while (isDigit(bytes[at])) digits = digits * 10 + (bytes[at++] - ZERO);
    this.wasFloat = bytes[at] === 0x2e;
    if (this.wasFloat) {
      if (!isDigit(bytes[++at])) this.fail("malformed number (no digits after decimal point)", at);
      for (; isDigit(bytes[at]); divisor *= 10) digits = digits * 10 + (bytes[at++] - ZERO);
    }
    this.at = at;
    if ((bytes[at] | 0x20) === 0x65) return this.skipExponent();
    if (at - first > EXACT_DIGITS) return NaN;
    // An integer has no negative zero.
    if (!this.wasFloat) return isNegative ? 0 - digits : digits;
    return (isNegative ? -digits : digits) / divisor;
  }

  private skipExponent(): number {
    const { bytes } = this;
    this.wasFloat = true;
    if (bytes[++this.at] === MINUS || bytes[this.at] === 0x2b) this.at++;
    if (!isDigit(bytes[this.at])) this.fail("malformed number (no digits after exp sign)");
    while (isDigit(bytes[this.at])) this.at++;
    return NaN;
  }
}

function hexEscape(code: number | bigint): string {
  return `\\x{${code.toString(16)}}`;
}
