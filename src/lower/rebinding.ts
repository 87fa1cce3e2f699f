// Assigning to a reference, which makes its operand an alias: `\$x = \$y`.
import type * as J from "estree";
import { flatten, isAggregate, isUndef, sigilOf, unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import { store } from "./assignment.ts";
import * as b from "./builders.ts";
import { condition } from "./conditions.ts";
import { container } from "./containers.ts";
import { declareAhead } from "./declarations.ts";
import { subscript } from "./elements.ts";
import { scalar } from "./expressions.ts";
import { list, listOf } from "./lists.ts";
import type { Lowerer } from "./lowerer.ts";
import { localized } from "./lvalues.ts";
import { assignable, glob } from "./variables.ts";

const SETTERS = { $: "setScalar", "@": "setArray", "%": "setHash", "&": "setCode" };

/** Makes `operand` an alias for what `reference` refers to. */
export function rebind(cx: Lowerer, written: P.Expression, reference: J.Expression): J.Expression {
  const operand = unwrap(written);
  const referent = (sigil: string): J.Expression =>
    cx.call("aliasedReferent", reference, b.literal(sigil));
  switch (operand.type) {
    case "Declaration":
      return rebind(cx, declareAhead(cx, operand), reference);
    case "Local":
      return b.sequence([
        localized(cx, operand.target, false),
        rebind(cx, operand.target, reference),
      ]);
    case "Conditional":
      return b.conditional(
        condition(cx, operand.test),
        rebind(cx, operand.consequent, reference),
        rebind(cx, operand.alternate, reference),
      );
    case "Lexical": {
      const { variable } = operand;
      const name = assignable(cx, variable, operand);
      return b.assign(name, cx.call("ownedForGood", referent(variable.sigil)));
    }
    case "Global":
      return b.method(
        glob(cx, operand.name, operand.start),
        SETTERS[operand.sigil],
        referent(operand.sigil),
      );
    case "Element":
      return b.method(
        container(cx, operand.container, true),
        "alias",
        subscript(cx, operand),
        referent("$"),
      );
    default:
      return cx.fail("Experimental aliasing via reference not enabled for this target");
  }
}

/** Binds one target of a list, taking what it needs from the front of `queue`. */
function rebindItem(cx: Lowerer, item: P.Expression, queue: J.Expression): J.Expression[] {
  const next = b.method(queue, "shift");
  switch (item.type) {
    case "Declaration":
      return flatten([declareAhead(cx, item)]).flatMap((inner) => rebindItem(cx, inner, queue));
    case "Conditional": {
      const branch = (node: P.Expression): J.Expression =>
        b.sequence(flatten([node]).flatMap((inner) => rebindItem(cx, inner, queue)));
      return [
        b.conditional(condition(cx, item.test), branch(item.consequent), branch(item.alternate)),
      ];
    }
    case "Reference":
      break;
    default:
      if (isUndef(item)) return [next];
      return [
        isAggregate(item)
          ? b.method(container(cx, item, true), "assign", b.method(queue, "splice", b.literal(0)))
          : store(cx, item, next),
      ];
  }
  const operand =
    item.operand.type === "Declaration" ? declareAhead(cx, item.operand) : item.operand;
  const slice = operand.type === "Local" ? operand.target : operand;
  if (slice.type === "Slice") {
    const aliasing = cx.call(
      "aliasSlice",
      list(cx, slice.keys),
      container(cx, slice.container, true),
      queue,
    );
    return operand === slice ? [aliasing] : [localized(cx, slice, false), aliasing];
  }
  if (operand.type !== "List") return [rebind(cx, operand, next)];
  if (operand.items.length === 1 && sigilOf(operand.items[0]) === "@")
    return [cx.call("aliasElements", container(cx, operand.items[0], true), queue)];
  return operand.items.flatMap((inner) => rebindItem(cx, { ...item, operand: inner }, queue));
}

export function rebinding(cx: Lowerer, node: P.Assign): J.Expression {
  const value = cx.temporary();
  if (!node.list) {
    const evaluated = b.assign(value, b.array([scalar(cx, node.value)]));
    const result = cx.temporary();
    return b.sequence([
      evaluated,
      b.assign(result, b.index(value, b.literal(0))),
      ...rebindItem(cx, unwrap(node.target), value),
      result,
    ]);
  }
  const count = cx.temporary();
  const evaluated = [
    b.assign(value, cx.call("keepAll", listOf(cx, node.value))),
    b.assign(count, b.member(value, "length")),
  ];
  return b.sequence([
    ...evaluated,
    ...flatten([node.target]).flatMap((item) => rebindItem(cx, item, value)),
    count,
  ]);
}
