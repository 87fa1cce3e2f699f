// Making variables, and changing them in the ways that need more than one step.
import {
  fail,
  type Glob,
  globOf,
  heldGlob,
  keep,
  myArray,
  myHash,
  myScalar,
  PerlArray,
  PerlHash,
  Referent,
  Scalar,
  type ScalarRef,
  type Value,
} from "../core/index.ts";
import { decrement, increment } from "../ops/increment.ts";

// What an undefined variable without a cell comes to refer to. Such a variable counts nothing, so
// these keep the owner that they are born with, and their contents go at global destruction.

export function vivifiedArray(): PerlArray {
  return new PerlArray([]);
}

export function vivifiedHash(): PerlHash {
  return new PerlHash();
}

export function vivifiedScalar(): ScalarRef {
  return new Scalar().own().reference();
}

type Variable = Scalar | PerlArray | PerlHash;

const inUse = /* @__PURE__ */ new WeakSet<Variable>();

/** A variable that a named sub shares, the first time that its `my` runs; later a new one. */
export function nextInstance(shared: Variable): Variable {
  const instance = !inUse.has(shared)
    ? shared
    : shared instanceof Scalar
      ? myScalar()
      : shared instanceof PerlArray
        ? myArray()
        : myHash();
  inUse.add(instance);
  return instance;
}

export function postIncrement(cell: Scalar, step: typeof increment = increment): Value {
  // Held as the result, an overloaded object is shared, and so is copied before it changes.
  const old = keep(cell.get());
  cell.set(step(old));
  return old ?? 0;
}

export function postDecrement(cell: Scalar): Value {
  const old = keep(cell.get());
  cell.set(decrement(old));
  return old;
}

/** The glob for `local $$name`, `local @$name` and `local %$name`. */
export function globToLocalize(value: Value): Glob {
  if (value === undefined || (value instanceof Referent && heldGlob(value) === undefined))
    fail("Can't localize through a reference");
  return globOf(value);
}
