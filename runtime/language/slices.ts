// Slices of arrays and hashes. The subscripts come first, as perl evaluates them first.
import {
  BEFORE_OPERATOR,
  deleteLocal,
  localElement,
  PerlArray,
  type PerlHash,
  readItems,
  type Scalar,
  type Slot,
  type Value,
} from "../core/index.ts";
import { range } from "../ops/range.ts";

type Container = PerlArray | PerlHash;

export function slice(keys: Value[], container: Container): Value[] {
  const values: Value[] = [];
  for (let index = 0; index < keys.length; index++) values.push(container.get(keys[index]));
  return values;
}

/** `@array[from .. to]` */
export function sliceRange(from: Value, to: Value, array: PerlArray): Value[] {
  const { items, start } = array;
  const isInside =
    typeof from === "number" &&
    typeof to === "number" &&
    from >= 0 &&
    to >= from &&
    start + to < items.length;
  // A tied array has another class, and its elements are not in `items`.
  if (isInside && array.constructor === PerlArray)
    return readItems(items.slice(start + (from | 0), start + (to | 0) + 1));
  return slice(range(from, to), array);
}

/** A slice in a list whose later items may change it: surely, or only through hidden code. */
export function sliceOperands(
  keys: Value[],
  container: Container,
  isSure: boolean = false,
): Slot[] {
  return keys.map((key) =>
    isSure ? container.existing(key) : container.operand(key, BEFORE_OPERATOR),
  );
}

export function sliceCells(keys: Value[], container: Container): Scalar[] {
  return keys.map((key) => container.cell(key));
}

export function slicePairs(keys: Value[], container: Container): Value[] {
  return keys.flatMap((key) => [key, container.get(key)]);
}

export function slicePairCells(keys: Value[], container: Container): Slot[] {
  return keys.flatMap((key) => [key, container.cell(key)]);
}

export function deleteSlice(keys: Value[], container: Container): Value[] {
  return keys.map((key) => container.delete(key));
}

export function deleteSlicePairs(keys: Value[], container: Container): Value[] {
  return keys.flatMap((key) => [key, container.delete(key)]);
}

export function localSlice(keys: Value[], container: Container): Scalar[] {
  return keys.map((key) => localElement(container, key));
}

export function deleteLocalSlice(keys: Value[], container: Container): Value[] {
  return keys.map((key) => deleteLocal(container, key));
}
