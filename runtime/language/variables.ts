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
  onLeave,
  PerlArray,
  type PerlHash,
  Referent,
  release,
  Scalar,
  scopeStack,
  type Value,
} from "../core/index.ts";
import { decrement, increment } from "../ops/increment.ts";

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

/** A variable that only a string eval in a named sub shares. Perl empties it when its scope ends. */
export function emptiedOnLeave<T extends Variable>(variable: T): T {
  onLeave(() => {
    if (variable.owners > 1) return;
    if (!(variable instanceof Scalar)) variable.assign([]);
    else if ((variable.extras?.reference?.owners ?? 1) === 1) variable.store(undefined);
  });
  return variable;
}

/** Perl swaps the elements of a tied array pair by pair, and one that is missing stays so. */
function swapEnds(array: PerlArray): void {
  for (let low = 0, high = array.length - 1; low < high; low++, high--) {
    if (!array.exists(low)) {
      if (array.exists(high)) array.set(low, array.delete(high));
    } else if (!array.exists(high)) {
      array.set(high, array.delete(low));
    } else {
      const first = keep(array.get(low));
      array.set(low, array.get(high));
      array.set(high, first);
    }
  }
}

/** `@array = reverse @array`, which perl does in place, so that the elements stay the same scalars. */
export function reverseInPlace(array: PerlArray): void {
  if (array.constructor !== PerlArray) return swapEnds(array);
  array.items = array.items.slice(array.start).reverse();
  array.start = 0;
}

/** What a `my` under a statement modifier is on the next pass: a new variable in the old one's place. */
export function renewed(variable: Variable): Variable {
  const place = scopeStack.lastIndexOf(variable);
  const next = anotherLike(variable);
  if (place >= 0) {
    scopeStack[place] = scopeStack.pop()!;
    release(variable);
  }
  return next;
}

export const POSTINCREMENT = "postincrement (++)";

export function postIncrement(cell: Scalar): Value {
  // Held as the result, an overloaded object is shared, and so is copied before it changes.
  const old = keep(cell.getToUpdate());
  cell.set(increment(old, POSTINCREMENT));
  return old ?? 0;
}

export function postDecrement(cell: Scalar): Value {
  const old = keep(cell.getToUpdate());
  cell.set(decrement(old));
  return old;
}

/** The glob for `local $$name`, `local @$name` and `local %$name`. */
export function globToLocalize(value: Value): Glob {
  if (value === undefined || (value instanceof Referent && heldGlob(value) === undefined))
    fail("Can't localize through a reference");
  return globOf(value);
}
