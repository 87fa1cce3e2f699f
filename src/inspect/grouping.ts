// An expression with the parentheses that precedence implies: `length $x > 5` is `length($x) > 5`.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { sameRange, wrappedBy } from "./implied.ts";

const LONGEST = 400;
const NAME = /^(?:-\w|[\w:']+)(\s*)/;
const OPERATORS = new Set(
  "Binary Logical Conditional Assign Range Unary Reference ChainedComparison Update".split(" "),
);
const NAMED = new Set(
  "Call Builtin Print Sort MapGrep Split FileTest Require EvalString DoFile Readline FileGlob".split(
    " ",
  ),
);
/** What is inside these is grouped by itself. */
const OPAQUE = new Set(["Block", "Interpolation", "QuoteRegex", "PatternCode"]);

type Edit = [start: number, end: number, text: string];

function isBound(node: P.Node): node is P.Match | P.Substitute | P.Transliterate {
  return /^(?:Match|Substitute|Transliterate)$/.test(node.type) && !!(node as P.Match).target;
}

function isOperator(node: P.Node): boolean {
  return OPERATORS.has(node.type) || isBound(node) || (node.type === "List" && !node.parenthesized);
}

/** The space between a function's name and arguments that have no parentheses. */
function gapAfterName(node: P.Node, source: string): P.Range | undefined {
  const name = NAMED.has(node.type) ? NAME.exec(source.slice(node.start, node.end)) : null;
  if (name === null || name[1] === "") return undefined;
  const end = node.start + name[0].length;
  return end < node.end && source[end] !== "(" ? { start: end - name[1].length, end } : undefined;
}

function operandsOf(node: P.Node, source: string): P.Node[] {
  if (OPAQUE.has(node.type) || /^(?:`|qx\b|<)/.test(source.slice(node.start, node.start + 3)))
    return [];
  const found: P.Node[] = [];
  if (/^(?:Match|Substitute|Transliterate)$/.test(node.type)) {
    if (isBound(node)) found.push(node.target!);
  } else forEachChild(node, (child) => found.push(child));
  return found.filter(({ start, end }) => start >= node.start && end <= node.end);
}

/** Gives whether it found precedence at work. */
function collect(node: P.Node, isOperand: boolean, source: string, edits: Edit[]): boolean {
  const wrapped = wrappedBy(node, source);
  if (wrapped !== undefined) return collect(wrapped, isOperand, source, edits);
  const gap = gapAfterName(node, source);
  // A block cannot go inside the parentheses of a sub's call.
  const takesBlock = gap !== undefined && node.type === "Call" && source[gap.end] === "{";
  const isFunctionLike =
    !gap && NAMED.has(node.type) && /^(?:print|say)\s+\(/.test(source.slice(node.start, node.end));
  const needsBrackets = isOperator(node) || takesBlock || isFunctionLike || node.type === "Return";
  const isEnclosed = isOperand && needsBrackets;
  if (isEnclosed) edits.push([node.start, node.start, "("]);
  else if (gap && !takesBlock) edits.push([gap.start, gap.end, "("]);
  const operands = operandsOf(node, source).sort((first, second) => first.start - second.start);
  let isTelling = isEnclosed || (isOperand && gap !== undefined);
  for (const operand of operands) {
    if (sameRange(operand, node) && !isBound(operand)) continue;
    const isBare = isOperator(node) && !sameRange(operand, node);
    // That an assignment takes all to its right, and a comma all between, surprises nobody.
    const isPlain =
      (node.type === "Assign" && operand === node.value && operand.type !== "Assign") ||
      (node.type === "List" && operand.type !== "Assign" && isOperator(operand));
    const hasCompound =
      gap !== undefined && (isOperator(operand) || !!gapAfterName(operand, source));
    isTelling = collect(operand, isBare && !isPlain, source, edits) || hasCompound || isTelling;
  }
  if (isEnclosed || (gap && !takesBlock)) edits.push([node.end, node.end, ")"]);
  return isTelling;
}

/** In the source's bytes. Undefined if precedence has nothing to decide in it. */
export function grouping(node: P.Expression, source: string): string | undefined {
  if (node.end - node.start > LONGEST) return undefined;
  const edits: Edit[] = [];
  if (!collect(node, false, source, edits)) return undefined;
  let [text, at] = ["", node.start];
  for (const [start, end, added] of edits) {
    text += source.slice(at, start) + added;
    at = Math.max(at, end);
  }
  return text + source.slice(at, node.end);
}
