import type { Parser } from "../parser.ts";
import { isDigit } from "../scan/chars.ts";

/** Binding strength, for the operators that bind more tightly than the comma. */
export const PRECEDENCE = {
  assignment: 1,
  conditional: 2,
  range: 3,
  or: 4,
  and: 5,
  bitOr: 6,
  bitAnd: 7,
  equality: 8,
  relation: 9,
  namedUnary: 10,
  shift: 11,
  additive: 12,
  multiplicative: 13,
  binding: 14,
  unary: 15,
  power: 16,
} as const;

export interface Operator {
  text: string;
  precedence: number;
}

const BY_PRECEDENCE: [number, string][] = [
  [PRECEDENCE.assignment, "= += -= *= /= %= **= .= x= <<= >>= &= |= ^= &.= |.= ^.= &&= ||= //="],
  [PRECEDENCE.conditional, "?"],
  [PRECEDENCE.range, ".. ..."],
  [PRECEDENCE.or, "|| // ^^"],
  [PRECEDENCE.and, "&&"],
  [PRECEDENCE.bitOr, "| ^ |. ^."],
  [PRECEDENCE.bitAnd, "& &."],
  [PRECEDENCE.equality, "== != <=> eq ne cmp ~~"],
  [PRECEDENCE.relation, "< > <= >= lt gt le ge isa"],
  [PRECEDENCE.shift, "<< >>"],
  [PRECEDENCE.additive, "+ - ."],
  [PRECEDENCE.multiplicative, "* / % x"],
  [PRECEDENCE.binding, "=~ !~"],
  [PRECEDENCE.power, "**"],
  // Listed so that it is not taken for `=`.
  [0, "=>"],
];

let byFirstCharacter: (Operator[] | undefined)[] | undefined;

/** The operators that start with each character, longest first. */
function buildTable(): (Operator[] | undefined)[] {
  const table = new Array<Operator[] | undefined>(128).fill(undefined);
  for (const [precedence, texts] of BY_PRECEDENCE) {
    for (const text of texts.split(" "))
      (table[text.charCodeAt(0)] ??= []).push({ text, precedence });
  }
  for (const operators of table) operators?.sort((a, b) => b.text.length - a.text.length);
  return table;
}

function applies(p: Parser, text: string): boolean {
  if (!p.text.startsWith(text, p.pos)) return false;
  const first = text[0];
  if (first === "&" || first === "|" || first === "^") return text[1] !== "." || p.has("bitwise");
  if (first < "a" || first > "z") return true;
  if (text === "x=") return p.char(2) !== ">" && p.char(2) !== "~" && p.char(2) !== "=";
  // `x3` is the operator and a number.
  if (text === "x" && isDigit(p.code(1))) return true;
  return p.wordEnd() === p.pos + text.length && (text !== "isa" || p.has("isa"));
}

/** The infix operator that comes next, if any, without taking it. */
export function peekOperator(p: Parser): Operator | undefined {
  p.skipSpace();
  const code = p.code();
  const candidates =
    code >= 0 && code < 128 ? (byFirstCharacter ??= buildTable())[code] : undefined;
  if (candidates === undefined) return undefined;
  const second = p.char(1);
  for (let index = 0; index < candidates.length; index++) {
    const { text } = candidates[index];
    if ((text.length === 1 || text[1] === second) && applies(p, text)) return candidates[index];
  }
  return undefined;
}
