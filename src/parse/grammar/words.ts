/** Terms that start with a word: keywords, calls, indirect method calls and barewords. */
import type { Container, Expression, StringLiteral } from "../ast.ts";
import { checkSigilAsOperator } from "../checks/ambiguity.ts";
import { fail, syntaxError, warn } from "../errors.ts";
import { HINT } from "../hints.ts";
import { blockValue, globalNode, stringNode, variableNode } from "../nodes.ts";
import { qualify } from "../names.ts";
import type { Parser } from "../parser.ts";
import { parseQuote } from "../quotes/quotes.ts";
import { parseCall } from "./calls.ts";
import { parseArguments } from "./expressions.ts";
import { parseKeyword } from "./keyword-terms.ts";
import { isCoreWord, isKeyword, isOverridable, isQuoteOperator, overrideOf } from "./keywords.ts";
import { parseVString } from "./numbers.ts";
import { parseBlock } from "./statements.ts";
import { parseBareVariable } from "./variables.ts";

const V_STRING = /v\d[\d_]*(?:\.\d|(?![\w']|::|\s*=>))/y;
const FAT_COMMA = /\s*=>/y;

/** These keywords find their override themselves, since they keep their own grammar. */
const SELF_OVERRIDING = new Set(["do", "glob", "require"]);

function seesFatComma(p: Parser, word: string): boolean {
  // After a quote operator, `#` is a delimiter and not a comment.
  return isQuoteOperator(word) ? p.looksAt(FAT_COMMA) : p.sees("=>");
}

export function parseWord(p: Parser): Expression {
  const from = p.pos;
  const start = p.offset();
  if (
    p.char() === "v" &&
    p.looksAt(V_STRING) &&
    (p.looksAt(/v\w+\./y) || !isKnownSub(p, p.peekWord()))
  )
    return parseVString(p);
  const word = p.readWord();
  // A keyword ends at an apostrophe, as in `print'a'`.
  if (
    p.seesPackageSeparator() &&
    !isQuoteOperator(word) &&
    !(p.char() === "'" && isKeyword(p, word))
  ) {
    p.pos = from;
    return parseQualified(p, p.readName(), start);
  }
  const end = p.offset();
  if (word !== "return" && word !== "sub") p.markLine(start);
  if (seesFatComma(p, word)) return stringNode(word, { start, end }, p.isFlagged(word));

  const lexical = p.scope.lookUp("&", word);
  if (lexical?.kind === "our") return parseName(p, word, start);
  if (lexical) return parseCall(p, variableNode(lexical, { start, end }));
  if (isQuoteOperator(word)) return parseQuote(p, word, start);
  if (!isKeyword(p, word)) return parseName(p, word, start);
  const override = SELF_OVERRIDING.has(word) ? undefined : overrideOf(p, word);
  if (override) return parseCall(p, globalNode("&", override, { start, end }));
  const namesake =
    isOverridable(word) &&
    word !== "x" &&
    !SELF_OVERRIDING.has(word) &&
    p.lookUpSub(p.qualify(word));
  if (namesake && !namesake.imported && namesake.method === false) {
    warn(p, "ambiguous", `Ambiguous call resolved as CORE::${word}(), qualify as such or use &`);
  }
  // Where a term is expected, `x` is an ordinary word.
  return word === "x" ? parseName(p, word, start) : parseKeyword(p, word, start, false);
}

function parseQualified(p: Parser, name: string, start: number): Expression {
  p.markLine();
  if (name.endsWith("::") && name.length > 2) {
    if (!p.packageExists(name.slice(0, -2)))
      warn(p, "bareword", `Bareword "${name}" refers to nonexistent package`);
    return stringNode(name.slice(0, -2), { start, end: p.end() }, p.isFlagged(name));
  }
  if (!name.startsWith("CORE::") || name.includes("::", 6)) return parseName(p, name, start);
  const word = name.slice(6);
  if (!isCoreWord(word)) fail(p, "not-a-keyword", `${name} is not a keyword`);
  return isQuoteOperator(word) ? parseQuote(p, word, start) : parseKeyword(p, word, start, true);
}

export function isKnownSub(p: Parser, name: string): boolean {
  return p.scope.lookUp("&", name) !== undefined || p.lookUpSub(p.qualify(name)) !== undefined;
}

export function isKnownHandle(p: Parser, name: string): boolean {
  const qualified = p.qualify(name);
  return p.handles.has(qualified) || p.host.handleExists(qualified);
}

/** The sub that a bare name stands for. */
export function subNamed(p: Parser, name: string, start: number): Container {
  const range = { start, end: p.end() };
  const lexical = p.scope.lookUp("&", name);
  return lexical ? variableNode(lexical, range) : globalNode("&", p.qualify(name), range);
}

function parseName(p: Parser, name: string, start: number): Expression {
  const from = p.tokenEnd - name.length;
  const separator = p.pos === p.tokenEnd && p.take(/'|::/y);
  if (separator) fail(p, "bad-name", `Bad name after ${name}${separator[0]}`);
  const home = p.scope.lookUp("&", name)?.package ?? p.pragmas.package;
  const callee = globalNode("&", qualify(name, home), { start, end: p.end() });
  if (p.peek() === "(") return parseCall(p, callee);
  const sub = p.lookUpSub(callee.name);
  if (p.has("indirect") && !/^[\s;]*\*/.test(sub?.prototype ?? "")) {
    const blockInvocant = p.char() === "{" || undefined;
    const invocant = parseIndirectObject(p, name, sub !== undefined);
    if (invocant) {
      const args = parseArguments(p, p.eat("("));
      return {
        type: "MethodCall",
        start,
        end: p.end(),
        invocant,
        blockInvocant,
        method: name,
        args,
      };
    }
  }
  if (sub) return parseCall(p, callee);
  if (name === "::") syntaxError(p);
  const node: StringLiteral = { ...stringNode(name, callee, p.isFlagged(name)), bareword: true };
  if (p.hinted(HINT.strictSubs)) p.barewords.add(node);
  else if (
    /^[a-z]+$/.test(name) &&
    p.text[from - 1] !== "-" &&
    !p.sees("->") &&
    !p.packageExists(name)
  ) {
    warn(p, "reserved", `Unquoted string "${name}" may clash with future reserved word`);
  }
  checkSigilAsOperator(p, name, from);
  return node;
}

/** The invocant in `new Class`, `method $object` or `method {...}`, if that is what this is. */
function parseIndirectObject(
  p: Parser,
  method: string,
  methodIsSub: boolean,
): Expression | undefined {
  const next = p.char();
  if (next === "$" || next === "{") {
    if (methodIsSub) return undefined;
    return next === "$" ? parseBareVariable(p) : blockValue(parseBlock(p));
  }
  if (!p.startsWord()) return undefined;
  const from = p.pos;
  const start = p.offset();
  const name = p.readName();
  const range = { start, end: p.offset() };
  if (isClassAfterMethod(p, name, methodIsSub) && !isKnownHandle(p, method)) {
    return { ...stringNode(name.replace(/::$/, ""), range, p.isFlagged(name)), bareword: true };
  }
  p.pos = from;
  return undefined;
}

function isClassAfterMethod(p: Parser, name: string, methodIsSub: boolean): boolean {
  if (name.endsWith("::")) return true;
  if (isKeyword(p, name.replace(/^CORE::/, "")) || isKnownSub(p, name)) return false;
  // In `q'...'` and the like, the name has run on into the string.
  if (isQuoteOperator(name.split("::")[0])) return false;
  return (!methodIsSub || p.packageExists(name)) && !p.sees("=>");
}
