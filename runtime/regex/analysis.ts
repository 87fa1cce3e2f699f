/** Facts about a pattern tree that the parser, the translator and the engine share. */
import {
  ALL_CHARS,
  type CharSet,
  LATIN1_CHARS,
  NO_CHARS,
  charRange,
  difference,
  isEmpty,
  latin1Table,
  union,
} from "../unicode/charset.ts";
import { type Group, type Node, type Repeat, children, someNode } from "./tree.ts";

/** Bounds on the number of characters that a node consumes. */
export interface Width {
  min: number;
  max: number;
}

const ZERO_WIDTH: Width = { min: 0, max: 0 };
const ONE_WIDE: Width = { min: 1, max: 1 };
const ANY_WIDTH: Width = { min: 0, max: Infinity };

export function isAccept(node: Node): boolean {
  return node.type === "verb" && node.verb === "ACCEPT";
}

export function hasGroup(node: Node): boolean {
  return someNode(node, (inner) => inner.type === "group");
}

/** Calls and references are followed into `groups`, if given. `(*ACCEPT)` is the caller's concern. */
export function widthOf(node: Node, groups: readonly (Group | undefined)[] = []): Width {
  switch (node.type) {
    case "char":
    case "set":
      return ONE_WIDE;
    case "grapheme":
      return { min: 1, max: Infinity };
    case "sequence": {
      const total = { min: 0, max: 0 };
      for (const item of node.items) {
        const { min, max } = widthOf(item, groups);
        total.min += min;
        total.max += max;
      }
      return total;
    }
    case "alternation":
      return widthOfAny(node.branches, groups);
    case "conditional":
      return node.condition.type === "define"
        ? ZERO_WIDTH
        : widthOfAny([node.yes, node.no], groups);
    case "group":
    case "atomic":
    case "scriptRun":
      return widthOf(node.body, groups);
    case "repeat": {
      const { min, max } = widthOf(node.body, groups);
      return { min: min * node.min, max: max === 0 || node.max === 0 ? 0 : max * node.max };
    }
    case "call":
      return widthOfGroup(node.group, groups);
    case "backreference": {
      const isExact = node.fold === undefined && node.groups.length === 1;
      return { min: isExact ? widthOfGroup(node.groups[0], groups).min : 0, max: Infinity };
    }
    case "code":
      return node.role === "pattern" ? ANY_WIDTH : ZERO_WIDTH;
    default:
      return ZERO_WIDTH;
  }
}

function widthOfGroup(index: number, groups: readonly (Group | undefined)[]): Width {
  const target = groups[index];
  return target === undefined ? ANY_WIDTH : widthOf(target, groups.with(index, undefined));
}

function widthOfAny(branches: readonly Node[], groups: readonly (Group | undefined)[]): Width {
  const bounds = { min: Infinity, max: 0 };
  for (const branch of branches) {
    const { min, max } = widthOf(branch, groups);
    bounds.min = Math.min(bounds.min, min);
    bounds.max = Math.max(bounds.max, max);
  }
  return bounds;
}

/** The set that `node` stands for, if it always matches exactly one character. */
export function singleChar(node: Node): CharSet | undefined {
  if (node.type === "char") return charRange(node.code);
  return node.type === "set" ? node.set : undefined;
}

/** At least every character that a non-empty match of `node` can start with. */
export function firstChars(node: Node): CharSet {
  switch (node.type) {
    case "char":
      return charRange(node.code);
    case "set":
      return node.set;
    case "sequence": {
      let first = NO_CHARS;
      for (const item of node.items) {
        first = union(first, firstChars(item));
        if (widthOf(item).min > 0) break;
      }
      return first;
    }
    case "look":
      return NO_CHARS;
    case "grapheme":
    case "backreference":
    case "call":
      return ALL_CHARS;
    case "code":
      return node.role === "pattern" ? ALL_CHARS : NO_CHARS;
    default:
      return children(node).map(firstChars).reduce(union, NO_CHARS);
  }
}

/** Whether every match of `node` starts at the anchor `kind`. */
export function startsWithAnchor(node: Node, kind: "start" | "lineStart" | "pos"): boolean {
  switch (node.type) {
    case "anchor":
      return node.kind === kind;
    case "sequence":
      for (const item of node.items) {
        if (startsWithAnchor(item, kind)) return true;
        if (item.type !== "anchor" && item.type !== "look") break;
      }
      return false;
    case "alternation":
      return node.branches.every((branch) => startsWithAnchor(branch, kind));
    case "group":
    case "atomic":
      return startsWithAnchor(node.body, kind);
    default:
      return false;
  }
}

export function isPosAnchor(node: Node): boolean {
  return node.type === "anchor" && node.kind === "pos";
}

/** How many characters a match consumes before its `\G`: Infinity if that varies. */
export function distanceToPos(node: Node): number {
  if (node.type !== "sequence") {
    const inner = children(node).filter((child) => someNode(child, isPosAnchor));
    return inner.reduce((most, child) => Math.max(most, distanceToPos(child)), 0);
  }
  let distance = 0;
  for (const item of node.items) {
    if (someNode(item, isPosAnchor)) return distance + distanceToPos(item);
    const { min, max } = widthOf(item);
    distance += min === max ? min : Infinity;
  }
  return 0;
}

/** The items of `node` in order, looking through groups. */
export function flatten(node: Node): Node[] {
  if (node.type === "sequence") return node.items.flatMap(flatten);
  return node.type === "group" || node.type === "atomic" ? flatten(node.body) : [node];
}

/** The string that `node` spells, if it is nothing but characters. */
export function literalText(node: Node): string | undefined {
  let text = "";
  for (const item of node.type === "sequence" ? node.items : [node]) {
    if (item.type !== "char") return undefined;
    text += String.fromCodePoint(item.code);
  }
  return text;
}

/** A run of literal characters that every match holds. */
export interface Literal {
  text: string;
  /** Whether nothing is consumed before it. */
  leads: boolean;
}

export function requiredLiterals(root: Node): Literal[] {
  const literals: Literal[] = [];
  let current: Literal | undefined;
  let leads = true;
  for (const item of flatten(root)) {
    if (someNode(item, isAccept)) break;
    if (item.type === "char") {
      if (current === undefined) literals.push((current = { text: "", leads }));
      current.text += String.fromCodePoint(item.code);
    } else if (item.type !== "code" || item.role !== "statement") {
      current = undefined;
    }
    leads &&= widthOf(item).max === 0;
  }
  return literals;
}

/** The characters below 256 that a match can start with, unless it may be empty. */
export function startTable(node: Node): Uint8Array | undefined {
  return widthOf(node).min === 0 || someNode(node, isAccept)
    ? undefined
    : latin1Table(firstChars(node));
}

/** Whether a failure at the start of a line rules out the rest of it, as it does after `.*`. */
export function startsWithDotStar(root: Node, wide: boolean): boolean {
  let first = root;
  while (first.type === "group" || (first.type === "sequence" && first.items.length > 0)) {
    first = first.type === "group" ? first.body : first.items[0];
  }
  if (first.type !== "repeat" || first.max !== Infinity || first.body.type !== "set") return false;
  const missing = difference(wide ? ALL_CHARS : LATIN1_CHARS, first.body.set);
  return isEmpty(difference(missing, charRange(0x0a))) && !someNode(root, dependsOnHistory);
}

/** Whether what `node` does depends on more than the position at which it is tried. */
export function dependsOnHistory(node: Node): boolean {
  return ["backreference", "conditional", "code", "verb", "scriptRun"].includes(node.type);
}

/**
 * A group keeps its value from an earlier pass of an outer loop, with one exception: perl unsets
 * a directly quantified group of fixed width that matches zero times, such as `(b)?`.
 */
export function groupUnsetBy(repeat: Repeat): Group | undefined {
  const { body } = repeat;
  if (body.type !== "group" || hasGroup(body.body)) return undefined;
  const { min, max } = widthOf(body);
  return min === max && min > 0 ? body : undefined;
}
