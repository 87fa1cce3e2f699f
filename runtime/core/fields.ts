// Elements that are reached through a reference. Each function takes the reference or the cell that
// holds it, and gives an undefined cell a new one.
import { PerlArray } from "./array.ts";
import { arrayOf, hashOf, scalarOf } from "./dereference.ts";
import { PerlHash } from "./hash.ts";
import { type Hazard, peek } from "./late-operands.ts";
import { overloadsHash } from "./overload.ts";
import { Scalar, type Updater, valueOf } from "./scalar.ts";
import { state } from "./state.ts";
import type { Slot, Value } from "./values.ts";

export function hashIn(reference: Slot): PerlHash {
  const value = peek(reference);
  if (value instanceof PerlHash && !mayOverloadHash(value)) return value;
  return reference instanceof Scalar ? reference.hash() : hashOf(reference);
}

export function mayOverloadHash(hash: PerlHash): boolean {
  return state.overloadsDereference && hash.stash !== undefined && overloadsHash(hash.stash);
}

export function arrayIn(reference: Slot): PerlArray {
  const value = peek(reference);
  if (value instanceof PerlArray && !(state.overloadsDereference && value.stash)) return value;
  return reference instanceof Scalar ? reference.array() : arrayOf(reference);
}

export function scalarIn(reference: Slot): Scalar {
  return reference instanceof Scalar ? reference.scalar() : scalarOf(reference);
}

/** `$reference->[index]` */
export function elementOf(reference: Slot, index: Value): Value {
  return arrayIn(reference).get(index);
}

/**
 * A key that is written in the source, and does not start with a digit. It remembers where it was
 * last found, since the objects of a class mostly have their keys in one order.
 */
export class Field {
  readonly name: string;
  private place = 1;

  constructor(name: string) {
    this.name = name;
  }

  /** Where the key's slot is in the hash's list. 0 if it is missing, or the hash is tied or the like. */
  placeIn(hash: PerlHash): number {
    if (hash.constructor !== PerlHash) return 0;
    const { place } = this;
    const { list } = hash;
    return place < list.length && list[place - 1] === this.name ? place : this.search(hash);
  }

  private search(hash: PerlHash): number {
    const place = hash.findField(this.name);
    if (place === 0) return 0;
    // The engine compares two literals by their addresses, but a string that was built by its text.
    hash.list[place - 1] = this.name;
    return (this.place = place);
  }

  /** `$hash{key}` */
  in(hash: PerlHash): Value {
    const place = this.placeIn(hash);
    if (place === 0) return hash.missingField(this.name);
    return valueOf(hash.list[place]) ?? hash.noteMissing(this.name);
  }

  /** `$reference->{key}` */
  of(reference: Slot): Value {
    return this.in(hashIn(reference));
  }

  number(reference: Slot): Value {
    const hash = hashIn(reference);
    const place = this.placeIn(hash);
    return place === 0 ? hash.missingField(this.name) : hash.numberAt(place, this.name);
  }

  operand(reference: Slot, hazard: Hazard, isNumber?: boolean): Slot {
    const hash = hashIn(reference);
    const place = this.placeIn(hash);
    if (place === 0) return hash.missingField(this.name);
    return hash.operandAt(place, this.name, hazard, isNumber);
  }

  existing(reference: Slot): Slot {
    const hash = hashIn(reference);
    const place = this.placeIn(hash);
    return place === 0 ? hash.missingField(this.name) : hash.aliasAt(place, this.name);
  }

  argument(reference: Slot): Scalar {
    const hash = hashIn(reference);
    const place = this.placeIn(hash);
    return place === 0 ? hash.argument(this.name) : hash.cellAt(place);
  }

  exists(reference: Slot): boolean {
    const hash = hashIn(reference);
    return this.placeIn(hash) > 0 || (hash.constructor !== PerlHash && hash.exists(this.name));
  }

  set(reference: Slot, value: Value): Value {
    const hash = hashIn(reference);
    const place = this.placeIn(hash);
    return place === 0 ? hash.set(this.name, value) : hash.setAt(place, value);
  }

  /** `$reference->{key} OP= operand` */
  update(reference: Slot, operator: Updater, operand?: Value): Value {
    const hash = hashIn(reference);
    const place = this.placeIn(hash);
    if (place === 0) return hash.update(this.name, operator, operand);
    return hash.updateAt(place, this.name, operator, operand);
  }

  /** `@{$reference->{key}}` */
  arrayOf(reference: Slot): PerlArray {
    const hash = hashIn(reference);
    const place = this.placeIn(hash);
    const slot = place === 0 ? undefined : hash.list[place];
    return slot === undefined ? hash.arrayAt(this.name) : arrayIn(slot);
  }

  /** `%{$reference->{key}}` */
  hashOf(reference: Slot): PerlHash {
    const hash = hashIn(reference);
    const place = this.placeIn(hash);
    const slot = place === 0 ? undefined : hash.list[place];
    return slot === undefined ? hash.hashAt(this.name) : hashIn(slot);
  }
}

export function field(name: string): Field {
  return new Field(name);
}
