// Arithmetic whose 64-bit intermediate is cut down at once: see runtime/ops/fused.ts.
import type * as J from "estree";
import { hasEffects } from "../analyze/effects.ts";
import { unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import * as b from "./builders.ts";
import { scalar } from "./expressions.ts";
import type { Lowerer } from "./lowerer.ts";
import { nameOperands } from "./operands.ts";
import { isNumified } from "./operators.ts";

function asBinary(written: P.Expression, operator: string): P.Binary | undefined {
  const node = unwrap(written);
  return node.type === "Binary" && node.operator === operator ? node : undefined;
}

function isLiteralBelow(node: P.Expression, limit: number): boolean {
  return (
    node.type === "Number" && Number.isInteger(node.value) && node.value >= 0 && node.value < limit
  );
}

/** The operands of `A * B + C` or `A * B`, unless a small factor makes a large product unlikely. */
function productOperands(cx: Lowerer, node: P.Expression): J.Expression[] | undefined {
  const sum = asBinary(node, "+");
  const product = asBinary(sum?.left ?? node, "*");
  if (product === undefined) return undefined;
  const factors = [product.left, product.right];
  if (factors.some((factor) => isLiteralBelow(factor, 2 ** 17))) return undefined;
  nameOperands(cx, "multiplication (*)", factors);
  if (sum !== undefined) nameOperands(cx, "addition (+)", [sum.left, sum.right]);
  const addend = (): J.Expression =>
    sum ? scalar(cx, sum.right) : { type: "Literal", value: null };
  return [...factors.map((factor) => scalar(cx, factor)), addend()];
}

function isShiftLeft(node: P.Expression): boolean {
  const combination = asBinary(node, "|") ?? asBinary(node, "^");
  return combination === undefined
    ? asBinary(node, "<<") !== undefined
    : isShiftLeft(combination.left) || isShiftLeft(combination.right);
}

/** An expression of which only the low 32 bits will be used. */
function lowBits(cx: Lowerer, written: P.Expression): J.Expression {
  if (!isShiftLeft(written)) return scalar(cx, written);
  const { operator, left, right } = unwrap(written) as P.Binary;
  if (operator === "<<") {
    nameOperands(cx, "left bitshift (<<)", [left, right]);
    return cx.call("shiftLeft32", scalar(cx, left), scalar(cx, right));
  }
  nameOperands(cx, operator === "|" ? "bitwise or (|)" : "bitwise xor (^)", [left, right]);
  return cx.call(operator === "|" ? "bitOr" : "bitXor", lowBits(cx, left), lowBits(cx, right));
}

function masked(cx: Lowerer, { left, right }: P.Binary): J.Expression | undefined {
  const inner = unwrap(left);
  // Under the `bitwise` feature, strings are numbers to `~`.
  if (inner.type === "Unary" && inner.operator === "~" && !cx.pragmas.features.has("bitwise")) {
    nameOperands(cx, "1's complement (~)", [inner.operand]);
    const isNumeric = isNumified(cx, inner) ? [b.literal(true)] : [];
    return cx.call("bitAndNot", scalar(cx, inner.operand), scalar(cx, right), ...isNumeric);
  }
  if (!isLiteralBelow(right, 2 ** 32)) return undefined;
  if (isShiftLeft(left)) return cx.call("bitAnd", lowBits(cx, left), scalar(cx, right));
  const operands = productOperands(cx, left);
  return operands && cx.call("productMasked", ...operands, scalar(cx, right));
}

/** Undefined where the expression is not of such a form. */
export function fused(cx: Lowerer, node: P.Binary): J.Expression | undefined {
  if (node.operator !== "%" && node.operator !== "&") return undefined;
  const isCompound = /^(?:Binary|Unary)$/.test(unwrap(node.left).type);
  if (!isCompound || cx.hasHint(HINT.integer) || hasEffects(node, cx.facts.lookUpSub))
    return undefined;
  if (node.operator === "&") return masked(cx, node);
  const operands = productOperands(cx, node.left);
  return operands && cx.call("productModulo", ...operands, scalar(cx, node.right));
}
