// Makes the code of a string eval serve for other names. It has been compiled with markers in their
// place, and each string that has a marker becomes an argument.
import type * as J from "estree";
import { emitScript } from "../emit/script.ts";
import * as b from "../lower/builders.ts";
import type { Lowered } from "../lower/index.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";

export interface CodeWithGaps {
  /** Like a piece's code, but what it gives takes the strings for the gaps, and gives the unit's function. */
  code: string;
  gaps: string[];
}

/** Whether a marker stands in quoted text, whose letters may mean something to the compiler. */
function isQuoted(node: P.Node, source: string, marker: string): boolean {
  const text = source.slice(node.start, node.end);
  if (node.type === "String") return text.includes(marker) && text !== node.value;
  if (node.type === "PatternText") return node.value.includes(marker);
  if (node.type === "Transliterate" || node.type === "Format") return text.includes(marker);
  let found = false;
  forEachChild(node, (child) => (found ||= isQuoted(child, source, marker)));
  return found;
}

function isNode(value: unknown): value is J.Node {
  return typeof value === "object" && value !== null && "type" in value;
}

/** Undefined if a marker is anywhere but in a string, or in the name of a variable or function. */
export function withGaps(
  tree: P.Program,
  lowered: Lowered,
  marker: string,
): CodeWithGaps | undefined {
  const gaps: string[] = [];
  const parameter = b.id(`${marker}gaps`);
  let isFixed = isQuoted(tree, tree.source, marker);
  const isMarked = (node: J.Node): boolean =>
    (node.type === "Identifier" ? node.name : String((node as J.Literal).value)).includes(marker);
  const rewritten = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.map(rewritten);
    if (!isNode(node)) return node;
    if (node.type === "Property") isFixed ||= isMarked(node.key);
    if (node.type === "MemberExpression") isFixed ||= !node.computed && isMarked(node.property);
    if (node.type === "TemplateElement") isFixed ||= node.value.raw.includes(marker);
    if (node.type === "Literal" && typeof node.value === "string" && isMarked(node)) {
      if (!gaps.includes(node.value)) gaps.push(node.value);
      const property = b.literal(gaps.indexOf(node.value));
      return { type: "MemberExpression", object: parameter, property, computed: true };
    }
    const fields = Object.entries(node).filter(([name]) => name !== "origin");
    return Object.fromEntries(fields.map(([name, value]) => [name, rewritten(value)]));
  };
  const body = b.func(undefined, [parameter], [b.returns(rewritten(lowered.body) as J.Expression)]);
  return isFixed ? undefined : { code: emitScript({ ...lowered, body }), gaps };
}
