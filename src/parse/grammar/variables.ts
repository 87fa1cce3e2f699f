/**
 * Terms that start with a sigil. The sigil and the subscript together say which variable is meant:
 * `$x[0]` belongs to `@x`. So a name is read first, and looked up once the subscript is known.
 */
import type * as ast from "../ast.ts";
import type { Container, Expression, Node } from "../ast.ts";
import { checkBracedName, checkSubscriptText } from "../checks/ambiguity.ts";
import { checkCapture } from "../checks/closures.ts";
import { noteGlobal, noteMention } from "../checks/mentions.ts";
import { checkGlobal } from "../checks/strict.ts";
import { abortAfterErrors, fail, reportNear, syntaxError } from "../errors.ts";
import { HINT } from "../hints.ts";
import { blockValue, callNode, derefNode, globalNode, variableNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { forEachChild } from "../walk.ts";
import { isDigit, isSpace } from "../scan/chars.ts";
import { startsWithBrace } from "./braces.ts";
import { refuseField } from "./classes.ts";
import { parseArguments } from "./expressions.ts";
import { isKeyword, isQuoteOperator } from "./keywords.ts";
import { parseBlock } from "./statements.ts";
import { parseElement, parseGlobSlot, parsePostfix, parseSlice } from "./subscripts.ts";

/** What follows a sigil: a name, or an expression that gives a reference. */
export type Referent = string | Expression;

/** Gives the `[` or `{` that comes next if it opens a subscript. Strings have rules of their own. */
export type SubscriptTest = (p: Parser) => "[" | "{" | undefined;

function subscriptInCode(p: Parser): "[" | "{" | undefined {
  const next = p.peek();
  return next === "[" || next === "{" ? next : undefined;
}

const TAKES_BLOCK = /^(?:sub|do|eval|map|grep|sort|print|printf|say|exec|system|bless|try|return)$/;
const DIGITS = /\d+/y;
const CONTROL_NAME = /\^([A-Z[\\\]^_?])/y;
const BRACED_SPECIAL = /\^([A-Z[\\\]^_?])(\w*)|\d+|[!-/:-@[-`|~](?=\s*\})/y;

function controlCharacter(letter: string): string {
  return String.fromCharCode(letter.charCodeAt(0) ^ 64);
}

function checkNumericName(p: Parser, name: string): string {
  if (name.length > 1 && name[0] === "0") {
    fail(
      p,
      "bad-variable-name",
      "Numeric variables with more than one digit may not start with '0'",
    );
  }
  return name;
}

function startsCode(p: Parser, word: string): boolean {
  return isQuoteOperator(word) || (isKeyword(p, word) && TAKES_BLOCK.test(word));
}

/** Reads `{name` and the space after it if a name is all that is there, or a name and a subscript. */
function readBracedName(p: Parser, allowSubscript: boolean): string | undefined {
  const sigil = p.char(-1);
  const from = p.pos++;
  p.skipSpace();
  const special = p.take(BRACED_SPECIAL);
  const name = special?.[1]
    ? controlCharacter(special[1]) + special[2]
    : (special?.[0] ?? p.readName());
  const next = name ? p.peek() : "";
  if (next === "}") {
    if (!allowSubscript) checkBracedName(p, sigil, name, next);
    return checkNumericName(p, name);
  }
  // In `@{map {...} @list}` and `${q{name}}` the word starts code.
  const hasSubscript = next === "[" ? !isQuoteOperator(name) : next === "{" && !startsCode(p, name);
  if (hasSubscript && allowSubscript && !isDigit(name.charCodeAt(0))) {
    checkBracedName(p, sigil, name, next);
    return name;
  }
  p.pos = from;
  return undefined;
}

function startsReferent(p: Parser, ahead: number): boolean {
  const next = p.char(ahead);
  if (next === "$" || next === "{" || isDigit(p.code(ahead))) return true;
  return p.startsWord(ahead) || (next === ":" && p.char(ahead + 1) === ":");
}

/** The block of `@{ ... }` is a scope, whose end undoes a `local` and gives `$1` back. */
function leavesSomethingToUndo(value: Expression): boolean {
  const pending: Node[] = [value];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node.type === "Local" || node.type === "Match" || node.type === "Substitute") return true;
    // These are scopes themselves.
    if (node.type !== "Block" && node.type !== "AnonSub")
      forEachChild(node, (child) => void pending.push(child));
  }
  return false;
}

function parseReferenceBlock(p: Parser): Expression {
  if (p.looksAt(/\{\}/y)) syntaxError(p);
  const line = p.lineAt(p.lineMark < 0 ? p.offset() : p.lineMark);
  const body = parseBlock(p, startsWithBrace(p));
  const value = blockValue(body);
  const [first] = body.statements;
  if (value.type !== "DoBlock" && leavesSomethingToUndo(value))
    return { type: "DoBlock", start: body.start, end: body.end, body };
  // A call further down a long string reports its own line to `caller`.
  if (value.type !== "Call" || !p.frame.fragment || first.line === line) return value;
  const { start, end, pragmas } = first;
  body.statements.push({ type: "Empty", start, end, pragmas, line });
  return blockValue(body);
}

export function dereference(
  p: Parser,
  sigil: ast.Sigil | "*",
  operand: Expression,
  range: ast.Range,
): ast.Deref {
  const node = derefNode(sigil, operand, range);
  if (sigil === "@" && !p.hinted(HINT.strictRefs)) node.mayBeUndefined = true;
  return node;
}

/** Reads what follows a sigil. */
export function readReferent(p: Parser): Referent {
  const name = p.readName(true);
  // Perl keeps the sigil in the same buffer, though not that of a glob.
  if (name.length > 251 && p.text[p.pos - name.length - 1] !== "*")
    fail(p, "long-name", "Identifier too long");
  if (name) return name;
  if (isSpace(p.code()) || p.code() === 0) {
    p.skipSpace();
    return readReferent(p);
  }
  const next = p.char();
  if (next === "{") {
    const braced = readBracedName(p, false);
    if (braced === undefined) return parseReferenceBlock(p);
    p.pos++;
    return braced;
  }
  if (next === "$" && startsReferent(p, 1)) {
    p.descend();
    const scalar = parseBareVariable(p);
    p.ascend();
    return scalar;
  }
  if (isDigit(p.code())) return checkNumericName(p, p.take(DIGITS)![0]);
  const control = p.take(CONTROL_NAME);
  if (control) return controlCharacter(control[1]);
  if (p.code() < 32 || (p.code() > 126 && (p.encoding !== "bytes" || p.code() < 161))) {
    if (!p.frame.fragment) syntaxError(p);
    reportNear(p, "syntax-error", "syntax error");
    abortAfterErrors(p);
  }
  p.pos++;
  return next;
}

export function resolve(p: Parser, sigil: ast.Sigil, referent: Referent, start: number): Container {
  const range = { start, end: p.end() };
  if (typeof referent !== "string") return dereference(p, sigil, referent, range);
  const variable = p.scope.lookUp(sigil, referent);
  if (variable) {
    if (variable.field && !variable.field.isBound) refuseField(p, variable);
    checkCapture(p, variable);
    return variableNode(variable, range);
  }
  const node = globalNode(sigil, p.qualify(referent), range);
  noteGlobal(p, node);
  if (sigil !== "&") checkGlobal(p, node, sigil, referent);
  return node;
}

/** A variable or a dereference, leaving any subscript or argument list unread. */
export function parseBareVariable(p: Parser): Container {
  const start = p.start();
  const sigil = p.char();
  if (sigil !== "$" && sigil !== "@" && sigil !== "%" && sigil !== "&") syntaxError(p);
  p.pos++;
  return resolve(p, sigil, readReferent(p), start);
}

/** `${name[0]}` and `@{name{a}}` are the same as they would be without the outer braces. */
function parseSubscriptInBraces(
  p: Parser,
  sigil: "$" | "@" | "%",
  start: number,
): Expression | undefined {
  if (p.char() !== "{") return undefined;
  const from = p.pos;
  const name = readBracedName(p, true);
  if (name === undefined || p.char() === "}") {
    p.pos = from;
    return undefined;
  }
  const term = parsePostfix(p, subscripted(p, sigil, name, start, subscriptInCode));
  p.expect("}");
  term.end = p.end();
  return term;
}

function subscripted(
  p: Parser,
  sigil: "$" | "@" | "%",
  referent: Referent,
  start: number,
  subscript: SubscriptTest,
): Expression {
  const bracket = subscript(p);
  if (!bracket) {
    if (sigil === "$" && (referent === "*" || referent === "#")) {
      fail(p, "removed-variable", `$${referent} is no longer supported as of Perl 5.30`);
    }
    return resolve(p, sigil, referent, start);
  }
  if (sigil === "$" && typeof referent === "string") checkSubscriptText(p, referent);
  const container = resolve(p, bracket === "[" ? "@" : "%", referent, start);
  return sigil === "$" ? parseElement(p, container) : parseSlice(p, container, sigil === "%");
}

export function parseScalar(p: Parser, subscript: SubscriptTest = subscriptInCode): Expression {
  const start = p.offset();
  p.pos++;
  if (p.char() === "#" && (startsReferent(p, 1) || p.looksAt(/#[-+@]/y))) {
    p.pos++;
    const container = resolve(p, "@", readReferent(p), start);
    return { type: "LastIndex", start, end: container.end, container };
  }
  return (
    parseSubscriptInBraces(p, "$", start) ?? subscripted(p, "$", readReferent(p), start, subscript)
  );
}

export function parseArrayOrHash(
  p: Parser,
  sigil: "@" | "%",
  subscript = subscriptInCode,
): Expression {
  const start = p.offset();
  p.pos++;
  return (
    parseSubscriptInBraces(p, sigil, start) ??
    subscripted(p, sigil, readReferent(p), start, subscript)
  );
}

export function parseAmpersand(p: Parser): Expression {
  return parseAmpersandCall(p, parseBareVariable(p));
}

export function parseAmpersandCall(p: Parser, callee: Container): Expression {
  const parenthesized = p.eat("(");
  const args = parenthesized ? parseArguments(p, true) : [];
  const call = callNode(callee, args, { start: callee.start, end: p.end() });
  call.ampersand = true;
  call.sharesArguments = !parenthesized;
  return call;
}

export function parseGlob(p: Parser): Expression {
  const start = p.offset();
  p.pos++;
  const referent = readReferent(p);
  const end = p.end();
  const glob: ast.Glob | ast.Deref =
    typeof referent === "string"
      ? { type: "Glob", start, end, name: p.qualify(referent), bareword: false }
      : derefNode("*", referent, { start, end });
  if (glob.type === "Glob") noteMention(p, glob.name);
  return p.peek() === "{" ? parseGlobSlot(p, glob) : glob;
}
