// Reads the five styles of scalar.
import { charOf } from "../../core/index.ts";
import { type Context, Cursor, endsWord, isBlank, isBreak } from "./cursor.ts";

/** By the letter after the backslash. */
export const ESCAPES: Readonly<Record<string, string>> = {
  "0": "\0",
  a: "\x07",
  b: "\b",
  t: "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
  e: "\x1b",
  '"': '"',
  "\\": "\\",
  N: "\x85",
  _: "\xa0",
  L: "\u2028",
  P: "\u2029",
};
const DIGITS_OF_ESCAPE: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };

const BLOCK_WORD = /(?:[^ \t\n\u2028\u2029:]+|:(?![ \t\n\u2028\u2029]|$))*/y;
const FLOW_WORD = /(?:[^ \t\n\u2028\u2029:,[\]{}]+|:(?![ \t\n\u2028\u2029,?[\]{}]|$))*/y;
const SINGLE_QUOTED_WORD = /[^ \t\n\u2028\u2029']*/y;
const DOUBLE_QUOTED_WORD = /[^ \t\n\u2028\u2029"\\]*/y;
const REST_OF_LINE = /[^\n\u2028\u2029]*/y;
const BLOCK_HEADER = /[-+]\d?|\d[-+]?/y;

/** One line break between words is a space, and of several the first is dropped. */
function fold(breaks: string): string {
  return breaks === "\n" ? " " : breaks.replace(/^\n/, "");
}

export class ScalarReader extends Cursor {
  /** Gives the line breaks among the white space that it skips. A tab must be past `indent`. */
  private skipWhiteSpace(indent: number, start: number): string {
    let breaks = "";
    for (let code = this.code(); isBlank(code) || isBreak(code); code = this.code()) {
      if (code === 9 && breaks !== "" && this.column < indent)
        this.refuse("found a tab character that violates indentation", [
          "while scanning a plain scalar",
          start,
        ]);
      if (isBlank(code)) this.at++;
      else breaks += this.takeBreak();
    }
    return breaks;
  }

  /** In a block, it goes on over the lines that are indented by `indent` or more. */
  protected plainScalar(indent: number, isInFlow: boolean): string {
    const start = this.at;
    let value = "";
    let gap = "";
    while (this.code() !== 0x23 && !this.isAtDocumentMarker) {
      const word = this.take(isInFlow ? FLOW_WORD : BLOCK_WORD);
      if (isInFlow && this.code() === 0x3a && !endsWord(this.code(1)))
        this.refuse("found unexpected ':'", ["while scanning a plain scalar", start]);
      if (word === "") break;
      value += gap + word;
      const end = this.at;
      const breaks = this.skipWhiteSpace(indent, start);
      if (this.at === end || (!isInFlow && this.column < indent)) break;
      gap = breaks === "" ? this.text.slice(end, this.at) : fold(breaks);
    }
    return value;
  }

  protected quotedScalar(): string {
    const start = this.at;
    const quote = this.text[this.at++];
    let value = "";
    for (;;) {
      if (this.isAtDocumentMarker || this.isAtEnd)
        this.refuse(`found unexpected ${this.isAtEnd ? "end of stream" : "document indicator"}`, [
          "while scanning a quoted scalar",
          start,
        ]);
      value += this.take(quote === "'" ? SINGLE_QUOTED_WORD : DOUBLE_QUOTED_WORD);
      const end = this.at;
      if (this.text[end] === quote) {
        if (this.text[++this.at] !== "'" || quote !== "'") return value;
        value += this.text[this.at++];
      } else if (this.text[end] === "\\") {
        value += this.escape(start);
      } else {
        const breaks = this.skipWhiteSpace(0, start);
        value += breaks === "" ? this.text.slice(end, this.at) : fold(breaks);
      }
    }
  }

  private escape(start: number): string {
    const context: Context = ["while parsing a quoted scalar", start];
    if (isBreak(this.code(1))) {
      this.at++;
      return this.skipWhiteSpace(0, start).slice(1);
    }
    const letter = this.text[this.at + 1];
    const count = DIGITS_OF_ESCAPE[letter];
    const simple = /^[ \t/]$/.test(letter) ? letter : ESCAPES[letter];
    if (simple === undefined && count === undefined)
      this.refuse("found unknown escape character", context);
    this.at += 2;
    if (simple !== undefined) return simple;
    const digits = this.text.slice(this.at, this.at + count);
    if (digits.length < count || /[^\da-f]/i.test(digits))
      this.refuse("did not find expected hexdecimal number", context);
    const code = parseInt(digits, 16);
    if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
      this.refuse("found invalid Unicode character escape code", context);
    this.at += count;
    return charOf(code);
  }

  /** `|` or `>`, in a collection that is indented by `outer`. */
  protected blockScalar(outer: number): string {
    const context: Context = ["while scanning a block scalar", this.at];
    const isFolded = this.text[this.at++] === ">";
    const header = this.take(BLOCK_HEADER);
    if (header.includes("0")) {
      this.at -= header.length - header.indexOf("0");
      this.refuse("found an indentation indicator equal to 0", context);
    }
    this.endLine(context);
    const stated = Number(header.replace(/[-+]/, ""));
    let indent = stated > 0 ? Math.max(outer, 0) + stated : Infinity;
    const before = this.at;
    let emptyLines = this.skipEmptyLines(indent, context);
    if (stated === 0) {
      const widths = this.text.slice(before, this.at).split(/[^ ]/);
      indent = widths.reduce((most, { length }) => Math.max(most, length), Math.max(outer + 1, 1));
    }
    let value = "";
    let ending = "";
    let wasIndented = false;
    while (this.column === indent && !this.isAtEnd) {
      const isIndented = isBlank(this.code());
      const folds = isFolded && ending === "\n" && !wasIndented && !isIndented;
      value += (folds ? emptyLines || " " : ending + emptyLines) + this.take(REST_OF_LINE);
      wasIndented = isIndented;
      ending = this.isAtEnd ? "" : this.takeBreak();
      emptyLines = this.skipEmptyLines(indent, context);
    }
    if (header.includes("-")) return value;
    return value + ending + (header.includes("+") ? emptyLines : "");
  }

  /** Also skips the indentation of the line after them. */
  private skipEmptyLines(indent: number, context: Context): string {
    for (let breaks = ""; ; breaks += this.takeBreak()) {
      while (this.code() === 32 && this.column < indent) this.at++;
      if (this.code() === 9 && this.column < indent)
        this.refuse("found a tab character where an indentation space is expected", context);
      if (!isBreak(this.code())) return breaks;
    }
  }
}
