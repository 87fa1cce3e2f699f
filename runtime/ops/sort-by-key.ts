// Sorting with each item's key worked out once: see src/lower/sort-keys.ts.
import { parseDecimal, type Slot, type Value, valuesOf } from "../core/index.ts";
import { sortByteStrings } from "./radix-sort.ts";
import { sortWith } from "./sort.ts";

/** Equal strings get equal ranks, which order them as `cmp` does. */
function ranksOf(strings: readonly string[]): number[] {
  const ranks = new Map<string, number>();
  sortByteStrings(strings).forEach((string, rank) => ranks.set(string, rank));
  return strings.map((string) => ranks.get(string)!);
}

/** The keys as numbers, unless one could warn, overload or lose digits. */
function plainKeys(keys: Value[], areNumbers: boolean): number[] | undefined {
  if (!areNumbers) return keys.every((key) => typeof key === "string") ? ranksOf(keys) : undefined;
  const numbers = keys.map((key) => (typeof key === "string" ? parseDecimal(key) : key));
  return numbers.every(Number.isFinite) ? (numbers as number[]) : undefined;
}

/** Orders indexes by their keys, moving the keys along so that they are read in sequence. */
function indexesByKey(
  unsorted: readonly number[],
  sign: number,
): { indexes: Int32Array; keys: Float64Array } {
  const { length } = unsorted;
  let keys = new Float64Array(length);
  let indexes = new Int32Array(length);
  let spareKeys = new Float64Array(length);
  let spareIndexes = new Int32Array(length);
  for (let at = 0; at < length; at++) keys[(indexes[at] = at)] = unsorted[at] * sign;
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += width * 2) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      for (let at = start, left = start, right = middle; at < end; at++) {
        const from =
          right >= end || (left < middle && keys[left] <= keys[right]) ? left++ : right++;
        spareKeys[at] = keys[from];
        spareIndexes[at] = indexes[from];
      }
    }
    [keys, spareKeys, indexes, spareIndexes] = [spareKeys, keys, spareIndexes, indexes];
  }
  return { indexes, keys };
}

/** Below this many items, working the keys out ahead saves nothing. */
const MIN_KEYED = 32;

/**
 * For a comparator that starts by comparing `keyOf` its two items. `form` says how, as in
 * "$b <=> $a", and ends in "or" if the comparator goes on to break ties.
 */
export function sortByKey<T extends Slot>(
  slots: readonly T[],
  compare: (a: Value, b: Value) => Value,
  keyOf: (item: Value) => Value,
  form: string,
): T[] {
  const plain =
    slots.length < MIN_KEYED
      ? undefined
      : plainKeys(
          valuesOf(slots).map((item) => keyOf(item)),
          form.includes("<=>"),
        );
  if (plain === undefined) return sortWith(slots, compare);
  const { indexes, keys } = indexesByKey(plain, form.startsWith("$a") ? 1 : -1);
  const sorted: T[] = [];
  for (let at = 0; at < indexes.length; at++) sorted.push(slots[indexes[at]]);
  if (!form.endsWith("or")) return sorted;
  for (let start = 0, end = 1; start < keys.length; start = end++) {
    while (end < keys.length && keys[end] === keys[start]) end++;
    if (end - start === 1) continue;
    sortWith(sorted.slice(start, end), compare).forEach(
      (slot, offset) => (sorted[start + offset] = slot),
    );
  }
  return sorted;
}
