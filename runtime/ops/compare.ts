// Comparisons. Their results go straight into JavaScript's `if`, unless they are asked for `AS_VALUE`.
import {
  codePointAt,
  encodeUtf8,
  formatNumber,
  hasHint,
  HINT_BYTES,
  leftOf,
  numberIn,
  numeric,
  type Numeric,
  peek,
  Referent,
  type Slot,
  stringify,
  Text,
  toBigInt,
  truthy,
  type Value,
  valueOf,
} from "../core/index.ts";
import { isExactInteger, plainNumber } from "./integers.ts";
import { NOT_OVERLOADED, overloadedBinary, overloadedUnary } from "./overloading.ts";

/** Tells a comparison that its result is kept and not tested, so that an overload's is left as it is. */
export const AS_VALUE = true;

/** An overloaded operator's result, or a boolean where JavaScript would misjudge its truth. */
function asCondition(result: Value): Value {
  const isTrue = truthy(result);
  return isTrue === Boolean(result) ? result : isTrue;
}

/** -1, 0, 1 or NaN. An integer meets a float as a float. */
export function compareNumbers(left: Numeric, right: Numeric): number {
  if ((typeof left === "bigint") !== (typeof right === "bigint")) {
    return isExactInteger(left) && isExactInteger(right)
      ? compareNumbers(toBigInt(left), toBigInt(right))
      : compareNumbers(Number(left), Number(right));
  }
  if (left < right) return -1;
  if (left > right) return 1;
  return left >= right ? 0 : NaN;
}

function numericOrder(given: Value, right: Value, op: string): number {
  const left = leftOf(given, right);
  if (left instanceof Referent) return compareNumbers(numeric(left, op, 0), numeric(right, op, 1));
  const difference = plainNumber(left) - plainNumber(right);
  if (!Number.isNaN(difference)) return Math.sign(difference + 0);
  const second = numeric(right, op, 1);
  return compareNumbers(numeric(left, op, 0), second);
}

/** Orders by code point, which beyond U+FFFF is not JavaScript's order. */
export function compareChars(left: string, right: string): number {
  if (left === right) return 0;
  let at = 0;
  while (left.charCodeAt(at) === right.charCodeAt(at)) at++;
  if (at === left.length || at === right.length) return at === left.length ? -1 : 1;
  if ((left.charCodeAt(at) & 0xfc00) === 0xdc00) at--;
  return codePointAt(left, at) < codePointAt(right, at) ? -1 : 1;
}

/** What a string comparison sees of a value: under `use bytes`, its encoding. */
export function comparedChars(value: Value, op: string, operand: number): string {
  const string = stringify(value, op, operand);
  if (!(string instanceof Text)) return string;
  return hasHint(HINT_BYTES) ? encodeUtf8(string.chars) : string.chars;
}

function stringOrder(left: Value, right: Value, op: string): number {
  return compareChars(comparedChars(left, op, 0), comparedChars(right, op, 1));
}

interface Comparison {
  readonly symbol: string;
  readonly op: string;
  readonly order: (left: Value, right: Value, op: string) => number;
  readonly holds: (order: number) => boolean;
}

function compare(comparison: Comparison, left: Value, right: Value, asValue?: boolean): Value {
  if (left instanceof Referent || right instanceof Referent) {
    const result = overloadedBinary(comparison.symbol, left, right);
    if (result !== NOT_OVERLOADED) return asValue ? result : asCondition(result);
  }
  return comparison.holds(comparison.order(left, right, comparison.op));
}

const NUM_EQ: Comparison = {
  symbol: "==",
  op: "numeric eq (==)",
  order: numericOrder,
  holds: (order) => order === 0,
};
const STR_EQ: Comparison = {
  symbol: "eq",
  op: "string eq",
  order: stringOrder,
  holds: (order) => order === 0,
};
const NUM_NE: Comparison = {
  symbol: "!=",
  op: "numeric ne (!=)",
  order: numericOrder,
  holds: (order) => order !== 0,
};
const STR_NE: Comparison = {
  symbol: "ne",
  op: "string ne",
  order: stringOrder,
  holds: (order) => order !== 0,
};
const NUM_LT: Comparison = {
  symbol: "<",
  op: "numeric lt (<)",
  order: numericOrder,
  holds: (order) => order < 0,
};
const STR_LT: Comparison = {
  symbol: "lt",
  op: "string lt",
  order: stringOrder,
  holds: (order) => order < 0,
};
const NUM_GT: Comparison = {
  symbol: ">",
  op: "numeric gt (>)",
  order: numericOrder,
  holds: (order) => order > 0,
};
const STR_GT: Comparison = {
  symbol: "gt",
  op: "string gt",
  order: stringOrder,
  holds: (order) => order > 0,
};
const NUM_LE: Comparison = {
  symbol: "<=",
  op: "numeric le (<=)",
  order: numericOrder,
  holds: (order) => order <= 0,
};
const STR_LE: Comparison = {
  symbol: "le",
  op: "string le",
  order: stringOrder,
  holds: (order) => order <= 0,
};
const NUM_GE: Comparison = {
  symbol: ">=",
  op: "numeric ge (>=)",
  order: numericOrder,
  holds: (order) => order >= 0,
};
const STR_GE: Comparison = {
  symbol: "ge",
  op: "string ge",
  order: stringOrder,
  holds: (order) => order >= 0,
};

export function numEq(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") return left === right;
  return compare(NUM_EQ, numberIn(first), numberIn(second), asValue);
}

export function numNe(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") return left !== right;
  return compare(NUM_NE, numberIn(first), numberIn(second), asValue);
}

export function numLt(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") return left < right;
  return compare(NUM_LT, numberIn(first), numberIn(second), asValue);
}

export function numGt(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") return left > right;
  return compare(NUM_GT, numberIn(first), numberIn(second), asValue);
}

export function numLe(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") return left <= right;
  return compare(NUM_LE, numberIn(first), numberIn(second), asValue);
}

export function numGe(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "number" && typeof right === "number") return left >= right;
  return compare(NUM_GE, numberIn(first), numberIn(second), asValue);
}

/** `eq` on flagged strings and numbers, which needs no order. Undefined for any other value. */
function sameCharacters(left: Value, right: Value): boolean | undefined {
  const first = plainChars(left);
  const second = plainChars(right);
  return first === undefined || second === undefined ? undefined : first === second;
}

function plainChars(value: Value): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "number") return formatNumber(value);
  return value instanceof Text && !hasHint(HINT_BYTES) ? value.chars : undefined;
}

export function strEq(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = valueOf(first);
  const right = valueOf(second);
  if (typeof left === "string" && typeof right === "string") return left === right;
  return sameCharacters(left, right) ?? compare(STR_EQ, left, right, asValue);
}

export function strNe(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = valueOf(first);
  const right = valueOf(second);
  if (typeof left === "string" && typeof right === "string") return left !== right;
  const same = sameCharacters(left, right);
  return same === undefined ? compare(STR_NE, left, right, asValue) : !same;
}

export function strLt(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "string" && typeof right === "string") return left < right;
  return compare(STR_LT, valueOf(first), valueOf(second), asValue);
}

export function strGt(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "string" && typeof right === "string") return left > right;
  return compare(STR_GT, valueOf(first), valueOf(second), asValue);
}

export function strLe(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "string" && typeof right === "string") return left <= right;
  return compare(STR_LE, valueOf(first), valueOf(second), asValue);
}

export function strGe(first: Slot, second: Slot, asValue?: boolean): Value {
  const left = peek(first);
  const right = peek(second);
  if (typeof left === "string" && typeof right === "string") return left >= right;
  return compare(STR_GE, valueOf(first), valueOf(second), asValue);
}

export function numCmp(first: Slot, second: Slot): Value {
  const left = numberIn(first);
  const right = numberIn(second);
  if (typeof left !== "number" || typeof right !== "number") return numCmpSlowly(left, right);
  if (left < right) return -1;
  if (left > right) return 1;
  return left === right ? 0 : undefined;
}

function numCmpSlowly(left: Value, right: Value): Value {
  const result = overloadedBinary("<=>", left, right);
  if (result !== NOT_OVERLOADED) return result;
  const order = numericOrder(left, right, "numeric comparison (<=>)");
  return Number.isNaN(order) ? undefined : order;
}

export function strCmp(first: Slot, second: Slot): Value {
  const left = valueOf(first);
  const right = valueOf(second);
  if (typeof left !== "string" || typeof right !== "string") return strCmpSlowly(left, right);
  if (left < right) return -1;
  return left === right ? 0 : 1;
}

function strCmpSlowly(left: Value, right: Value): Value {
  const result = overloadedBinary("cmp", left, right);
  return result === NOT_OVERLOADED ? stringOrder(left, right, "string comparison (cmp)") : result;
}

export function not(value: Value): Value {
  return typeof value === "object" ? notObject(value) : !truthy(value);
}

function notObject(value: Value): Value {
  const result = overloadedUnary("!", value);
  return result === NOT_OVERLOADED ? !truthy(value) : result;
}
