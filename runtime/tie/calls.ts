// Perl runs a tie's methods on a stack of their own, so no `next` or `goto` in one reaches the code around it.
import {
  callMethod,
  Counted,
  leave,
  type Method,
  type Result,
  scopeStack,
  type Slot,
  type Want,
} from "../core/index.ts";

/** Sits on the scope stack while such a method runs. */
export class TieBarrier extends Counted {
  override owners = 1;
}

export function sealed<T>(call: () => T): T {
  const scope = scopeStack.push(new TieBarrier()) - 1;
  const result = call();
  leave(scope);
  return result;
}

export function callTied<W extends Want>(name: Method, items: Slot[], want: W): Result<W> {
  return sealed(() => callMethod(name, items, want));
}
