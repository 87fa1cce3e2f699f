// Arithmetic under `use integer`: signed 64 bits, wrapping as C does.
import {
  fail,
  fromBigInt,
  isOverloaded,
  numeric,
  type Numeric,
  type Value,
} from "../core/index.ts";
import { type Arithmetic, calculate, negateString, powerNumbers } from "./arithmetic.ts";
import { toSigned, wrapSigned } from "./integers.ts";
import { NOT_OVERLOADED, overloadedUnary } from "./overloading.ts";

function isSmallInteger(value: Value): value is number {
  return typeof value === "number" && Math.trunc(value) === value && value < 1e15 && value > -1e15;
}

function isNumeric(value: Value): value is Numeric {
  return typeof value === "number" || typeof value === "bigint";
}

function truncate(number: Numeric): Numeric {
  return typeof number === "number" && Math.abs(number) < 1e15
    ? Math.trunc(number) + 0
    : fromBigInt(toSigned(number));
}

function divisor(number: Numeric, complaint: string): bigint {
  return toSigned(number) || fail(complaint);
}

// V8 keeps a `bigint` in a register where it sees the result cut to 64 bits at once.
function sum(left: Numeric, right: Numeric): Numeric {
  return fromBigInt(BigInt.asIntN(64, toSigned(left) + toSigned(right)));
}

function difference(left: Numeric, right: Numeric): Numeric {
  return fromBigInt(BigInt.asIntN(64, toSigned(left) - toSigned(right)));
}

function product(left: Numeric, right: Numeric): Numeric {
  return fromBigInt(BigInt.asIntN(64, toSigned(left) * toSigned(right)));
}

function quotient(left: Numeric, right: Numeric): Numeric {
  return wrapSigned(toSigned(left) / divisor(right, "Illegal division by zero"));
}

function remainder(left: Numeric, right: Numeric): Numeric {
  return wrapSigned(toSigned(left) % divisor(right, "Illegal modulus zero"));
}

const ADD: Arithmetic = {
  symbol: "+",
  op: "integer addition (+)",
  acceptsUndef: true,
  compute: sum,
};
const SUBTRACT: Arithmetic = {
  symbol: "-",
  op: "integer subtraction (-)",
  acceptsUndef: true,
  compute: difference,
};
const MULTIPLY: Arithmetic = { symbol: "*", op: "integer multiplication (*)", compute: product };
const DIVIDE: Arithmetic = { symbol: "/", op: "integer division (/)", compute: quotient };
const MODULO: Arithmetic = { symbol: "%", op: "integer modulus (%)", compute: remainder };
const POWER: Arithmetic = {
  symbol: "**",
  op: "exponentiation (**)",
  // There is no integer version of this operator: only a whole result becomes an integer.
  compute: (left, right) => powerNumbers(left, right),
};

export function intAdd(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right)) {
    const result = left + right;
    if (result < 1e15 && result > -1e15) return result;
  }
  if (isNumeric(left) && isNumeric(right)) return sum(left, right);
  return calculate(ADD, left, right, assigning);
}

export function intSubtract(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right)) {
    const result = left - right;
    if (result < 1e15 && result > -1e15) return result;
  }
  if (isNumeric(left) && isNumeric(right)) return difference(left, right);
  return calculate(SUBTRACT, left, right, assigning);
}

export function intMultiply(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right)) {
    const result = left * right + 0;
    if (result < 1e15 && result > -1e15) return result;
  }
  if (isNumeric(left) && isNumeric(right)) return product(left, right);
  return calculate(MULTIPLY, left, right, assigning);
}

export function intDivide(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right) && right !== 0)
    return Math.trunc(left / right) + 0;
  if (isNumeric(left) && isNumeric(right)) return quotient(left, right);
  return calculate(DIVIDE, left, right, assigning);
}

export function intModulo(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right) && right !== 0) return (left % right) + 0;
  if (isNumeric(left) && isNumeric(right)) return remainder(left, right);
  return calculate(MODULO, left, right, assigning);
}

export function intPower(left: Value, right: Value, assigning: boolean = false): Value {
  return calculate(POWER, left, right, assigning);
}

export function intNegate(value: Value): Value {
  if (isSmallInteger(value)) return 0 - value;
  const result = overloadedUnary("neg", value);
  if (result !== NOT_OVERLOADED) return result;
  return negateString(value) ?? wrapSigned(-toSigned(numeric(value, "integer negation (-)")));
}

/** An operand of a comparison. Undef and overloaded objects are left for the comparison itself. */
export function toInteger(value: Value): Value {
  if (isSmallInteger(value) || value === undefined || isOverloaded(value)) return value;
  return truncate(numeric(value, "integer comparison"));
}
