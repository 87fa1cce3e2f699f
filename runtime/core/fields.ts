// Hash elements whose keys are written in the source. Each method takes a reference to the hash, or the
// cell that holds one.
import type { PerlArray } from "./array.ts";
import { arrayIn, hashIn } from "./elements.ts";
import { PerlHash } from "./hash.ts";
import type { Hazard } from "./late-operands.ts";
import { type Scalar, type Updater, valueOf } from "./scalar.ts";
import type { Slot, Value } from "./values.ts";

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
