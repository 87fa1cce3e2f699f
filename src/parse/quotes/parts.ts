import type { Expression, PatternCode, PatternPart, PatternText } from "../ast.ts";
import { HINT } from "../hints.ts";
import { builtinNode, stringNode } from "../nodes.ts";
import { warn } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { overloadable } from "./quotes.ts";

const CASE_FUNCTIONS: Record<string, string> = {
  L: "lc",
  U: "uc",
  F: "fc",
  Q: "quotemeta",
  l: "lcfirst",
  u: "ucfirst",
};

export function isCaseEscape(letter: string): boolean {
  return letter === "E" || letter in CASE_FUNCTIONS;
}

/** One expression for the parts of a string. A lone variable is still stringified. */
export function concatenation(parts: Expression[], start: number, end: number): Expression {
  if (parts.length === 0) return stringNode("", { start, end });
  const [first] = parts;
  const isConstant =
    parts.length === 1 && (first.type === "String" || first.type === "OverloadedConstant");
  return isConstant ? { ...first, start, end } : { type: "Interpolation", start, end, parts };
}

/** Collects the parts of a string or pattern, and wraps those under `\U`, `\Q` and the like. */
export class PartList {
  private parts: PatternPart[] = [];
  /** The case escapes in force, innermost last, each with the parts that came before it. */
  private readonly open: { letter: string; start: number; before: PatternPart[] }[] = [];
  private text = "";
  private utf8 = false;
  private textFrom = 0;
  private textTo = 0;

  constructor(
    private readonly p: Parser,
    private readonly usage: "qq" | "s" | "pattern",
  ) {}

  get hasCaseEscape(): boolean {
    return this.open.length > 0;
  }

  /** Adds literal text, which was written from `from` up to the parser's position. */
  addText(text: string, utf8: boolean, from: number): void {
    if (this.text === "") this.textFrom = from;
    this.text += text;
    this.utf8 ||= utf8;
    this.textTo = this.p.pos;
  }

  /** Adds the source from `from` up to the parser's position, as it stands. */
  addSource(from: number): void {
    const text = this.p.decode(this.p.text.slice(from, this.p.pos));
    this.addText(text, this.p.isFlagged(text), from);
  }

  /** Adds what a sticky pattern matches, up to the body of any heredoc that began inside the text. */
  readRun(run: RegExp): void {
    const { p } = this;
    const from = p.pos;
    const { heredocNewline, heredocEnd } = p.frame;
    p.take(run);
    const meetsHeredoc = heredocNewline >= from && heredocNewline < p.pos;
    if (meetsHeredoc) p.pos = heredocNewline + 1;
    this.addSource(from);
    if (meetsHeredoc) p.pos = heredocEnd;
  }

  add(part: Expression | PatternCode): void {
    this.flush();
    this.parts.push(part);
  }

  /** Reads a case escape. */
  readCaseEscape(): void {
    const { p } = this;
    const start = p.offset();
    // `\L\u` is taken to mean `\u\L`.
    const swapped = p.take(/\\L\\u|\\U\\l/y)?.[0];
    if (swapped) {
      this.startCase(swapped[3], start);
      return this.startCase(swapped[1], start);
    }
    const letter = p.char(1);
    p.pos += 2;
    if (letter !== "E") return p.take(/\\E/y) ? undefined : this.startCase(letter, start);
    if (!this.hasCaseEscape) warn(p, "misc", "Useless use of \\E");
    // `\E` ends one of `\L`, `\U`, `\F` and `\Q`, and any `\l` or `\u` inside it.
    while (this.hasCaseEscape && "lu".includes(this.endCase()));
  }

  finish(): PatternPart[] {
    while (this.hasCaseEscape) this.endCase();
    this.flush();
    return this.parts;
  }

  private startCase(letter: string, start: number): void {
    // These replace each other rather than nest.
    if ("LUF".includes(letter)) {
      while (this.open.some((escape) => "LUF".includes(escape.letter))) this.endCase();
    }
    this.flush();
    this.p.descend();
    this.open.push({ letter, start, before: this.parts });
    this.parts = [];
  }

  private endCase(): string {
    this.flush();
    this.p.ascend();
    const { letter, start, before } = this.open.pop()!;
    const end = this.p.offset();
    const inner = this.parts as Expression[];
    const operand = inner.length === 1 ? inner[0] : concatenation(inner, start, end);
    before.push(builtinNode(CASE_FUNCTIONS[letter], [operand], { start, end }));
    this.parts = before;
    return letter;
  }

  private flush(): void {
    if (this.text === "") return;
    this.parts.push(this.textNode());
    this.text = "";
    this.utf8 = false;
  }

  private textNode(): Expression | PatternText {
    const { p, text: value, utf8, usage } = this;
    const start = p.offset(this.textFrom);
    const end = p.offset(this.textTo);
    const literal = stringNode(value, { start, end }, utf8);
    const text = p.text.slice(this.textFrom, this.textTo);
    if (usage !== "pattern") return overloadable(p, literal, text, usage);
    if (p.hinted(HINT.overloadRegex)) {
      return { type: "OverloadedConstant", start, end, kind: "qr", text, literal, usage: "qq" };
    }
    return this.hasCaseEscape ? literal : { type: "PatternText", start, end, value, utf8 };
  }
}
