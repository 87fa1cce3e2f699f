// Operators on arrays, hashes and lists.
import {
  cellOf,
  failBeforeStart,
  IMMORTAL,
  integer,
  isVirtual,
  magicCell,
  type PerlArray,
  type PerlHash,
  type Scalar,
  type Slot,
  type Value,
  warnIf,
} from "../core/index.ts";
import { offsetFrom } from "./integers.ts";
import { lvalueCell } from "./substr.ts";

/** An array that takes `splice`'s arguments as they were written, as a tied one does. */
export interface Splicing {
  splice(args: Value[]): Value[];
}

export function splice(
  array: PerlArray,
  offset?: Value,
  count?: Value,
  values: readonly Value[] = [],
): Value[] {
  const given = arguments.length - 1;
  const custom = array as Partial<Splicing>;
  if (custom.splice !== undefined)
    return custom.splice([offset, count].slice(0, given).concat(values));
  const size = array.length;
  let start = given > 0 ? offsetFrom(offset, "splice", 1) : 0;
  if (start < -size) failBeforeStart(start);
  if (start < 0) start += size;
  let span = count === undefined && given < 2 ? size : offsetFrom(count, "splice", 2);
  if (start > size) {
    if (given > 1) warnIf("misc", "splice() offset past end of array");
    start = size;
  }
  if (span < 0) span = Math.max(0, size - start + span);
  return array.replace(start, Math.min(span, size - start), values);
}

/** `(LIST)[INDEXES]`, which is empty if the list is. */
export function listSlice<T extends Slot>(
  slots: readonly T[],
  indexes: readonly Value[],
): (T | undefined)[] {
  if (slots.length === 0) return [];
  return indexes.map((index) => slots.at(offsetFrom(index, "list slice", 0)));
}

const iterators = /* @__PURE__ */ new WeakMap<PerlArray, { next: number; items: unknown }>();

export function resetArrayIterator(array: PerlArray): void {
  iterators.delete(array);
}

export function arrayKeys(array: PerlArray): Value[] {
  resetArrayIterator(array);
  return Array.from({ length: array.length }, (_, index) => index);
}

/** `each @array` in scalar context. */
export function arrayEachKey(array: PerlArray): number | undefined {
  let iterator = iterators.get(array);
  // Assigning to an array gives it new storage, and starts its iterator afresh.
  if (iterator?.items !== array.items)
    iterators.set(array, (iterator = { next: 0, items: array.items }));
  if (iterator.next < array.length) return iterator.next++;
  resetArrayIterator(array);
  return undefined;
}

export function arrayEach(array: PerlArray): Value[] {
  const index = arrayEachKey(array);
  return index === undefined ? [] : [index, array.get(index)];
}

/** `$#array` as an lvalue. */
export function lastIndexCell(array: PerlArray): Scalar {
  // The cell does not keep its array alive.
  const isFreed = (): boolean => array.owners > IMMORTAL / 2;
  return magicCell({
    get: () => (isFreed() ? undefined : array.lastIndex),
    set(value) {
      if (isFreed()) warnIf("misc", "Attempt to set length of freed array");
      else array.resize(Math.max(integer(value, "scalar assignment"), -1) + 1);
    },
  });
}

/** `delete` as an lvalue, which gives the element itself. */
export function deletedCell(container: PerlArray | PerlHash, subscript: Value): Scalar {
  if (isVirtual(container) || !container.exists(subscript))
    return cellOf(container.delete(subscript));
  const cell = container.cell(subscript);
  container.delete(subscript);
  return cell;
}

/** `\shift` and `\pop` refer to the very element that was taken. */
export function removedCell(array: PerlArray, operation: "shift" | "pop"): Scalar {
  if (isVirtual(array) || array.length === 0) return cellOf(array[operation]());
  const cell = array.cell(operation === "shift" ? 0 : -1);
  array[operation]();
  return cell;
}

/** The result of `push` or `unshift`, where it is used. A tied array is asked for it only then. */
export function sizeAfter(array: PerlArray, size: number): number {
  return isVirtual(array) ? array.length : size;
}

/** `keys %hash` as an lvalue. Assigning only reserves room, which a `Map` does for itself. */
export function keysCell(hash: PerlHash): Scalar {
  return lvalueCell(
    () => hash.countKeys(),
    () => {},
  );
}
