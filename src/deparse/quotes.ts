// Strings that interpolate, patterns, substitutions and transliterations.
import { charOf } from "../../runtime/core/index.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { withoutParentheses } from "../parse/nodes.ts";
import { keyword } from "./calls.ts";
import { expression, list } from "./expressions.ts";
import { escapedCharacter, escapedText, lacksWideCharacter, quoted } from "./literals.ts";
import { Level, type Printer, verbatim } from "./printer.ts";
import { inlineStatements } from "./statements.ts";
import { referent } from "./variables.ts";

/** The source of a pattern's text follows the regex engine's rules, so it can gain no backslashes. */
type Usage = "string" | "pattern" | "extended pattern";

const CASE_ESCAPES: Record<string, string> = {
  lc: "\\L",
  uc: "\\U",
  fc: "\\F",
  quotemeta: "\\Q",
  lcfirst: "\\l",
  ucfirst: "\\u",
};

/** The array or slice, if this is what the parser makes of one in a string. */
function joinedList(node: P.PatternPart): P.Expression | undefined {
  if (node.type !== "Builtin" || node.name !== "join" || node.args.length !== 2) return undefined;
  const [separator, items] = node.args;
  const isImplied = separator.type === "Global" && separator.start === items.start;
  return isImplied ? items : undefined;
}

/** An escape such as `\U`. A call that was written out has `parenthesized`, if only as false. */
function isCaseEscape(node: P.PatternPart): node is P.Builtin {
  return (
    node.type === "Builtin" &&
    Object.hasOwn(CASE_ESCAPES, node.name) &&
    node.parenthesized === undefined
  );
}

/** Whether it is written with a `$` in front, and only subscripts behind. */
function isScalarVariable(node: P.PatternPart): boolean {
  if (node.type === "Lexical") return node.variable.sigil === "$";
  if (node.type === "Global" || node.type === "Deref") return node.sigil === "$";
  if (node.type !== "Element") return node.type === "LastIndex";
  const { container } = node;
  return container.type !== "Deref" || isScalarVariable(withoutParentheses(container.operand));
}

function patternText(chars: string, isUtf8: boolean, usage: Usage): string {
  const needsFlag = isUtf8 && lacksWideCharacter(chars);
  const comment = usage === "extended pattern" ? /|#.*/.source : "";
  const tokens = new RegExp(
    String.raw`\\?[^ -~]|\\.|\(\?#[ -(*-~]*|[$@](?=[\w{$])${comment}`,
    "gu",
  );
  const escaped = chars.replace(tokens, (token) => {
    // These can have stood only between apostrophes.
    if (token === "$" || token === "@") return `\\${token}`;
    if (token[0] === "#" || !/[^ -~]/.test(token)) return token;
    const isSpacing = usage === "extended pattern" && /^\s$/.test(token) && token < " ";
    return isSpacing ? token : escapedCharacter(token.replace(/^\\/, ""), needsFlag);
  });
  return verbatim(escaped);
}

function evaluatedPart(cx: Printer, node: P.Expression): string {
  return `\${\\scalar(${expression(cx, node, Level.comma)});}`;
}

/** A variable, closed off with braces if the text after it could be read as more of it. */
function variablePart(cx: Printer, node: P.Expression, rest: string, usage: Usage): string {
  const text =
    node.type === "LastIndex"
      ? `$#${referent(cx, node.container)}`
      : expression(cx, node, Level.arrow);
  const isSubscripted = node.type === "Element" || node.type === "Slice";
  const mayContinue = isSubscripted ? /^(?:[[{]|->[[{@$])/ : /^(?:[\w[{:']|->[[{@$])/;
  const [, sigil, name] = /^(\$#|[$@])(\$?[\w:]+|\^\w|[^])$/.exec(text) ?? [];
  const isAnchor = usage !== "string" && /^\$[()|]$/.test(text);
  // In a pattern, perl guesses whether a bracket starts a subscript or a class.
  const mayPassForClass = usage !== "string" && /^\$+[\w:]+\[(?!(?:\$\w+|-?\d\d?)\])/.test(text);
  if (mayPassForClass) return evaluatedPart(cx, node);
  if (!isAnchor && !mayContinue.test(rest) && !(name === "$" && rest[0] === "$")) return text;
  if (name !== undefined && !isSubscripted) return `${sigil}{${name}}`;
  if (!isSubscripted && /^[\w:']/.test(rest)) return text;
  return text[0] === "@" ? `@{[${text}]}` : evaluatedPart(cx, node);
}

/** Under `\Q` and its like, the text of a pattern is a string that has kept its backslashes. */
function partText(cx: Printer, part: P.PatternPart, rest: string, usage: Usage): string {
  if (part.type === "PatternText") return patternText(part.value, part.utf8, usage);
  if (part.type === "PatternCode") return verbatim(part.source);
  if (part.type === "OverloadedConstant") return partText(cx, part.literal, rest, usage);
  if (part.type === "Interpolation") return partsText(cx, part.parts, usage);
  if (part.type === "String" && usage === "string") return escapedText(part.value, part.utf8);
  if (part.type === "String" && !/[^ -~]|[$@]/.test(part.value)) return part.value;
  if (isCaseEscape(part)) {
    const inner = partText(cx, part.args[0], "", usage);
    return CASE_ESCAPES[part.name] + inner + (part.name.endsWith("first") ? "" : "\\E");
  }
  const variable = isScalarVariable(part) ? part : joinedList(part);
  return variable ? variablePart(cx, variable, rest, usage) : evaluatedPart(cx, part);
}

function partsText(cx: Printer, parts: readonly P.PatternPart[], usage: Usage): string {
  return parts.reduceRight((rest, part) => partText(cx, part, rest, usage) + rest, "");
}

export function interpolation(cx: Printer, { parts }: P.Interpolation, place: Level): string {
  if (parts.length === 1 && joinedList(parts[0])) return expression(cx, parts[0], place);
  if (!cx.options.expandsQuotes || parts.length === 1)
    return quoted("qq", '"', partsText(cx, parts, "string"));
  const operands = parts.map((part) => expression(cx, part, Level.additive));
  return cx.grouped(operands.join(" . "), Level.additive, place);
}

export function isQuoted(node: P.Expression): node is P.StringLiteral | P.Interpolation {
  return node.type === "String" || node.type === "Interpolation";
}

export function command(cx: Printer, text: P.StringLiteral | P.Interpolation): string {
  return quoted("qx", "`", partsText(cx, [text], "string"));
}

function patternOf(cx: Printer, { parts, flags }: P.Pattern): string {
  return partsText(cx, parts, flags.includes("x") ? "extended pattern" : "pattern");
}

/** `S` is how `use re 'strict'` reaches the engine. */
function flagsOf(cx: Printer, { flags }: P.Pattern): string {
  const { features, hints } = cx.pragmas;
  const isUnicode = features.has("unicode_strings") && !(hints & (HINT.locale | HINT.bytes));
  return flags.replace("S", "") + (isUnicode && !/[adlu]/.test(flags) ? "u" : "");
}

function bound(cx: Printer, target: P.Expression | undefined, text: string, place: Level): string {
  if (target === undefined) return text;
  return cx.grouped(`${expression(cx, target, Level.binding)} =~ ${text}`, Level.binding, place);
}

export function match(cx: Printer, node: P.Match, place: Level): string {
  const [first] = node.parts;
  const isExpression =
    node.target !== undefined &&
    node.parts.length === 1 &&
    node.flags === "" &&
    !/^(?:Pattern|Overloaded)/.test(first.type) &&
    !isScalarVariable(first) &&
    !isCaseEscape(first) &&
    joinedList(first) === undefined;
  if (isExpression)
    return bound(cx, node.target, expression(cx, first as P.Expression, Level.binding), place);
  const pattern = patternOf(cx, node);
  const text = node.once ? `m?${pattern.replaceAll("?", "\\?")}?` : quoted("m", "/", pattern);
  return bound(cx, node.target, text + flagsOf(cx, node), place);
}

export function quoteRegex(cx: Printer, node: P.QuoteRegex): string {
  return quoted("qr", "/", patternOf(cx, node)) + flagsOf(cx, node);
}

export function substitution(cx: Printer, node: P.Substitute, place: Level): string {
  const { replacement } = node;
  let text: string;
  if (isQuoted(replacement)) text = partsText(cx, [replacement], "string");
  else if (replacement.type === "DoBlock") text = inlineStatements(cx, replacement.body);
  else text = `${expression(cx, replacement, Level.whole)};`;
  const flags = (isQuoted(replacement) ? "" : "e") + flagsOf(cx, node);
  return bound(cx, node.target, quoted("s", "/", patternOf(cx, node), text) + flags, place);
}

export function transliteration(cx: Printer, node: P.Transliterate, place: Level): string {
  const character = (code: number): string => {
    if (code < 32 || code > 126) return escapedCharacter(charOf(code), node.utf8);
    return charOf(code).replace(/[-\\]/, "\\$&");
  };
  const range = ([from, to]: P.CodePointRange): string =>
    from === to ? character(from) : `${character(from)}-${character(to)}`;
  const lists = [node.search, node.replace].map((ranges) => ranges.map(range).join(""));
  return bound(cx, node.target, quoted("tr", "/", ...lists) + node.flags, place);
}

/** `impliedLimit` is what the list that it is assigned to calls for. */
export function split(cx: Printer, node: P.Split, impliedLimit: number = 0): string {
  const [first] = node.parts;
  const isPlainText = first?.type === "String" && /^[!-#%-?A-[\]-~]*$/.test(first.value);
  const isPattern = node.literal || isPlainText;
  const separator = isPattern
    ? quoted("m", "/", patternOf(cx, node)) + flagsOf(cx, node)
    : expression(cx, first as P.Expression, Level.comma);
  const rest = node.limit
    ? list(cx, [node.subject, node.limit])
    : `${list(cx, [node.subject])}, ${impliedLimit}`;
  return `${keyword(cx, "split")}(${separator}, ${rest})`;
}
