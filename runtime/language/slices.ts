// Slices of arrays and hashes. The subscripts come first, as perl evaluates them first.
import {
  deleteLocal,
  localElement,
  type PerlArray,
  type PerlHash,
  type Scalar,
  type Slot,
  type Value,
} from "../core/index.ts";

type Container = PerlArray | PerlHash;

export function slice(keys: Value[], container: Container): Value[] {
  const values: Value[] = [];
  for (let index = 0; index < keys.length; index++) values.push(container.get(keys[index]));
  return values;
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
