// Hashes and random number generators make 64-bit intermediates only to cut them down again. Done
// as one operation, they need no `bigint`. Each falls back on the operators that it stands for.
import type { Value } from "../core/index.ts";
import { add, modulo, multiply } from "./arithmetic.ts";
import { bitAnd, bitNot, shiftLeft } from "./bitwise.ts";

/** Whether the value is an integer from 0 up to 2**36, and so can be shifted by 16 bits exactly. */
function isNarrow(value: Value): value is number {
  return typeof value === "number" && value >= 0 && value < 2 ** 36 && Math.floor(value) === value;
}

/** Below this, a product and an addend are sure to make a 64-bit integer. */
const PRODUCT_LIMIT = 1.8e19;

function reduce(number: number, modulus: number): number {
  const rest = number - Math.floor(number / modulus) * modulus;
  return rest < 0 ? rest + modulus : rest;
}

/** `left * right + addend`, where an addend of `null` was not written. */
function sum(left: Value, right: Value, addend: Value | null): Value {
  const product = multiply(left, right);
  return addend === null ? product : add(product, addend);
}

/** `(left * right + addend) % modulus` */
export function productModulo(
  left: Value,
  right: Value,
  addend: Value | null,
  modulus: Value,
): Value {
  const extra = addend === null ? 0 : addend;
  if (isNarrow(left) && isNarrow(right) && isNarrow(extra) && isNarrow(modulus) && modulus > 0) {
    const product = left * right;
    if (product < 2 ** 52) return reduce(product + extra, modulus);
    if (product < PRODUCT_LIMIT && modulus < 2 ** 35) {
      const small = Math.min(left, right);
      const large = Math.max(left, right);
      const high = Math.floor(small / 65536);
      return reduce(
        reduce(large * high, modulus) * 65536 + large * (small - high * 65536) + extra,
        modulus,
      );
    }
  }
  return modulo(sum(left, right, addend), modulus);
}

/** `(left * right + addend) & mask`, for a mask of 32 bits at most. */
export function productMasked(
  left: Value,
  right: Value,
  addend: Value | null,
  mask: number,
): Value {
  const extra = addend === null ? 0 : addend;
  if (isNarrow(left) && isNarrow(right) && isNarrow(extra) && left * right < PRODUCT_LIMIT)
    return ((Math.imul(left, right) + extra) & mask) >>> 0;
  return bitAnd(sum(left, right, addend), mask);
}

/** `<<`, where only the low 32 bits will be used. */
export function shiftLeft32(left: Value, right: Value): Value {
  return isNarrow(left) && isNarrow(right) && right < 32
    ? (left << right) >>> 0
    : shiftLeft(left, right);
}

/** `~left & right` */
export function bitAndNot(left: Value, right: Value): Value {
  return isNarrow(left) && isNarrow(right) && right < 2 ** 32
    ? (~left & right) >>> 0
    : bitAnd(bitNot(left), right);
}
