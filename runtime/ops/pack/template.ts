// Parses the templates of `pack` and `unpack` into items.
import { fail, warnIf } from "../../core/index.ts";
import { TemplateCache } from "../template-cache.ts";

export type PackOp = "pack" | "unpack";

/** Values of `Item.count` other than a number that was written. */
export const NO_COUNT = -1;
export const STAR = -2;

export interface Item {
  code: string;
  count: number;
  /** The `!` modifier. */
  isNative: boolean;
  isBigEndian: boolean;
  /** For a number of fixed size, that size in bytes; else 0. */
  size: number;
  isSigned: boolean;
  /** Followed by `/`: it is the count of the next item. */
  isLength: boolean;
  /** The items of a group. */
  items: Item[];
}

export interface Template {
  items: Item[];
  warnings: string[];
  /** Whether it starts with `U`, which makes the string UTF-8. */
  startsWithU: boolean;
  hasU0: boolean;
}

const NATIVE_TYPES = "sSiIlLxXnNvV@.";
const ORDERED_TYPES = "sSiIlLqQjJfFdDpP(";
const MAX_NESTING = 100;

function sizeOf(code: string, isNative: boolean): number {
  if ("cC".includes(code)) return 1;
  if ("sSnv".includes(code)) return 2;
  if ("lL".includes(code)) return isNative ? 8 : 4;
  if ("iINVf".includes(code)) return 4;
  if ("qQjJdFp".includes(code)) return 8;
  return code === "D" ? 16 : 0;
}

export function isFloatCode(code: string): boolean {
  return code === "d" || code === "f" || code === "F" || code === "D";
}

class TemplateParser {
  readonly warnings: string[] = [];
  private readonly text: string;
  private readonly op: PackOp;
  private at = 0;
  private depth = 0;

  constructor(text: string, op: PackOp) {
    this.text = text;
    this.op = op;
  }

  private eat(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.at += found.length;
    return found;
  }

  private skipSpace(): void {
    this.eat(/(?:[ \t\n\r\f\v]|#[^\n]*)*/y);
  }

  /** `order` is the `<` or `>` of the enclosing groups. */
  parseItems(end: number, order: string): Item[] {
    const items: Item[] = [];
    for (this.skipSpace(); this.at < end; this.skipSpace()) {
      if (this.eat(/,/y) === "") items.push(this.parseItem(end, order));
      else if (!this.warnings.some((warning) => warning.includes("','")))
        this.warnings.push(`Invalid type ',' in ${this.op}`);
    }
    return items;
  }

  /** The offset of the bracket that closes one just before `from`. */
  private findCloser(from: number, end: number, closer: string, depth: number = 0): number {
    if (depth > MAX_NESTING) fail(`Too deeply nested ()-groups in ${this.op}`);
    for (let at = from; at < end; at++) {
      const character = this.text[at];
      if (character === closer) return at;
      if (character === "#") while (at < end && this.text[at] !== "\n") at++;
      else if (character === "(") at = this.findCloser(at + 1, end, ")", depth + 1);
      else if (character === "[") at = this.findCloser(at + 1, end, "]", depth + 1);
      else if (character === ")" || character === "]") fail("Mismatched brackets in template");
    }
    return fail(`No group ending character '${closer}' found in template`);
  }

  private parseItem(end: number, outerOrder: string): Item {
    const code = this.text[this.at++];
    const inside = this.at;
    if (code === "(") {
      if (this.eat(/[\d*[]/y) !== "") fail(`()-group starts with a count in ${this.op}`);
      if (this.depth >= MAX_NESTING) fail(`Too deeply nested ()-groups in ${this.op}`);
      this.at = this.findCloser(inside, end, ")") + 1;
    }
    const closer = this.at - 1;
    const modifiers = this.parseModifiers(code);
    const order = /[<>]/.exec(modifiers)?.[0] ?? outerOrder;
    if (outerOrder !== "" && order !== outerOrder)
      fail(`Can't use '${order}' in a group with different byte-order in ${this.op}`);
    const isNative = modifiers.includes("!");
    const count = this.parseCount(end);
    this.skipSpace();
    const isLength = this.at < end && this.eat(/\//y) !== "";
    if (isLength && this.eat(/[\d*[]/y) !== "")
      fail(`'/' does not take a repeat count in ${this.op}`);
    return {
      code,
      count,
      isNative,
      isBigEndian: code === "n" || code === "N" || (order === ">" && code !== "v" && code !== "V"),
      size: sizeOf(code, isNative),
      isSigned: "csilqj".includes(code) || (isNative && "nNvV".includes(code)),
      isLength,
      items: code === "(" ? this.parseInner(inside, closer, order) : [],
    };
  }

  private parseInner(start: number, end: number, order: string): Item[] {
    const resume = this.at;
    this.at = start;
    this.depth++;
    const items = this.parseItems(end, order);
    this.depth--;
    this.at = resume;
    return items;
  }

  private parseModifiers(code: string): string {
    let seen = "";
    for (const modifier of this.eat(/[!<>]*/y)) {
      const allowed = modifier === "!" ? NATIVE_TYPES : ORDERED_TYPES;
      if (!allowed.includes(code))
        fail(`'${modifier}' allowed only after types ${allowed} in ${this.op}`);
      if (seen.includes(modifier))
        this.warnings.push(`Duplicate modifier '${modifier}' after '${code}' in ${this.op}`);
      seen += modifier;
      if (seen.includes("<") && seen.includes(">"))
        fail(`Can't use both '<' and '>' after type '${code}' in ${this.op}`);
    }
    return seen;
  }

  private parseCount(end: number): number {
    if (this.eat(/\*/y) !== "") return STAR;
    const isBracketed = this.eat(/\[/y) !== "";
    const start = this.at;
    const closer = isBracketed ? this.findCloser(start, end, "]") : end;
    const digits = this.eat(/\d*/y);
    if (Number(digits) >= 2 ** 63) fail("pack/unpack repeat count overflow");
    if (!isBracketed) return digits === "" ? NO_COUNT : Number(digits);
    if (digits !== "" && this.at !== closer) fail(`Malformed integer in [] in ${this.op}`);
    this.at = closer + 1;
    return digits === "" ? this.measure(this.parseInner(start, closer, "")) : Number(digits);
  }

  /** How many bytes some items pack to, as `x[...]` asks. */
  private measure(items: readonly Item[]): number {
    let total = 0;
    for (const item of items) {
      if (item.count === STAR) fail(`Within []-length '*' not allowed in ${this.op}`);
      total += this.measureItem(item, item.count === NO_COUNT ? 1 : item.count, total);
      if (total < 0) fail(`'X' outside of string in ${this.op}`);
      if (total >= 2 ** 63) fail("Pack template structure size is too large");
    }
    return total;
  }

  private measureItem(
    { code, size, isNative, items }: Item,
    count: number,
    before: number,
  ): number {
    if (size > 0) return size * count;
    if ("AZaW".includes(code)) return count;
    if ("@./Uwu".includes(code)) fail(`Within []-length '${code}' not allowed in ${this.op}`);
    switch (code) {
      case "(":
        return this.measure(items) * count;
      case "x":
        return isNative ? paddingTo(before, count) : count;
      case "X":
        return isNative ? -(before % count || 0) : -count;
      case "b":
      case "B":
        return Math.ceil(count / 8);
      case "h":
      case "H":
        return Math.ceil(count / 2);
      case "P":
        return 8;
      case "%":
        return 0;
      default:
        return fail(`Invalid type '${code}' in ${this.op}`);
    }
  }
}

/** How far it is from `position` to the next multiple of `alignment`. */
export function paddingTo(position: number, alignment: number): number {
  return alignment === 0 ? 0 : (alignment - (position % alignment)) % alignment;
}

function compile(text: string, op: PackOp): Template {
  const parser = new TemplateParser(text, op);
  const items = parser.parseItems(text.length, "");
  const hasU0 = text.replace(/#[^\n]*/g, "").includes("U0");
  return { items, warnings: parser.warnings, startsWithU: items[0]?.code === "U", hasU0 };
}

const forPack = /* @__PURE__ */ new TemplateCache((text) => compile(text, "pack"));
const forUnpack = /* @__PURE__ */ new TemplateCache((text) => compile(text, "unpack"));

export function templateFor(text: string, op: PackOp): Template {
  const template = (op === "pack" ? forPack : forUnpack).get(text);
  const { warnings } = template;
  for (let index = 0; index < warnings.length; index++) warnIf(op, warnings[index]);
  return template;
}

/** A count as a number, given what its absence and its `*` mean for the item. */
export function countOr(written: number, absent: number, star: number): number {
  if (written === NO_COUNT) return absent;
  return written === STAR ? star : written;
}
