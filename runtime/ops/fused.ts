// Hashes and random number generators make 64-bit intermediates only to cut them down again. Done
// as one operation, they need no `bigint`. Each falls back on the operators that it stands for.
import { peek, type Slot, state, type Value } from "../core/index.ts";
import { add, modulo, multiply } from "./arithmetic.ts";
import { bitAnd, bitNot, shiftLeft } from "./bitwise.ts";

/** Whether the value is an integer from 0 up to 2**40. */
function isNarrow(value: Slot): value is number {
  return typeof value === "number" && value >= 0 && value < 2 ** 40 && Math.floor(value) === value;
}

/** Below this, a product and an addend are sure to make a 64-bit integer. */
const PRODUCT_LIMIT = 1.8e19;

/** `left * right + addend`, where an addend of `null` was not written. */
function sum(left: Slot, right: Slot, addend: Slot | null): Value {
  const product = multiply(left, right);
  return addend === null ? product : add(product, addend);
}

/** `(left * right + addend) % modulus` */
export function productModulo(
  first: Slot,
  second: Slot,
  addend: Slot | null,
  divisor: Slot,
): Value {
  const left = peek(first);
  const right = peek(second);
  const modulus = peek(divisor);
  const extra = addend === null ? 0 : peek(addend);
  if (isNarrow(left) && isNarrow(right) && isNarrow(extra) && isNarrow(modulus) && modulus > 0) {
    const product = left * right;
    if (product < PRODUCT_LIMIT && modulus === 2 ** 32)
      return (Math.imul(left, right) + extra) >>> 0;
    if (product < PRODUCT_LIMIT && modulus < 3.5e9 && product < modulus * 2 ** 48) {
      // The nearest quotient leaves so little over that the low 32 bits of each term decide it.
      const quotient = Math.floor((product + extra) / modulus + 0.5);
      const rest = (Math.imul(left, right) - Math.imul(quotient, modulus) + extra) | 0;
      return rest < 0 ? rest + modulus : rest;
    }
  }
  return modulo(sum(first, second, addend), divisor);
}

/** `(left * right + addend) & mask`, for a mask of 32 bits at most. */
export function productMasked(first: Slot, second: Slot, addend: Slot | null, mask: number): Value {
  const left = peek(first);
  const right = peek(second);
  const extra = addend === null ? 0 : peek(addend);
  if (isNarrow(left) && isNarrow(right) && isNarrow(extra) && left * right < PRODUCT_LIMIT)
    return ((Math.imul(left, right) + extra) & mask) >>> 0;
  return bitAnd(sum(first, second, addend), mask);
}

/** `<<`, where only the low 32 bits will be used, unless an overloaded operator sees the rest. */
export function shiftLeft32(first: Slot, second: Slot): Value {
  const left = peek(first);
  const right = peek(second);
  return isNarrow(left) && isNarrow(right) && right < 32 && state.hazard === 0
    ? (left << right) >>> 0
    : shiftLeft(first, second);
}

/** `~left & right` */
export function bitAndNot(left: Value, second: Slot): Value {
  const right = peek(second);
  if (isNarrow(left) && isNarrow(right) && right < 2 ** 32) return (~left & right) >>> 0;
  return bitAnd(bitNot(left), second);
}
