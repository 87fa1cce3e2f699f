// `++` and `--`.
import type * as J from "estree";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { plainTarget, store } from "./assignment.ts";
import * as b from "./builders.ts";
import { onElement } from "./containers.ts";
import { scalar } from "./expressions.ts";
import type { Lowerer } from "./lowerer.ts";
import { target as targetCell } from "./lvalues.ts";
import { assignable, isPlainScalar } from "./variables.ts";

export function stepFunction(cx: Lowerer, node: P.Update): J.Identifier {
  if (node.operator === "--") return cx.names.runtime("decrement");
  const isNumified = cx.facts.numifiedOperations.has(node) && cx.typeOf(node.operand) !== "numeric";
  return cx.names.runtime(isNumified ? "incrementNumber" : "increment");
}

export function update(cx: Lowerer, node: P.Update, isUsed: boolean): J.Expression {
  const target = plainTarget(cx, node.operand);
  const givesOld = isUsed && !node.prefix;
  if (isPlainScalar(cx, target)) {
    const name = assignable(cx, target.variable, target);
    if (cx.factsOf(target.variable).isCounter && !cx.hasHint(HINT.integer))
      return b.update(node.operator, name, node.prefix);
    const step = b.assign(name, b.call(stepFunction(cx, node), [name]));
    if (!givesOld) return step;
    const old = cx.temporary();
    // `undef++` gives 0, but `undef--` gives undef.
    const result =
      node.operator === "++" && cx.typeOf(target) !== "numeric"
        ? b.logical("??", old, b.literal(0))
        : old;
    // An overloaded object must count as shared, or it would be changed in place.
    const saved = cx.typeOf(target) === "any" ? cx.call("keep", name) : name;
    return b.sequence([b.assign(old, saved), step, result]);
  }
  if (givesOld)
    return cx.call(
      node.operator === "++" ? "postIncrement" : "postDecrement",
      targetCell(cx, target),
      ...(cx.facts.numifiedOperations.has(node) ? [stepFunction(cx, node)] : []),
    );
  if (target.type === "Element") return onElement(cx, target, "update", stepFunction(cx, node));
  if (target.type === "Lexical")
    return store(cx, target, b.call(stepFunction(cx, node), [scalar(cx, target)]));
  return b.method(targetCell(cx, target), "update", stepFunction(cx, node));
}
