import type { Token } from "../ast.ts";
import * as char from "./chars.ts";
import { decodeUtf8, sequenceLength } from "./encoding.ts";
import type { Fragment } from "./fragment.ts";

/** A text being read: the source, or a fragment quoted inside another text. */
export interface Frame {
  readonly fragment: Fragment | undefined;
  readonly outer: Frame | undefined;
  text: string;
  /** Where reading stopped when an inner frame was entered. */
  pausedAt: number;
  /** The newline after which heredoc bodies have been taken out, or -1, and where they end. */
  heredocNewline: number;
  heredocEnd: number;
  /** Look-ahead skips a comment more than once; only the first time counts. */
  commentsSeenTo: number;
}

const LINE_DIRECTIVE = /#[ \t]*line[ \t]+(0|[1-9]\d*)(?:[ \t]+(?:"([^"\n]*)"|(\S+)))?[ \t\r\f]*$/my;
const LAST_TOKEN =
  /(?:[$@%&]?[\w\x80-\uffff]+(?:::[\w\x80-\uffff]+)*|[$@%][^\w\s]|[-=]>|[=!]~|[<>=!]=|&&|\|\||\S)$/;
const LONGEST_TOKEN = 200;
const LONGEST_NAME = 252;
const POD_END = /^=cut(?![a-zA-Z]).*/gm;
const WIDE_WORD_START = /^(?=\p{XID_Start})[\p{Alphabetic}\p{M}]/u;
const WIDE_WORD_PART = /^(?=\p{XID_Continue})[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}]/u;

function newFrame(text: string, fragment?: Fragment, outer?: Frame): Frame {
  return {
    fragment,
    outer,
    text,
    pausedAt: 0,
    heredocNewline: -1,
    heredocEnd: 0,
    commentsSeenTo: 0,
  };
}

/**
 * A position in the text, and the reading of space and words. There are no tokens: what a character
 * means in Perl depends on what the grammar expects, so the grammar asks for what it expects.
 */
export abstract class Scanner {
  text: string;
  pos = 0;
  frame: Frame;
  /** How characters above ASCII are written: not at all, as UTF-8 bytes, or as themselves. */
  encoding: "bytes" | "utf8" | "characters" = "bytes";
  /** Comments passed and not yet given to a statement. */
  comments: string[] = [];
  /** Kept only for those who show the source in colour. */
  tokens: Token[] | undefined;
  /** The positions of the last quote-like construct read. */
  quoteStart = 0;
  quoteEnd = -1;
  /** The last run of space skipped, so that a node's range can stop short of it. */
  private spaceStart = 0;
  private spaceEnd = -1;

  constructor(source: string) {
    this.text = source;
    this.frame = newFrame(source);
  }

  protected abstract nameTooLong(): never;
  protected abstract lineDirective(offset: number, line: number, file: string | undefined): void;

  /** The offset in the source of a position in the current text. */
  offset(position = this.pos): number {
    const { fragment } = this.frame;
    return fragment ? fragment.sourceOffset(position) : position;
  }

  /** Notes a token between two positions, if tokens are kept. Its end can be put right later. */
  noteToken(kind: Token["kind"], from: number, to: number, frame = this.frame): Token | undefined {
    if (this.tokens === undefined) return undefined;
    const [start, end] = [from, to].map((at) => frame.fragment?.sourceOffset(at) ?? at);
    this.tokens.push({ kind, start, end });
    return this.tokens.at(-1);
  }

  /** The position just after the last thing read. */
  get tokenEnd(): number {
    return this.pos === this.spaceEnd ? this.spaceStart : this.pos;
  }

  /** The text of the token that ends at this position, near enough for a message. */
  lastToken(end = this.tokenEnd): string {
    const isQuote = end === this.quoteEnd && end - this.quoteStart < LONGEST_TOKEN;
    if (isQuote) return this.text.slice(this.quoteStart, end);
    return LAST_TOKEN.exec(this.text.slice(Math.max(end - LONGEST_TOKEN, 0), end))?.[0] ?? "";
  }

  /** The offset in the source just after the last thing read. */
  end(): number {
    return this.offset(this.tokenEnd);
  }

  /** Skips space, and gives the offset in the source of what comes next. */
  start(): number {
    this.skipSpace();
    return this.offset();
  }

  /** Reads a fragment with `read`, then carries on where it was. */
  within<T>(fragment: Fragment, read: () => T): T {
    const { frame, spaceStart, spaceEnd } = this;
    frame.pausedAt = this.pos;
    this.frame = newFrame(fragment.text, fragment, frame);
    this.text = fragment.text;
    this.pos = 0;
    this.spaceEnd = -1;
    const result = read();
    this.frame = frame;
    this.text = frame.text;
    this.pos = frame.pausedAt;
    this.spaceStart = spaceStart;
    this.spaceEnd = spaceEnd;
    return result;
  }

  /** The code of the character this far ahead; -1 past the end. */
  code(ahead = 0): number {
    const position = this.pos + ahead;
    return position < this.text.length ? this.text.charCodeAt(position) : -1;
  }

  /** The character this far ahead; empty past the end. */
  char(ahead = 0): string {
    const position = this.pos + ahead;
    return position < this.text.length ? this.text[position] : "";
  }

  /** Skips space, and gives the next character without taking it. */
  peek(): string {
    const { text, pos } = this;
    if (pos < text.length && text.charCodeAt(pos) > char.HASH) return text[pos];
    this.skipSpace();
    return this.char();
  }

  /** Skips space, and tells whether this text comes next. */
  sees(expected: string): boolean {
    if (this.peek() !== expected[0]) return false;
    return expected.length === 1 || this.text.startsWith(expected, this.pos);
  }

  eat(expected: string): boolean {
    if (!this.sees(expected)) return false;
    this.pos += expected.length;
    return true;
  }

  /** Whether a sticky pattern matches right here. */
  looksAt(pattern: RegExp): boolean {
    pattern.lastIndex = this.pos;
    return pattern.test(this.text);
  }

  /** Takes what a sticky pattern matches right here. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.pos;
    const match = pattern.exec(this.text);
    if (match) this.pos = pattern.lastIndex;
    return match;
  }

  /** Skips white space, comments, POD and the bodies of heredocs already read. */
  skipSpace(): void {
    const { text } = this;
    let { pos } = this;
    while (pos < text.length) {
      const code = text.charCodeAt(pos);
      if (code > char.HASH) break;
      if (code === char.SPACE) pos++;
      else if (code === char.NEWLINE) pos = this.skipPod(this.nextLine(pos));
      else if (code === char.HASH) pos = this.skipComment(pos);
      else if (char.isSpace(code) || code === 0) pos++;
      else break;
    }
    if (pos === this.pos) return;
    if (this.pos !== this.spaceEnd) this.spaceStart = this.pos;
    this.pos = this.spaceEnd = pos;
  }

  /** Where reading goes on after the newline at this position. */
  nextLine(newline: number): number {
    return newline === this.frame.heredocNewline ? this.frame.heredocEnd : newline + 1;
  }

  lineEnd(position = this.pos): number {
    const newline = this.text.indexOf("\n", position);
    return newline < 0 ? this.text.length : newline;
  }

  /** Given the start of a line, gives the end of the POD that starts there, if any does. */
  skipPod(lineStart: number): number {
    const { text } = this;
    if (lineStart + 1 >= text.length || text.charCodeAt(lineStart) !== char.EQUALS)
      return lineStart;
    if (!char.isLetter(text.charCodeAt(lineStart + 1))) return lineStart;
    POD_END.lastIndex = this.lineEnd(lineStart);
    const end = POD_END.test(text) ? POD_END.lastIndex : text.length;
    this.noteToken("comment", lineStart, end);
    return end;
  }

  private skipComment(position: number): number {
    const { text, frame } = this;
    const end = this.lineEnd(position);
    if (position < frame.commentsSeenTo) return end;
    frame.commentsSeenTo = end;
    this.noteToken("comment", position, end);
    LINE_DIRECTIVE.lastIndex = position;
    const startsLine = position === 0 || text.charCodeAt(position - 1) === char.NEWLINE;
    const directive = startsLine && LINE_DIRECTIVE.exec(text);
    if (directive) {
      this.lineDirective(this.offset(position), Number(directive[1]), directive[2] || directive[3]);
    } else if (position > 0 || text[1] !== "!") {
      this.comments.push(text.slice(position + 1, end).trimEnd());
    }
    return end;
  }

  /** The number of code units in the character at this position. */
  charLength(position: number): number {
    const code = this.text.charCodeAt(position);
    if (this.encoding === "utf8") return sequenceLength(code);
    return code >= 0xd800 && code < 0xdc00 ? 2 : 1;
  }

  private isWide(pattern: RegExp, position: number): boolean {
    if (this.encoding === "bytes") return false;
    const raw = this.text.slice(position, position + this.charLength(position));
    return pattern.test(this.encoding === "utf8" ? (decodeUtf8(raw) ?? "") : raw);
  }

  startsWord(ahead = 0): boolean {
    const code = this.code(ahead);
    return code < 128 ? char.isWordStart(code) : this.isWide(WIDE_WORD_START, this.pos + ahead);
  }

  /** The end of the run of word characters at this position. */
  wordEnd(position = this.pos): number {
    const { text } = this;
    while (position < text.length) {
      const code = text.charCodeAt(position);
      if (char.isWordPart(code)) position++;
      else if (code >= 128 && this.isWide(WIDE_WORD_PART, position)) {
        position += this.charLength(position);
      } else break;
    }
    return position;
  }

  /** Takes a word without package separators; empty if none starts here. */
  readWord(): string {
    if (!this.startsWord()) return "";
    const from = this.pos;
    this.pos = this.wordEnd();
    return this.wordFrom(from);
  }

  /** Takes a name that may have `::` or the old `'` in it, and gives it with `::` only. */
  readName(afterSigil = false): string {
    const mayStart = afterSigil || this.code() === char.COLON;
    if (!this.startsWord() && !(mayStart && this.seesPackageSeparator())) return "";
    const from = this.pos;
    let oldStyle = false;
    for (
      this.pos = this.wordEnd();
      this.seesPackageSeparator(afterSigil);
      this.pos = this.wordEnd()
    ) {
      oldStyle ||= this.code() === char.APOSTROPHE;
      this.pos += this.code() === char.APOSTROPHE ? 1 : 2;
    }
    const name = this.wordFrom(from);
    return oldStyle ? name.replaceAll("'", "::") : name;
  }

  seesPackageSeparator(afterSigil = false): boolean {
    const code = this.code();
    if (code === char.COLON)
      return this.code(1) === char.COLON && (afterSigil || this.code(2) !== char.DOLLAR);
    return code === char.APOSTROPHE && this.startsWord(1);
  }

  /** Skips space, and gives the next word without taking it. */
  peekWord(): string {
    this.skipSpace();
    const from = this.pos;
    const word = this.readWord();
    this.pos = from;
    return word;
  }

  eatWord(expected: string): boolean {
    if (!this.sees(expected) || this.wordEnd() !== this.pos + expected.length) return false;
    this.pos += expected.length;
    return true;
  }

  private wordFrom(from: number): string {
    if (this.pos - from > LONGEST_NAME) this.nameTooLong();
    const raw = this.text.slice(from, this.pos);
    return this.encoding === "utf8" && !char.isAscii(raw) ? (decodeUtf8(raw) ?? raw) : raw;
  }
}
