import { type PerlArray, type PerlHash, Scalar, type Slot, type Value } from "../../core/index.ts";
import { strCmp } from "../../ops/compare.ts";

/** `sort keys %hash` */
export function sortedKeys(hash: PerlHash): Value[] {
  const keys = hash.keys();
  return keys.every((key) => typeof key === "string")
    ? keys.sort()
    : keys.sort((left, right) => strCmp(left, right) as number);
}

/** An element's cell if it has one, or else its value. */
export function slotAt(array: PerlArray, index: number): Slot {
  const item = array.items[array.start + index];
  return item instanceof Scalar ? item : array.get(index);
}
