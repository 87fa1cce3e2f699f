// Peter McIlroy's "optimistic merge sort", with the steps and thresholds of perl's pp_sort.c. It asks
// the same questions in the same order as perl, which shows when a comparator has side effects or is
// inconsistent, as `sort { $a > $b }` and `sort { rand() <=> 0.5 }` are.

export type Order<T> = (left: T, right: T) => number;

/** Neighbouring pairs that point one way are tried as one run once they hold this many items. */
const LONG_RUN = 16;
/** A search takes this many single steps before it starts to double them. */
const SINGLE_STEPS = 6;

function reverseRange<T>(items: T[], start: number, end: number): void {
  for (end--; start < end; start++, end--) {
    const item = items[start];
    items[start] = items[end];
    items[end] = item;
  }
}

/** Cuts the items into ascending runs, turning descending ones round. Gives the runs' boundaries. */
function findRuns<T>(items: T[], order: Order<T>): number[] {
  const { length } = items;
  const bounds = [0];
  let descends = order(items[0], items[1]) > 0;
  const goesOn = (at: number): boolean => order(items[at], items[at + 1]) > 0 === descends;
  const addRun = (start: number, end: number): void => {
    if (descends) reverseRange(items, start, end);
    bounds.push(end);
  };
  for (let start = 0; start < length; descends = !descends) {
    // Every pair from `start` up to `top` points the same way.
    let top = start + 2;
    while (top + 1 < length && goesOn(top)) top += 2;
    const hasOddItem = top + 1 === length;
    // The pairs from `start` up to and including this one are known to form a run.
    let known = start;
    do {
      // Works back from `ahead` to the pair at `end`, which does not join the one before it.
      let ahead = Math.min(start + LONG_RUN, top);
      let end = ahead;
      if (ahead < top) {
        while (end > known && goesOn(end - 1)) end -= 2;
        if (end <= known) {
          known = ahead;
          while (known + 2 < top && goesOn(known + 1)) known += 2;
          ahead = end = known + 2;
        }
      }
      if (known > start) {
        known += 2;
        if (known === top && hasOddItem && goesOn(top - 1)) ahead = end = known = length;
        addRun(start, known);
      }
      for (; known < end; known += 2) addRun(known, known + 2);
      start = end;
      if (start === top && hasOddItem) bounds.push(++start);
      known = ahead;
    } while (start < top);
  }
  return bounds;
}

function precedes(order: number, winsTies: boolean): boolean {
  return winsTies ? !(order > 0) : order < 0;
}

/** Where `item` belongs among `items[low..high)`, given that it follows the first of them. */
function placeOf<T>(
  item: T,
  items: readonly T[],
  low: number,
  high: number,
  order: Order<T>,
  winsTies: boolean,
): number {
  for (let step = 1, taken = 1; low + 1 < high; taken++) {
    const probe = Math.min(low + step, high - 1);
    if (precedes(order(item, items[probe]), winsTies)) {
      high = probe;
      break;
    }
    low = probe;
    if (taken >= SINGLE_STEPS) step *= 2;
  }
  for (low++; low < high;) {
    const probe = (low + high - 1) >>> 1;
    if (precedes(order(item, items[probe]), winsTies)) high = probe;
    else low = probe + 1;
  }
  return high;
}

/** Merges the runs from `first` up to `last` into `target`. Both lists start with those runs. */
function mergeRuns<T>(
  source: T[],
  target: T[],
  bounds: readonly number[],
  first: number,
  last: number,
  order: Order<T>,
): void {
  if (last - first < 2) return;
  const half = (first + last + 1) >>> 1;
  mergeRuns(target, source, bounds, first, half, order);
  mergeRuns(target, source, bounds, half, last, order);
  const middle = bounds[half];
  const end = bounds[last];
  let left = bounds[first];
  let right = middle;
  let at = left;
  while (left < middle && right < end) {
    if (order(source[left], source[right]) > 0) {
      const stop = placeOf(source[left], source, right, end, order, true);
      while (right < stop) target[at++] = source[right++];
      target[at++] = source[left++];
    } else {
      const stop = placeOf(source[right], source, left, middle, order, false);
      while (left < stop) target[at++] = source[left++];
      target[at++] = source[right++];
    }
  }
  while (left < middle) target[at++] = source[left++];
  while (right < end) target[at++] = source[right++];
}

/** Gives a new list. Equal items keep their order. */
export function mergeSort<T>(items: readonly T[], order: Order<T>): T[] {
  const sorted = items.slice();
  if (sorted.length < 2) return sorted;
  const bounds = findRuns(sorted, order);
  if (bounds.length > 2) mergeRuns(sorted.slice(), sorted, bounds, 0, bounds.length - 1, order);
  return sorted;
}
