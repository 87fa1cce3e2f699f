/** The list operators whose first argument is special: `print`, `map`, `grep`, `sort` and `split`. */
import type * as ast from "../ast.ts";
import type { Expression } from "../ast.ts";
import { checkComparator } from "../checks/lint.ts";
import { fail, reportNear, warn } from "../errors.ts";
import { blockValue, sigilOf, stringNode, topic, withoutParentheses } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { defaultFlags } from "../quotes/patterns.ts";
import { isDigit, isSpace } from "../scan/chars.ts";
import { opensAnonHash, startsWithBrace } from "./braces.ts";
import { parseArguments } from "./expressions.ts";
import { readBarewordHandle } from "./files.ts";
import { isCoreWord, isKeyword } from "./keywords.ts";
import { parseBlock } from "./statements.ts";
import { parseTerm, startsTerm } from "./terms.ts";
import { parseScalar } from "./variables.ts";
import { isKnownSub, subNamed } from "./words.ts";

/** After a space, these start a term although they could be operators: `print $fh -1`, `<<END`. */
const SPACED_TERM = /[&*<%][A-Za-z_]|[-+][^\s=>+-]|\/[^\s=/]|<<[^\s=]|\.\d|&[${]/y;

/** Whether the scalar just read is followed by a list, and so is not itself the start of one. */
function listFollows(p: Parser): boolean {
  const next = p.peek();
  if (/[$@"'`\\(]/.test(next) || isDigit(p.code())) return true;
  if (next === "!" || next === "~") return p.char(1) !== "=" && p.char(1) !== "~";
  if (p.startsWord()) return !p.looksAt(/x(?:\d+\b|\b(?!\s*=>))/y) && startsTerm(p);
  return isSpace(p.code(-1)) && p.looksAt(SPACED_TERM);
}

function parseLeadingBlock(p: Parser): ast.Block | undefined {
  return p.peek() === "{" && !opensAnonHash(p) ? parseBlock(p, startsWithBrace(p)) : undefined;
}

interface IndirectOperand {
  /** The block, scalar or bareword that stood before the list, with no comma after it. */
  operand?: Expression;
  /** A scalar that turned out to start the list. */
  first?: Expression;
}

export function parseIndirectOperand(p: Parser, isHandle: boolean): IndirectOperand {
  const next = p.peek();
  if (next === "$") {
    const scalar = parseScalar(p);
    return sigilOf(scalar) === "$" && listFollows(p) ? { operand: scalar } : { first: scalar };
  }
  if (next === "{") {
    const bare = isHandle && p.looksAt(/\{\s*[\w:]+\s*\}/y) ? parseBracedHandle(p) : undefined;
    const block = bare ? undefined : parseLeadingBlock(p);
    return { operand: bare ?? (block && blockValue(block)) };
  }
  const operand = isHandle ? readBarewordHandle(p, true) : undefined;
  if (operand && p.peek() === ",")
    fail(p, "comma-after-handle", "No comma allowed after filehandle");
  return { operand };
}

/** `print {STDOUT} ...` */
function parseBracedHandle(p: Parser): Expression | undefined {
  const from = p.pos++;
  const handle = readBarewordHandle(p);
  if (handle) p.expect("}");
  else p.pos = from;
  return handle;
}

export function parsePrint(p: Parser, name: ast.Print["name"], start: number): Expression {
  const spaced = p.peek() === "(" && p.pos === p.tokenEnd + 1 && p.char(-1) === " ";
  const parenthesized = p.eat("(");
  const { operand: handle, first } = parseIndirectOperand(p, true);
  const args = parseArguments(p, parenthesized, first);
  const end = p.end();
  if (spaced && !/^[;&/|})\]oaiuwef!=]?$/.test(p.peek())) {
    warn(p, "syntax", `${name} (...) interpreted as function`);
  }
  if (args.length === 0) args.push(topic({ start, end }));
  return { type: "Print", start, end, name, handle, args };
}

export function parseMapGrep(p: Parser, name: "map" | "grep", start: number): Expression {
  const parenthesized = p.eat("(");
  const block = parseLeadingBlock(p);

  const first = !block && p.peek() === "{" ? parseTerm(p) : undefined;
  if (first) p.guessedHashEnd = p.pos;
  let args = parseArguments(p, parenthesized, first);
  if (!block && args.length === 1 && args[0].type !== "List" && p.peek() === "(") {
    fail(p, "missing-comma", `Missing comma after first argument to ${name} function`);
  }
  if (!block && args.length === 1 && args[0].type === "List") args = args[0].items;
  const body = block ?? args.shift();
  const range = { start, end: p.end() };
  if (!body) reportNear(p, "argument-count", `Not enough arguments for ${name}`);
  return { type: "MapGrep", ...range, name, body: body ?? topic(range), args };
}

/**
 * `sort NAME LIST`. Any word but a keyword is taken so, even in `sort name(@list)`. One that no list
 * follows is a string, even if it names a sub.
 */
function readLeadingWord(p: Parser, parenthesized: boolean): IndirectOperand {
  const from = p.pos;
  const start = p.offset();
  const name =
    p.char() === "'" || (isKeyword(p, p.peekWord()) && !p.looksAt(/\w+::/y)) ? "" : p.readName();
  const isCall = parenthesized && p.char() === "(";
  if (name && !isCall && !(name.startsWith("CORE::") && isCoreWord(name.slice(6)))) {
    const sub = subNamed(p, name, start);
    const word = stringNode(name, sub, p.isFlagged(name));
    const isSub = isKnownSub(p, name);
    if (p.peek() === "," && !isSub)
      fail(p, "comma-after-handle", "No comma allowed after subroutine name");
    if (startsTerm(p)) return { operand: sub };
    if (isSub && !p.sees("->")) return { first: word };
  }
  p.pos = from;
  return {};
}

export function parseSort(p: Parser, start: number): Expression {
  const parenthesized = p.eat("(");
  const block = parseLeadingBlock(p);
  if (block) checkComparator(p, block);
  let leading: IndirectOperand = {};
  if (block === undefined)
    leading = p.peek() === "$" ? parseIndirectOperand(p, false) : readLeadingWord(p, parenthesized);
  const comparator = block ?? leading.operand;
  const args = parseArguments(p, parenthesized, leading.first);
  if (!comparator && args.length === 0)
    reportNear(p, "argument-count", "Not enough arguments for sort");
  return { type: "Sort", start, end: p.end(), comparator, args };
}

export function parseSplit(p: Parser, start: number): Expression {
  const args = parseArguments(p, p.eat("("));
  const range = { start, end: p.end() };
  if (args.length > 3) reportNear(p, "argument-count", "Too many arguments for split");
  const [separator = stringNode(" ", range), subject = topic(range), limit] = args;
  const pattern = withoutParentheses(separator);
  const literal = pattern.type === "Match" && !pattern.target;
  if (literal && pattern.flags.includes("g"))
    warn(p, "regexp", "Use of /g modifier is meaningless in split");
  const parts = literal ? pattern.parts : [separator];
  const flags = literal ? pattern.flags : defaultFlags(p, "");
  return { type: "Split", ...range, parts, flags, literal, subject, limit };
}
