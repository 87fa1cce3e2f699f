/** Facts about a pattern that let a search skip work, or skip calling its RegExp at all. */
import type { CharSet } from "../unicode/charset.ts";
import { isPosAnchor, flatten, isAccept, requiredLiterals, widthOf } from "./analysis.ts";
import { children, type Node, someNode } from "./tree.ts";

const NEWLINE = 0x0a;

/** Whether `node` matches nothing only after trying every way to match something. */
export function prefersNonEmpty(node: Node): boolean {
  const { min, max } = widthOf(node);
  if (min > 0 || max === 0) return true;
  if (node.type === "backreference" || (node.type === "repeat" && node.lazy)) return false;
  if (
    node.type === "alternation" &&
    node.branches.slice(0, -1).some((branch) => widthOf(branch).min === 0)
  )
    return false;
  return children(node).every(prefersNonEmpty);
}

/** How far from the subject's end a match can start: Infinity unless it ends there and is short. */
export function reachFromEnd(root: Node, maxWidth: number): number {
  const last = maxWidth === Infinity ? undefined : flatten(root).at(-1);
  if (last?.type !== "anchor") return Infinity;
  return last.kind === "end" ? maxWidth : last.kind === "finalNewline" ? maxWidth + 1 : Infinity;
}

/** The longest literal that every match holds after something of varying length; else "". */
function floatingLiteral(root: Node): string {
  if (someNode(root, isAccept)) return "";
  const floating = requiredLiterals(root).filter(({ leads }) => !leads);
  return floating.reduce(
    (longest, { text }) => (text.length >= longest.length ? text : longest),
    "",
  );
}

/** What is worth knowing only for long subjects. */
export interface Hints {
  reachFromEnd: number;
  required: string;
  looksBehind: boolean;
}

export function hintsFor(root: Node, wide: boolean): Hints {
  return {
    reachFromEnd: wide ? Infinity : reachFromEnd(root, widthOf(root).max),
    required: floatingLiteral(root),
    looksBehind: someNode(root, (node) => node.type === "look" && node.behind),
  };
}

/** The characters that every match starts with; else "". */
export function leadingLiteral(root: Node): string {
  const [first] = requiredLiterals(root);
  return first?.leads ? first.text : "";
}

/**
 * For a pattern such as `"(...)"`, whose one group lies a fixed distance from each end of the
 * match, those two distances. The group then follows from the match's bounds.
 */
export function groupMargins(root: Node): [before: number, after: number] | undefined {
  const items = root.type === "sequence" ? root.items : [root];
  const at = items.findIndex((item) => item.type === "group");
  if (at < 0) return undefined;
  const before = widthOf({ type: "sequence", items: items.slice(0, at) });
  const after = widthOf({ type: "sequence", items: items.slice(at + 1) });
  return before.min === before.max && after.min === after.max
    ? [before.min | 0, after.min | 0]
    : undefined;
}

/**
 * The pattern for matches that start after `pos`, where a `\G` fails unless it is in a lookbehind.
 * That lets `(?:\G|\s)word` search with a RegExp once its first start has been tried.
 */
export function withoutPos(node: Node): Node {
  if (isPosAnchor(node)) return { type: "verb", verb: "FAIL" };
  if (node.type === "sequence") return { ...node, items: node.items.map(withoutPos) };
  if (node.type === "alternation") return { ...node, branches: node.branches.map(withoutPos) };
  return node.type === "group" ? { ...node, body: withoutPos(node.body) } : node;
}

/** Whether the pattern has so many runs like `.*` that failing on a long subject may take hours. */
export function mayRunLong(root: Node): boolean {
  const isDotStar = (item: Node): boolean =>
    item.type === "repeat" &&
    item.max === Infinity &&
    item.body.type === "set" &&
    takesAnyLine(item.body.set);
  return root.type === "sequence" && flatten(root).filter(isDotStar).length >= 3;
}

function takesAnyLine({ ranges }: CharSet): boolean {
  return ranges.length <= 4 && ranges[0] === 0 && (ranges[1] === NEWLINE || ranges[1] > 0xff);
}
