// Sorts byte strings by their bytes rather than by comparing them, which V8 does slowly.

/** Ranges this short are sorted by insertion. */
const FEW = 16;

/** One for each byte, after one for the strings that have ended. */
const BUCKETS = 257;

function bucketOf(string: string, depth: number): number {
  return depth < string.length ? string.charCodeAt(depth) + 1 : 0;
}

/** For strings that agree before `depth`. */
function isAfter(left: string, right: string, depth: number): boolean {
  const shared = Math.min(left.length, right.length);
  for (let at = depth; at < shared; at++) {
    const difference = left.charCodeAt(at) - right.charCodeAt(at);
    if (difference !== 0) return difference > 0;
  }
  return left.length > right.length;
}

function sortFew(strings: string[], start: number, end: number, depth: number): void {
  for (let next = start + 1; next < end; next++) {
    const string = strings[next];
    let at = next;
    for (; at > start && isAfter(strings[at - 1], string, depth); at--)
      strings[at] = strings[at - 1];
    strings[at] = string;
  }
}

export function sortByteStrings(unsorted: readonly string[]): string[] {
  const strings = unsorted.slice();
  if (strings.length <= FEW) {
    sortFew(strings, 0, strings.length, 0);
    return strings;
  }
  const spare = strings.slice();
  const buckets = new Uint16Array(strings.length);
  const counts = new Int32Array(BUCKETS);
  // The start, end and depth of each range that is still to do.
  const pending = [0, strings.length, 0];
  while (pending.length > 0) {
    const depth = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    if (end - start <= FEW) {
      sortFew(strings, start, end, depth);
      continue;
    }
    let lowest = BUCKETS;
    let highest = 0;
    for (let at = start; at < end; at++) {
      const bucket = (buckets[at] = bucketOf((spare[at] = strings[at]), depth));
      counts[bucket]++;
      lowest = Math.min(lowest, bucket);
      highest = Math.max(highest, bucket);
    }
    // Each count becomes the place of its bucket's next string.
    for (let bucket = lowest, next = start; bucket <= highest; bucket++) {
      const count = counts[bucket];
      if (count > 1 && bucket > 0) pending.push(next, next + count, depth + 1);
      counts[bucket] = next;
      next += count;
    }
    for (let at = start; at < end; at++) strings[counts[buckets[at]]++] = spare[at];
    counts.fill(0, lowest, highest + 1);
  }
  return strings;
}
