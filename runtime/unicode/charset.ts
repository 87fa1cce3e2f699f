/** Sets of code points, as character classes and Unicode properties denote them. */

export interface CharSet {
  /** An inversion list: each even element starts a range and the next one is just past its end. */
  readonly ranges: readonly number[];
  /**
   * A class for a `v`-flag RegExp, when the set draws on the host's Unicode tables. `ranges` is
   * then exact only below 256: listing a property's members would cost tens of milliseconds.
   */
  readonly source?: string;
  /** What `latin1Table` gave. */
  table?: Uint8Array;
}

export const CODE_LIMIT = 0x110000;
export const NO_CHARS: CharSet = { ranges: [] };
export const ALL_CHARS: CharSet = { ranges: [0, CODE_LIMIT] };
export const LATIN1_CHARS: CharSet = { ranges: [0, 0x100] };

export function charRange(first: number, last: number = first): CharSet {
  return { ranges: [first, last + 1] };
}

/** The set that `list` spells out, as in `"0-9A-Z_"`. */
export function charsOf(list: string): CharSet {
  let set = NO_CHARS;
  for (let index = 0; index < list.length; index++) {
    const first = list.charCodeAt(index);
    if (list[index + 1] === "-") index += 2;
    set = union(set, charRange(first, list.charCodeAt(index)));
  }
  return set;
}

/** The set that a `v`-flag class denotes. Throws a SyntaxError if the host does not know it. */
export function hostSet(source: string): CharSet {
  const member = new RegExp(source, "v");
  const ranges: number[] = [];
  for (let code = 0; code <= 0x100; code++) {
    const inside = code < 0x100 && member.test(String.fromCharCode(code));
    if (inside !== (ranges.length % 2 === 1)) ranges.push(code);
  }
  return { ranges, source };
}

/** Merges two inversion lists, keeping the code points that at least `needed` of them hold. */
function merge(left: readonly number[], right: readonly number[], needed: 1 | 2): number[] {
  const ranges: number[] = [];
  let leftIndex = 0;
  let rightIndex = 0;
  while (leftIndex < left.length || rightIndex < right.length) {
    const leftEdge = leftIndex < left.length ? left[leftIndex] : Infinity;
    const rightEdge = rightIndex < right.length ? right[rightIndex] : Infinity;
    const edge = Math.min(leftEdge, rightEdge);
    if (leftEdge === edge) leftIndex++;
    if (rightEdge === edge) rightIndex++;
    const inside = (leftIndex % 2) + (rightIndex % 2) >= needed;
    if (inside !== (ranges.length % 2 === 1)) ranges.push(edge);
  }
  return ranges;
}

export function union(left: CharSet, right: CharSet): CharSet {
  if (isEmpty(left)) return right;
  if (isEmpty(right)) return left;
  const ranges = merge(left.ranges, right.ranges, 1);
  if (left.source === undefined && right.source === undefined) return { ranges };
  return { ranges, source: `[${classSource(left)}${classSource(right)}]` };
}

export function intersection(left: CharSet, right: CharSet): CharSet {
  if (right === LATIN1_CHARS && isLatin1(left)) return left;
  const ranges = merge(left.ranges, right.ranges, 2);
  const listed = left.source === undefined && right.source === undefined;
  if (listed || isLatin1(left) || isLatin1(right)) return { ranges };
  return { ranges, source: `[${classSource(left)}&&${classSource(right)}]` };
}

export function complement(set: CharSet): CharSet {
  const ranges = set.ranges[0] === 0 ? set.ranges.slice(1) : [0].concat(set.ranges);
  if (ranges.at(-1) === CODE_LIMIT) ranges.pop();
  else ranges.push(CODE_LIMIT);
  return set.source === undefined ? { ranges } : { ranges, source: `[^${set.source}]` };
}

export function difference(left: CharSet, right: CharSet): CharSet {
  return intersection(left, complement(right));
}

export function isEmpty(set: CharSet): boolean {
  return set.source === undefined && set.ranges.length === 0;
}

function isLatin1(set: CharSet): boolean {
  return set.source === undefined && (set.ranges.at(-1) ?? 0) <= 0x100;
}

/** Whether the sets share a member, as far as their `ranges` tell. */
export function overlaps(left: CharSet, right: CharSet): boolean {
  const shared = merge(left.ranges, right.ranges, 2);
  const listed = left.source === undefined && right.source === undefined;
  return shared.length > 0 && (listed || shared[0] < 0x100);
}

export function sameChars(left: CharSet, right: CharSet): boolean {
  return left.source === right.source && left.ranges.join() === right.ranges.join();
}

function inRanges(ranges: readonly number[], code: number): boolean {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle] <= code) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}

const hostTests = /* @__PURE__ */ new WeakMap<CharSet, RegExp>();

export function contains(set: CharSet, code: number): boolean {
  if (set.source === undefined || code < 0x100) return inRanges(set.ranges, code);
  let member = hostTests.get(set);
  if (member === undefined) hostTests.set(set, (member = new RegExp(set.source, "v")));
  return member.test(String.fromCodePoint(code));
}

const tables = /* @__PURE__ */ new Map<string, Uint8Array>();

/** Membership of the first 256 code points, for inner loops. Equal sets share a table. */
export function latin1Table(set: CharSet): Uint8Array {
  if (set.table !== undefined) return set.table;
  const { ranges } = set;
  const key = ranges.filter((edge) => edge < 0x100).join();
  let table = tables.get(key);
  if (table === undefined) {
    tables.set(key, (table = new Uint8Array(0x100)));
    for (let index = 0; index < ranges.length; index += 2)
      table.fill(1, ranges[index], ranges[index + 1]);
  }
  return (set.table = table);
}

/** One code point as RegExp source. Those above 255 need the `v` flag. */
export function charSource(code: number): string {
  const lower = code | 0x20;
  if ((lower >= 0x61 && lower <= 0x7a) || (code >= 0x30 && code <= 0x39)) {
    return String.fromCharCode(code);
  }
  const hex = code.toString(16);
  return code < 0x100 ? `\\x${hex.padStart(2, "0")}` : `\\u{${hex}}`;
}

/** The set as a bracketed RegExp class. */
export function classSource(set: CharSet): string {
  if (set.source !== undefined) return set.source;
  let members = "";
  for (let index = 0; index < set.ranges.length; index += 2) {
    const first = set.ranges[index];
    const last = set.ranges[index + 1] - 1;
    members += first === last ? charSource(first) : `${charSource(first)}-${charSource(last)}`;
  }
  return `[${members}]`;
}
