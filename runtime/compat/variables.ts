// Output 1 follows references in variables that have no cell, and passes copies of slices.
import {
  arrayIn,
  currentArguments,
  hashIn,
  keep,
  PerlArray,
  PerlHash,
  type Referent,
  Scalar,
  type ScalarRef,
  type Slot,
  state,
  type Value,
} from "../core/index.ts";
import { slice } from "../language/index.ts";
import { range } from "../ops/index.ts";
import { increment } from "./operators.ts";

/** More than this many in one call are never freed, which keeps a long loop's memory constant. */
const MOST_VIVIFIED = 1000;

/** An undefined variable without a cell owns nothing, so its sub owns what it comes to refer to. */
function ownedByCall<T extends Referent>(referent: T): T {
  const frame = currentArguments();
  if (!state.counts || frame.code === undefined) return referent;
  const owned = (frame.extend().owned ??= []);
  if (owned.length < MOST_VIVIFIED) owned.push(referent);
  return referent;
}

export function vivifiedArray(): PerlArray {
  return ownedByCall(new PerlArray([]));
}

export function vivifiedHash(): PerlHash {
  return ownedByCall(new PerlHash());
}

export function vivifiedScalar(): ScalarRef {
  return new Scalar().own().reference();
}

/** `$reference->{name}` */
export function fieldOf(reference: Slot, name: string): Value {
  return reference === undefined ? undefined : hashIn(reference).field(name);
}

/** `$reference->[index]` */
export function elementOf(reference: Slot, index: Value): Value {
  return reference === undefined ? undefined : arrayIn(reference).get(index);
}

/** A slice that perl would pass as aliases, which makes the elements that are missing. */
export function sliceCopies(keys: Value[], container: PerlArray | PerlHash): Value[] {
  const values = slice(keys, container);
  for (let index = 0; index < keys.length; index++) {
    if (values[index] === undefined) container.cell(keys[index]);
  }
  return values;
}

/** `@array[from .. to]` */
export function sliceRange(
  from: Value,
  to: Value,
  array: PerlArray,
  makesMissing: boolean = false,
): Value[] {
  return (makesMissing ? sliceCopies : slice)(range(from, to), array);
}

export function postIncrement(cell: Scalar, step: (old: Value) => Value = increment): Value {
  const old = keep(cell.get());
  cell.set(step(old));
  return old ?? 0;
}
