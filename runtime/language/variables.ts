// Making variables, and changing them in the ways that need more than one step.
import {
  currentArguments,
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
  state,
  type Value,
} from "../core/index.ts";
import { decrement, increment } from "../ops/increment.ts";

/** More than this many in one call are never freed, which keeps a long loop's memory constant. */
const MOST_VIVIFIED = 1000;

/** An undefined variable without a cell owns nothing, so its sub owns what it comes to refer to. */
function ownedByCall<T extends Referent>(referent: T): T {
  const frame = currentArguments();
  if (!state.counts || frame.code === undefined) return referent;
  const owned = (frame.extend().vivified ??= []);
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

type Variable = Scalar | PerlArray | PerlHash;

const inUse = /* @__PURE__ */ new WeakSet<Variable>();

function anotherLike(variable: Variable): Variable {
  if (variable instanceof Scalar) return myScalar();
  return variable instanceof PerlArray ? myArray() : myHash();
}

/** A variable that a named sub shares, the first time that its `my` runs; later a new one. */
export function nextInstance(shared: Variable): Variable {
  const instance = inUse.has(shared) ? anotherLike(shared) : shared;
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
