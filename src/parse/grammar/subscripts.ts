/** What can follow a term: subscripts, arrows, argument lists, `++` and `--`. */
import type * as ast from "../ast.ts";
import type { Container, Expression } from "../ast.ts";
import { checkFields } from "../checks/strict.ts";
import { checkModifiable } from "../checks/lvalues.ts";
import { noteGlob } from "../checks/mentions.ts";
import { fail, reportNear, syntaxError } from "../errors.ts";
import {
  builtinNode,
  callNode,
  derefNode,
  globalNode,
  isAggregate,
  itemsOf,
  sigilOf,
  stringNode,
} from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { LONGEST_CHAIN, Stages } from "./chains.ts";
import {
  closeBracket,
  parseArguments,
  parseExpression,
  parseOptionalExpression,
} from "./expressions.ts";
import { dereference, parseAmpersandCall, parseBareVariable } from "./variables.ts";

/** A word alone in braces is a string, even if it is a keyword. */
function readBareKey(p: Parser): Expression | undefined {
  const start = p.start();
  const from = p.pos;
  const sign = p.char() === "-" ? "-" : "";
  p.pos += sign.length;
  const word = p.readWord();
  const end = p.offset();
  if (word && p.looksAt(/\s*\}/y))
    return stringNode(sign + word, { start, end }, p.isFlagged(word));
  p.pos = from;
  return undefined;
}

function parseSubscript(p: Parser): Expression {
  const isHash = p.char() === "{";
  p.pos++;
  if (!isHash) {
    const index = parseExpression(p);
    closeBracket(p, "]");
    return index;
  }
  p.lineMark = -1;
  const key = readBareKey(p) ?? parseExpression(p);
  p.eat(";");
  p.expect("}");
  return key;
}

export function parseElement(p: Parser, container: Container): ast.Element {
  const kind = p.char() === "[" ? "array" : "hash";
  let key = parseSubscript(p);
  if (kind === "hash" && key.type === "List" && key.items.length > 1) {
    if (!p.has("multidimensional")) {
      reportNear(p, "multidimensional", "Multi-dimensional hash lookup is disabled");
    }
    key = builtinNode("join", [globalNode("$", "main::;", key), ...key.items], key);
  }
  if (kind === "hash") checkFields(p, container, [key]);
  return { type: "Element", start: container.start, end: p.end(), kind, container, key };
}

export function parseSlice(p: Parser, container: Container, keyValue: boolean): ast.Slice {
  const kind = p.char() === "[" ? "array" : "hash";
  const keys = itemsOf(parseSubscript(p));
  p.nestingsRead++;
  if (kind === "hash") checkFields(p, container, keys);
  return { type: "Slice", start: container.start, end: p.end(), kind, keyValue, container, keys };
}

export function parseGlobSlot(p: Parser, glob: ast.Glob | ast.Deref): ast.GlobSlot {
  const slot = parseSubscript(p);
  return { type: "GlobSlot", start: glob.start, end: p.end(), glob, slot };
}

/** A list in parentheses, sliced if a `[` follows. */
export function parseListSlices(p: Parser, list: ast.List): Expression {
  if (!p.eat("[")) return list;
  const keys = itemsOf(parseOptionalExpression(p));
  closeBracket(p, "]");
  return { type: "ListSlice", start: list.start, end: p.end(), items: list.items, keys };
}

/** Before an arrow, a literal names its variable at compile time, which `strict refs` allows. */
function referent(p: Parser, sigil: ast.Sigil, term: Expression, range: ast.Range): Container {
  const isName = term.type === "String" && !term.bareword && term.value !== "";
  if (!isName) return dereference(p, sigil, term, range);
  noteGlob(p, p.qualify(term.value));
  return globalNode(sigil, p.qualify(term.value), range);
}

function globReferent(p: Parser, term: Expression, range: ast.Range): ast.Glob | ast.Deref {
  if (term.type !== "String" || term.value === "") return derefNode("*", term, range);
  return { type: "Glob", ...range, name: p.qualify(term.value), bareword: false };
}

/** Applies the `[`, `{` or `(` that comes next to the reference that `term` gives. */
export function parseThroughReference(p: Parser, term: Expression): Expression {
  const bracket = p.char();
  if (term.type === "String") p.barewords.delete(term);
  if (bracket !== "(" && isAggregate(term)) {
    const noun = sigilOf(term) === "@" ? "an array" : "a hash";
    fail(p, "aggregate-as-reference", `Can't use ${noun} as a reference`, { at: term });
  }
  if (bracket !== "(") return parseElement(p, referent(p, bracket === "[" ? "@" : "%", term, term));
  p.pos++;
  const args = parseArguments(p, true);
  return callNode(derefNode("&", term, term), args, { start: term.start, end: p.end() });
}

export function parsePostfix(p: Parser, first: Expression): Expression {
  let term = first;
  // Between subscripts the arrow is optional.
  let subscripted =
    term.type === "Element" || term.type === "ListSlice" || term.type === "GlobSlot";
  let stages: Stages | undefined;
  for (let length = 1; ; length++) {
    const next = p.peek();
    if (length % LONGEST_CHAIN === 0 && term.type === "MethodCall" && p.sees("->")) {
      term = (stages ??= new Stages()).add(term);
    }
    if (next === "-" && p.char(1) === ">") {
      p.pos += 2;
      const after = p.peek();
      subscripted = after === "[" || after === "{" || after === "(";
      term = subscripted ? parseThroughReference(p, term) : parseAfterArrow(p, term);
      subscripted ||= term.type === "GlobSlot";
    } else if (subscripted && (next === "[" || next === "{" || next === "(")) {
      term = parseThroughReference(p, term);
    } else if ((next === "+" || next === "-") && p.char(1) === next) {
      p.pos += 2;
      checkModifiable(p, term, next === "+" ? "postincrement (++)" : "postdecrement (--)");
      const operator = next === "+" ? "++" : "--";
      return {
        type: "Update",
        start: term.start,
        end: p.end(),
        operator,
        prefix: false,
        operand: term,
      };
    } else {
      return stages ? stages.finish(term) : term;
    }
  }
}

const POSTFIX_DEREF = /(\$#|[$@%&*])\*|([@%])(?=\s*[[{])|(\*)(?=\s*\{)/y;

/** `->@*`, `->@[...]` and their like, once the arrow has been read. */
export function parsePostfixDeref(p: Parser, term: Expression): Expression | undefined {
  const match = p.take(POSTFIX_DEREF);
  if (!match) return undefined;
  const [, whole, slice] = match;
  if (term.type === "String") p.barewords.delete(term);
  const range = { start: term.start, end: p.end() };
  if (whole === "$#")
    return { type: "LastIndex", ...range, container: referent(p, "@", term, range) };
  if (whole === "&") return parseAmpersandCall(p, derefNode("&", term, range));
  if (whole === "*") return globReferent(p, term, range);
  if (whole) return referent(p, whole as ast.Sigil, term, range);
  const bracket = p.peek();
  if (!slice) return parseGlobSlot(p, globReferent(p, term, range));
  return parseSlice(p, referent(p, bracket === "[" ? "@" : "%", term, range), slice === "%");
}

function parseAfterArrow(p: Parser, invocant: Expression): Expression {
  const deref = p.startsWord() ? undefined : parsePostfixDeref(p, invocant);
  if (deref) return deref;
  const method = p.char() === "$" ? parseBareVariable(p) : p.readName() || syntaxError(p);
  if (invocant.type === "String") p.barewords.delete(invocant);
  const args = p.eat("(") ? parseArguments(p, true) : [];
  return { type: "MethodCall", start: invocant.start, end: p.end(), invocant, method, args };
}
