import { integer, str } from "./convert.ts";
import { Referent, type ReferentKind } from "./counted.ts";
import { arrayOf, hashOf, newArray, newHash } from "./dereference.ts";
import { fail } from "./errors.ts";
import type { PerlHash } from "./hash.ts";
import { type Hazard, mustKeepAlias } from "./late-operands.ts";
import { release, releaseLater, retain, retainAll, scoped } from "./lifetime.ts";
import { noteGrowth, reserveList } from "./memory.ts";
import { numeral } from "./numerals.ts";
import { isOverloaded } from "./overload.ts";
import {
  adoptInCell,
  deferredCell,
  type Magic,
  magicCell,
  Scalar,
  type Updater,
} from "./scalar.ts";
import { state } from "./state.ts";
import { listOfLength, type Slot, type Value } from "./values.ts";
import { warnIf } from "./warnings.ts";

/** `null` is an element that does not exist. */
export type Item = Slot | null;

/** Beyond this V8 aborts the process rather than throw. */
export const MAX_ARRAY_LENGTH = 2 ** 26 + 2 ** 25;

/** V8 gives a full list half again as much room, and aborts if that is too much, as it may be from here. */
const LONGEST_SURE_TO_GROW = 89_000_000;
/** The longer lists that were pushed onto from empty, which leaves them room for the longest array. */
const roomyLists = /* @__PURE__ */ new WeakSet<Item[]>();
/** A growing array asks for memory once in this many elements. */
const STRIDE = 0x4000;

/** Up to this many elements are copied faster by a loop than by `slice`. */
const SHORT = 16;

function read(item: Item): Value {
  return item instanceof Scalar ? item.get() : (item ?? undefined);
}

/** Replaces each item of a list with its value. */
export function readItems(items: Item[]): Value[] {
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (item === null || item instanceof Scalar) items[index] = item?.get();
  }
  return items as Value[];
}

/** The value of an item that has left its array. */
function takeOut(item: Item): Value {
  if (item === null) return undefined;
  releaseLater(item);
  return read(item);
}

function releaseItems(items: readonly Item[], from: number): void {
  if (!state.counts) return;
  // Perl empties an array from its end.
  for (let at = items.length - 1; at >= from; at--) {
    const item = items[at];
    if (item !== null) release(item);
  }
}

/** A missing element that has been aliased. It exists once it is written to, or referred to. */
const PLACEHOLDER: Magic = {
  get: () => undefined,
  set: (value, cell) => void PLACEHOLDER.realize!(cell).set(value),
  realize(cell) {
    cell.extras!.magic = undefined;
    return cell;
  },
};

function placeholderCell(): Scalar {
  return magicCell(PLACEHOLDER).own();
}

function integerIndex(index: Value): number {
  if (index instanceof Referent && !isOverloaded(index))
    warnIf("misc", `Use of reference "${str(index)}" as array index`);
  return integer(index, "array element");
}

/** For a subscript that is used twice, but must warn or call its overload only once. */
function asNumber(index: Value): number {
  return typeof index === "number" ? index : integerIndex(index);
}

export function failBeforeStart(index: Value): never {
  return fail(`Modification of non-creatable array value attempted, subscript ${integer(index)}`);
}

/** A Perl array. Subscripts are Perl values, and count from the end when negative. */
export class PerlArray extends Referent {
  items: Item[];
  /** Where the first element is in `items`: `shift` moves this instead of the elements. */
  start: number;

  /** Takes over `items`, which the caller has already counted. */
  constructor(items: Item[]) {
    super();
    this.owners = 1;
    this.stash = undefined;
    this.identity = undefined;
    this.items = items;
    this.start = 0;
    noteGrowth(items.length + 1);
  }

  kind(): ReferentKind {
    return "ARRAY";
  }

  releaseContents(): void {
    for (let at = this.items.length - 1; at >= this.start; at--) {
      const item = this.items[at];
      if (item !== null) release(item);
    }
  }

  get length(): number {
    return this.items.length - this.start;
  }

  /** `$#array` */
  get lastIndex(): number {
    return this.length - 1;
  }

  /** A subscript as an offset from the first element; negative if it lies before that. */
  offsetOf(index: Value): number {
    const offset = typeof index === "number" && (index | 0) === index ? index : integerIndex(index);
    return offset < 0 ? offset + this.length : offset;
  }

  /** The item at a plain subscript, or `null`. */
  private stored(index: Value): Item {
    if (typeof index !== "number" || (index | 0) !== index || index < 0) return null;
    const at = (index | 0) + this.start;
    return at < this.items.length ? this.items[at] : null;
  }

  get(index: Value): Value {
    const item = this.stored(index);
    if (typeof item === "number" || typeof item === "string" || item instanceof Referent)
      return item;
    return this.getSlowly(index);
  }

  private getSlowly(index: Value): Value {
    const offset = this.offsetOf(index);
    const at = offset + this.start;
    if (offset >= 0 && at < this.items.length) {
      const value = read(this.items[at]);
      if (value !== undefined) return value;
    }
    return this.noteMissing(index);
  }

  private noteMissing(index: Value): undefined {
    state.missingSubscript = index;
    state.missingFrom = this;
    return undefined;
  }

  /** Where an existing element of an ordinary array is in `items`, or -1. */
  private placeOf(offset: number): number {
    const at = offset + this.start;
    const isStored = this.constructor === PerlArray && offset >= 0 && at < this.items.length;
    return isStored && this.items[at] !== null ? at : -1;
  }

  /** The element, for an operator that is about to read it as a number. */
  number(index: Value): Value {
    if (this.constructor !== PerlArray) return this.get(index);
    const stored = this.stored(index);
    if (typeof stored === "number") return stored;
    const at = this.placeOf(this.offsetOf((index = asNumber(index))));
    const item = at < 0 ? undefined : (this.items[at] as Slot);
    if (item === undefined) return this.getSlowly(index);
    if (!(item instanceof Scalar)) return (this.items[at] = numeral(item));
    return item.number() ?? this.noteMissing(index);
  }

  /** The element as an operand that hidden code might change: see late-operands.ts. */
  operand(index: Value, hazard: Hazard, isNumber?: boolean): Slot {
    const item = this.constructor === PerlArray ? this.stored(index) : null;
    if (item === null || mustKeepAlias(item, hazard)) return this.existing(index);
    return isNumber && typeof item !== "number" ? this.number(index) : item;
  }

  /** The element's cell if it exists. Unlike `argument`, it does not stand for one that is missing. */
  existing(index: Value): Slot {
    if (this.constructor !== PerlArray) return this.get(index);
    const at = this.placeOf(this.offsetOf((index = asNumber(index))));
    if (at < 0) return this.noteMissing(index);
    const item = this.items[at] as Slot;
    const cell = item instanceof Scalar ? item : (this.items[at] = adoptInCell(item));
    if (cell.raw === undefined) this.noteMissing(index);
    return cell;
  }

  /** The array in a list whose later items may change it: surely, or only through hidden code. */
  operands(isSure: boolean = false): Slot[] {
    const keepsAliases = this.constructor === PerlArray && (isSure || state.hazard > 0);
    return keepsAliases ? this.cells() : this.values();
  }

  set<T extends Value>(index: Value, value: T): T {
    const old = this.stored(index);
    if (typeof old !== "number" && typeof old !== "string") return this.setSlowly(index, value);
    retain(value);
    this.items[(index as number) + this.start] = value;
    return value;
  }

  private setSlowly<T extends Value>(index: Value, value: T): T {
    const at = this.reach(index);
    const old = this.items[at];
    if (old instanceof Scalar) return old.set(value);
    retain(value);
    this.items[at] = value;
    if (old !== null) release(old);
    return value;
  }

  /** `$array[index] OP= operand` */
  update(index: Value, operator: Updater, operand?: Value): Value {
    const offset = asNumber(index);
    return this.set(offset, operator(this.get(offset), operand, true));
  }

  /** Where an element is in `items`, which grows to include it. */
  private reach(index: Value): number {
    const offset = this.offsetOf(index);
    if (offset < 0) failBeforeStart(index);
    const at = offset + this.start;
    if (at >= this.items.length) this.grow(offset + 1);
    return at;
  }

  private grow(length: number): void {
    this.prepareToAdd(length - this.length);
    const { items } = this;
    for (let count = this.length; count < length; count++) items.push(null);
  }

  private prepareToAdd(count: number): void {
    const { length } = this.items;
    noteGrowth(count);
    if ((length & (STRIDE - 1)) + count >= STRIDE) this.reserve(length + count);
  }

  private reserve(length: number): void {
    if (length > MAX_ARRAY_LENGTH) fail("Out of memory during array extend");
    reserveList(length);
    if (length < LONGEST_SURE_TO_GROW || roomyLists.has(this.items)) return;
    this.moveTo(this.start);
    roomyLists.add(this.items);
  }

  /** Puts the elements in a new list, from `start` on. */
  private moveTo(start: number): void {
    const items: Item[] = [];
    for (let count = 0; count < start; count++) items.push(null);
    for (let at = this.start; at < this.items.length; at++) items.push(this.items[at]);
    this.items = items;
    this.start = start;
  }

  /** Makes room for `count` more elements at the front, and spare room to keep repeated unshifts linear. */
  private makeRoomInFront(count: number): void {
    noteGrowth(count);
    if (count <= this.start) return;
    const length = this.length + count;
    if (length > MAX_ARRAY_LENGTH) fail("Out of memory during array extend");
    const spare = Math.min(this.length >> 1, (MAX_ARRAY_LENGTH - length) >> 1);
    reserveList(length + spare);
    this.moveTo(count + spare);
  }

  /** The element as an lvalue. It comes to exist. */
  cell(index: Value): Scalar {
    const at = this.reach(index);
    const item = this.items[at];
    return item instanceof Scalar ? item : (this.items[at] = adoptInCell(item ?? undefined));
  }

  /** The element as an argument. It comes to exist only if it is written to. */
  argument(index: Value): Scalar {
    const offset = this.offsetOf(index);
    if (offset >= 0 && offset < this.length) {
      // A placeholder moves with the elements around it.
      const at = offset + this.start;
      if (this.items[at] === null) this.items[at] = placeholderCell();
      return this.cell(offset);
    }
    const fixed = offset < 0 ? index : offset;
    return deferredCell(
      () => this.get(fixed),
      () => this.cell(fixed),
    );
  }

  /** Makes an element an alias for `cell`. */
  alias(index: Value, cell: Scalar): void {
    const at = this.reach(index);
    const old = this.items[at];
    this.items[at] = cell.own();
    if (old !== null) release(old);
  }

  /** `@{$array[index]}`, made if the element is undefined. */
  arrayAt(index: Value): PerlArray {
    const item = this.stored(index);
    return isPlainArray(item) ? item : this.findArrayAt(index);
  }

  protected findArrayAt(index: Value): PerlArray {
    const offset = asNumber(index);
    return arrayOf(this.get(offset) ?? this.vivify(offset, newArray()));
  }

  /** `%{$array[index]}`, made if the element is undefined. */
  hashAt(index: Value): PerlHash {
    const offset = asNumber(index);
    return hashOf(this.get(offset) ?? this.vivify(offset, newHash()));
  }

  private vivify(index: Value, referent: Referent): Value {
    this.set(index, referent);
    return this.get(index);
  }

  exists(index: Value): boolean {
    const offset = this.offsetOf(index);
    if (offset < 0 || offset >= this.length) return false;
    const item = this.items[offset + this.start];
    return item !== null && !(item instanceof Scalar && item.extras?.magic === PLACEHOLDER);
  }

  delete(index: Value): Value {
    const offset = this.offsetOf(index);
    if (offset < 0 || offset >= this.length) return undefined;
    const { items } = this;
    const item = items[offset + this.start];
    items[offset + this.start] = null;
    // Deleting the last element shrinks the array to the last one that exists.
    if (offset === this.lastIndex) while (this.length > 0 && items.at(-1) === null) items.pop();
    return takeOut(item);
  }

  push(value: Value): number {
    this.prepareToAdd(1);
    retain(value);
    return this.items.push(value) - this.start;
  }

  pushAll(values: readonly Value[]): number {
    this.prepareToAdd(values.length);
    for (let index = 0; index < values.length; index++) {
      retain(values[index]);
      this.items.push(values[index]);
    }
    return this.length;
  }

  pop(): Value {
    return this.items.length > this.start ? takeOut(this.items.pop() as Item) : undefined;
  }

  shift(): Value {
    const { items, start } = this;
    if (start >= items.length) return undefined;
    const item = items[start];
    items[start] = null;
    this.start++;
    this.dropUnusedFront();
    return takeOut(item);
  }

  unshiftAll(values: readonly Value[]): number {
    this.makeRoomInFront(values.length);
    for (let index = values.length - 1; index >= 0; index--) {
      retain(values[index]);
      this.items[--this.start] = values[index];
    }
    return this.length;
  }

  /** Replaces `count` elements from `offset`, both within bounds, and gives the old ones. */
  replace(offset: number, count: number, values: readonly Value[]): Value[] {
    if (offset === 0 && values.length === 0) return this.shiftMany(count);
    if (values.length === count || offset * 4 < this.length - count - SHORT)
      return this.replaceNearFront(offset, count, values);
    this.prepareToAdd(values.length);
    retainAll(values);
    const at = this.start + offset;
    // More values than this would not fit in a call.
    if (values.length < 10_000) return this.items.splice(at, count, ...values).map(takeOut);
    const tail = this.items.splice(at);
    for (const value of values) this.items.push(value);
    for (let index = count; index < tail.length; index++) this.items.push(tail[index]);
    return tail.slice(0, count).map(takeOut);
  }

  /** Like `replace`, but moves the elements that come before, and leaves those that follow. */
  private replaceNearFront(offset: number, count: number, values: readonly Value[]): Value[] {
    const gain = values.length - count;
    this.makeRoomInFront(gain);
    retainAll(values);
    const { items, start } = this;
    const at = start + offset;
    const removed = items.slice(at, at + count);
    if (gain > 0) for (let from = start; from < at; from++) items[from - gain] = items[from];
    if (gain < 0) for (let from = at - 1; from >= start; from--) items[from - gain] = items[from];
    for (let gap = start; gap < start - gain; gap++) items[gap] = null;
    for (let index = 0; index < values.length; index++) items[at - gain + index] = values[index];
    this.start -= gain;
    this.dropUnusedFront();
    return removed.map(takeOut);
  }

  private dropUnusedFront(): void {
    const { items, start } = this;
    if (start <= 32 || start <= (items.length >> 2) * 3) return;
    this.items = items.slice(start);
    this.start = 0;
  }

  private shiftMany(count: number): Value[] {
    const removed: Value[] = [];
    while (removed.length < count) removed.push(this.shift());
    return removed;
  }

  /** The elements' values, in a new list. */
  values(): Value[] {
    const { items, start } = this;
    if (items.length - start > SHORT) {
      reserveList(items.length - start);
      return readItems(items.slice(start));
    }
    const values = listOfLength<Value>(items.length - start);
    for (let at = 0; at < values.length; at++) values[at] = read(items[start + at]);
    return values;
  }

  /** Like `values`, where perl would pass aliases, and so gives each missing element a placeholder. */
  copies(): Value[] {
    const { items } = this;
    for (let at = this.start; at < items.length; at++) {
      if (items[at] === null) items[at] = placeholderCell();
    }
    return this.values();
  }

  /** Aliases for the elements, in a new list. */
  cells(): Scalar[] {
    const { items, start } = this;
    const cells = listOfLength<Scalar>(items.length - start);
    for (let at = start; at < items.length; at++) {
      const item = items[at];
      if (item instanceof Scalar) cells[at - start] = item;
      else cells[at - start] = items[at] = item === null ? placeholderCell() : adoptInCell(item);
    }
    return cells;
  }

  /** `@array = LIST`. Takes over `values`, which the caller must not use again. */
  assign(values: Value[]): this {
    const { items, start } = this;
    retainAll(values);
    this.items = values;
    this.start = 0;
    releaseItems(items, start);
    return this;
  }

  /** `undef @array` */
  undefine(): void {
    this.assign([]);
  }

  resize(length: number): void {
    if (length >= this.length) return this.grow(length);
    const removed = this.items.splice(this.start + Math.max(length, 0));
    releaseItems(removed, 0);
  }
}

/** Whether an item refers to an array that `@{...}` would give. */
export function isPlainArray(item: Item): item is PerlArray {
  return item instanceof PerlArray && !state.overloadsDereference;
}

/** `my @array`. Takes over `values`. */
export function myArray(values: Value[] = []): PerlArray {
  retainAll(values);
  return scoped(new PerlArray(values));
}
