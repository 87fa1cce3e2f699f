/**
 * The tree that a pattern parses to. Modifiers are already applied: `/i` has become sets and
 * alternations, and `\w` the set that it means for the kind of subject at hand.
 */
import type { CharSet } from "../unicode/charset.ts";

/** What is known of a subject: unflagged, flagged with nothing above 255, or flagged and wide. */
export const BYTES = 0;
export const LATIN1 = 1;
export const WIDE = 2;
export type SubjectKind = typeof BYTES | typeof LATIN1 | typeof WIDE;

/** Which characters `/i` joins: ASCII letters, all, or all but across the ASCII border (`/aa`). */
export type FoldRule = "ascii" | "unicode" | "separate";

export type AnchorKind = "start" | "lineStart" | "end" | "finalNewline" | "lineEnd" | "pos";
export type BreakKind = "gcb" | "wb" | "sb" | "lb";
export type VerbName = "ACCEPT" | "COMMIT" | "FAIL" | "MARK" | "PRUNE" | "SKIP" | "THEN";

export interface Char {
  type: "char";
  code: number;
  /** Only while parsing. */ fold?: FoldRule;
}
export interface Group {
  type: "group";
  index: number;
  body: Node;
}
export interface Look {
  type: "look";
  behind: boolean;
  negated: boolean;
  body: Node;
}
export interface Repeat {
  type: "repeat";
  body: Node;
  min: number;
  max: number;
  lazy: boolean;
}
export interface Verb {
  type: "verb";
  verb: VerbName;
  name?: string;
}

/** `block` counts the pattern's code blocks from the left. */
export interface CodeNode {
  type: "code";
  block: number;
  role: "statement" | "condition" | "pattern";
  /** The modifiers in force, which a pattern that the block returns as a string inherits. */
  flags: string;
}

export type Condition =
  | Look
  | CodeNode
  | { type: "captured"; groups: number[] }
  /** Without a group, true inside any recursion. */
  | { type: "recursing"; group?: number }
  | { type: "define" };

export interface Conditional {
  type: "conditional";
  condition: Condition;
  yes: Node;
  no: Node;
}

export type Node =
  | Char
  | Group
  | Look
  | Repeat
  | Verb
  | CodeNode
  | Conditional
  | { type: "set"; set: CharSet }
  | { type: "sequence"; items: Node[] }
  | { type: "alternation"; branches: Node[] }
  | { type: "atomic"; body: Node }
  | { type: "scriptRun"; body: Node }
  | { type: "anchor"; kind: AnchorKind }
  | { type: "boundary"; negated: boolean; word: CharSet }
  | { type: "break"; negated: boolean; kind: BreakKind }
  /** Refers to the first of `groups` that is set: a name may stand for several. */
  | { type: "backreference"; groups: number[]; fold?: FoldRule }
  | { type: "call"; group: number }
  | { type: "keep" }
  | { type: "grapheme" };

export interface Tree {
  root: Node;
  groupCount: number;
  /** The leftmost group of each number, which is the one that `(?1)` calls. */
  groups: Group[];
  names: Map<string, number[]>;
  /** Whether perl would warn of its matching a code point beyond Unicode. */
  matchesBeyondUnicode: boolean;
}

export function sequence(items: Node[]): Node {
  return items.length === 1 ? items[0] : { type: "sequence", items };
}

export function alternation(branches: Node[]): Node {
  return branches.length === 1 ? branches[0] : { type: "alternation", branches };
}

export function children(node: Node): readonly Node[] {
  if (node.type === "sequence") return node.items;
  if (node.type === "alternation") return node.branches;
  if (node.type === "conditional") {
    const { condition, yes, no } = node;
    const isNode = condition.type === "look" || condition.type === "code";
    return isNode ? [condition, yes, no] : [yes, no];
  }
  return "body" in node ? [node.body] : [];
}

/** Whether `node` or anything inside it passes `test`. */
export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || children(node).some((child) => someNode(child, test));
}
