import type { PerlArray } from "./array.ts";
import { type Counted, Referent, type ReferentKind } from "./counted.ts";
import { arrayOf, hashOf, newArray, newHash, scalarOf } from "./dereference.ts";
import { fail } from "./errors.ts";
import { GlobValue } from "./glob.ts";
import type { PerlHash } from "./hash.ts";
import { addOwner, keep, release, retain, scoped, scopeStack, temporary } from "./lifetime.ts";
import { noteGrowth } from "./memory.ts";
import { numeral } from "./numerals.ts";
import { state } from "./state.ts";
import type { PerlString } from "./text.ts";
import { BareRegex, type Slot, type Value, VString } from "./values.ts";

/** Takes over reading and writing a cell: a tie, a special variable, `substr` as an lvalue. */
export interface Magic {
  get(cell: Scalar): Value;
  set(value: Value, cell: Scalar): void;
  /** Called when the cell is freed. */
  free?(): void;
  /** For a stand-in for a missing element: makes the element and gives its cell. */
  realize?(cell: Scalar): Scalar;
  /** Replaces what `local` does. Gives the way to undo it. */
  localize?(): () => void;
  /** `\substr(...)` and the like are LVALUE references. */
  readonly isLvalue?: boolean;
  readonly isTied?: boolean;
  readonly isGlob?: boolean;
}

/** What few cells need, kept out of the rest. */
export class Extras {
  magic: Magic | undefined = undefined;
  reference: ScalarRef | undefined = undefined;
  readOnly = false;
  /** Stands for perl's one shared `undef`, which a list assignment passes over. */
  isSharedUndef = false;
  weak = false;
  /** `pos`, as an offset into the JS string; -1 where it is undefined. A write resets it. */
  position = -1;
  /** Whether the match that set `pos` was empty, so that the next may not be. */
  matchedEmpty = false;
}

/** An operator as a function from the old value to the new. */
export type Updater = (old: Value, operand: Value, assigning: true) => Value;

export function failReadOnly(): never {
  return fail("Modification of a read-only value attempted");
}

/** A scalar variable or an aliased element. It counts its value only while it has an owner. */
export class Scalar implements Counted {
  declare owners: number;
  /** The stored value, bypassing magic and counting. */
  raw: Value;
  extras: Extras | undefined;

  // With no parent class, a cell is quicker to make, and `instanceof` has a shorter way to go.
  static {
    Object.setPrototypeOf(this.prototype, null);
  }

  /** Makes a cell that nothing owns yet. */
  constructor(value?: Value) {
    this.owners = 0;
    this.raw = value;
    this.extras = undefined;
  }

  get(): Value {
    return this.extras === undefined ? this.raw : this.getWithExtras();
  }

  /** The value, for an operator that is about to read it as a number. */
  number(): Value {
    const { raw, extras } = this;
    if (extras !== undefined && extras.magic !== undefined) return extras.magic.get(this);
    return typeof raw === "number" ? raw : (this.raw = numeral(raw));
  }

  /** The value, unless reading it might run code. */
  plainValue(): Value {
    return this.extras?.magic === undefined ? this.raw : undefined;
  }

  set<T extends Value>(value: T): T {
    if (
      this.extras === undefined &&
      (!state.counts || (typeof value !== "object" && typeof this.raw !== "object"))
    ) {
      this.raw = value;
    } else {
      this.setSlowly(value);
    }
    return value;
  }

  /** `$x OP= operand`, `$x++` and `$x--`. */
  update(operator: Updater, operand?: Value): Value {
    return this.set(operator(this.getToUpdate(), operand, true));
  }

  /** An operator cannot change a glob itself, as it can a variable that holds a copy of one. */
  getToUpdate(): Value {
    const { extras } = this;
    if (extras === undefined) return this.raw;
    return extras.magic?.isGlob ? failReadOnly() : this.getWithExtras();
  }

  private getWithExtras(): Value {
    const { magic } = this.extras!;
    return magic === undefined ? this.raw : magic.get(this);
  }

  private setSlowly(value: Value): void {
    const extras = this.extras;
    if (extras !== undefined) {
      if (extras.readOnly) failReadOnly();
      extras.position = -1;
      if (extras.magic !== undefined) return extras.magic.set(value, this);
    }
    this.store(value);
  }

  /** Stores a value, bypassing magic. */
  store(value: Value): void {
    if (this.owners === 0 && this.extras?.reference === undefined) {
      this.raw = value;
      // Nothing will release this cell, so a reference in it lives on: late, never early.
      if (typeof value === "object") this.own();
      return;
    }
    const old = this.raw;
    const wasWeak = this.extras !== undefined && this.extras.weak;
    if (wasWeak) this.forgetWeak();
    retain(value);
    this.raw = value;
    if (!wasWeak) release(old);
  }

  /** Adds an owner. */
  own(): this {
    if (this.owners++ === 0) {
      // Once a cell has a reference, that object's count decides when the value goes.
      if (this.extras === undefined) retain(this.raw);
      else if (this.extras.reference !== undefined) this.extras.reference.owners++;
      else if (!this.extras.weak) retain(this.raw);
    }
    return this;
  }

  free(): void {
    if (this.extras === undefined) release(this.raw);
    else if (this.extras.reference !== undefined) release(this.extras.reference);
    else this.releaseValue();
  }

  releaseValue(): void {
    const extras = this.extras!;
    extras.magic?.free?.();
    if (extras.weak) {
      this.forgetWeak();
      this.raw = undefined;
    } else {
      release(this.raw);
    }
  }

  extend(): Extras {
    return (this.extras ??= new Extras());
  }

  /** `\$x` */
  reference(): ScalarRef {
    const extras = this.extend();
    if (extras.reference !== undefined) return keep(extras.reference);
    if (extras.magic?.realize !== undefined) return extras.magic.realize(this).reference();
    if (this.owners === 0) temporary(this.own());
    return keep((extras.reference = new ScalarRef(this)));
  }

  /** `@$x`, made if `$x` is undefined. */
  array(): PerlArray {
    return arrayOf(this.get() ?? this.vivify(newArray()));
  }

  /** `%$x`, made if `$x` is undefined. */
  hash(): PerlHash {
    return hashOf(this.get() ?? this.vivify(newHash()));
  }

  /** `$$x`, made if `$x` is undefined. */
  scalar(): Scalar {
    return scalarOf(this.get() ?? this.vivify(new Scalar().reference()));
  }

  private vivify(referent: Referent): Value {
    this.set(referent);
    return this.get();
  }

  weaken(): void {
    const target = this.raw;
    if (!(target instanceof Referent) || this.extras?.weak) return;
    if (!state.counts) fail("Can't weaken a reference unless the program loads Scalar::Util");
    if (this.owners === 0) temporary(this.own());
    this.extend().weak = true;
    (target.identify().weakCells ??= new Set()).add(this);
    release(target);
  }

  unweaken(): void {
    if (!this.extras?.weak) return;
    this.forgetWeak();
    retain(this.raw);
  }

  /** The target of this weak reference has been freed. */
  clearWeak(): void {
    this.extras!.weak = false;
    this.raw = undefined;
  }

  private forgetWeak(): void {
    this.extras!.weak = false;
    (this.raw as Referent).identity?.weakCells?.delete(this);
  }
}

/** The reference to a cell. A cell has one at most, so it also carries the cell's class. */
export class ScalarRef extends Referent {
  readonly cell: Scalar;

  constructor(cell: Scalar) {
    super();
    this.owners = 1;
    this.stash = undefined;
    this.identity = undefined;
    this.cell = cell;
    noteGrowth(1);
  }

  kind(): ReferentKind {
    const { raw, extras } = this.cell;
    if (extras?.magic?.isLvalue) return "LVALUE";
    if (raw instanceof Referent) return "REF";
    if (raw instanceof GlobValue) return "GLOB";
    if (raw instanceof BareRegex) return "REGEXP";
    return raw instanceof VString ? "VSTRING" : "SCALAR";
  }

  /** Undefined where it stringifies as any other reference does. */
  toPerlString(): PerlString | undefined {
    return this.cell.raw instanceof BareRegex ? this.cell.raw.string : undefined;
  }

  releaseContents(): void {
    this.cell.releaseValue();
  }
}

export function isCell(slot: Slot | null): slot is Scalar {
  return slot instanceof Scalar;
}

export function valueOf(slot: Slot): Value {
  return slot instanceof Scalar ? slot.get() : slot;
}

export function valuesOf(slots: readonly Slot[]): Value[] {
  const values: Value[] = [];
  for (let index = 0; index < slots.length; index++) values.push(valueOf(slots[index]));
  return values;
}

export function cellOf(slot?: Slot): Scalar {
  return slot instanceof Scalar ? slot : new Scalar(slot);
}

/** Wraps a value that a container already counts in a cell that the container owns. */
export function adoptInCell(value: Value): Scalar {
  const cell = new Scalar(value);
  cell.owners = 1;
  return cell;
}

/** `my $x`, as a cell. */
export function myScalar(value?: Value): Scalar {
  const cell = new Scalar(value);
  cell.owners = 1;
  if (state.counts) {
    if (typeof value === "object") addOwner(value);
    scopeStack.push(cell);
  }
  return cell;
}

/** The cell of a `foreach` variable, kept alive for one pass. */
export function myAlias(slot: Slot): Scalar {
  return scoped(cellOf(slot).own());
}

let sharedUndef: Scalar | undefined;

/** The cell of a literal. Every `undef` is the same one. */
export function readOnly(value: Value): Scalar {
  if (value === undefined && sharedUndef !== undefined) return sharedUndef;
  const cell = new Scalar(value);
  const extras = cell.extend();
  extras.readOnly = true;
  extras.isSharedUndef = value === undefined;
  if (value === undefined) sharedUndef = cell.own();
  return cell;
}

export function magicCell(magic: Magic): Scalar {
  const cell = new Scalar();
  cell.extend().magic = magic;
  return cell;
}

/** Stands in for a missing element, which comes to exist only if it is written to. */
export function deferredCell(peek: () => Value, make: () => Scalar): Scalar {
  let real: Scalar | undefined;
  const realize = (): Scalar => (real ??= make());
  return magicCell({
    get: () => (real === undefined ? peek() : real.get()),
    set: (value) => void realize().set(value),
    realize,
  });
}
