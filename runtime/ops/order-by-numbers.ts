// Puts the places of a list in the order of its numbers. Equal numbers keep their order.

/** Whole numbers are sorted by this many bits at a time. */
const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** Fewer numbers than this do not repay counting digits. */
const FEWEST_COUNTED = 500;

function inTurn(length: number): Int32Array {
  const places = new Int32Array(length);
  for (let at = 0; at < length; at++) places[at] = at;
  return places;
}

/** How far apart the numbers lie, with the lowest of them. The span is infinite unless all are whole. */
function spreadOf(numbers: Float64Array): { lowest: number; span: number } {
  const spread = { lowest: Infinity, span: Infinity };
  let highest = -Infinity;
  for (let at = 0; at < numbers.length; at++) {
    const number = numbers[at];
    if (Math.floor(number) !== number) return { lowest: 0, span: Infinity };
    if (number < spread.lowest) spread.lowest = number;
    if (number > highest) highest = number;
    spread.span = highest - spread.lowest;
  }
  return spread;
}

function digitsOf(numbers: Float64Array, lowest: number, shift: number): Int32Array {
  const digits = new Int32Array(numbers.length);
  for (let at = 0; at < digits.length; at++)
    digits[at] = ((numbers[at] - lowest) >>> shift) & (DIGITS - 1);
  return digits;
}

/** How often each digit occurs, one place further on. */
function countsOf(digits: Int32Array): Int32Array {
  const counts = new Int32Array(DIGITS + 1);
  for (let at = 0; at < digits.length; at++) counts[digits[at] + 1]++;
  return counts;
}

function accumulated(counts: Int32Array): Int32Array {
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1];
  return counts;
}

function byDigit(places: Int32Array, digits: Int32Array, starts: Int32Array): Int32Array {
  const sorted = new Int32Array(places.length);
  for (let at = 0; at < places.length; at++) sorted[starts[digits[places[at]]]++] = places[at];
  return sorted;
}

/** Merges each pair of sorted runs that are `width` long. */
function mergeRuns(numbers: Float64Array, from: Int32Array, to: Int32Array, width: number): void {
  const { length } = from;
  for (let start = 0; start < length; start += width * 2) {
    const middle = Math.min(start + width, length);
    const end = Math.min(middle + width, length);
    for (let at = start, left = start, right = middle; at < end; at++) {
      const takesLeft =
        right >= end || (left < middle && numbers[from[left]] <= numbers[from[right]]);
      to[at] = from[takesLeft ? left++ : right++];
    }
  }
}

// Each loop has a function of its own: V8 optimizes a long loop while it runs, and would have to
// start again on reaching the next.
export function orderByNumbers(numbers: Float64Array): Int32Array {
  let places = inTurn(numbers.length);
  const { lowest, span } = spreadOf(numbers);
  if (numbers.length >= FEWEST_COUNTED && span < 2 ** 32) {
    for (let shift = 0; 2 ** shift <= span; shift += DIGIT_BITS) {
      const digits = digitsOf(numbers, lowest, shift);
      places = byDigit(places, digits, accumulated(countsOf(digits)));
    }
    return places;
  }
  let spare: Int32Array = new Int32Array(numbers.length);
  for (let width = 1; width < numbers.length; width *= 2) {
    mergeRuns(numbers, places, spare, width);
    [places, spare] = [spare, places];
  }
  return places;
}
