import type { Expression, PatternCode, PatternPart, Range, Variable } from "../ast.ts";
import { fail, reportAfter, warn } from "../errors.ts";
import { evalString } from "../grammar/keyword-terms.ts";
import { parseAllStatements, parseBlock, parseStatements } from "../grammar/statements.ts";
import { HINT } from "../hints.ts";
import { blockValue, stringNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import type { Fragment } from "../scan/fragment.ts";
import { scanDelimited, scanTwoParts } from "./delimited.ts";
import { readNamedCharacter } from "./escapes.ts";
import { interpolate, parseInterpolated, startsArray } from "./interpolation.ts";
import { isCaseEscape, PartList } from "./parts.ts";
import { singleQuoted } from "./quotes.ts";
import { subscriptInPattern } from "./subscript-guess.ts";

const PLAIN_RUN = /[^][^\\$@[\](#]*/y;
const CODE_BLOCK = /\(\?\??(?=\{)/y;
const NAMED_CHARACTER = /\\N(?=\{(?!U\+|[ \t]*(?:\d+[ \t]*(?:,[ \t]*\d*)?|,[ \t]*\d+)[ \t]*\}))/y;
/** Before these, or at the end, `$` is an anchor. */
const ANCHOR = /\$(?:[()| \r\n\t]|$)/y;

/** The bits of `$^H{reflags}`, lowest first, and the values of `$^H{reflags_charset}`. */
const FLAG_BITS = ["m", "s", "i", "x", "x", "n", "p"];
/** Set by `use re 'strict'`, which reaches the pattern as the modifier `S`. */
const STRICT_BIT = 1 << 10;
const CHARSETS = ["d", "l", "u", "a", "aa"];

/** Adds the flags of `use re '/flags'` to those written. */
export function defaultFlags(p: Parser, written: string): string {
  if (!p.hinted(HINT.reFlags)) return written;
  const { reflags, reflags_charset: charset } = p.pragmas.hintHash;
  let flags = written;
  FLAG_BITS.forEach((flag, bit) => {
    const wanted = FLAG_BITS[bit - 1] === flag ? 2 : 1;
    if (Number(reflags ?? 0) & (1 << bit) && flags.split(flag).length <= wanted) flags += flag;
  });
  if (Number(reflags ?? 0) & STRICT_BIT) flags += "S";
  if (charset === undefined || charset === null || /[adlu]/.test(written)) return flags;
  return flags + CHARSETS[Number(charset)];
}

/** Under `use re 'eval'`, what is interpolated may hold code, which sees the variables around it. */
export function visibleToPattern(p: Parser, parts: PatternPart[]): Variable[] | undefined {
  const interpolates = parts.some(({ type }) => type !== "PatternText");
  return interpolates && p.hinted(HINT.reEval) ? p.scope.visible() : undefined;
}

function charsetFault(charsets: string): string | undefined {
  const [first, ...others] = charsets;
  const other = others.find((flag) => flag !== first);
  if (other) return `Regexp modifiers "/${first}" and "/${other}" are mutually exclusive`;
  if (first === "a")
    return others.length > 1 ? 'Regexp modifier "/a" may appear a maximum of twice' : undefined;
  return others.length > 0 ? `Regexp modifier "/${first}" may not appear twice` : undefined;
}

function readFlags(p: Parser, extra: string): string {
  const from = p.pos;
  p.pos = p.wordEnd();
  const flags = p.text.slice(from, p.pos);
  for (const flag of flags) {
    if (!"msixpodualn".includes(flag) && !extra.includes(flag)) {
      reportAfter(p, "bad-modifier", `Unknown regexp modifier "/${flag}"`);
    }
  }
  const fault = flags.length > 1 && charsetFault(flags.replace(/[^adlu]/g, ""));
  if (fault) reportAfter(p, "bad-modifier", fault);
  return defaultFlags(p, flags);
}

export function parseMatch(p: Parser, operator: "m" | "qr", start: number): Expression {
  const delimiter = p.char();
  const fragment = scanDelimited(p, {
    unterminated: "Search pattern not terminated",
    keepEscapedBrackets: true,
  });
  const flags = readFlags(p, operator === "m" ? "gc" : "");
  const end = p.offset();
  const parts = patternParts(p, fragment, flags, delimiter);
  const visible = visibleToPattern(p, parts);
  if (operator === "qr") return { type: "QuoteRegex", start, end, parts, flags, visible };
  if (flags.includes("c") && !flags.includes("g"))
    warn(p, "regexp", "Use of /c modifier is meaningless without /g");
  return {
    type: "Match",
    start,
    end,
    parts,
    flags,
    visible,
    once: delimiter === "?",
    target: undefined,
  };
}

export function parseSubstitution(p: Parser, start: number): Expression {
  const delimiter = p.char();
  const [pattern, written, secondDelimiter] = scanTwoParts(p, "Substitution", true);
  const flags = readFlags(p, "gcer");
  const end = p.offset();
  if (flags.includes("c")) warn(p, "regexp", "Use of /c modifier is meaningless in s///");
  const parts = patternParts(p, pattern, flags, delimiter);
  const range = { start: written.sourceOffset(0), end: written.sourceOffset(written.text.length) };
  const evaluations = flags.split("e").length - 1;
  let replacement: Expression;
  if (evaluations > 0) replacement = parseReplacementCode(p, written, range, evaluations);
  else if (secondDelimiter === "'") replacement = singleQuoted(p, written, range);
  else replacement = interpolate(p, written, range, "s");
  return {
    type: "Substitute",
    start,
    end,
    parts,
    flags: flags.replaceAll("e", ""),
    visible: visibleToPattern(p, parts),
    replacement,
    target: undefined,
  };
}

function parseReplacementCode(
  p: Parser,
  code: Fragment,
  range: Range,
  evaluations: number,
): Expression {
  const outer = p.enterScope();
  p.descend();
  const body = p.within(code, () => {
    const block = parseStatements(p, p.offset());
    if (p.char() === "}") fail(p, "syntax-error", "Bad evalled substitution pattern");
    // Anything else that is left over is a syntax error.
    parseAllStatements(p);
    return block;
  });
  p.ascend();
  p.leaveScope(outer);

  let value = body.statements.length > 0 ? blockValue(body) : stringNode("", range);
  for (let i = 1; i < evaluations; i++) value = evalString(p, value, range);
  return value;
}

function patternParts(
  p: Parser,
  fragment: Fragment,
  flags: string,
  delimiter: string,
): PatternPart[] {
  return p.within(fragment, () => readParts(p, flags.includes("x"), delimiter !== "'"));
}

/** Splits a pattern at its variables and code blocks. Neither counts inside a comment. */
function readParts(p: Parser, extended: boolean, interpolates: boolean): PatternPart[] {
  const list = new PartList(p, "pattern");
  let inClass = false;
  while (p.pos < p.text.length) {
    const from = p.pos;
    const next = p.char();
    if (next === "\\") {
      readBackslash(p, list, interpolates);
    } else if (
      interpolates &&
      (next === "$" ? !p.looksAt(ANCHOR) : next === "@" && startsArray(p))
    ) {
      list.add(parseInterpolated(p, subscriptInPattern));
    } else if (next === "(" && !inClass && !list.hasCaseEscape && p.looksAt(CODE_BLOCK)) {
      list.add(parseCodeBlock(p));
    } else {
      if (next === "[" || next === "]") inClass = next === "[";
      const comment =
        !inClass &&
        (next === "(" ? p.take(/\(\?#[^)]*/y) : next === "#" && extended && p.take(/.*/y));
      if (comment) list.addSource(from);
      else list.readRun(PLAIN_RUN);
    }
  }
  return list.finish();
}

function readBackslash(p: Parser, list: PartList, interpolates: boolean): void {
  const from = p.pos;
  if (interpolates && isCaseEscape(p.char(1))) return list.readCaseEscape();
  if (interpolates && p.take(NAMED_CHARACTER)) {
    const { codePoints } = readNamedCharacter(p, "pattern");
    const hex = codePoints.map((code) => code.toString(16).toUpperCase().padStart(2, "0"));
    // A translator may give no characters at all.
    return list.addText(hex.length === 0 ? "\\N{_}" : `\\N{U+${hex.join(".")}}`, false, from);
  }
  p.pos++;
  if (p.pos < p.text.length) p.pos += p.charLength(p.pos);
  list.addSource(from);
}

function parseCodeBlock(p: Parser): PatternCode {
  const from = p.pos;
  const start = p.offset();
  p.take(CODE_BLOCK);
  const body = parseBlock(p);
  if (p.char() !== ")") fail(p, "unterminated", "Sequence (?{...}) not terminated with ')'");
  p.pos++;
  return {
    type: "PatternCode",
    start,
    end: p.offset(),
    body,
    source: p.decode(p.text.slice(from, p.pos)),
  };
}
