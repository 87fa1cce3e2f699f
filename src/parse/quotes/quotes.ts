import type { Expression, OverloadedConstant, Range, StringLiteral } from "../ast.ts";
import { warn } from "../errors.ts";
import { overridingCall } from "../grammar/calls.ts";
import { parseListSlices } from "../grammar/subscripts.ts";
import { HINT } from "../hints.ts";
import { builtinNode, listNode, stringNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import type { Fragment } from "../scan/fragment.ts";
import { scanDelimited, skipToDelimiter } from "./delimited.ts";
import { interpolate } from "./interpolation.ts";
import { parseMatch, parseSubstitution } from "./patterns.ts";
import { parseTransliteration } from "./transliteration.ts";

/** Most strings are ASCII on one line, with nothing to escape or interpolate. */
const PLAIN_SINGLE = /'[ -&(-[\]-~]*'/y;
const PLAIN_DOUBLE = /"[ !#%-?A-[\]-~]*"/y;

/** Reads a quote-like construct from its delimiter on. `operator` is `q` for `'...'`, and so on. */
export function parseQuote(p: Parser, operator: string, start: number): Expression {
  const from = p.pos - (p.offset() - start);
  const token = p.noteToken(
    operator[0] === "q" && operator !== "qr" ? "string" : "regex",
    from,
    from,
  );
  const quote = parseFromDelimiter(p, operator, start);
  if (token) token.end = p.end();
  p.quoteStart = from;
  p.quoteEnd = p.tokenEnd;
  return quote;
}

function parseFromDelimiter(p: Parser, operator: string, start: number): Expression {
  const plain = operator === "q" ? PLAIN_SINGLE : PLAIN_DOUBLE;
  const isString = operator === "q" || operator === "qq";
  if (isString && p.looksAt(plain) && !p.hinted(HINT.overloadString)) {
    const value = p.text.slice(p.pos + 1, plain.lastIndex - 1);
    p.pos = plain.lastIndex;
    return { type: "String", start, end: p.offset(), value, utf8: false };
  }
  skipToDelimiter(p);
  if (operator === "m" || operator === "qr") return parseMatch(p, operator, start);
  if (operator === "s") return parseSubstitution(p, start);
  if (operator === "tr" || operator === "y") return parseTransliteration(p, start);
  const delimiter = p.char();
  const fragment = scanDelimited(p);
  const range = { start, end: p.offset() };

  switch (operator) {
    case "q":
      return singleQuoted(p, fragment, range);
    case "qq":
      return interpolate(p, fragment, range);
    case "qw":
      return parseListSlices(p, listNode(splitWords(p, fragment), true, range));
    default:
      return command(
        p,
        (delimiter === "'" ? singleQuoted : interpolate)(p, fragment, range),
        range,
      );
  }
}

/** Hands a literal to the handler of `overload::constant`, if there is one. */
export function overloadable(
  p: Parser,
  literal: StringLiteral,
  text: string,
  usage: OverloadedConstant["usage"],
): Expression {
  if (!p.hinted(HINT.overloadString)) return literal;
  return {
    type: "OverloadedConstant",
    start: literal.start,
    end: literal.end,
    kind: "q",
    text,
    literal,
    usage,
  };
}

export function plainString(p: Parser, raw: string, written: string, range: Range): Expression {
  const value = p.decode(raw);
  return overloadable(p, stringNode(value, range, p.isFlagged(value)), written, "q");
}

function unescapeBackslashes(text: string): string {
  return text.includes("\\") ? text.replaceAll("\\\\", "\\") : text;
}

export function singleQuoted(p: Parser, { text }: Fragment, range: Range): Expression {
  return plainString(p, unescapeBackslashes(text), text, range);
}

export function command(p: Parser, text: Expression, range: Range): Expression {
  return overridingCall(p, "readpipe", [text], range) ?? builtinNode("readpipe", [text], range);
}

function splitWords(p: Parser, fragment: Fragment): Expression[] {
  const { text } = fragment;
  if (text.includes(",")) warn(p, "qw", "Possible attempt to separate words with commas");
  if (text.includes("#")) warn(p, "qw", "Possible attempt to put comments in qw() list");
  return Array.from(text.matchAll(/[^ \t-\r]+/g), ({ 0: word, index }) => {
    const range = {
      start: fragment.sourceOffset(index),
      end: fragment.sourceOffset(index + word.length),
    };
    return plainString(p, unescapeBackslashes(word), word, range);
  });
}
