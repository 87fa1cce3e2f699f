// What to colour, in each language.
import { type Comment, tokenizer, tokTypes } from "acorn";
import type * as P from "../parse/ast.ts";

export interface Token extends P.Range {
  kind: "keyword" | "string" | "number" | "comment" | "variable" | "regex";
}

const PERL_KEYWORDS =
  "my|our|local|state|sub|package|use|no|require|if|elsif|else|unless|while|until|for|foreach|do|eval|" +
  "return|next|last|redo|goto|and|or|not|xor|eq|ne|lt|gt|le|ge|cmp|try|catch|finally|defer|BEGIN|END";

const PERL_WORDS = new RegExp(
  `(?<comment>^=[a-z][^]*?(?:^=cut.*|$(?![^]))|^__(?:END|DATA)__$[^]*|#.*)` +
    `|(?<variable>\\$#?(?:[\\w:]+|\\^[A-Z]|[^\\s{$\\0])|[@%][A-Za-z_][\\w:]*)` +
    `|(?<keyword>(?<![\\w>:])(?:${PERL_KEYWORDS})\\b(?!\\s*=>))`,
  "gm",
);

const QUOTED: Partial<Record<P.Node["type"], Token["kind"]>> = {
  Number: "number",
  VString: "number",
  String: "string",
  Interpolation: "string",
  PatternText: "regex",
  Transliterate: "regex",
};

/**
 * Only the parser can tell a quote from code, so the literals come from its tree, and the rest from
 * the text between them. Where tokens overlap, the later one wins. `nodes` has parents first.
 */
export function perlTokens(
  text: string,
  nodes: readonly (P.Range & Pick<P.Node, "type">)[],
): Token[] {
  const literals = nodes.flatMap(({ type, start, end }) =>
    QUOTED[type] ? { kind: QUOTED[type], start, end } : [],
  );
  const code = text.split("");
  for (const { start, end } of literals) code.fill("\0", start, end);
  const words = Array.from(
    code.join("").matchAll(PERL_WORDS),
    ({ 0: word, index, groups }): Token => {
      const kind = Object.keys(groups!).find(
        (name) => groups![name] !== undefined,
      ) as Token["kind"];
      return { kind, start: index, end: index + word.length };
    },
  );
  const interpolated = nodes
    .filter(({ type, start }) => (type === "Lexical" || type === "Global") && code[start] === "\0")
    .filter(({ start }) => /[$@]/.test(text[start]))
    .map(({ start, end }): Token => ({ kind: "variable", start, end }));
  return [...literals, ...words, ...interpolated];
}

export function javaScriptTokens(code: string): Token[] {
  const comments: Comment[] = [];
  const tokens: Token[] = [];
  const options = { ecmaVersion: "latest", sourceType: "module", onComment: comments } as const;
  for (const { type, start, end } of tokenizer(code, options)) {
    const word = type === tokTypes.name ? code.slice(start, end) : "";
    if (type.keyword || word === "let" || word === "of")
      tokens.push({ kind: "keyword", start, end });
    else if (type === tokTypes.string) tokens.push({ kind: "string", start, end });
    else if (type === tokTypes.num) tokens.push({ kind: "number", start, end });
    else if (word[0] === "$") tokens.push({ kind: "variable", start, end });
  }
  return [...tokens, ...comments.map(({ start, end }): Token => ({ kind: "comment", start, end }))];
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
  /** The value of the innermost range. */
  item: number;
}

/** Cuts a text wherever a line, a token or a range starts or ends. Gives the pieces of each line. */
export function segmentLines(
  text: string,
  tokens: readonly Token[],
  ranges: readonly (P.Range & { value: number })[] = [],
): Segment[][] {
  const tokenAt = paint(
    text.length,
    tokens.map((token, value) => ({ ...token, value })),
  );
  const outermostFirst = [...ranges].sort((a, b) => b.end - b.start - (a.end - a.start));
  const itemAt = paint(text.length, outermostFirst);
  const lines: Segment[][] = [[]];
  for (let at = 0; at < text.length; at++) {
    const last = lines.at(-1)!.at(-1);
    if (text[at] === "\n") lines.push([]);
    else if (last && tokenAt[at] === tokenAt[at - 1] && itemAt[at] === last.item) last.end++;
    else
      lines
        .at(-1)!
        .push({ start: at, end: at + 1, kind: tokens[tokenAt[at]]?.kind, item: itemAt[at] });
  }
  if (lines.length > 1 && text.endsWith("\n")) lines.pop();
  return lines;
}
