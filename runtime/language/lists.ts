// Fitting lists to a context, and keeping their items alive.
import {
  cellOf,
  type Frame,
  isVirtual,
  keep,
  LIST,
  listOfLength,
  type PerlArray,
  type PerlHash,
  reserveList,
  type Scalar,
  type Slot,
  state,
  truthy,
  type Value,
  VOID,
  type Want,
} from "../core/index.ts";
import { resetArrayIterator } from "../ops/lists.ts";

export function lastOf<T extends Slot>(slots: readonly T[]): T | undefined {
  return slots[slots.length - 1];
}

export function asList(result: Value | Value[]): Value[] {
  return Array.isArray(result) ? result : [result];
}

export function cellsOf(slots: readonly Slot[]): Scalar[] {
  return slots.map(cellOf);
}

export function arrayResult(array: PerlArray | Frame, want: Want): Value | Value[] {
  return want === LIST ? array.values() : array.length;
}

export function hashResult(hash: PerlHash, want: Want): Value | Value[] {
  return want === LIST ? hash.pairs() : hash.scalar();
}

/** For the operators that count their results in scalar context. */
export function listResult(values: Value[], want: Want): Value | Value[] {
  return want === LIST ? values : values.length;
}

export function wantarray(want: Want): Value {
  return want === VOID ? undefined : want === LIST;
}

/** Keeps values alive until the statement ends. */
export function keepAll(values: Value[]): Value[] {
  if (!state.counts) return values;
  for (let index = 0; index < values.length; index++) keep(values[index]);
  return values;
}

export function keepResult<T extends Value | Value[]>(result: T): T {
  if (!state.counts) return result;
  if (Array.isArray(result)) keepAll(result);
  else keep(result);
  return result;
}

/** For `for my ($key, $value) (LIST)`. */
export function chunks(slots: readonly Slot[], size: number, padding?: Slot): Slot[][] {
  return Array.from({ length: Math.ceil(slots.length / size) }, (_, index) => {
    const chunk = slots.slice(index * size, (index + 1) * size);
    while (chunk.length < size) chunk.push(padding);
    return chunk;
  });
}

/** `keys` and `values` reset the iterator of `each`. */
export function restarted(array: PerlArray): PerlArray {
  resetArrayIterator(array);
  return array;
}

/** `if (keys %hash)`, which does not go through a tied hash. */
export function hasKeys(hash: PerlHash): boolean {
  hash.resetIterator();
  return isVirtual(hash) ? truthy(hash.scalar()) : hash.size > 0;
}

export function referencesTo(slots: readonly Slot[]): Value[] {
  return slots.map((slot) => cellOf(slot).reference());
}

/** Joins values and lists into one list. Takes over `parts`. */
export function flat<T extends Slot>(parts: (T | T[])[]): T[] {
  let length = 0;
  let hasLists = false;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    hasLists ||= Array.isArray(part);
    length += Array.isArray(part) ? part.length : 1;
  }
  return hasLists ? joinParts(parts, length) : (parts as T[]);
}

function joinParts<T extends Slot>(parts: readonly (T | T[])[], length: number): T[] {
  reserveList(length);
  const joined = listOfLength<T>(length);
  for (let index = 0, end = 0; index < parts.length; index++) {
    const part = parts[index];
    if (!Array.isArray(part)) joined[end++] = part;
    else for (let at = 0; at < part.length; at++) joined[end++] = part[at];
  }
  return joined;
}
