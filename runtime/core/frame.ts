import { PerlArray } from "./array.ts";
import type { Code } from "./code.ts";
import { type Counted } from "./counted.ts";
import { arrayOf, hashOf } from "./dereference.ts";
import type { PerlHash } from "./hash.ts";
import { release, retain, scopeStack } from "./lifetime.ts";
import { readOnly, Scalar, valueOf } from "./scalar.ts";
import { state } from "./state.ts";
import { type Slot, type Value, VOID, type Want } from "./values.ts";

/** What `caller` says of an eval, `require` or `do FILE`. */
export interface EvalDetails {
  /** The source of a string eval, or the name of the file. */
  readonly text?: Value;
  readonly isRequire?: boolean;
}

/**
 * One call of a sub, or one eval. A body knows it as `args`, and reads its arguments through it in
 * place. A real `@_` is built only when `array` asks for one.
 */
export class Frame {
  readonly parent: Frame | undefined;
  /** Undefined for an eval. */
  code: Code | undefined;
  readonly want: Want;
  /** The arguments as they were passed. */
  items: Slot[];
  /** How many have been shifted. */
  start: number;
  /** A bit for each argument that is a literal, and so read-only. */
  literals: number;
  /** `@_`, once it has been built. It then replaces `items`. */
  built: PerlArray | undefined;
  /** The caller's registers. */
  readonly position: number;
  readonly scope: number;
  readonly temporariesFloor: number;
  readonly lastMatch: object | undefined;
  /** What few frames need, kept out of the rest. */
  extras: FrameExtras | undefined;

  constructor(code: Code | undefined, items: Slot[], want: Want, literals: number) {
    this.parent = state.frame;
    this.code = code;
    this.want = want;
    this.items = items;
    this.start = 0;
    this.literals = literals;
    this.built = undefined;
    this.position = state.position;
    this.scope = scopeStack.length;
    this.temporariesFloor = state.temporariesFloor;
    this.lastMatch = state.lastMatch;
    this.extras = undefined;
  }

  get length(): number {
    return this.built === undefined ? this.items.length - this.start : this.built.length;
  }

  get lastIndex(): number {
    return this.length - 1;
  }

  /** `$_[index]`, for an index that is not negative. */
  get(index: number): Value {
    if (this.built !== undefined) return this.built.get(index);
    const at = this.start + index;
    return at < this.items.length ? valueOf(this.items[at]) : undefined;
  }

  set<T extends Value>(index: number, value: T): T {
    return this.cell(index).set(value);
  }

  shift(): Value {
    if (this.built !== undefined) return this.built.shift();
    return this.start < this.items.length ? valueOf(this.items[this.start++]) : undefined;
  }

  /** `shift` as an argument, which stays an alias for what the caller passed. */
  shiftSlot(): Slot {
    if (this.built !== undefined) return this.built.length > 0 ? shiftCell(this.built) : undefined;
    return this.start < this.items.length ? this.items[this.start++] : undefined;
  }

  /** The values of the arguments from `index` on, in a new list. */
  values(index: number = 0): Value[] {
    if (this.built !== undefined)
      return index === 0 ? this.built.values() : this.built.values().slice(index);
    const values = this.items.slice(this.start + index);
    for (let at = 0; at < values.length; at++) {
      const slot = values[at];
      if (typeof slot === "object" && slot instanceof Scalar) values[at] = slot.get();
    }
    return values as Value[];
  }

  /** `$_[index]` as an lvalue, for an index that is not negative. */
  cell(index: number): Scalar {
    if (this.built === undefined && index < this.length) return this.cellAt(this.start + index);
    return this.array().cell(index);
  }

  /** `$_[index]` as an argument, for an index that is not negative. */
  argument(index: number): Scalar {
    if (this.built === undefined && index < this.length) return this.cellAt(this.start + index);
    return this.array().argument(index);
  }

  arrayAt(index: number): PerlArray {
    const value = this.get(index);
    return value === undefined ? this.cell(index).array() : arrayOf(value);
  }

  hashAt(index: number): PerlHash {
    const value = this.get(index);
    return value === undefined ? this.cell(index).hash() : hashOf(value);
  }

  /** Aliases for the arguments, in a new list. */
  cells(): Scalar[] {
    if (this.built !== undefined) return this.built.cells();
    const cells: Scalar[] = [];
    for (let at = this.start; at < this.items.length; at++) cells.push(this.cellAt(at));
    return cells;
  }

  private cellAt(at: number): Scalar {
    const slot = this.items[at];
    if (slot instanceof Scalar) return slot;
    const isLiteral = ((this.literals >> Math.min(at, 31)) & 1) === 1;
    return (this.items[at] = isLiteral ? readOnly(slot) : new Scalar(slot));
  }

  /** `@_` as a real array. */
  array(): PerlArray {
    return (this.built ??= new PerlArray(this.cells().map((cell) => cell.own())));
  }

  /** Makes `@_` another array. */
  replace(array: PerlArray): void {
    const old = this.built;
    retain(array);
    this.built = array;
    release(old);
  }

  releaseContents(): void {
    release(this.built);
    this.extras?.vivified?.forEach(release);
  }

  extend(): FrameExtras {
    return (this.extras ??= {});
  }
}

/** Shifts an array, and gives the element's cell, which lives until the statement ends. */
function shiftCell(array: PerlArray): Scalar {
  const cell = array.cell(0);
  array.shift();
  return cell;
}

export interface FrameExtras {
  /** Set for an eval. */
  eval?: EvalDetails;
  /** Called as `&name;`, or as a sort sub: `@_` is the caller's. */
  sharesArguments?: boolean;
  isComparator?: boolean;
  /** The caller will write to the result, so an lvalue sub's cells stay cells. */
  wantsCells?: boolean;
  /** What its variables without cells have vivified. */
  vivified?: Counted[];
  /** The result is assigned to, so an array or hash is returned whole. */
  isAssigned?: boolean;
}

let mainArguments: Frame | undefined;

/** The frame that `@_` belongs to. */
export function currentArguments(): Frame {
  let frame = state.frame;
  while (frame !== undefined && (frame.code === undefined || frame.code.traits.native))
    frame = frame.parent;
  return frame ?? (mainArguments ??= new Frame(undefined, [], VOID, 0));
}
