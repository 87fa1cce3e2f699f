/**
 * Finds the loops that can match one text in many ways, such as `(\w+\s?)+`. Perl remembers where
 * such a loop has failed and a RegExp does not, so there a failing match would take for ever.
 */
import { type CharSet, NO_CHARS, overlaps, union } from "../unicode/charset.ts";
import { firstChars, flatten, singleChar, widthOf } from "./analysis.ts";
import { type Node, type Repeat, alternation } from "./tree.ts";

/** Whether the characters that two branches start with tell them apart. */
function differInPrefix(left: readonly Node[], right: readonly Node[]): boolean {
  if (left.length === 0 || right.length === 0) return false;
  const [first] = left;
  if (isOptional(first))
    return differInPrefix(left.slice(1), right) && differInPrefix(left.with(0, first.body), right);
  if (isOptional(right[0])) return differInPrefix(right, left);
  const [leftSet, rightSet] = [singleChar(first), singleChar(right[0])];
  if (leftSet === undefined || rightSet === undefined) return false;
  return !overlaps(leftSet, rightSet) || differInPrefix(left.slice(1), right.slice(1));
}

function isOptional(node: Node): node is Repeat {
  return node.type === "repeat" && node.min === 0 && node.max === 1;
}

/** Each optional item doubles the work of comparing, so only the start of a branch is looked at. */
function prefixOf(branch: Node): Node[] {
  const items = flatten(branch);
  return items.filter(isOptional).length > 2 ? items.slice(0, 3) : items.slice(0, 64);
}

function firstBefore(node: Node, follow: CharSet): CharSet {
  return union(firstChars(node), widthOf(node).min === 0 ? follow : NO_CHARS);
}

/** Whether some choice in `node` is not settled by the next character, given what may `follow`. */
function hasOpenChoice(node: Node, follow: CharSet): boolean {
  switch (node.type) {
    case "sequence":
      for (const item of node.items.toReversed()) {
        if (hasOpenChoice(item, follow)) return true;
        follow = firstBefore(item, follow);
      }
      return false;
    case "alternation": {
      const { branches } = node;
      const firsts = branches.map((branch) => firstBefore(branch, follow));
      const clashes = (branch: Node, index: number): boolean =>
        branches
          .slice(0, index)
          .some(
            (other, before) =>
              overlaps(firsts[before], firsts[index]) &&
              !differInPrefix(prefixOf(other), prefixOf(branch)),
          );
      return branches.some(
        (branch, index) => hasOpenChoice(branch, follow) || clashes(branch, index),
      );
    }
    case "group":
      return hasOpenChoice(node.body, follow);
    case "repeat": {
      const first = firstChars(node.body);
      if (node.min < node.max && overlaps(first, follow)) return true;
      return hasOpenChoice(node.body, node.max > 1 ? union(first, follow) : follow);
    }
    default:
      return false;
  }
}

/** Whether repeating `body` might match one text in more than one way. */
export function isAmbiguous(body: Node): boolean {
  return hasOpenChoice(body, firstChars(body));
}

/** Turns the common `(?:[^"\\]+|\\.)*` into `(?:[^"\\]|\\.)*`, which finds the same matches. */
export function withoutInnerRepeat(loop: Repeat): Repeat {
  if (loop.lazy || loop.min > 1 || loop.max !== Infinity || loop.body.type !== "alternation")
    return loop;
  const { branches } = loop.body;
  const simplified = branches.map((branch, index) => {
    if (branch.type !== "repeat" || branch.lazy || branch.min !== 1 || branch.max !== Infinity)
      return branch;
    const set = singleChar(branch.body);
    if (set === undefined) return branch;
    // An earlier branch must not get a turn in the middle of the run.
    const mayIntrude = (first: CharSet): boolean =>
      overlaps(first, set) ||
      first.source !== undefined ||
      (set.source !== undefined && first.ranges.at(-1)! > 0x100);
    return branches.slice(0, index).map(firstChars).some(mayIntrude) ? branch : branch.body;
  });
  return { ...loop, body: alternation(simplified) };
}
