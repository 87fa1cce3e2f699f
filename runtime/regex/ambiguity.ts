/**
 * Finds the loops that can match one text in many ways, such as `(\w+\s?)+`. Perl remembers where
 * such a loop has failed and a RegExp does not, so there a failing match would take for ever.
 */
import { type CharSet, NO_CHARS, overlaps, union } from "../unicode/charset.ts";
import { firstChars, flatten, singleChar, widthOf } from "./analysis.ts";
import { type Node, type Repeat, alternation } from "./tree.ts";

/** Whether the characters that two branches start with tell them apart. */
function differInPrefix(left: Node, right: Node): boolean {
  const [leftItems, rightItems] = [flatten(left), flatten(right)];
  for (let index = 0; index < Math.min(leftItems.length, rightItems.length); index++) {
    const [leftSet, rightSet] = [singleChar(leftItems[index]), singleChar(rightItems[index])];
    if (leftSet === undefined || rightSet === undefined) return false;
    if (!overlaps(leftSet, rightSet)) return true;
  }
  return false;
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
              overlaps(firsts[before], firsts[index]) && !differInPrefix(other, branch),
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
