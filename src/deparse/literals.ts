// Numbers and strings, and the constant expressions that perl works out as it compiles.
import {
  charsOf,
  codePointAt,
  constantOf,
  findGlob,
  formatNumber,
  LIST,
  callCode,
  Text,
  type Value,
} from "../../runtime/core/index.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { Level, type Printer } from "./printer.ts";

/** What a literal can say. */
export type Constant = number | bigint | boolean | string | Text;

const ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  "\f": "\\f",
  "\x07": "\\a",
  "\x1b": "\\e",
};
const UNPRINTABLE = /[^ -~]/gu;
const BRACKETS = ["[]", "{}", "()", "<>"];
const OTHER_DELIMITERS = '/"#!|~,;%^';
const LARGEST_FOLDED = 1e15;
const LONGEST_FOLDED = 1000;

/** `needsFlag`: nothing else in the string gives it the UTF-8 flag, which it had. */
export function escapedCharacter(character: string, needsFlag: boolean): string {
  const code = codePointAt(character, 0);
  if (code > 255) return `\\x{${code.toString(16)}}`;
  if (code > 127 && needsFlag) return `\\N{U+${code.toString(16)}}`;
  return ESCAPES[character] ?? `\\${code.toString(8).padStart(3, "0")}`;
}

export function lacksWideCharacter(chars: string): boolean {
  return !/[^\0-\xff]/.test(chars);
}

/** Text as it is written between double quotes, whatever their delimiter. */
export function escapedText(chars: string, isUtf8: boolean): string {
  const needsFlag = isUtf8 && lacksWideCharacter(chars);
  return chars
    .replace(/[\\$@]/g, "\\$&")
    .replace(UNPRINTABLE, (character) => escapedCharacter(character, needsFlag));
}

/** Whether the brackets pair off in it. One with a backslash before it might lose that. */
function nestsIn(text: string, [open, close]: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(/\\?[^]/g)) {
    if (token[1] === open || token[1] === close) return false;
    if (token === open) depth++;
    else if (token === close && --depth < 0) return false;
  }
  return depth === 0;
}

/** A quote operator with its one or two parts. `usual` is the delimiter that needs no choosing. */
export function quoted(operator: string, usual: string, ...parts: string[]): string {
  const isFree = (delimiter: string): boolean => parts.every((part) => !part.includes(delimiter));
  const between = (delimiter: string, texts = parts): string =>
    delimiter + texts.join(delimiter) + delimiter;
  const bare = /^(?:q|qq|qx|m)$/.test(operator) ? "" : operator;
  if (isFree(usual)) return bare + between(usual);
  const pair = BRACKETS.find((each) => parts.every((part) => nestsIn(part, each)));
  if (pair !== undefined) return operator + parts.map((part) => pair[0] + part + pair[1]).join("");
  const other = [...OTHER_DELIMITERS].find(isFree);
  if (other !== undefined) return operator + between(other);
  const escape = (part: string): string =>
    part.replace(/\\?[^]/g, (token) => (token === usual ? `\\${usual}` : token));
  return bare + between(usual, parts.map(escape));
}

export function stringText(chars: string, isUtf8: boolean = false): string {
  return /[^ -~]/.test(chars)
    ? quoted("qq", '"', escapedText(chars, isUtf8))
    : quoted("q", "'", chars.replaceAll("\\", "\\\\"));
}

function numberText(value: number | bigint): string {
  if (typeof value === "bigint") return String(value);
  if (Object.is(value, -0)) return "-0.0";
  if (Number.isNaN(value)) return "(9**9**9 / 9**9**9)";
  if (!Number.isFinite(value)) return value > 0 ? "(9**9**9)" : "(-9**9**9)";
  const short = formatNumber(value);
  return Number(short) === value ? short : value.toPrecision(20).replace(/\.?0+(?=e|$)/, "");
}

export function constantText(cx: Printer, value: Constant, place: Level): string {
  if (typeof value === "string" || value instanceof Text)
    return stringText(charsOf(value), value instanceof Text);
  const text = typeof value === "boolean" ? `!${Number(!value)}` : numberText(value);
  return /^[-!]/.test(text) && place > Level.unary ? cx.grouped(text, Level.unary, place) : text;
}

export function asConstant(value: Value): Constant | undefined {
  return typeof value !== "object" || value instanceof Text ? value : undefined;
}

/** The value of a constant sub, if that is one plain scalar. */
function namedConstant({ callee }: P.Call): Constant | undefined {
  const code = callee.type === "Global" ? findGlob(callee.name)?.code : undefined;
  if (!code?.traits.constant || callCode(code, [], LIST).length !== 1) return undefined;
  const [value] = callCode(code, [], LIST);
  // A list of one gives its length in scalar context.
  return value === constantOf(code) ? asConstant(value) : undefined;
}

function arithmetic(operator: string, left: number, right: number): number | undefined {
  const areNatural = [left, right].every((each) => Number.isInteger(each) && each >= 0);
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return areNatural ? left % right : undefined;
    case "**":
      return areNatural ? left ** right : undefined;
    default:
      return undefined;
  }
}

function foldedBinary(cx: Printer, node: P.Binary): Constant | undefined {
  const right = folded(cx, node.right);
  const left = right === undefined ? undefined : folded(cx, node.left);
  if (typeof left === "string" && typeof right === "string" && node.operator === ".")
    return left + right;
  if (typeof right !== "number") return undefined;
  if (typeof left === "string" && node.operator === "x" && node.left.type !== "List")
    return right >= 0 && left.length * right <= LONGEST_FOLDED ? left.repeat(right) : undefined;
  if (typeof left !== "number" || cx.pragmas.hints & HINT.integer) return undefined;
  const result = arithmetic(node.operator, left, right);
  // Beyond these, integers and floats part ways.
  const isSafe = result !== undefined && Math.abs(result) < LARGEST_FOLDED;
  return isSafe && !Object.is(result, -0) ? result : undefined;
}

const foldings = new WeakMap<P.Binary, Constant | undefined>();

/** The value of an expression that is made of literals, where that is sure. */
export function folded(cx: Printer, node: P.Expression): Constant | undefined {
  switch (node.type) {
    case "Number":
      return node.value;
    case "String":
      return node.utf8 ? new Text(node.value) : node.value;
    case "List":
      return node.items.length === 1 ? folded(cx, node.items[0]) : undefined;
    case "Call":
      return node.constant ? namedConstant(node) : undefined;
    case "Binary":
      if (!foldings.has(node)) foldings.set(node, foldedBinary(cx, node));
      return foldings.get(node);
    default:
      return undefined;
  }
}
