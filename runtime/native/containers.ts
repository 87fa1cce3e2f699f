// Walking Perl data, for the modules that dump, copy or store it.
import {
  type Counted,
  type PerlArray,
  type PerlHash,
  type Referent,
  Scalar,
  ScalarRef,
  type Slot,
  type Value,
} from "../core/index.ts";
import { strCmp } from "../ops/compare.ts";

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

/** A reference to a scalar and the scalar itself are the same thing. */
export function identityOf(referent: Referent): Counted {
  return referent instanceof ScalarRef ? referent.cell : referent;
}
