// Sorting with each item's key worked out once: see src/lower/sort-keys.ts.
import {
  leave,
  listOfLength,
  parseDecimal,
  type Slot,
  type Value,
  valueOf,
} from "../core/index.ts";
import { orderByNumbers } from "./order-by-numbers.ts";
import { sortByteStrings } from "./radix-sort.ts";
import { enterSort, signOf, sortRange, sortWith } from "./sort.ts";

/** Equal strings get equal ranks, which order them as `cmp` does. */
function ranksOf(strings: readonly string[]): number[] {
  const ranks = new Map<string, number>();
  sortByteStrings(strings).forEach((string, rank) => ranks.set(string, rank));
  return strings.map((string) => ranks.get(string)!);
}

function keysOf(slots: readonly Slot[], keyOf: (item: Value) => Value): Value[] {
  const keys = listOfLength<Value>(slots.length);
  for (let at = 0; at < keys.length; at++) keys[at] = keyOf(valueOf(slots[at]));
  return keys;
}

/** The keys as numbers, each times `sign`, unless one could warn, overload or lose digits. */
function plainNumbers(keys: readonly Value[], sign: number): Float64Array | undefined {
  const numbers = new Float64Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    const number = typeof key === "string" ? parseDecimal(key) : key;
    if (!Number.isFinite(number)) return undefined;
    numbers[at] = (number as number) * sign;
  }
  return numbers;
}

function picked<T>(slots: readonly T[], places: Int32Array): T[] {
  const chosen = listOfLength<T>(places.length);
  for (let at = 0; at < places.length; at++) chosen[at] = slots[places[at]];
  return chosen;
}

/** Sorts each run of items with one key by the whole comparator. */
function breakTies<T extends Slot>(
  sorted: T[],
  numbers: Float64Array,
  places: Int32Array,
  order: (left: T, right: T) => number,
): void {
  for (let start = 0, end = 1; start < places.length; start = end++) {
    while (end < places.length && numbers[places[end]] === numbers[places[start]]) end++;
    if (end - start > 1) sortRange(sorted, start, end, order);
  }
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
  if (slots.length < MIN_KEYED) return sortWith(slots, compare);
  let keys = keysOf(slots, keyOf);
  if (!form.includes("<=>")) {
    if (!keys.every((key) => typeof key === "string")) return sortWith(slots, compare);
    keys = ranksOf(keys);
  }
  const numbers = plainNumbers(keys, form.startsWith("$a") ? 1 : -1);
  if (numbers === undefined) return sortWith(slots, compare);
  const places = orderByNumbers(numbers);
  const sorted = picked(slots, places);
  if (!form.endsWith("or")) return sorted;
  const scope = enterSort();
  breakTies(sorted, numbers, places, (a, b) => signOf(compare(valueOf(a), valueOf(b))));
  leave(scope);
  return sorted;
}
