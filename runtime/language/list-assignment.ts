// List assignment to any mixture of cells, arrays and hashes.
import {
  LIST,
  PerlArray,
  PerlHash,
  Scalar,
  type Slot,
  str,
  type Value,
  valuesOf,
  type Want,
} from "../core/index.ts";
import { keepAll } from "./lists.ts";

/** Anything but a cell, an array or a hash skips a value, as `undef` does. */
type Target = Slot | PerlArray | PerlHash;

class Assigned {
  /** The number of values on the right, which is the result in scalar context. */
  readonly count: number;
  readonly targets: readonly Target[];
  /** What a hash was given, whose order its part of the result keeps. */
  pairs: readonly Value[] = [];

  constructor(count: number, targets: readonly Target[]) {
    this.count = count;
    this.targets = targets;
  }

  slots(): Slot[] {
    return this.targets.flatMap((target): Slot[] => {
      if (target instanceof PerlArray) return target.cells();
      return target instanceof PerlHash ? this.distinctPairs(target) : [target];
    });
  }

  private distinctPairs(hash: PerlHash): Slot[] {
    const keys = new Map<string, Value>();
    for (let index = 0; index < this.pairs.length; index += 2)
      keys.set(str(this.pairs[index]), this.pairs[index]);
    return [...keys.values()].flatMap((key) => (hash.exists(key) ? [key, hash.cell(key)] : []));
  }

  values(): Value[] {
    return valuesOf(this.slots());
  }

  result(want: Want): Value | Value[] {
    return want === LIST ? this.values() : this.count;
  }
}

export function assignList(values: Value[], targets: Target[]): Assigned {
  const assigned = new Assigned(keepAll(values).length, targets);
  let next = 0;
  for (let index = 0; index < targets.length; index++) {
    const target = targets[index];
    if (target instanceof Scalar && !target.extras?.isSharedUndef) {
      target.set(next < values.length ? values[next] : undefined);
      next++;
    } else if (target instanceof PerlArray || target instanceof PerlHash) {
      const rest = values.slice(next);
      if (target instanceof PerlHash && rest.length > 0) assigned.pairs = rest;
      target.assign(rest);
      next = values.length;
    } else {
      // A skipped value takes its place in the result.
      targets[index] = new Scalar(values[next++]);
    }
  }
  return assigned;
}

/** A target that is about to be given its own value. A literal is passed over. */
export function unlessReadOnly(cell: Scalar): Target {
  return cell.extras?.readOnly ? undefined : cell;
}
