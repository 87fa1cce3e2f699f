import type { Expression, Range } from "../ast.ts";
import { checkApostrophe } from "../checks/ambiguity.ts";
import { checkInterpolatedArray } from "../checks/mentions.ts";
import { report, warn } from "../errors.ts";
import { parsePostfixDeref, parseThroughReference } from "../grammar/subscripts.ts";
import { parseArrayOrHash, parseScalar, type SubscriptTest } from "../grammar/variables.ts";
import { globalNode, joinedForString, sigilOf, stringNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { isDigit } from "../scan/chars.ts";
import type { Fragment } from "../scan/fragment.ts";
import { escapeText, readEscape } from "./escapes.ts";
import { concatenation, isCaseEscape, PartList } from "./parts.ts";
import { overloadable } from "./quotes.ts";
import { subscriptInString } from "./subscript-guess.ts";

const SPECIAL = /[\\$@]/;
const PLAIN_RUN = /[^][^\\$@]*/y;
const BRACED_NAME = /[$@]\{\s*\^?[\w:]+\s*\}/y;

/** The value of double-quoted text. `usage` is `s` for the replacement of a substitution. */
export function interpolate(
  p: Parser,
  fragment: Fragment,
  range: Range,
  usage: "qq" | "s" = "qq",
): Expression {
  if (!SPECIAL.test(fragment.text)) {
    const value = p.decode(fragment.text);
    return overloadable(p, stringNode(value, range, p.isFlagged(value)), value, usage);
  }

  const parts = p.within(fragment, () => readParts(p, usage));

  return concatenation(parts, range.start, range.end);
}

function readParts(p: Parser, usage: "qq" | "s"): Expression[] {
  const list = new PartList(p, usage);
  while (p.pos < p.text.length) {
    const from = p.pos;
    const next = p.char();
    if (next === "\\") {
      if (isCaseEscape(p.char(1))) {
        list.readCaseEscape();
      } else if (usage === "s" && p.looksAt(/\\[1-9](?!\d)/y)) {
        list.add(backReference(p));
      } else {
        const escape = readEscape(p);
        list.addText(escapeText(escape), escape.utf8, from);
      }
    } else if (next === "$" && p.looksAt(/\$\s*$/y)) {
      p.pos++;
      const hint = "Write `\\$` for a dollar sign.";
      report(p, "final-dollar", "Final $ should be \\$ or $name", { hint }, ", within string");
    } else if (next === "$" || (next === "@" && (startsArray(p) || p.looksAt(/@[-+]/y)))) {
      checkApostrophe(p);
      list.add(parseInterpolated(p, subscriptInString));
    } else {
      list.readRun(PLAIN_RUN);
    }
  }
  return list.finish() as Expression[];
}

/** In a replacement, `\1` is an old way to write `$1`. */
function backReference(p: Parser): Expression {
  const start = p.offset();
  const digit = p.char(1);
  p.pos += 2;
  warn(p, "syntax", `\\${digit} better written as $${digit}`);
  return globalNode("$", `main::${digit}`, { start, end: p.offset() });
}

/** Whether the `@` here starts an array rather than standing for itself. */
export function startsArray(p: Parser): boolean {
  return p.startsWord(1) || isDigit(p.code(1)) || p.looksAt(/@(?:[:{$]|'[A-Za-z_])/y);
}

/** A variable in a string or pattern, with all its subscripts. */
export function parseInterpolated(p: Parser, subscript: SubscriptTest): Expression {
  // The braces of `${name}` end the variable: a bracket after them is text.
  const closed = p.looksAt(BRACED_NAME);
  const braced = p.looksAt(/[$@]\{\s*\^?\w+\s*[[{]/y);
  // After a closing bracket or brace there is no guessing, even in a pattern.
  const guess = p.char(1) === "{" ? subscriptInString : subscript;
  const test = closed ? () => undefined : guess;
  if (p.char() === "@") {
    const from = p.pos++;
    const name = p.readName();
    if (name && !subscript(p)) checkInterpolatedArray(p, name);
    p.pos = from;
    const list = parseArrayOrHash(p, "@", test);
    return joinedForString(list);
  }
  let term = parseScalar(p, test);
  if (closed || term.type === "LastIndex" || (braced && term.type === "Element")) return term;
  for (;;) {
    if (p.looksAt(/->[[{]/y)) p.pos += 2;
    else if (term.type !== "Element" || !subscriptInString(p)) break;
    term = parseThroughReference(p, term);
  }
  if (!p.has("postderef_qq") || !p.looksAt(/->(?:\$#?\*|@[*[{])/y)) return term;
  p.pos += 2;
  term = parsePostfixDeref(p, term)!;
  return term.type === "Slice" || sigilOf(term) === "@" ? joinedForString(term) : term;
}
