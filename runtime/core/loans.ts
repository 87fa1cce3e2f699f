// An argument is an alias, but a slot variable is passed as its value, and only marked as lent. If the
// sub turns out to need the alias, the frame makes a cell, which the variable takes once the call is over.
import { Referent } from "./counted.ts";
import { GlobValue } from "./glob.ts";
import { scopeStack } from "./lifetime.ts";
import { adoptInCell, type Scalar } from "./scalar.ts";
import { state } from "./state.ts";
import type { Slot, Value } from "./values.ts";

/** A call's `want` has a bit for each argument that is lent, from this one up. */
export const FIRST_LENT_BIT = 3;

export interface Loan {
  /** Which argument it is. */
  readonly index: number;
  /** The loan is an owner of it. */
  readonly cell: Scalar;
  /** Whether the cell stands on the scope stack too, for the object in it. */
  readonly isPlaced: boolean;
}

/**
 * The cell takes over the variable's share of an object, so that `undef $_[0]` frees it at once. The
 * variable's place is not known here, but any place of the caller's that owns the object will do for now.
 */
export function lend(value: Value, index: number, callerScope: number): Loan {
  const cell = adoptInCell(value);
  const isCounted = state.counts && (value instanceof Referent || value instanceof GlobValue);
  const place = isCounted ? scopeStack.lastIndexOf(value, callerScope - 1) : -1;
  if (place >= 0) scopeStack[place] = cell.own();
  return { index, cell, isPlaced: place >= 0 };
}

/** What the variable at `place` holds after a call that had it as argument `index`. */
export function takeBack(place: number, held: Slot, index: number): Slot {
  const loans = state.loans ?? [];
  const loan = loans.find((each) => each.index === index);
  if (loan === undefined) return held;
  state.loans = loans.length > 1 ? loans.filter((each) => each !== loan) : undefined;
  if (!state.counts) return loan.cell;
  if (loan.isPlaced) {
    scopeStack[scopeStack.lastIndexOf(loan.cell)] = scopeStack[place];
    loan.cell.owners--;
  }
  scopeStack[place] = loan.cell;
  return loan.cell;
}
