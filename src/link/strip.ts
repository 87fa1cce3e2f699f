// A module's source without what only people read, for carrying. Every statement keeps its line.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";

const COMMENT_OR_POD = /^=[a-zA-Z][^]*?(?:^=cut(?![a-zA-Z]).*|$(?![^]))|#.*/gm;
const LINE_DIRECTIVE = /^#\s*line\s+\d/m;
/** Offsets within these may point into a copy of their text. */
const QUOTED = /^(?:Interpolation|Match|Substitute|QuoteRegex|Split|Format)$/;

/** The stretches between statements, in order. */
function gapsOf({ body, data, source }: P.Program): [start: number, end: number][] {
  const gaps: [number, number][] = [
    [0, body.statements[0]?.start ?? 0],
    [
      body.statements.at(-1)?.end ?? 0,
      data ? source.lastIndexOf(data.marker, data.offset) : source.length,
    ],
  ];
  const pending: P.Node[] = [body];
  for (let node; (node = pending.pop()) !== undefined;) {
    const statements = node.type === "Block" ? node.statements : [];
    if (statements.length > 0 && source[node.start] === "{" && source[node.end - 1] === "}")
      gaps.push([node.start + 1, statements[0].start], [statements.at(-1)!.end, node.end - 1]);
    for (let at = 1; at < statements.length; at++)
      gaps.push([statements[at - 1].end, statements[at].start]);
    if (!QUOTED.test(node.type)) forEachChild(node, (child) => pending.push(child));
  }
  return gaps.sort(([first], [second]) => first - second);
}

/** The gap itself, unless it is sure to hold nothing but space, comments and POD. */
function strippedGap(source: string, start: number, end: number): string {
  const gap = source.slice(start, end);
  const lineBefore = source.slice(source.lastIndexOf("\n", start - 1) + 1, start);
  // The body of a here-document lies between statements too.
  if (lineBefore.includes("<<") || LINE_DIRECTIVE.test(gap)) return gap;
  const rest = gap.replace(COMMENT_OR_POD, (text) => text.replace(/[^\n]+/g, ""));
  return /^[\s;]*$/.test(rest) ? rest.replace(/[ \t\r]*\n[ \t]*/g, "\n") : gap;
}

export function strippedSource(ast: P.Program): string {
  const { source, data } = ast;
  const parts: string[] = [];
  let done = 0;
  for (const [start, end] of gapsOf(ast)) {
    if (start < done || end <= start) continue;
    parts.push(source.slice(done, start), strippedGap(source, start, end));
    done = end;
  }
  // Nothing reads what follows a module's `__END__`.
  parts.push(source.slice(done, data?.marker === "__END__" ? data.offset : undefined));
  return parts.join("");
}
