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

function truncate(number: Numeric): Numeric {
  return typeof number === "number" && Math.abs(number) < 1e15
    ? Math.trunc(number) + 0
    : fromBigInt(toSigned(number));
}

function divisor(number: Numeric, complaint: string): bigint {
  return toSigned(number) || fail(complaint);
}

const ADD: Arithmetic = {
  symbol: "+",
  op: "integer addition (+)",
  acceptsUndef: true,
  compute: (left, right) => wrapSigned(toSigned(left) + toSigned(right)),
};
const SUBTRACT: Arithmetic = {
  symbol: "-",
  op: "integer subtraction (-)",
  acceptsUndef: true,
  compute: (left, right) => wrapSigned(toSigned(left) - toSigned(right)),
};
const MULTIPLY: Arithmetic = {
  symbol: "*",
  op: "integer multiplication (*)",
  compute: (left, right) => wrapSigned(toSigned(left) * toSigned(right)),
};
const DIVIDE: Arithmetic = {
  symbol: "/",
  op: "integer division (/)",
  compute: (left, right) => wrapSigned(toSigned(left) / divisor(right, "Illegal division by zero")),
};
const MODULO: Arithmetic = {
  symbol: "%",
  op: "integer modulus (%)",
  compute: (left, right) => wrapSigned(toSigned(left) % divisor(right, "Illegal modulus zero")),
};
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
  return calculate(ADD, left, right, assigning);
}

export function intSubtract(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right)) {
    const result = left - right;
    if (result < 1e15 && result > -1e15) return result;
  }
  return calculate(SUBTRACT, left, right, assigning);
}

export function intMultiply(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right)) {
    const result = left * right + 0;
    if (result < 1e15 && result > -1e15) return result;
  }
  return calculate(MULTIPLY, left, right, assigning);
}

export function intDivide(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right) && right !== 0)
    return Math.trunc(left / right) + 0;
  return calculate(DIVIDE, left, right, assigning);
}

export function intModulo(left: Value, right: Value, assigning: boolean = false): Value {
  if (isSmallInteger(left) && isSmallInteger(right) && right !== 0) return (left % right) + 0;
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
