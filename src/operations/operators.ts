// The binary operators: how each reads its operands, what it gives, and what performs it.
import type * as P from "../parse/ast.ts";
import type { RuntimeFunction } from "./runtime.ts";
import { Type, type ValueType } from "./types.ts";

export interface Operator {
  /** Perl's name for it in warnings. */
  description: string;
  /** A "bits" operator reads numbers if either operand is one, and otherwise strings. */
  reads: "numbers" | "strings" | "bits" | "other";
  /** What it gives unless it is overloaded. */
  result: ValueType;
  /** It may warn or die whatever its operands are. */
  mayFail?: boolean;
  /** Its functions take an operand's cell as well as its value, and so can read it late. */
  takesCells?: boolean;
  call: RuntimeFunction;
  /** The function for its assignment form. Without one, `call` gets `true` as a third argument. */
  assigning?: RuntimeFunction;
  /** The function under `use integer`. */
  integer?: RuntimeFunction;
  /** The function under the `bitwise` feature. */
  numeric?: RuntimeFunction;
}

function arithmetic(
  description: string,
  call: RuntimeFunction,
  assigning: RuntimeFunction | undefined,
  integer: RuntimeFunction,
): Operator {
  const result = Type.number;
  return { description, reads: "numbers", result, takesCells: true, call, assigning, integer };
}

function bitwise(
  description: string,
  call: RuntimeFunction,
  numeric: RuntimeFunction,
  integer: RuntimeFunction,
): Operator {
  const result = Type.number | Type.string;
  return { description, reads: "bits", result, takesCells: true, call, numeric, integer };
}

function stringBitwise(description: string, call: RuntimeFunction): Operator {
  return { description, reads: "strings", result: Type.string, mayFail: true, call };
}

function comparison(
  reads: Operator["reads"],
  description: string,
  call: RuntimeFunction,
): Operator {
  return { description, reads, result: Type.boolean, takesCells: true, call };
}

export const CONCATENATION = "concatenation (.) or string";

/** `xor` only tests its operands, as `&&` does, and so is not here. */
export const OPERATORS: Record<Exclude<P.BinaryOperator, "xor">, Operator> = {
  "+": arithmetic("addition (+)", "add", "addTo", "intAdd"),
  "-": arithmetic("subtraction (-)", "subtract", "subtractFrom", "intSubtract"),
  "*": arithmetic("multiplication (*)", "multiply", "multiplyBy", "intMultiply"),
  "/": { ...arithmetic("division (/)", "divide", "divideBy", "intDivide"), mayFail: true },
  "%": { ...arithmetic("modulus (%)", "modulo", "moduloBy", "intModulo"), mayFail: true },
  "**": arithmetic("exponentiation (**)", "power", "powerBy", "intPower"),
  "<<": arithmetic("left bitshift (<<)", "shiftLeft", undefined, "intShiftLeft"),
  ">>": arithmetic("right bitshift (>>)", "shiftRight", undefined, "intShiftRight"),
  "&": bitwise("bitwise and (&)", "bitAnd", "numBitAnd", "intBitAnd"),
  "|": bitwise("bitwise or (|)", "bitOr", "numBitOr", "intBitOr"),
  "^": bitwise("bitwise xor (^)", "bitXor", "numBitXor", "intBitXor"),
  "&.": stringBitwise("string bitwise and (&.)", "strBitAnd"),
  "|.": stringBitwise("string bitwise or (|.)", "strBitOr"),
  "^.": stringBitwise("string bitwise xor (^.)", "strBitXor"),
  ".": {
    description: CONCATENATION,
    reads: "strings",
    result: Type.string,
    takesCells: true,
    call: "concat",
    assigning: "append",
  },
  x: {
    description: "repeat (x)",
    reads: "other",
    result: Type.string,
    mayFail: true,
    call: "repeat",
  },
  "==": comparison("numbers", "numeric eq (==)", "numEq"),
  "!=": comparison("numbers", "numeric ne (!=)", "numNe"),
  "<": comparison("numbers", "numeric lt (<)", "numLt"),
  ">": comparison("numbers", "numeric gt (>)", "numGt"),
  "<=": comparison("numbers", "numeric le (<=)", "numLe"),
  ">=": comparison("numbers", "numeric ge (>=)", "numGe"),
  "<=>": {
    ...comparison("numbers", "numeric comparison (<=>)", "numCmp"),
    result: Type.number | Type.undef,
  },
  eq: comparison("strings", "string eq", "strEq"),
  ne: comparison("strings", "string ne", "strNe"),
  lt: comparison("strings", "string lt", "strLt"),
  gt: comparison("strings", "string gt", "strGt"),
  le: comparison("strings", "string le", "strLe"),
  ge: comparison("strings", "string ge", "strGe"),
  cmp: { ...comparison("strings", "string comparison (cmp)", "strCmp"), result: Type.number },
  "~~": { description: "smart match", reads: "other", result: Type.any, call: "smartmatch" },
  isa: { description: "derived class test", reads: "other", result: Type.boolean, call: "isa" },
};

export function isComparison(operator: P.BinaryOperator): operator is P.Comparison {
  return operator !== "xor" && operator !== "isa" && OPERATORS[operator].result === Type.boolean;
}

export function isLogical(operator: string): operator is P.LogicalOperator {
  return operator === "||" || operator === "&&" || operator === "//";
}

/** Whether an operand that is a string will remember having been used as a number. */
export function readsAsNumber(operator: P.BinaryOperator, operand: 0 | 1): boolean {
  if (operator === "xor") return false;
  const { reads } = OPERATORS[operator];
  return reads === "numbers" || reads === "bits" || (operator === "x" && operand === 1);
}
