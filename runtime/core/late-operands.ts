// An operator reads its operands when it runs, after all have been evaluated. Compiled code reads an
// element at once where only hidden code could change it meanwhile, and this is the guard for that.
import { Scalar } from "./scalar.ts";
import { state } from "./state.ts";
import type { Slot, Value } from "./values.ts";

/** A later operand applies an operator, which may run an overload, a warning hook or a destructor. */
export const BEFORE_OPERATOR = 1;
/** A later operand only reads, which may run a tie or an overloaded dereference. */
export const BEFORE_READ = 2;

export type Hazard = typeof BEFORE_OPERATOR | typeof BEFORE_READ;

/** Says that the operator will read the element as a number. */
export const AS_NUMBER = true;

/** Notes that the program now has hidden code of this kind. */
export function noteHazard(hazard: Hazard): void {
  if (state.hazard < hazard) state.hazard = hazard;
}

/** Whether an element must reach its operator as an alias. An undefined one may be vivified meanwhile. */
export function mustKeepAlias(slot: Slot, hazard: Hazard): boolean {
  return state.hazard >= hazard || slot === undefined || slot instanceof Scalar;
}

/** Replaces each alias in a list with its value. */
export function readAll(slots: Slot[]): Value[] {
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index];
    if (slot instanceof Scalar) slots[index] = slot.get();
  }
  return slots as Value[];
}

/**
 * The value of an operand, unless reading it could run code: for the fast paths of operators. It is
 * small enough for V8 always to inline it, and to drop it where the operand is known to be a number.
 */
export function peek(slot: Slot): Slot {
  return typeof slot === "object" ? peekObject(slot) : slot;
}

function peekObject(slot: Slot & object): Slot {
  return slot instanceof Scalar && slot.extras === undefined ? slot.raw : slot;
}
