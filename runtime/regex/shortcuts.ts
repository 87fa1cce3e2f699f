/** Facts about a pattern that let a search skip work, or skip calling its RegExp at all. */
import { isAscii } from "../core/index.ts";
import { type CharSet, overlaps } from "../unicode/charset.ts";
import {
  dependsOnHistory,
  firstChars,
  flatten,
  isAccept,
  isPosAnchor,
  literalText,
  requiredLiterals,
  singleChar,
  widthOf,
} from "./analysis.ts";
import { children, type Node, type Repeat, sequence, someNode } from "./tree.ts";
import { isAmbiguous } from "./ambiguity.ts";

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
  if (last.kind === "end") return maxWidth;
  return last.kind === "finalNewline" ? maxWidth + 1 : Infinity;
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

/** The literal before a final `$` or `\z`; else "". */
export function requiredEnding(root: Node): string {
  if (someNode(root, isAccept)) return "";
  const items = flatten(root).filter((item) => item.type !== "code" || item.role !== "statement");
  const last = items.pop();
  if (last?.type !== "anchor" || (last.kind !== "end" && last.kind !== "finalNewline")) return "";
  return literalText(
    sequence(items.slice(items.findLastIndex((item) => item.type !== "char") + 1)),
  )!;
}

export function mayEndWith(subject: string, ending: string): boolean {
  return (
    subject.endsWith(ending) ||
    (subject.endsWith("\n") && subject.endsWith(ending, subject.length - 1))
  );
}

/** What lets a search rule parts of a subject out. */
export interface Hints {
  reachFromEnd: number;
  /** What every match starts with, and what it holds further on; either may be "". */
  prefix: string;
  required: string;
}

export function hintsFor(root: Node, wide: boolean): Hints {
  const [first] = requiredLiterals(root);
  return {
    reachFromEnd: someNode(root, isAccept)
      ? Infinity
      : reachFromEnd(root, widthOf(root).max) * (wide ? 2 : 1),
    prefix: first?.leads ? first.text : "",
    required: floatingLiteral(root),
  };
}

/** Perl rules these cases out at once, where a RegExp would try every start. -1 for no match. */
export function earliestStart(hints: Hints, subject: string, from: number): number {
  const { reachFromEnd, prefix, required } = hints;
  let start = from;
  if (subject.length - from > reachFromEnd) {
    start = (subject.length - reachFromEnd) | 0;
    if (start < subject.length && (subject.charCodeAt(start) & 0xfc00) === 0xdc00) start++;
  }
  if (required.length > prefix.length && !subject.includes(required, start)) return -1;
  return prefix.length > 0 ? subject.indexOf(prefix, start) : start;
}

/** The run that a pattern starts with. Once `\w+=` has failed at the start of a word, it will fail in the rest of it. */
export function leadingRun(root: Node): (Repeat & { set: CharSet }) | undefined {
  if (root.type !== "sequence" || someNode(root, dependsOnHistory)) return undefined;
  let run: Node | undefined = root;
  while (run?.type === "group" || run?.type === "sequence") [run] = children(run);
  if (run?.type !== "repeat" || run.min === 0 || run.max !== Infinity) return undefined;
  const set = singleChar(run.body);
  return set && { ...run, set };
}

/** A pattern that does not try again inside its leading run, for a search that starts outside one. */
export function skippingFailedRuns(root: Node): Node | undefined {
  if (leadingRun(root) === undefined) return undefined;
  const withCheck = (node: Node): Node => {
    if (node.type === "group") return { ...node, body: withCheck(node.body) };
    if (node.type === "sequence") return sequence(node.items.with(0, withCheck(node.items[0])));
    const run = node as Repeat;
    const { body } = run;
    // The check comes second, so that the host can still scan ahead for the first character.
    const check: Node = { type: "look", behind: true, negated: true, body: sequence([body, body]) };
    return sequence([body, check, { ...run, min: run.min - 1 }]);
  };
  return withCheck(root);
}

/** A scanner asks about one long subject again and again. */
const lastAsked: { subject: string; isAscii: boolean | undefined } = { subject: "", isAscii: true };
const SOON_READ = 1024;

/** False if that is not worth finding out: a long subject may be eaten, and so be new each time. */
export function isAsciiSubject(subject: string): boolean {
  if (subject.length < SOON_READ && subject.length !== lastAsked.subject.length) {
    lastAsked.subject = subject;
    return (lastAsked.isAscii = isAscii(subject));
  }
  if (subject === lastAsked.subject) return (lastAsked.isAscii ??= isAscii(subject));
  lastAsked.subject = subject;
  lastAsked.isAscii = undefined;
  return false;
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

/** The pattern in which each `\G` that is sure to be at the start of the match holds, or fails. */
export function replacingPos(node: Node, holds: boolean): Node {
  if (isPosAnchor(node)) return holds ? sequence([]) : { type: "verb", verb: "FAIL" };
  const replace = (inner: Node): Node => replacingPos(inner, holds);
  if (node.type === "sequence") return { ...node, items: node.items.map(replace) };
  if (node.type === "alternation") return { ...node, branches: node.branches.map(replace) };
  return node.type === "group" ? { ...node, body: replace(node.body) } : node;
}

/** With more passes than this, a loop that can match one text in many ways may try billions. */
const FEW_PASSES = 16;

/** From what length of subject a search that fails may take hours; Infinity if it never will. */
export function riskyLength(root: Node): number {
  const isExponential = (node: Node): boolean =>
    node.type === "repeat" &&
    node.max > FEW_PASSES &&
    !singleChar(node.body) &&
    node.max !== Infinity &&
    isAmbiguous(node.body);
  if (someNode(root, isExponential)) return FEW_PASSES;
  // Each run like the `.*` in `.*a` may end in many places, which multiplies the work by the length.
  const items = flatten(root);
  const mayEndAnywhere = (item: Node, index: number): boolean =>
    item.type === "repeat" &&
    item.max === Infinity &&
    index + 1 < items.length &&
    overlaps(firstChars(item), firstChars(items[index + 1]));
  return items.filter(mayEndAnywhere).length >= 3 ? 64 : Infinity;
}
