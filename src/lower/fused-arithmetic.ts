// Arithmetic whose 64-bit intermediate is cut down at once: see runtime/ops/fused.ts.
import type * as J from "estree";
import { effectsOfOperand } from "../analyze/effects.ts";
import { unwrap } from "../analyze/shapes.ts";
import { Effect, type Effects, NOTICEABLE } from "../operations/effects.ts";
import { OPERATORS } from "../operations/operators.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { scalar } from "./expressions.ts";
import type { Lowerer } from "./lowerer.ts";
import { nameOperands } from "./operand-names.ts";
import { operand, operands } from "./operands.ts";

function asBinary(written: P.Expression, operator: string): P.Binary | undefined {
  const node = unwrap(written);
  return node.type === "Binary" && node.operator === operator ? node : undefined;
}

function isLiteralBelow(node: P.Expression, limit: number): boolean {
  return (
    node.type === "Number" && Number.isInteger(node.value) && node.value >= 0 && node.value < limit
  );
}

/** Whether evaluating an operand before the operators to its left, not after them, comes to the same. */
function isInert(cx: Lowerer, node: P.Expression): boolean {
  return (effectsOfOperand(node, cx.facts) & (NOTICEABLE | Effect.assigns)) === 0;
}

type Product = [left: J.Expression, right: J.Expression, addend: J.Expression];

/** The operands of `A * B + C` or `A * B`, unless a small factor makes a large product unlikely. */
function productOperands(cx: Lowerer, node: P.Expression): Product | undefined {
  const sum = asBinary(node, "+");
  const product = asBinary(sum?.left ?? node, "*");
  if (product === undefined || (sum !== undefined && !isInert(cx, sum.right))) return undefined;
  const factors = [product.left, product.right];
  if (factors.some((factor) => isLiteralBelow(factor, 2 ** 17))) return undefined;
  nameOperands(cx, "multiplication (*)", factors);
  if (sum !== undefined) nameOperands(cx, "addition (+)", [sum.left, sum.right]);
  const [left, right] = operands(cx, factors, () => true);
  return [left, right, sum ? numberOperand(cx, sum.right) : { type: "Literal", value: null }];
}

function numberOperand(cx: Lowerer, node: P.Expression): J.Expression {
  return operand(cx, node, Effect.none, true);
}

function isShiftLeft(node: P.Expression): boolean {
  const combination = asBinary(node, "|") ?? asBinary(node, "^");
  return combination === undefined
    ? asBinary(node, "<<") !== undefined
    : isShiftLeft(combination.left) || isShiftLeft(combination.right);
}

/** An expression of which only the low 32 bits will be used. */
function lowBits(cx: Lowerer, written: P.Expression, later: Effects): J.Expression {
  if (!isShiftLeft(written)) return operand(cx, written, later, true);
  const { operator, left, right } = unwrap(written) as P.Binary;
  nameOperands(cx, OPERATORS[operator as "<<"].description, [left, right]);
  if (operator === "<<") {
    const [value, count] = operands(cx, [left, right], () => true);
    return cx.call("shiftLeft32", value, count);
  }
  const first = lowBits(cx, left, effectsOfOperand(right, cx.facts));
  return cx.call(operator === "|" ? "bitOr" : "bitXor", first, lowBits(cx, right, Effect.none));
}

function masked(cx: Lowerer, { left, right }: P.Binary): J.Expression | undefined {
  const inner = unwrap(left);
  if (inner.type === "Unary" && inner.operator === "~") {
    nameOperands(cx, "1's complement (~)", [inner.operand]);
    return cx.call("bitAndNot", scalar(cx, inner.operand), numberOperand(cx, right));
  }
  if (!isLiteralBelow(right, 2 ** 32)) return undefined;
  if (isShiftLeft(left))
    return cx.call("bitAnd", lowBits(cx, left, Effect.none), scalar(cx, right));
  const product = productOperands(cx, left);
  return product && cx.call("productMasked", ...product, scalar(cx, right));
}

/** Undefined where the expression is not of such a form. */
export function fused(cx: Lowerer, node: P.Binary): J.Expression | undefined {
  if (node.operator !== "%" && node.operator !== "&") return undefined;
  const isCompound = /^(?:Binary|Unary)$/.test(unwrap(node.left).type);
  if (!isCompound || !cx.optimizes("fused-arithmetic") || !isInert(cx, node.right))
    return undefined;
  if (cx.hasHint(HINT.integer) || cx.pragmas.features.has("bitwise")) return undefined;
  if (node.operator === "&") return masked(cx, node);
  const product = productOperands(cx, node.left);
  return product && cx.call("productModulo", ...product, numberOperand(cx, node.right));
}
