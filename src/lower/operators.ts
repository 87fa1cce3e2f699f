// Unary and binary operators, and interpolation.
import type * as J from "estree";
import {
  concatenatedOperands,
  flatten,
  isListRepeat,
  isScalar,
  sigilOf,
  unwrap,
} from "../analyze/shapes.ts";
import { isSmallInteger } from "../analyze/types.ts";
import { CONCATENATION, isComparison, OPERATORS, readsAsNumber } from "../operations/operators.ts";
import type { RuntimeFunction } from "../operations/runtime.ts";
import { mayBeObject, Type } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { listNode } from "../parse/nodes.ts";
import * as b from "./builders.ts";
import { inScalarContext } from "./builtins.ts";
import { condition } from "./conditions.ts";
import { scalar } from "./expressions.ts";
import { fused } from "./fused-arithmetic.ts";
import { slot } from "./lists.ts";
import type { Lowerer } from "./lowerer.ts";
import { nameOperands } from "./operand-names.ts";
import { laterEffects, number, operand, operands, scalars } from "./operands.ts";

type TableOperator = keyof typeof OPERATORS;

/** Perl's name for the operation under the pragmas in force. */
function describe(cx: Lowerer, operator: TableOperator): string {
  const { description } = OPERATORS[operator];
  return cx.hasHint(HINT.integer) && "+-*/%".includes(operator)
    ? `integer ${description}`
    : description;
}

/** The operator's function under the pragmas in force. */
function functionOf(cx: Lowerer, operator: TableOperator): RuntimeFunction {
  const { call, integer, numeric } = OPERATORS[operator];
  if (integer !== undefined && cx.hasHint(HINT.integer)) return integer;
  return numeric !== undefined && cx.pragmas.features.has("bitwise") ? numeric : call;
}

function takesCells(cx: Lowerer, operator: TableOperator): boolean {
  const { takesCells, reads } = OPERATORS[operator];
  return takesCells === true && (reads === "strings" || !cx.hasHint(HINT.integer));
}

export interface AssignmentOperator {
  name: RuntimeFunction;
  /** Whether it must be told that it is assigning. */
  takesFlag: boolean;
  takesCells: boolean;
  /** The value of the right side. */
  value(): J.Expression;
}

/** How to perform `OP=`. */
export function assignmentOperator(cx: Lowerer, node: P.Assign): AssignmentOperator {
  const operator = node.operator as TableOperator;
  nameOperands(cx, describe(cx, operator), [node.target, node.value]);
  const name = functionOf(cx, operator);
  const own = name === OPERATORS[operator].call ? OPERATORS[operator].assigning : undefined;
  return {
    name: own ?? name,
    takesFlag: own === undefined,
    takesCells: takesCells(cx, operator),
    value: () => (readsAsNumber(operator, 1) ? number(cx, node.value) : scalar(cx, node.value)),
  };
}

/** Whether the value is sure to be a JavaScript number that compares exactly with any other. */
function isSmallNumber(cx: Lowerer, written: P.Expression): boolean {
  const node = unwrap(written);
  return node.type === "Number"
    ? Math.abs(Number(node.value)) < 1e15
    : isSmallInteger(node, cx.facts);
}

const NATIVE_COMPARISONS: Partial<Record<P.BinaryOperator, J.BinaryOperator>> = {
  "<": "<",
  ">": ">",
  "<=": "<=",
  ">=": ">=",
  "==": "===",
  "!=": "!==",
};

/** The operator of JavaScript that means the same for these operands. */
function nativeOperator(cx: Lowerer, node: P.Binary): J.BinaryOperator | undefined {
  const { operator, left, right } = node;
  if (isSmallInteger(node, cx.facts)) return operator as "+" | "-";
  if (!cx.optimizes("native-numbers") || cx.hasHint(HINT.integer)) return undefined;
  const isExact =
    (isSmallNumber(cx, left) && cx.typeOf(right) === Type.number) ||
    (isSmallNumber(cx, right) && cx.typeOf(left) === Type.number);
  return isExact ? NATIVE_COMPARISONS[operator] : undefined;
}

function apply(
  cx: Lowerer,
  operator: TableOperator,
  given: J.Expression[],
): J.SimpleCallExpression {
  const { reads, integer } = OPERATORS[operator];
  const truncates = cx.hasHint(HINT.integer) && reads === "numbers" && integer === undefined;
  return cx.callWith(
    functionOf(cx, operator),
    truncates ? given.map((each) => cx.call("toInteger", each)) : given,
  );
}

/** `isTested` says that only the truth of the result matters. */
export function binary(cx: Lowerer, node: P.Binary, isTested: boolean = false): J.Expression {
  const { operator, right } = node;
  // Where `(f(), g()) x 2` repeats a string, each item has scalar context, and none has void.
  const left = isListRepeat(node)
    ? listNode(flatten([node.left]).map(inScalarContext), true, node.left)
    : node.left;
  if (operator === ".") return concatenation(cx, concatenatedOperands(node));
  if (operator === "xor")
    return b.binary("!==", b.unary("!", condition(cx, left)), b.unary("!", condition(cx, right)));
  nameOperands(cx, describe(cx, operator), [left, right]);
  const combined = fused(cx, node);
  if (combined !== undefined) return combined;
  const native = nativeOperator(cx, node);
  if (native !== undefined) return b.binary(native, scalar(cx, left), scalar(cx, right));
  const isNumber = (index: number): boolean => readsAsNumber(operator, index as 0 | 1);
  const lowerAll = takesCells(cx, operator) ? operands : scalars;
  const call = apply(cx, operator, lowerAll(cx, [left, right], isNumber));
  if (isComparison(operator) && !isTested && cx.typeOf(node) !== Type.boolean)
    call.arguments.push(cx.runtime("AS_VALUE"));
  return call;
}

/** An operator whose result is not used. Its overload is called in void context, with aliases. */
export function binaryInVoid(cx: Lowerer, node: P.Binary): J.Expression {
  const { operator, left, right } = node;
  if (operator === "xor" || operator === "." || !takesCells(cx, operator)) return scalar(cx, node);
  if (!mayBeObject(cx.typeOf(node))) return scalar(cx, node);
  nameOperands(cx, describe(cx, operator), [left, right]);
  const alias = (side: P.Expression): J.Expression =>
    isScalar(side) ? slot(cx, side, "arguments") : scalar(cx, side);
  const operate = cx.runtime(functionOf(cx, operator));
  return cx.call("operateInVoid", b.literal(operator), operate, alias(left), alias(right));
}

/** `$a < $b < $c` evaluates `$b` once. */
export function chainedComparison(cx: Lowerer, node: P.ChainedComparison): J.Expression {
  const { operators } = node;
  const later = laterEffects(cx, node.operands);
  const lowerAt = (index: number): J.Expression => {
    const operator = operators[Math.max(index - 1, 0)];
    return cx.hasHint(HINT.integer)
      ? scalar(cx, node.operands[index])
      : operand(cx, node.operands[index], later[index], readsAsNumber(operator, 0));
  };
  let left = lowerAt(0);
  const tests = operators.map((operator, index): J.Expression => {
    nameOperands(cx, OPERATORS[operator].description, node.operands.slice(index, index + 2));
    const [first, again] = cx.share(lowerAt(index + 1));
    const test = apply(cx, operator, [left, first]);
    left = again;
    return test;
  });
  return tests.reduce((all, test) => b.logical("&&", all, test));
}

export function concatenation(cx: Lowerer, parts: readonly P.Expression[]): J.Expression {
  if (parts.length === 0) return b.literal("");
  nameOperands(cx, parts.length === 1 ? "string" : CONCATENATION, parts);
  if (parts.length === 1) {
    const value = scalar(cx, parts[0]);
    return cx.typeOf(parts[0]) === Type.string ? value : cx.call("toStringValue", value);
  }
  const given = operands(cx, parts);
  return parts.length === 2
    ? cx.call("concat", given[0], given[1])
    : cx.call("interpolate", b.array(given));
}

export function unary(cx: Lowerer, node: P.Unary): J.Expression {
  const { operator, operand: inner } = node;
  const isInteger = cx.hasHint(HINT.integer);
  switch (operator) {
    case "!": {
      const tested = unwrap(inner);
      const mayOverload =
        mayBeObject(cx.typeOf(tested)) &&
        sigilOf(tested) !== "%" &&
        !(tested.type === "Binary" && isComparison(tested.operator));
      return mayOverload ? cx.call("not", scalar(cx, inner)) : b.not(condition(cx, inner));
    }
    case "-":
      nameOperands(cx, "negation (-)", [inner]);
      return cx.call(isInteger ? "intNegate" : "negate", number(cx, inner));
    case "~": {
      nameOperands(cx, "1's complement (~)", [inner]);
      const name = cx.pragmas.features.has("bitwise") ? "numBitNot" : "bitNot";
      return cx.call(isInteger ? "intBitNot" : name, scalar(cx, inner));
    }
    case "~.":
      return cx.call("strBitNot", scalar(cx, inner));
  }
}
