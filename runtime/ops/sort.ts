// `sort`. Every form is stable, and gives a new list of the slots that it was given.
import {
  cellOf,
  Code,
  Counted,
  currentArguments,
  enterNested,
  fail,
  Frame,
  type Glob,
  isOverloaded,
  leave,
  localMatch,
  num,
  numberIn,
  numeral,
  type Numeric,
  numeric,
  runFrame,
  saveScalar,
  SCALAR,
  scoped,
  type Slot,
  type Value,
  valuesOf,
  warnUninitialized,
} from "../core/index.ts";
import { compareChars, comparedChars, compareNumbers, numCmp, strCmp } from "./compare.ts";
import { mergeSort, type Order } from "./merge-sort.ts";
import { sortByteStrings } from "./radix-sort.ts";

/** Sorts part of a list in place. */
export function sortRange<T>(items: T[], start: number, end: number, order: Order<T>): void {
  const sorted = mergeSort(items.slice(start, end), order);
  for (let at = start; at < end; at++) items[at] = sorted[at - start];
}

/** Sorts slots by what stands at the same place in `keys`. */
function sortAlongside<T, K>(slots: readonly T[], keys: readonly K[], order: Order<K>): T[] {
  const indexes = slots.map((_, index) => index);
  return mergeSort(indexes, (left, right) => order(keys[left], keys[right])).map(
    (index) => slots[index],
  );
}

function directed<K>(order: (left: K, right: K) => Value, descending: boolean): Order<K> {
  return descending
    ? (left, right) => signOf(order(right, left))
    : (left, right) => signOf(order(left, right));
}

/** A comparator's result is cut to an integer, so 0.5 means "equal". */
export function signOf(result: Value): number {
  return typeof result === "number" ? Math.trunc(result) : Math.trunc(num(result, "sort"));
}

export function sortStrings<T extends Slot>(slots: readonly T[], descending: boolean = false): T[] {
  if (slots.every((slot) => typeof slot === "string")) {
    const sorted = sortByteStrings(slots as readonly string[]) as T[];
    return descending ? sorted.reverse() : sorted;
  }
  const values = valuesOf(slots);
  if (values.some((value) => isOverloaded(value)))
    return sortAlongside(slots, values, directed(strCmp, descending));
  const keys = values.map((value) => comparedChars(value, "sort", 0));
  return sortAlongside(slots, keys, directed(compareChars, descending));
}

function sortPlainNumbers(numbers: readonly number[]): number[] {
  if (numbers.length < 32) return mergeSort(numbers, (left, right) => left - right);
  const isWhole = numbers.every((number) => Object.is(number | 0, number));
  const sorted = (isWhole ? new Int32Array(numbers) : new Float64Array(numbers)).sort();
  const result: number[] = [];
  for (let index = 0; index < sorted.length; index++) result.push(sorted[index]);
  return result;
}

function orderNumbers(left: Numeric, right: Numeric): number {
  const order = compareNumbers(left, right);
  if (Number.isNaN(order)) warnUninitialized("sort", -1);
  return order;
}

export function sortNumbers<T extends Slot>(slots: readonly T[], descending: boolean = false): T[] {
  if (slots.every((slot) => typeof slot === "number" && !Number.isNaN(slot))) {
    const sorted = sortPlainNumbers(slots as readonly number[]) as T[];
    return descending ? sorted.reverse() : sorted;
  }
  // The strings that come out remember having been used as numbers.
  const items = slots.map((slot) => (typeof slot === "string" ? numeral(slot) : slot) as T);
  const values = items.map(numberIn);
  if (values.some((value) => isOverloaded(value)))
    return sortAlongside(items, values, directed(numCmp, descending));
  const keys = values.map((value) => numeric(value, "sort", 0));
  return sortAlongside(items, keys, directed(orderNumbers, descending));
}

/** Sits on the scope stack while a comparator or the code in a pattern runs: no jump may pass it. */
export class PseudoBlock extends Counted {}

export function enterSort(): number {
  const scope = enterNested();
  localMatch();
  scoped(new PseudoBlock());
  return scope;
}

/** Makes the call of a comparator sub that shares the caller's `@_`. One frame serves throughout. */
function sharingComparator(code: Code): () => Value {
  const args = currentArguments().array();
  const frame = new Frame(code, [], SCALAR, 0);
  frame.extras = { isComparator: true, sharesArguments: true };
  return () => {
    frame.built = undefined;
    frame.replace(args);
    return runFrame(frame, code) as Value;
  };
}

function callComparator(code: Code, items: Slot[]): Value {
  const frame = new Frame(code, items, SCALAR, 0);
  frame.extend().isComparator = true;
  return runFrame(frame, code) as Value;
}

/** For a comparator that reads the package variables `$a` and `$b`, or `@_` if it is a `($$)` sub. */
export function sortWithGlobals<T extends Slot>(
  slots: readonly T[],
  aGlob: Glob,
  bGlob: Glob,
  compare: Code | (() => Value),
): T[] {
  if (
    compare instanceof Code &&
    !compare.isDefined &&
    compare.glob?.home?.globs.get("AUTOLOAD")?.code === undefined
  ) {
    fail(
      compare.name === "__ANON__"
        ? "Undefined subroutine in sort"
        : `Undefined sort subroutine "${compare.fullName}" called`,
    );
  }
  const scope = enterSort();
  const cells = slots.map(cellOf);
  let sorted: T[];
  if (compare instanceof Code && (compare.prototype === "$$" || compare.traits.native)) {
    sorted = sortAlongside(slots, cells, (left, right) =>
      signOf(callComparator(compare, [left, right])),
    );
  } else {
    saveScalar(aGlob);
    saveScalar(bGlob);
    const run = compare instanceof Code ? sharingComparator(compare) : compare;
    sorted = sortAlongside(slots, cells, (left, right) => {
      aGlob.setScalar(left);
      bGlob.setScalar(right);
      return signOf(run());
    });
  }
  leave(scope);
  return sorted;
}
