// `++` and `--`.
import type * as J from "estree";
import { isPlainScalar, type PlainScalar } from "../analyze/facts.ts";
import { mayBeObject, mayBeString, Type } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { plainTarget, store } from "./assignment.ts";
import * as b from "./builders.ts";
import { setPlain } from "./declarations.ts";
import { onElement } from "./elements.ts";
import { scalar } from "./expressions.ts";
import type { Lowerer } from "./lowerer.ts";
import { target as targetCell } from "./lvalues.ts";
import { assignable } from "./variables.ts";

export function stepFunction(cx: Lowerer, node: P.Update): J.Identifier {
  return cx.runtime(node.operator === "++" ? "increment" : "decrement");
}

function updatePlain(
  cx: Lowerer,
  node: P.Update,
  target: PlainScalar,
  givesOld: boolean,
): J.Expression {
  if (cx.factsOf(target.variable).isCounter && !cx.hasHint(HINT.integer))
    return b.update(node.operator, assignable(cx, target.variable, target), node.prefix);
  const type = cx.typeOf(target);
  const op =
    givesOld && node.operator === "++" && mayBeString(type) ? [cx.runtime("POSTINCREMENT")] : [];
  const step = setPlain(cx, target, b.call(stepFunction(cx, node), [scalar(cx, target), ...op]));
  if (!givesOld) return step;
  const old = cx.temporary("old");
  // `undef++` gives 0, but `undef--` gives undef.
  const mayGiveZero = node.operator === "++" && (type & Type.undef) !== 0;
  // An overloaded object must count as shared, or it would be changed in place.
  const saved = mayBeObject(type) ? cx.call("keep", scalar(cx, target)) : scalar(cx, target);
  return b.sequence([
    b.assign(old, saved),
    step,
    mayGiveZero ? b.logical("??", old, b.literal(0)) : old,
  ]);
}

export function update(cx: Lowerer, node: P.Update, isUsed: boolean): J.Expression {
  const target = plainTarget(cx, node.operand);
  const givesOld = isUsed && !node.prefix;
  if (isPlainScalar(target, cx.facts)) return updatePlain(cx, node, target, givesOld);
  if (givesOld)
    return cx.call(
      node.operator === "++" ? "postIncrement" : "postDecrement",
      targetCell(cx, target),
    );
  if (target.type === "Element") return onElement(cx, target, "update", stepFunction(cx, node));
  if (target.type !== "Lexical")
    return b.method(targetCell(cx, target), "update", stepFunction(cx, node));
  const stored = store(cx, target, b.call(stepFunction(cx, node), [scalar(cx, target)]));
  // The result is the variable itself, which is read again if it is tied.
  return isUsed ? b.sequence([stored, scalar(cx, target)]) : stored;
}
