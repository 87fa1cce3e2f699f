// Unary and binary operators, and interpolation.
import type * as J from "estree";
import {
  concatenatedOperands,
  isRedirection,
  isScalar,
  sigilOf,
  unwrap,
} from "../analyze/shapes.ts";
import { isComparison, isExact, isSmallInteger } from "../analyze/types.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import * as b from "./builders.ts";
import { condition } from "./conditions.ts";
import { scalar } from "./expressions.ts";
import { fused } from "./fusion.ts";
import { slot } from "./lists.ts";
import type { Lowerer } from "./lowerer.ts";
import { nameOperands } from "./operands.ts";
import { scalars } from "./order.ts";

interface Operator {
  /** The runtime function, and perl's name for the operation. */
  name: string;
  op: string;
  /** The function for its assignment form. Without one, that passes `true` as a third argument. */
  assigning?: string;
  /** The function under `use integer`. */
  integer?: string;
}

export const CONCATENATION = "concatenation (.) or string";

const OPERATORS: Record<string, Operator> = {
  "+": { name: "add", op: "addition (+)", assigning: "addTo", integer: "intAdd" },
  "-": {
    name: "subtract",
    op: "subtraction (-)",
    assigning: "subtractFrom",
    integer: "intSubtract",
  },
  "*": {
    name: "multiply",
    op: "multiplication (*)",
    assigning: "multiplyBy",
    integer: "intMultiply",
  },
  "/": { name: "divide", op: "division (/)", assigning: "divideBy", integer: "intDivide" },
  "%": { name: "modulo", op: "modulus (%)", assigning: "moduloBy", integer: "intModulo" },
  "**": { name: "power", op: "exponentiation (**)", assigning: "powerBy", integer: "intPower" },
  ".": { name: "concat", op: CONCATENATION, assigning: "append" },
  x: { name: "repeat", op: "repeat (x)" },
  "<<": { name: "shiftLeft", op: "left bitshift (<<)", integer: "intShiftLeft" },
  ">>": { name: "shiftRight", op: "right bitshift (>>)", integer: "intShiftRight" },
  "&": { name: "bitAnd", op: "bitwise and (&)", integer: "intBitAnd" },
  "|": { name: "bitOr", op: "bitwise or (|)", integer: "intBitOr" },
  "^": { name: "bitXor", op: "bitwise xor (^)", integer: "intBitXor" },
  "&.": { name: "strBitAnd", op: "string bitwise and (&.)" },
  "|.": { name: "strBitOr", op: "string bitwise or (|.)" },
  "^.": { name: "strBitXor", op: "string bitwise xor (^.)" },
  "==": { name: "numEq", op: "numeric eq (==)" },
  "!=": { name: "numNe", op: "numeric ne (!=)" },
  "<": { name: "numLt", op: "numeric lt (<)" },
  ">": { name: "numGt", op: "numeric gt (>)" },
  "<=": { name: "numLe", op: "numeric le (<=)" },
  ">=": { name: "numGe", op: "numeric ge (>=)" },
  "<=>": { name: "numCmp", op: "numeric comparison (<=>)" },
  eq: { name: "strEq", op: "string eq" },
  ne: { name: "strNe", op: "string ne" },
  lt: { name: "strLt", op: "string lt" },
  gt: { name: "strGt", op: "string gt" },
  le: { name: "strLe", op: "string le" },
  ge: { name: "strGe", op: "string ge" },
  cmp: { name: "strCmp", op: "string comparison (cmp)" },
  "~~": { name: "smartmatch", op: "smart match" },
  isa: { name: "isa", op: "derived class test" },
};

/** The `bitwise` feature makes `&`, `|`, `^` and `~` numeric. */
function forFeatures(cx: Lowerer, name: string, isNumified: boolean = false): string {
  return name.startsWith("bit") && (isNumified || cx.pragmas.features.has("bitwise"))
    ? `numB${name.slice(1)}`
    : name;
}

/** Whether only an earlier use as a number makes a bit operator numeric. */
export function isNumified(cx: Lowerer, node: P.Binary | P.Assign | P.Unary): boolean {
  if (!cx.facts.numifiedOperations.has(node)) return false;
  if (node.type === "Unary") return cx.typeOf(node.operand) !== "numeric";
  const operands = node.type === "Binary" ? [node.left, node.right] : [node.target, node.value];
  return operands.every((operand) => cx.typeOf(operand) !== "numeric");
}

function opName(cx: Lowerer, operator: string): string {
  const { op } = OPERATORS[operator];
  return cx.hasHint(HINT.integer) && "+-*/%".includes(operator) ? `integer ${op}` : op;
}

/** The function for `OP=`, and whether it must be told that it is assigning. */
export function assignmentOperator(
  cx: Lowerer,
  node: P.Assign,
): { name: string; takesFlag: boolean } {
  const { name, assigning, integer } = OPERATORS[node.operator!];
  nameOperands(cx, opName(cx, node.operator!), [node.target, node.value]);
  if (integer !== undefined && cx.hasHint(HINT.integer)) return { name: integer, takesFlag: true };
  return {
    name: assigning ?? forFeatures(cx, name, isNumified(cx, node)),
    takesFlag: assigning === undefined,
  };
}

/** Whether the value is sure to be a JavaScript number that compares exactly with any other. */
function isSmallNumber(cx: Lowerer, written: P.Expression): boolean {
  const node = unwrap(written);
  return node.type === "Number"
    ? Math.abs(Number(node.value)) < 1e15
    : isSmallInteger(node, cx.facts);
}

const NATIVE_COMPARISONS: Record<string, J.BinaryOperator> = {
  "<": "<",
  ">": ">",
  "<=": "<=",
  ">=": ">=",
  "==": "===",
  "!=": "!==",
};

function apply(cx: Lowerer, operator: string, operands: J.Expression[]): J.SimpleCallExpression {
  const { name, integer } = OPERATORS[operator];
  if (!cx.hasHint(HINT.integer)) return cx.call(forFeatures(cx, name), ...operands);
  const isNumericComparison = name.startsWith("num");
  return cx.call(
    integer ?? name,
    ...(isNumericComparison ? operands.map((operand) => cx.call("toInteger", operand)) : operands),
  );
}

/** `isTested` says that only the truth of the result matters. */
export function binary(cx: Lowerer, node: P.Binary, isTested: boolean = false): J.Expression {
  const { operator, left, right } = node;
  if (operator === ".") return concatenation(cx, concatenatedOperands(node));
  if (operator === "xor")
    return b.binary("!==", b.unary("!", condition(cx, left)), b.unary("!", condition(cx, right)));
  nameOperands(cx, opName(cx, operator), [left, right]);
  const combined = fused(cx, node);
  if (combined !== undefined) return combined;
  const operands = scalars(cx, [left, right]);
  if (isSmallInteger(node, cx.facts))
    return b.binary(operator as "+" | "-", operands[0], operands[1]);
  if (isNumified(cx, node) && !cx.hasHint(HINT.integer))
    return cx.call(forFeatures(cx, OPERATORS[operator].name, true), ...operands);
  const isNative =
    isComparison(operator) &&
    operator in NATIVE_COMPARISONS &&
    !cx.hasHint(HINT.integer) &&
    ((isSmallNumber(cx, left) && cx.typeOf(right) === "numeric") ||
      (isSmallNumber(cx, right) && cx.typeOf(left) === "numeric"));
  if (isNative) return b.binary(NATIVE_COMPARISONS[operator], operands[0], operands[1]);
  const call = apply(cx, operator, operands);
  if (isComparison(operator) && !isTested && cx.typeOf(node) !== "boolean")
    call.arguments.push(cx.names.runtime("AS_VALUE"));
  return call;
}

/** An operator whose result is not used. */
export function binaryInVoid(cx: Lowerer, node: P.Binary): J.Expression {
  const { operator, left, right } = node;
  if (!isRedirection(node) || cx.hasHint(HINT.integer)) return scalar(cx, node);
  nameOperands(cx, opName(cx, operator), [left, right]);
  const operands = [left, right].map((operand) =>
    isScalar(operand) ? slot(cx, operand, "arguments") : scalar(cx, operand),
  );
  return cx.call(
    "operateInVoid",
    b.literal(operator),
    cx.names.runtime(OPERATORS[operator].name),
    ...operands,
  );
}

/** `$a < $b < $c` evaluates `$b` once. */
export function chainedComparison(
  cx: Lowerer,
  { operators, operands }: P.ChainedComparison,
): J.Expression {
  let left = scalar(cx, operands[0]);
  const tests = operators.map((operator, index): J.Expression => {
    nameOperands(cx, OPERATORS[operator].op, operands.slice(index, index + 2));
    const [first, again] = cx.share(scalar(cx, operands[index + 1]));
    const test = apply(cx, operator, [left, first]);
    left = again;
    return test;
  });
  return tests.reduce((all, test) => b.logical("&&", all, test));
}

export function concatenation(cx: Lowerer, parts: readonly P.Expression[]): J.Expression {
  if (parts.length === 0) return b.literal("");
  nameOperands(cx, parts.length === 1 ? "string" : CONCATENATION, parts);
  const values = scalars(cx, parts);
  if (parts.length === 1)
    return cx.typeOf(parts[0]) === "string" ? values[0] : cx.call("toStringValue", values[0]);
  return parts.length === 2
    ? cx.call("concat", ...values)
    : cx.call("interpolate", b.array(values));
}

export function unary(cx: Lowerer, node: P.Unary): J.Expression {
  const { operator, operand } = node;
  const isInteger = cx.hasHint(HINT.integer);
  switch (operator) {
    case "!": {
      const inner = unwrap(operand);
      const mayBeObject =
        !isExact(cx.typeOf(inner)) &&
        sigilOf(inner) !== "%" &&
        !(inner.type === "Binary" && isComparison(inner.operator));
      return mayBeObject ? cx.call("not", scalar(cx, operand)) : b.not(condition(cx, operand));
    }
    case "-":
      nameOperands(cx, "negation (-)", [operand]);
      return cx.call(isInteger ? "intNegate" : "negate", scalar(cx, operand));
    case "~": {
      nameOperands(cx, "1's complement (~)", [operand]);
      const name = forFeatures(cx, "bitNot", isNumified(cx, node));
      return cx.call(isInteger ? "intBitNot" : name, scalar(cx, operand));
    }
    case "~.":
      return cx.call("strBitNot", scalar(cx, operand));
  }
}
