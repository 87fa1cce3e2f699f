// What to colour, in each language.
import { type Comment, tokenizer, tokTypes } from "acorn";
import type * as P from "../parse/ast.ts";
import { isCoreWord } from "../parse/grammar/keywords.ts";
import { isWritten } from "./implied.ts";
import type { Code, Span, Token } from "./inspection.ts";

/** "code" may hold keywords, and "name" is a word that is known to be none. */
const KINDS = [
  "code",
  "name",
  "keyword",
  "string",
  "number",
  "comment",
  "variable",
  "regex",
] as const;
type Kind = (typeof KINDS)[number];

/** A word, with what makes it the name of a sub or a method if that stands before it. */
const WORD = /(->\s*|\b(?:sub|package)\s+(?=\w))?[A-Za-z_][\w:]*/g;
const PHASE = /^(?:BEGIN|UNITCHECK|CHECK|INIT|END)$/;

function kindOf(node: P.Node, parent: P.Node, source: string): Kind | undefined {
  const first = source[node.start];
  switch (node.type) {
    case "Number":
    case "VString":
      return first === "_" ? "keyword" : "number";
    case "String":
      // Only a word without quotes is not a token already.
      if (parent.type === "Substitute" || parent.type === "Interpolation") return undefined;
      if (source.slice(node.start, node.end) !== node.value) return undefined;
      return node.bareword ? "name" : "string";
    case "Lexical":
    case "Global":
    case "Glob":
      return /[$@%*]/.test(first) ? "variable" : "name";
    default:
      return undefined;
  }
}

/**
 * The parser's tokens say what is a quote or a comment, and its tree where the variables, numbers
 * and names are. A word that is left over is a keyword if the parser knows it as one.
 */
export function perlTokens(
  program: P.Program,
  parents: ReadonlyMap<P.Node, P.Node>,
  locate: (range: P.Range) => Span,
): Token[] {
  const { source, data } = program;
  const kinds = new Uint8Array(source.length);
  const mark = (kind: Kind, { start, end }: P.Range): void =>
    void kinds.fill(KINDS.indexOf(kind), start, end);
  for (const token of program.tokens ?? []) mark(token.kind, token);
  if (data !== undefined)
    mark("comment", {
      start: source.lastIndexOf(data.marker, data.offset - 1),
      end: source.length,
    });
  for (const [node, parent] of parents) {
    // These two may be all of the node around them.
    const isWhole =
      parent.type === "LastIndex" ||
      (parent.type === "Call" && node === parent.callee && !parent.overrides);
    const kind = kindOf(node, parent, source);
    if (kind && (isWhole || isWritten(node, parent, source))) mark(kind, node);
    if ("signature" in node)
      for (const { variable } of node.signature ?? []) if (variable) mark("variable", variable);
    if (node.type === "Try" && node.catch) mark("variable", node.catch.variable);
  }
  for (const { 0: text, 1: before = "", index } of source.matchAll(WORD)) {
    const word = before === "" ? text.replace(/^CORE::/, "") : before.trim();
    const end = index + (before === "" ? text : word).length;
    const isCode = kinds[index] === 0 && kinds[end - 1] === 0;
    if (isCode && (isCoreWord(word) || PHASE.test(word))) mark("keyword", { start: index, end });
  }
  const tokens: Token[] = [];
  for (let start = 0, end = 1; end <= kinds.length; end++) {
    if (kinds[end] === kinds[start]) continue;
    const kind = KINDS[kinds[start]];
    const { start: from, end: to } = locate({ start, end });
    if (kind !== "code" && kind !== "name" && to > from)
      tokens.push({ kind, start: from, end: to });
    start = end;
  }
  return tokens;
}

export function javaScriptTokens(code: string): Token[] {
  const comments: Comment[] = [];
  const tokens: Token[] = [];
  const options = { ecmaVersion: "latest", sourceType: "module", onComment: comments } as const;
  for (const { type, start, end } of tokenizer(code, options)) {
    const word = type === tokTypes.name ? code.slice(start, end) : "";
    if (type.keyword || word === "let" || word === "of")
      tokens.push({ kind: "keyword", start, end });
    else if (type === tokTypes.string || type === tokTypes.template)
      tokens.push({ kind: "string", start, end });
    else if (type === tokTypes.regexp) tokens.push({ kind: "regex", start, end });
    else if (type === tokTypes.num) tokens.push({ kind: "number", start, end });
    else if (word[0] === "$") tokens.push({ kind: "variable", start, end });
  }
  for (const { start, end } of comments) tokens.push({ kind: "comment", start, end });
  return tokens.sort((first, second) => first.start - second.start);
}

/** For each offset of a text, the last of the ranges that holds it; -1 where none does. */
export function paint(
  length: number,
  ranges: readonly (P.Range & { value: number })[],
): Int32Array {
  const painted = new Int32Array(length).fill(-1);
  for (const { start, end, value } of ranges) painted.fill(value, start, end);
  return painted;
}

export interface Segment extends P.Range {
  kind: Token["kind"] | undefined;
}

/** Cuts a text wherever a line or a token starts or ends. Gives the pieces of each line. */
export function segmentLines({ text, tokens }: Code): Segment[][] {
  const tokenAt = paint(
    text.length,
    tokens.map((token, value) => ({ ...token, value })),
  );
  const lines: Segment[][] = [[]];
  for (let at = 0; at < text.length; at++) {
    const last = lines.at(-1)!.at(-1);
    if (text[at] === "\n") lines.push([]);
    else if (last && tokenAt[at] === tokenAt[at - 1]) last.end++;
    else lines.at(-1)!.push({ start: at, end: at + 1, kind: tokens[tokenAt[at]]?.kind });
  }
  if (lines.length > 1 && text.endsWith("\n")) lines.pop();
  return lines;
}
