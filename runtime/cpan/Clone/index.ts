// Clone: a deep copy that shares subs, globs and patterns.
import {
  blessInto,
  type Frame,
  integer,
  newArray,
  newHash,
  newScalarRef,
  PerlArray,
  PerlHash,
  Referent,
  Scalar,
  ScalarRef,
  type Slot,
  type Value,
  valueOf,
} from "../../core/index.ts";
import { attach, tied } from "../../tie/tie.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { slotAt } from "../../native/containers.ts";

export { port } from "./port.ts";

class Cloner {
  readonly weakCells: Scalar[] = [];
  private readonly copies = new Map<Referent, Referent>();

  /** `depth` is how many levels are left to copy; a negative one never runs out. */
  copy(value: Value, depth: number): Value {
    if (depth === 0 || !(value instanceof Referent)) return value;
    const known = this.copies.get(value);
    if (known !== undefined) return known;
    if (value instanceof ScalarRef) {
      const made = this.admit(value, newScalarRef());
      this.fill(made.cell, value.cell, depth);
      return made;
    }
    if (!(value instanceof PerlArray || value instanceof PerlHash)) return value;
    const made = this.admit(value, value instanceof PerlArray ? newArray() : newHash());
    const tie = tied(value);
    if (tie !== undefined) attach(made, this.copy(tie, -1) as Referent);
    else if (value instanceof PerlHash)
      for (const key of value.keys()) this.fill(made.cell(key), value.slot(key), depth - 1);
    else
      for (let index = 0; index < value.length; index++)
        this.fill(made.cell(index), slotAt(value, index), depth - 1);
    return made;
  }

  private admit<T extends Referent>(original: Referent, made: T): T {
    this.copies.set(original, made);
    return original.stash === undefined ? made : blessInto(made, original.stash);
  }

  private fill(target: Scalar, source: Slot, depth: number): void {
    target.set(this.copy(valueOf(source), depth));
    if (source instanceof Scalar && source.extras?.weak) this.weakCells.push(target);
  }
}

function clone(args: Frame): Value {
  const cloner = new Cloner();
  const copy = cloner.copy(args.get(0), integer(args.get(1) ?? -1));
  for (const cell of cloner.weakCells) cell.weaken();
  return copy;
}

export function boot(): void {
  defineSubs("Clone", { clone: { body: clone, prototype: "$;$" } });
}
