// Sorting with each item's key worked out once: see src/lower/sort-keys.ts.
import {
  enter,
  type Glob,
  leave,
  listOfLength,
  saveScalar,
  Scalar,
  type Slot,
  speculate,
  type Value,
  valueOf,
} from "../core/index.ts";
import { plainNumber } from "./integers.ts";
import { orderByNumbers } from "./order-by-numbers.ts";
import { sortByteStrings } from "./radix-sort.ts";
import { sortWithGlobals } from "./sort.ts";

/** Equal strings get equal ranks, which order them as `cmp` does. */
function ranksOf(strings: readonly string[]): number[] {
  const ranks = new Map<string, number>();
  sortByteStrings(strings).forEach((string, rank) => ranks.set(string, rank));
  return strings.map((string) => ranks.get(string)!);
}

/** Undefined if working one out could be noticed. */
function keysOf(slots: readonly Slot[], aGlob: Glob, keyOf: () => Value): Value[] | undefined {
  const scope = enter();
  saveScalar(aGlob);
  const cell = new Scalar();
  aGlob.setScalar(cell);
  const keys = speculate(() =>
    slots.map((slot) => {
      cell.set(valueOf(slot));
      return keyOf();
    }),
  );
  leave(scope);
  return keys;
}

/** The keys as numbers, each times `sign`, unless one could warn, overload or lose digits. */
function plainNumbers(keys: readonly Value[], sign: number): Float64Array | undefined {
  const numbers = new Float64Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    const number = plainNumber(key);
    if (!Number.isFinite(number)) return undefined;
    numbers[at] = number * sign;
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
  sort: (run: T[]) => T[],
): void {
  for (let start = 0, end = 1; start < places.length; start = end++) {
    while (end < places.length && numbers[places[end]] === numbers[places[start]]) end++;
    if (end - start > 1)
      sort(sorted.slice(start, end)).forEach((slot, at) => (sorted[start + at] = slot));
  }
}

/** Below this many items, working the keys out ahead saves nothing. */
const MIN_KEYED = 32;

/**
 * For a comparator that starts by comparing what `keyOf` makes of `$a` with the same of `$b`. `form` says how, as in
 * "$b <=> $a", and ends in "or" if the comparator goes on to break ties.
 */
export function sortByKeys<T extends Slot>(
  slots: readonly T[],
  aGlob: Glob,
  bGlob: Glob,
  compare: () => Value,
  keyOf: () => Value,
  form: string,
): T[] {
  const sort = (some: readonly T[]): T[] => sortWithGlobals(some, aGlob, bGlob, compare);
  let keys = slots.length < MIN_KEYED ? undefined : keysOf(slots, aGlob, keyOf);
  if (keys !== undefined && !form.includes("<=>"))
    keys = keys.every((key) => typeof key === "string") ? ranksOf(keys) : undefined;
  const numbers = keys && plainNumbers(keys, form.startsWith("$a") ? 1 : -1);
  if (numbers === undefined) return sort(slots);
  const places = orderByNumbers(numbers);
  const sorted = picked(slots, places);
  if (form.endsWith("or")) breakTies(sorted, numbers, places, sort);
  return sorted;
}
