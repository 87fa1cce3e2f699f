// Writes a tree as libyaml does: in block style, with each scalar as plain as it can be.
import { codePointAt, encodeUtf8 } from "../../core/index.ts";
import { hexDigits } from "../../native/octets.ts";
import { STANDARD_TAGS } from "./parser.ts";
import { ESCAPES } from "./scalars.ts";

export type Style = "plain" | "single" | "double" | "literal";

export interface Item {
  /** For a scalar, the style that it would like. */
  readonly kind: Style | "alias" | "sequence" | "mapping";
  readonly value?: string;
  /** The items of a sequence, or the keys and values of a mapping in turn. */
  readonly children?: readonly Item[];
  anchor?: string;
  readonly tag?: string;
}

const WIDTH = 80;
const LONGEST_SIMPLE_KEY = 128;

const BREAK = /[\n\r\x85\u2028\u2029]/;
const UNPRINTABLE = /[^\n -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/;
const NEEDS_QUOTES =
  /^(?:---|\.\.\.|[ #,[\]{}&*!|>'"%@`]|[-?](?: |$))|:(?: |$)| #| $|[\n\u2028\u2029]/;
const SPACE_THEN_BREAK = / [\n\u2028\u2029]/;
const BREAK_THEN_SPACE = /[\n\u2028\u2029] /;
const NEEDS_ESCAPE = /[^ !#-[\]-~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/gu;

function styleOf(value: string, wanted: Style, isKey: boolean): Style {
  if (wanted === "double" || UNPRINTABLE.test(value)) return "double";
  if (wanted === "plain" && !NEEDS_QUOTES.test(value) && !(isKey && value === "")) return "plain";
  if (SPACE_THEN_BREAK.test(value)) return "double";
  if (wanted !== "literal") return BREAK_THEN_SPACE.test(value) ? "double" : "single";
  return isKey || value === "" || value.endsWith(" ") ? "double" : "literal";
}

function escapeCharacter(character: string): string {
  const letter = Object.keys(ESCAPES).find((each) => ESCAPES[each] === character);
  if (letter !== undefined) return `\\${letter}`;
  const code = codePointAt(character, 0);
  const hex = (width: number): string => hexDigits(code, width).toUpperCase();
  if (code < 0x100) return `\\x${hex(2)}`;
  return code < 0x10000 ? `\\u${hex(4)}` : `\\U${hex(8)}`;
}

function shortTag(tag: string): string {
  const escaped = encodeUtf8(tag.slice(STANDARD_TAGS.length)).replace(
    /[^-\w;/?:@&=+$,.~*'()[\]]/g,
    (byte) => `%${hexDigits(byte.charCodeAt(0), 2).toUpperCase()}`,
  );
  return `!!${escaped}`;
}

/** Whether it can stand before a `:` with no `?`. */
function isSimpleKey({ value = "" }: Item): boolean {
  if (BREAK.test(value)) return false;
  return value.length * 3 <= LONGEST_SIMPLE_KEY || encodeUtf8(value).length <= LONGEST_SIMPLE_KEY;
}

export class Emitter {
  private text = "";
  private column = 0;
  /** Whether the line has nothing yet but indentation, and the `-` or `?` of entries. */
  private isInMargin = true;
  private needsSpace = false;
  /** Whether the last block scalar keeps trailing empty lines, so that the end of the text must be marked. */
  private isOpenEnded = false;
  private readonly step: number;

  constructor(step: number) {
    this.step = step > 1 && step < 10 ? step : 2;
  }

  document(root: Item): void {
    this.isOpenEnded = false;
    this.word("---");
    this.node(root, -1, false);
    this.startLine(0);
  }

  finish(): string {
    return this.isOpenEnded ? `${this.text}...\n` : this.text;
  }

  private write(chars: string): void {
    this.text += chars;
    this.column += chars.length;
    this.isInMargin = false;
    this.needsSpace = true;
  }

  private word(chars: string): void {
    this.write(this.needsSpace ? ` ${chars}` : chars);
  }

  private lineBreak(character: string = "\n"): void {
    this.text += character;
    this.column = 0;
    this.isInMargin = true;
    this.needsSpace = false;
  }

  private startLine(indent: number): void {
    const isPast = this.column > indent || (this.column === indent && this.needsSpace);
    if (!this.isInMargin || isPast) this.lineBreak();
    this.text += " ".repeat(indent - this.column);
    this.column = indent;
    this.needsSpace = false;
  }

  private entry(indent: number, mark: string): void {
    this.startLine(indent);
    this.word(mark);
    this.isInMargin = true;
  }

  /** `outer` is the indentation of the collection that holds it, or -1. */
  private node(item: Item, outer: number, isInMapping: boolean): void {
    const { kind, value = "", children = [], anchor, tag } = item;
    if (kind === "alias") return this.word(`*${value}`);
    if (anchor !== undefined) this.word(`&${anchor}`);
    if (tag !== undefined) this.word(shortTag(tag));
    if (kind !== "sequence" && kind !== "mapping")
      return this.scalar(value, styleOf(value, kind, false), Math.max(outer, 0) + this.step);
    if (children.length === 0) return this.word(kind === "sequence" ? "[]" : "{}");
    const indent = outer < 0 ? 0 : outer + this.step;
    if (kind === "mapping") return this.mapping(children, indent);
    const column = isInMapping && !this.isInMargin ? outer : indent;
    for (const child of children) {
      this.entry(column, "-");
      this.node(child, column, false);
    }
  }

  private mapping(pairs: readonly Item[], indent: number): void {
    for (let at = 0; at < pairs.length; at += 2) {
      const { kind, value = "" } = pairs[at];
      if (isSimpleKey(pairs[at])) {
        this.startLine(indent);
        this.scalar(value, styleOf(value, kind as Style, true), undefined);
        this.write(":");
      } else {
        this.entry(indent, "?");
        this.node(pairs[at], indent, true);
        this.entry(indent, ":");
      }
      this.node(pairs[at + 1], indent, true);
    }
  }

  /** Without an `indent`, it stays on one line. */
  private scalar(value: string, style: Style, indent: number | undefined): void {
    if (style === "literal") return this.literal(value, indent!);
    const quote = { plain: "", single: "'", double: '"' }[style];
    let body = style === "single" ? value.replaceAll("'", "''") : value;
    if (style === "double") body = value.replace(NEEDS_ESCAPE, escapeCharacter);
    this.word(quote);
    if (indent === undefined) this.write(body);
    else this.wrapped(body, style === "double", indent);
    this.write(quote);
  }

  /** Lines break at the first space past the margin. Only an escape can start one with a space. */
  private wrapped(body: string, mayEscape: boolean, indent: number): void {
    if (this.column + body.length <= WIDTH && !BREAK.test(body)) return this.write(body);
    const pieces = body.match(/ +|[\n\u2028\u2029]+|[^ \n\u2028\u2029]+/g) ?? [];
    pieces.forEach((piece, index) => {
      if (BREAK.test(piece)) {
        for (const character of piece.replace(/^\n/, "\n\n")) this.lineBreak(character);
        return this.startLine(indent);
      }
      const isInner = index > 0 && (index < pieces.length - 1 || piece.length > 1);
      const breaks = piece[0] === " " && isInner && (mayEscape || piece.length === 1);
      if (!breaks || this.column <= WIDTH) return this.write(piece);
      this.startLine(indent);
      if (piece.length > 1) this.write(`\\${piece.slice(1)}`);
    });
  }

  private literal(value: string, indent: number): void {
    const keeps = /(^|[\n\u2028\u2029])[\n\u2028\u2029]$/.test(value);
    const chomping = BREAK.test(value.at(-1)!) ? "" : "-";
    this.word(`|${/^[ \n\u2028\u2029]/.test(value) ? this.step : ""}${keeps ? "+" : chomping}`);
    this.lineBreak();
    for (const piece of value.match(/[\n\u2028\u2029]|[^\n\u2028\u2029]+/g)!) {
      if (BREAK.test(piece)) {
        this.lineBreak(piece);
      } else {
        this.startLine(indent);
        this.write(piece);
      }
    }
    this.isOpenEnded = keeps;
  }
}
