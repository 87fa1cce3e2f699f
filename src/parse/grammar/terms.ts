import type { Expression } from "../ast.ts";
import { syntaxError } from "../errors.ts";
import { itemsOf, listNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { parseHeredoc } from "../quotes/heredocs.ts";
import { parseQuote } from "../quotes/quotes.ts";
import { isDigit } from "../scan/chars.ts";
import {
  closeBracket,
  parseArguments,
  parseNestedLists,
  parseOptionalExpression,
} from "./expressions.ts";
import { parseAngleBrackets } from "./files.ts";
import { isInfixWord } from "./keywords.ts";
import { parseNumber } from "./numbers.ts";
import { atEnd } from "./statements.ts";
import { parseListSlices } from "./subscripts.ts";
import { parseAmpersand, parseArrayOrHash, parseGlob, parseScalar } from "./variables.ts";
import { parseWord } from "./words.ts";

const WORD_AS_KEY = /\w+(?:\s*=>|::)/y;
const ANGLE_TERM = /<(?:<["'`~\\\w>]|< +["']|(?![<=])[^>\n]*>)/y;

function seesInfixWord(p: Parser): boolean {
  const word = p.peekWord();
  return isInfixWord(p, word) && !p.looksAt(WORD_AS_KEY);
}

/** Whether an operand comes next, where one is optional. */
export function startsTerm(p: Parser): boolean {
  switch (p.peek()) {
    case "$":
    case "@":
    case "%":
    case "*":
    case "\\":
    case '"':
    case "'":
    case "`":
    case "(":
    case "[":
    case "{":
    case "+":
    case "~":
    case "/":
      return true;
    case "-":
      return p.char(1) !== ">";
    case "!":
      return p.char(1) !== "=" && p.char(1) !== "~";
    case "&":
      return p.char(1) !== "&";
    case "<":
      return p.looksAt(ANGLE_TERM);
    case ".":
      return isDigit(p.code(1));
    case ":":
      return p.char(1) === ":";
    case "_":
      return !atEnd(p);
    default:
      if (!p.startsWord()) return isDigit(p.code());
      return !seesInfixWord(p);
  }
}

/** A term, with the subscripts that belong to it but nothing after an arrow. */
export function parseTerm(p: Parser): Expression {
  const start = p.offset();
  const next = p.char();
  if (next !== "[" && next !== "{" && !p.startsWord()) p.markLine();
  switch (next) {
    case "$":
      return parseScalar(p);
    case "@":
    case "%":
      return parseArrayOrHash(p, next);
    case "&":
      return p.char(1) === "&" ? syntaxError(p) : parseAmpersand(p);
    case "*":
      return parseGlob(p);
    case "'":
      return parseQuote(p, "q", start);
    case '"':
      return parseQuote(p, "qq", start);
    case "`":
      return parseQuote(p, "qx", start);
    case "/":
      return parseQuote(p, "m", start);
    case "<":
      return p.char(1) === "<" && p.char(2) !== ">" ? parseHeredoc(p) : parseAngleBrackets(p);
    case "(": {
      p.pos++;
      const items = p.isNearlyTooDeep() ? parseNestedLists(p) : parseArguments(p, true);
      return parseListSlices(p, listNode(items, true, { start, end: p.end() }));
    }
    case "[":
    case "{": {
      p.pos++;
      const items = itemsOf(parseOptionalExpression(p));
      closeBracket(p, next === "[" ? "]" : "}");
      return { type: next === "[" ? "AnonArray" : "AnonHash", start, end: p.end(), items };
    }
    default:
      if (isDigit(p.code(next === "." ? 1 : 0))) return parseNumber(p);
      return p.startsWord() || p.seesPackageSeparator() ? parseWord(p) : syntaxError(p);
  }
}
