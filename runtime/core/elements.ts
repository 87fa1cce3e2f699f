// Following a reference and using an element in one step. Large programs run mostly unoptimized, where
// each call counts. A reference or subscript may come as its cell, and an undefined cell gets a reference.
import { PerlArray } from "./array.ts";
import { arrayOf, hashOf, scalarOf } from "./dereference.ts";
import { PerlHash } from "./hash.ts";
import { peek } from "./late-operands.ts";
import { numberIn } from "./numerals.ts";
import { overloadsHash } from "./overload.ts";
import { Scalar, valueOf } from "./scalar.ts";
import { state } from "./state.ts";
import type { Slot, Value } from "./values.ts";

export function hashIn(reference: Slot): PerlHash {
  const value = peek(reference);
  if (value instanceof PerlHash && !mayOverloadHash(value)) return value;
  return reference instanceof Scalar ? reference.hash() : hashOf(reference);
}

export function mayOverloadHash(hash: PerlHash): boolean {
  return state.overloadsDereference && hash.stash !== undefined && overloadsHash(hash.stash);
}

export function arrayIn(reference: Slot): PerlArray {
  const value = peek(reference);
  if (value instanceof PerlArray && !(state.overloadsDereference && value.stash)) return value;
  return reference instanceof Scalar ? reference.array() : arrayOf(reference);
}

export function scalarIn(reference: Slot): Scalar {
  return reference instanceof Scalar ? reference.scalar() : scalarOf(reference);
}

/** `$reference->[index]` */
export function elementOf(reference: Slot, index: Slot): Value {
  return arrayIn(reference).get(numberIn(index));
}

export function elementAsNumber(reference: Slot, index: Slot): Value {
  return arrayIn(reference).number(numberIn(index));
}

export function setElement(reference: Slot, index: Slot, value: Value): Value {
  return arrayIn(reference).set(numberIn(index), value);
}

/** `@{$reference->[index]}` */
export function arrayInElement(reference: Slot, index: Slot): PerlArray {
  return arrayIn(reference).arrayAt(numberIn(index));
}

export function hashInElement(reference: Slot, index: Slot): PerlHash {
  return arrayIn(reference).hashAt(numberIn(index));
}

/** `$reference->{$key}` */
export function entryOf(reference: Slot, key: Slot): Value {
  return hashIn(reference).get(valueOf(key));
}

export function hasEntry(reference: Slot, key: Slot): boolean {
  return hashIn(reference).exists(valueOf(key));
}

export function setEntry(reference: Slot, key: Slot, value: Value): Value {
  return hashIn(reference).set(valueOf(key), value);
}

/** `@{$reference->{$key}}` */
export function arrayInEntry(reference: Slot, key: Slot): PerlArray {
  return hashIn(reference).arrayAt(valueOf(key));
}

export function hashInEntry(reference: Slot, key: Slot): PerlHash {
  return hashIn(reference).hashAt(valueOf(key));
}
