// Whether the block of a `foreach`, `map` or `grep` could change its items by another name. If it
// cannot, it may be given their values instead of aliases.
import type * as P from "../parse/ast.ts";
import { changedBy, changes, contains, hasCall, isSameVariable } from "./effects.ts";
import { flatten, isArguments, isScalar, isTemporary, sigilOf, unwrap } from "./shapes.ts";
import type { Walker } from "./walker.ts";

/** `$hash{a}`, `$hash{a}{b}` and so on. */
function isInNamedHash(node: P.Expression): boolean {
  if (node.type !== "Element" || node.kind !== "hash") return false;
  return node.container.type !== "Deref" || isInNamedHash(unwrap(node.container.operand));
}

/** A `push` that cannot vivify the loop's variable on its way to the array. */
function isPushOntoOther(node: P.Node): boolean {
  if (node.type !== "Builtin" || node.name !== "push") return false;
  const [array] = node.args;
  return array.type !== "Deref" || isInNamedHash(unwrap(array.operand));
}

/** Whether the body of a loop could change an item of its list while the loop variable is on it. */
export function mayChangeItems(walker: Walker, node: P.Foreach): boolean {
  const items = flatten(node.items);
  if (items.every(isTemporary)) return false;
  const areArrays = items.every((item) => sigilOf(item) === "@" && !isArguments(item));
  const isHarmless = (target: P.Expression): boolean => {
    const variable = target.type === "Element" ? target.container : target;
    // An element of a hash is none of an array's.
    if (areArrays && isInNamedHash(target)) return true;
    if (variable.type === "Lexical" && sigilOf(target) === "$") {
      // The variable of another loop stands for that loop's items.
      const aliased = flatten(walker.loopVariables.get(variable.variable)?.items.items ?? []);
      if (!aliased.every((item) => isTemporary(item) || isHarmless(item))) return false;
      return items.every((item) => !isScalar(item) || !isSameVariable(item, variable));
    }
    // Distinct `my` arrays and hashes share no elements.
    return (
      variable.type === "Lexical" &&
      items.every((item) => item.type === "Lexical" && !isSameVariable(item, variable))
    );
  };
  // Growing an array at its end moves no element, and a loop over one array sees the new ones.
  const isHarmful = (inner: P.Node): boolean =>
    !(items.length === 1 && areArrays && isPushOntoOther(inner)) &&
    changedBy(inner).some((target) => !isHarmless(unwrap(target)));
  return [node.body, node.continue].some(
    (block) =>
      block !== undefined && (hasCall(block, walker.facts.lookUpSub) || contains(block, isHarmful)),
  );
}

/** The array or hash whose elements an expression names, or else the expression itself. */
function holderOf(node: P.Expression): P.Expression {
  if (node.type === "Element" || node.type === "Slice") return node.container;
  return node.type === "Builtin" && node.name === "values" ? unwrap(node.args[0]) : node;
}

/** Whether a write to `target` may be one to something in `item`. */
function mayOverlap(target: P.Expression, item: P.Expression): boolean {
  if (isTemporary(item)) return false;
  if (sigilOf(target) === "$") return isSameVariable(target, item);
  if (target.type !== "Element" && target.type !== "Slice") return false;
  const [written, read] = [target.container, holderOf(item)];
  if (sigilOf(written) !== sigilOf(read)) return false;
  return written.type === "Deref" || read.type === "Deref" || isSameVariable(written, read);
}

/** The list of a `map` or `grep` is made first, so only a write to an item itself matters. */
export function mayChangeMapped({ args, body }: P.MapGrep): boolean {
  const items = flatten(args);
  return changes(body, (target) => items.some((item) => mayOverlap(unwrap(target), item)));
}
