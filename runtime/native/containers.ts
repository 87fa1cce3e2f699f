// Walking Perl data, for the modules that dump, copy or store it.
import {
  type Counted,
  type Frame,
  type PerlArray,
  type PerlHash,
  readOnly,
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

const booleanCells: Scalar[] = [];

/** Perl's one true or false, which some modules tell from a copy of it. */
export function booleanItself(isTrue: boolean): Scalar {
  return (booleanCells[Number(isTrue)] ??= readOnly(isTrue).own());
}

export function isBooleanItself(slot: Slot): boolean {
  return slot instanceof Scalar && booleanCells.includes(slot);
}

/** An argument's value, but a boolean that is in no variable is `booleanItself`. */
export function argumentSlot(args: Frame, index: number): Slot {
  const value = args.get(index);
  if (typeof value !== "boolean") return value;
  const slot = args.operands()[index];
  return slot instanceof Scalar ? slot : booleanItself(value);
}
