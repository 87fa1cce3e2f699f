// Running code ahead of its turn, on the condition that nothing can notice.
import { state } from "./state.ts";

const ABANDONED = Symbol("abandoned");

/** Called instead of warning, dying or calling Perl code. */
export function abandonSpeculation(): never {
  throw ABANDONED;
}

/** The result of `action`, or undefined if it was about to warn, die or call Perl code. */
export function speculate<T>(action: () => T): T | undefined {
  state.isSpeculating = true;
  try {
    return action();
  } catch (error) {
    if (error !== ABANDONED) throw error;
    return undefined;
  } finally {
    state.isSpeculating = false;
  }
}
