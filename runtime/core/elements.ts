// Reads through a reference in one step. Large programs run mostly unoptimized, where each call counts.
import { isPlainArray, PerlArray } from "./array.ts";
import { arrayOf, hashOf } from "./dereference.ts";
import { PerlHash } from "./hash.ts";
import { Scalar } from "./scalar.ts";
import { state } from "./state.ts";
import type { Slot, Value } from "./values.ts";

/** `$reference->{name}`, as `PerlHash.field`. An undefined cell is made a reference. */
export function fieldOf(reference: Slot, name: string): Value {
  const value = reference instanceof Scalar ? reference.plainValue() : reference;
  const isPlain = value instanceof PerlHash && !state.overloadsDereference;
  return (isPlain ? value : hashBehind(reference)).field(name);
}

/** `$reference->[index]`. An undefined cell is made a reference. */
export function elementOf(reference: Slot, index: Value): Value {
  const value = reference instanceof Scalar ? reference.plainValue() : reference;
  return (isPlainArray(value) ? value : arrayBehind(reference)).get(index);
}

function hashBehind(reference: Slot): PerlHash {
  if (reference instanceof Scalar) return reference.hash();
  return reference === undefined ? new PerlHash() : hashOf(reference);
}

function arrayBehind(reference: Slot): PerlArray {
  if (reference instanceof Scalar) return reference.array();
  return reference === undefined ? new PerlArray([]) : arrayOf(reference);
}
