// Truth: expressions in boolean context, the logical operators and the flip-flop.
import type * as J from "estree";
import { isLiteral, sigilOf, unwrap } from "../analyze/shapes.ts";
import { isComparison } from "../operations/operators.ts";
import { Type } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { currentFrame } from "./blocks.ts";
import * as b from "./builders.ts";
import { container, readable } from "./containers.ts";
import { scalar } from "./expressions.ts";
import type { Lowerer } from "./lowerer.ts";
import { operand } from "./operands.ts";
import { binary } from "./operators.ts";

/** Whether the expression's value, lowered as a condition, needs no `truthy`. */
function hasPlainTruth(cx: Lowerer, written: P.Expression): boolean {
  const node = unwrap(written);
  switch (node.type) {
    case "Binary":
      if (isComparison(node.operator)) return true;
      break;
    case "ChainedComparison":
    case "MapGrep":
    case "Substitute":
      return node.type !== "Substitute" || !node.flags.includes("r");
    case "Assign":
      return node.list;
    case "Logical":
      return (
        node.operator !== "//" && hasPlainTruth(cx, node.left) && hasPlainTruth(cx, node.right)
      );
  }
  return cx.typeOf(node) === Type.boolean;
}

/** A JavaScript expression that is truthy when the Perl one is true. */
export function condition(cx: Lowerer, written: P.Expression): J.Expression {
  const node = unwrap(written);
  if (node.type === "Unary" && node.operator === "!")
    return b.from(node, b.negate(condition(cx, node.operand)));
  if (node.type === "Logical" && node.operator !== "//")
    return b.from(
      node,
      b.logical(node.operator, condition(cx, node.left), condition(cx, node.right)),
    );
  if (node.type === "Binary" && isComparison(node.operator))
    return b.from(node, binary(cx, node, true));
  if (node.type === "Conditional")
    return b.from(
      node,
      b.conditional(
        condition(cx, node.test),
        condition(cx, node.consequent),
        condition(cx, node.alternate),
      ),
    );
  if (node.type === "Builtin" && node.name === "wantarray" && currentFrame(cx).context === "caller")
    return b.from(node, cx.wantsList());
  if (node.type === "Builtin" && node.name === "keys" && sigilOf(unwrap(node.args[0])) === "%")
    return b.from(node, cx.call("hasKeys", container(cx, node.args[0], true)));
  if (node.type === "Number") return b.literal(node.value !== 0);
  if (sigilOf(node) === "@")
    return b.from(node, b.binary(">", b.member(readable(cx, node, false), "length"), b.literal(0)));
  return hasPlainTruth(cx, node)
    ? scalar(cx, node)
    : b.from(node, cx.call("truthy", operand(cx, node)));
}

/** Whether a logical operator with this left value goes on to its right side. */
export function goesOn(cx: Lowerer, operator: P.LogicalOperator, left: J.Expression): J.Expression {
  if (operator === "//") return b.binary("===", left, b.undef());
  return operator === "&&" ? cx.call("truthy", left) : b.not(cx.call("truthy", left));
}

/** Tests `left`, then gives `kept` or goes on to `right`. */
export function logical(
  cx: Lowerer,
  operator: P.LogicalOperator,
  left: J.Expression,
  kept: J.Expression,
  right: J.Expression,
): J.Expression {
  const test = goesOn(cx, operator, left);
  return operator === "&&"
    ? b.conditional(test, right, kept)
    : b.conditional(b.negate(test), kept, right);
}

export function logicalValue(
  cx: Lowerer,
  node: P.Logical,
  lowerRight: (node: P.Expression) => J.Expression,
): J.Expression {
  if (node.operator === "//") return b.logical("??", scalar(cx, node.left), lowerRight(node.right));
  if (hasPlainTruth(cx, node.left))
    return b.logical(node.operator, condition(cx, node.left), lowerRight(node.right));
  const [first, again] = cx.share(scalar(cx, node.left));
  return logical(cx, node.operator, first, again, lowerRight(node.right));
}

/** A constant operand of a flip-flop is compared with `$.`. */
function flipFlopTest(cx: Lowerer, written: P.Expression, op: string): J.Expression {
  const node = unwrap(written);
  if (!isLiteral(node)) return condition(cx, node);
  cx.regions.nameOperand(cx.pragmas, cx.line, op, 1, "$.");
  return cx.call("isInputLine", scalar(cx, node), b.literal(op));
}

function flipFlopState(cx: Lowerer, node: P.RangeOperator): J.Identifier {
  const ofClosure = cx.flipFlops.get(cx.fn.facts);
  if (ofClosure === undefined)
    return cx.hoist(node, "flipFlop", node.start, () => cx.call("cellOf"));
  const name = cx.names.topLevel("flipFlop");
  ofClosure.push(name);
  return name;
}

/** `..` in scalar context. Its state is the number of times it has been true in this run. */
export function flipFlop(cx: Lowerer, node: P.RangeOperator): J.Expression {
  const count = flipFlopState(cx, node);
  const isOn = b.method(count, "get");
  const start = flipFlopTest(cx, node.left, "range (or flip)");
  // With three dots, the end is not tested on the pass that starts the run.
  const stop = flipFlopTest(cx, node.right, "range (or flop)");
  const end = node.operator === ".." ? stop : b.logical("&&", isOn, stop);
  return b.conditional(
    b.logical("||", isOn, start),
    cx.call("advanceFlipFlop", count, end),
    b.literal(""),
  );
}
