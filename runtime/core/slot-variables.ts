// A `my` scalar that holds its value itself until something needs its cell ("slot-variables"). It is a
// JavaScript variable, and a place on the scope stack that owns the object or the cell that it holds.
import { addOwner, own, scopeStack } from "./lifetime.ts";
import { numeral } from "./numerals.ts";
import { adoptInCell, Scalar } from "./scalar.ts";
import { state } from "./state.ts";
import { BIG, type Slot, type Value } from "./values.ts";

/** Makes places for some variables, of which the first holds `value`. Gives the first place. */
export function reserve(count: number, value?: Value): number {
  const first = scopeStack.length;
  const isOwned = state.counts && typeof value === "object";
  if (isOwned) addOwner(value);
  scopeStack.push(isOwned ? value : undefined);
  for (let made = 1; made < count; made++) scopeStack.push(undefined);
  return first;
}

/** `$x = value`. Gives what the variable holds from then on. */
export function reassign(place: number, held: Slot, value: Value): Slot {
  if (!(held instanceof Scalar)) return own(place, value);
  held.set(value);
  return held;
}

/** The variable's cell, which it must hold from then on. */
export function cellAt(place: number, held: Slot): Scalar {
  if (held instanceof Scalar) return held;
  const cell = adoptInCell(held);
  if (state.counts) scopeStack[place] = cell;
  return cell;
}

/** What the variable holds once an operator is about to read it as a number. That may change a large float. */
export function readAsNumber(place: number, held: Slot): Slot {
  if (typeof held === "number") return held < BIG && held > -BIG ? held : cellAt(place, held);
  return held instanceof Scalar ? held : numeral(held);
}
