import { Counted } from "./counted.ts";

/** A string with perl's UTF-8 flag. A plain JS string is one without it, and holds only bytes. */
export class Text extends Counted {
  /** One code point per Perl character. */
  readonly chars: string;
  private knownLength: number;
  /** Whether it may hold a character above 255, once that has been asked or told. */
  knownWide: boolean | undefined;

  constructor(chars: string, knownLength: number = -1, knownWide?: boolean) {
    super();
    this.owners = 1;
    this.chars = chars;
    this.knownLength = knownLength;
    this.knownWide = knownWide;
  }

  /** The length in characters. */
  get length(): number {
    if (this.knownLength < 0)
      this.knownLength = this.mayBeWide ? countCharacters(this.chars) : this.chars.length;
    return this.knownLength;
  }

  /** Part of a wide text says so too, rather than be read to find out. */
  get mayBeWide(): boolean {
    return (this.knownWide ??= isWide(this.chars));
  }

  /** A text of some of the same characters, or of others that are no wider. */
  derive(chars: string): Text {
    const hasNoPairs = this.knownWide === false || this.knownLength === this.chars.length;
    // A short one is soon read, and patterns run best on what is known to be narrow.
    const knownWide = this.knownWide === true && chars.length < 256 ? undefined : this.knownWide;
    return new Text(chars, hasNoPairs ? chars.length : -1, knownWide);
  }

  /** Whether character offsets differ from offsets into `chars`. */
  get hasPairs(): boolean {
    return this.length !== this.chars.length;
  }
}

export type PerlString = string | Text;

const WIDE = /[^\0-\xff]/;
const NON_ASCII = /[^\0-\x7f]/;
const HIGH_SURROGATE = /[\ud800-\udbff]/;

/** Up to this length, a loop is quicker than calling a RegExp. */
const SHORT = 12;

function highestBits(chars: string): number {
  let bits = 0;
  for (let at = 0; at < chars.length; at++) bits |= chars.charCodeAt(at);
  return bits;
}

export function isWide(chars: string): boolean {
  return chars.length <= SHORT ? highestBits(chars) > 0xff : WIDE.test(chars);
}

export function isAscii(chars: string): boolean {
  return chars.length <= SHORT ? highestBits(chars) < 0x80 : !NON_ASCII.test(chars);
}

/** V8 copies a shorter part of a string, and makes a longer one point into the whole. */
const SHORTEST_SLICE = 13;
/** A string shorter than this costs little to keep alive. */
export const LONGEST_SHARED = 256;

/**
 * A part of a string that does not keep a much longer whole alive. It is copied when its length has
 * fewer digits in base 4, so that a string which is eaten bit by bit is copied only now and then.
 */
export function detached(part: string, wholeLength: number): string {
  if (wholeLength < LONGEST_SHARED || part.length < SHORTEST_SLICE) return part;
  // Slicing a concatenation flattens it into a string of its own.
  return Math.clz32(part.length) >> 1 === Math.clz32(wholeLength) >> 1 ? part : ` ${part}`.slice(1);
}

/** A text with nothing above 255. */
export function narrowText(chars: string): Text {
  return new Text(chars, chars.length, false);
}

export function text(chars: string): Text {
  return new Text(chars);
}

/** Makes a value of any JS string, flagged only if it must be. */
export function fromChars(chars: string): PerlString {
  return isWide(chars) ? new Text(chars, -1, true) : chars;
}

export function charsOf(string: PerlString): string {
  return typeof string === "string" ? string : string.chars;
}

export function countCharacters(chars: string): number {
  if (chars.length > SHORT && !HIGH_SURROGATE.test(chars)) return chars.length;
  let count = 0;
  for (let at = 0; at < chars.length; at++) {
    if ((chars.charCodeAt(at) & 0xfc00) !== 0xdc00) count++;
  }
  return count;
}

/** The offset into `chars` that lies `count` characters after the offset `from`. */
export function advanceCharacters(chars: string, from: number, count: number): number {
  let at = from;
  for (; count > 0 && at < chars.length; count--) {
    at += (chars.charCodeAt(at) & 0xfc00) === 0xd800 ? 2 : 1;
  }
  return at;
}

// Perl has characters that JavaScript lacks: surrogates, and code points above U+10FFFF. Each gets
// a stand-in from this unassigned plane: the surrogates fixed ones, the rest on first use.
const FIRST_STAND_IN = 0xd0000;
const FIRST_ASSIGNED_STAND_IN = 0xd0800;
const LAST_STAND_IN = 0xdfffd;
/** Captures a stand-in that was given out on first use. */
export const ASSIGNED_STAND_IN = /([\u{d0800}-\u{dfffd}])/u;
const standIns = /* @__PURE__ */ new Map<number | bigint, string>();
const standsFor: (number | bigint)[] = [];

/** The character with a given Perl code point. */
export function charOf(codePoint: number | bigint): string {
  if (typeof codePoint === "number") {
    if (codePoint < 0xd800) return String.fromCharCode(codePoint);
    if (codePoint < 0xe000) return String.fromCodePoint(FIRST_STAND_IN + codePoint - 0xd800);
    if (codePoint < FIRST_STAND_IN || (codePoint > LAST_STAND_IN && codePoint <= 0x10ffff)) {
      return String.fromCodePoint(codePoint);
    }
  }
  let standIn = standIns.get(codePoint);
  if (standIn === undefined) {
    const next = FIRST_ASSIGNED_STAND_IN + standsFor.length;
    if (next > LAST_STAND_IN) throw new Error("Too many different characters outside Unicode");
    standIn = String.fromCodePoint(next);
    standsFor.push(codePoint);
    standIns.set(codePoint, standIn);
  }
  return standIn;
}

/** The Perl code point of the character at an offset into `chars`. */
export function codePointAt(chars: string, offset: number): number | bigint {
  const code = chars.codePointAt(offset)!;
  if (code < FIRST_STAND_IN || code > LAST_STAND_IN) return code;
  if (code < FIRST_ASSIGNED_STAND_IN) return 0xd800 + code - FIRST_STAND_IN;
  return standsFor[code - FIRST_ASSIGNED_STAND_IN] ?? code;
}
