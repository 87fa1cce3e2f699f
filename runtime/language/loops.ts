// The items of `foreach`, `map` and `grep`, each as an alias. A value that has no cell is lent one for
// its pass. If nothing has kept that cell by the end of the pass, it serves for the next value.
import {
  adoptInCell,
  Counted,
  endStatement,
  type Frame,
  type Glob,
  type Item,
  PerlArray,
  release,
  retain,
  Scalar,
  scopeStack,
  type Slot,
  state,
  temporaries,
  topicGlob,
  type Value,
} from "../core/index.ts";
import { numericRange, range } from "../ops/index.ts";

/** Sits on the scope stack while it runs. */
export abstract class Loop extends Counted {
  override owners = 1;
  /** The cell of this pass. The loop owns it, or else the glob does. */
  item: Scalar | undefined = undefined;
  /** Whether `item` is one that the loop made. */
  isLent = false;
  protected index = 0;
  /** The package variable that is the alias, if it is one. */
  private readonly glob: Glob | undefined;
  private readonly outerCell: Scalar | undefined;
  private readonly outerFloor = state.temporariesFloor;

  constructor(glob: Glob | undefined) {
    super();
    this.glob = glob;
    this.outerCell = glob?.scalar.own();
    // The temporaries of the list live until the loop ends.
    state.temporariesFloor = temporaries.length;
    scopeStack.push(this);
  }

  /** Moves on to the next item. False if there is none. */
  abstract advance(): boolean;

  /** The same between the passes of a `foreach`, which is between statements. */
  next(): boolean {
    endStatement();
    return this.advance();
  }

  protected alias(cell: Scalar, isLent: boolean): true {
    const slots = this.glob?.slots;
    const old = slots === undefined ? this.item : slots.scalar;
    this.item = cell.own();
    this.isLent = isLent;
    if (slots !== undefined) slots.scalar = cell;
    release(old);
    return true;
  }

  /** The lent cell, if it has no owners but the loop and `others` more. */
  protected spare(others: number): Scalar | undefined {
    const { item } = this;
    const slots = this.glob?.slots;
    const isSpare = this.isLent && item!.owners === 1 + others && item!.extras === undefined;
    return isSpare && (slots === undefined || slots.scalar === item) ? item : undefined;
  }

  /** Gives a pass an item that belongs to no array. */
  protected visit(slot: Slot): true {
    if (slot instanceof Scalar) return this.alias(slot, false);
    const spare = this.spare(0);
    if (spare === undefined) return this.alias(new Scalar(slot), true);
    spare.set(slot);
    return true;
  }

  override free(): void {
    const slots = this.glob?.slots;
    const last = slots === undefined ? this.item : slots.scalar;
    if (slots !== undefined) slots.scalar = this.outerCell!;
    state.temporariesFloor = this.outerFloor;
    release(last);
  }
}

class ListLoop extends Loop {
  private readonly list: readonly Slot[];

  constructor(list: readonly Slot[], glob: Glob | undefined) {
    super(glob);
    this.list = list;
  }

  advance(): boolean {
    return this.index < this.list.length && this.visit(this.list[this.index++]);
  }
}

class RangeLoop extends Loop {
  private readonly last: number;

  constructor(first: number, last: number, glob: Glob | undefined) {
    super(glob);
    this.index = first;
    this.last = last;
  }

  advance(): boolean {
    return this.index <= this.last && this.visit(this.index++);
  }
}

/** Perl walks the array itself, so the loop sees what its body pushes or removes. */
class ArrayLoop extends Loop {
  protected readonly array: PerlArray;
  /** Where in the array's items the lent cell is, or -1. */
  private place = -1;

  constructor(array: PerlArray, glob: Glob | undefined) {
    super(glob);
    retain(array);
    this.array = array;
  }

  /** Puts the value back in the place of the lent cell, if nothing else has that cell. */
  protected takeBack(): Scalar | undefined {
    const { place } = this;
    if (place < 0) return undefined;
    this.place = -1;
    const { items } = this.array;
    const cell = this.spare(1);
    if (cell === undefined || place >= items.length || items[place] !== cell) {
      this.isLent = false;
      return undefined;
    }
    items[place] = cell.raw;
    cell.raw = undefined;
    cell.owners = 1;
    return cell;
  }

  advance(): boolean {
    const spare = this.takeBack();
    const { array } = this;
    if (this.index >= array.length) return false;
    const place = array.start + this.index++;
    const item = array.constructor === PerlArray ? array.items[place] : null;
    if (item === null) return this.alias(array.argument(this.index - 1), false);
    if (item instanceof Scalar) return this.alias(item, false);
    this.place = place;
    if (spare === undefined) return this.alias((array.items[place] = adoptInCell(item)), true);
    spare.raw = item;
    spare.owners = 2;
    array.items[place] = spare;
    return true;
  }

  override free(): void {
    this.takeBack();
    super.free();
    release(this.array);
  }
}

/** `map` and `grep` go through the elements that the array had at the start, whatever the block does. */
class FixedArrayLoop extends ArrayLoop {
  private readonly items: readonly Item[];
  private readonly start: number;
  private readonly original: readonly Item[];

  constructor(array: PerlArray, glob: Glob) {
    super(array, glob);
    this.items = array.items;
    this.start = array.start;
    this.original = array.items.slice(array.start);
  }

  override advance(): boolean {
    const { array, original } = this;
    const isSame =
      array.items === this.items && array.start === this.start && array.length === original.length;
    if (isSame) return super.advance();
    this.takeBack();
    return this.index < original.length && this.visit(original[this.index++] ?? undefined);
  }
}

class ArgumentLoop extends Loop {
  private readonly args: Frame;

  constructor(args: Frame, glob: Glob | undefined) {
    super(glob);
    this.args = args;
  }

  advance(): boolean {
    return this.index < this.args.length && this.alias(this.args.argument(this.index++), false);
  }
}

/** With a glob, its scalar is the alias. Otherwise the loop's variable is given each `item`. */
export function eachOfList(list: readonly Slot[], glob?: Glob): Loop {
  return new ListLoop(list, glob);
}

export function eachOfArray(array: PerlArray | Frame, glob?: Glob): Loop {
  return array instanceof PerlArray ? new ArrayLoop(array, glob) : new ArgumentLoop(array, glob);
}

export function eachInRange(from: Value, to: Value, glob?: Glob): Loop {
  const bounds = numericRange(from, to);
  return bounds ? new RangeLoop(bounds[0], bounds[1], glob) : new ListLoop(range(from, to), glob);
}

/** The items of a `map` or `grep`, with `$_` as the alias. */
export function eachAsTopic(items: readonly Slot[] | PerlArray): Loop {
  if (!(items instanceof PerlArray)) return new ListLoop(items, topicGlob());
  const isPlain = items.constructor === PerlArray && !items.items.includes(null, items.start);
  if (isPlain) return new FixedArrayLoop(items, topicGlob());
  return new ListLoop(items.cells(), topicGlob());
}
