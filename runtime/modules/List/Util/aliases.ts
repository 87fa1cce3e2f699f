// The functions that choose among their arguments give those items themselves, which `foreach` can change.
import type { Scalar, Slot, SubBody, Value } from "../../../core/index.ts";
import type { NativeSub } from "../../define.ts";

/** Each value's cell, in turn where several hold the same. */
function cellsHolding(values: readonly Slot[], cells: readonly Scalar[]): Slot[] {
  const unused = new Map<Slot, Scalar[]>();
  for (const cell of cells.toReversed()) {
    const same = unused.get(cell.raw);
    if (same === undefined) unused.set(cell.raw, [cell]);
    else same.push(cell);
  }
  return values.map((value) => unused.get(value)?.pop() ?? value);
}

/** `body` works on values. Their cells are looked for only if the caller may write to the result. */
export function choosing(prototype: string, body: SubBody): NativeSub {
  return {
    prototype,
    lvalue: true,
    body(args, want) {
      const chosen = body(args, want) as Value | Value[];
      if (!args.extras?.wantsCells || !Array.isArray(chosen)) return chosen;
      return cellsHolding(chosen, args.cells().slice(prototype === "@" ? 0 : 1));
    },
  };
}
