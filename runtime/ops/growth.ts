// Long strings that keep changing. V8 joins two strings in constant time, but copies the whole result
// when any part of it is read, so `$text .= $line; chomp $text` in a loop would take quadratic time.
// The few long strings that changed last are followed here, and kept as ropes if they are read between
// their changes. The value in the variable is always a true string, so nothing else need know of this.
import { detached, reserveMemory } from "../core/index.ts";
import { joinRopes, Rope } from "./rope.ts";

/** Copying a shorter string costs little more than following it. */
export const LONG = 0x2000;
const MOST_FOLLOWED = 8;

/** Appends gather in a tail, which joins the rope as one flat piece once it has this much. */
const MOST_APPENDS = 256;
const LONGEST_TAIL = 0x1000;

/** A string earns a rope by being read, and then changed, this many times. */
const TURNS_TO_ROPE = 3;
/** One that is read this often with no change is quicker to read flat. */
const MOST_READS = 1000;

/** Where the results of reads go that are made only to flatten a string. */
const sink = { code: 0 };

function flattened(string: string): string {
  sink.code = string.charCodeAt(0);
  return string;
}

/**
 * JavaScript can tell one string from another of its length only by reading both. So a string with no
 * rope is known by its length alone, which is enough for counting how it is used.
 */
export class Growth {
  length = 0;
  rope: Rope | undefined = undefined;
  tail = "";
  /** The rope's string and the tail, as the program holds them. */
  whole = "";
  /** Since the tail was last empty; without a rope, since another string was changed. */
  appends = 0;
  /** Since the last change. */
  reads = 0;
  turns = 0;

  slice(start: number, end: number): string {
    const middle = this.length - this.tail.length;
    if (start >= middle) return this.tail.slice(start - middle, end - middle);
    if (end <= middle) return this.rope!.slice(start, end);
    return this.rope!.slice(start, middle) + this.tail.slice(0, end - middle);
  }

  hold(rope: Rope, tail: string = ""): string {
    this.rope = rope;
    this.tail = tail;
    this.length = rope.chars.length + tail.length;
    return (this.whole = rope.chars + tail);
  }

  dropRope(): void {
    this.rope = undefined;
    this.whole = this.tail = "";
    this.appends = this.turns = 0;
  }

  /** The rope, with the tail in it. */
  settled(): Rope {
    const { tail, length } = this;
    const rope = this.rope!;
    this.appends = 0;
    if (tail.length >= MOST_APPENDS)
      return joinRopes(rope, new Rope(tail.length < LONG * 8 ? flattened(tail) : tail));
    return tail === "" ? rope : rope.replaced(length - tail.length, length - tail.length, tail);
  }
}

/** The latest first. */
const followed: Growth[] = [/* @__PURE__ */ new Growth()];

const READ = 0;
const CHANGE = 1;

const history = {
  /** A length that no string with a rope has, which spares a parser the search at each character. */
  flatLength: -1,
  lastUse: CHANGE,
  /** A bit for each pair of uses in a row: whether the second is of the same string as the first. */
  staysOnString: 0b0100,
};

function moveToFront(index: number): Growth {
  const growth = followed[index];
  for (let at = index; at > 0; at--) followed[at] = followed[at - 1];
  return (followed[0] = growth);
}

function indexOfLength(length: number, prefersLatest: boolean): number {
  let found = -1;
  for (let at = 0; at < followed.length; at++) {
    if (followed[at].length !== length) continue;
    if (prefersLatest) return at;
    found = at;
  }
  return found;
}

/** Strings that grow in step have one length. A wrong guess costs a copy, and mends the next guess. */
function find(string: string, use: number): Growth | undefined {
  const bit = 1 << (history.lastUse * 2 + use);
  const prefersLatest = (history.staysOnString & bit) !== 0;
  let index = indexOfLength(string.length, prefersLatest);
  if (index < 0) return undefined;
  history.lastUse = use;
  if (followed[index].rope !== undefined && followed[index].whole !== string) {
    const other = indexOfLength(string.length, !prefersLatest);
    if (other !== index) history.staysOnString ^= bit;
    index = other;
    if (followed[index].whole !== string) followed[index].dropRope();
  }
  return moveToFront(index);
}

/** The pieces of a string, if reading it in any other way would copy it. */
export function piecesOf(string: string): Growth | undefined {
  return string.length < LONG || string.length === history.flatLength ? undefined : read(string);
}

function read(string: string): Growth | undefined {
  const growth = find(string, READ);
  if (growth !== undefined && ++growth.reads > MOST_READS) growth.dropRope();
  if (growth?.rope !== undefined) return growth;
  history.flatLength = string.length;
  return undefined;
}

/** Says that all of a string is about to be read, which is quickest once it is flat. */
export function readWhole(string: string): void {
  piecesOf(string)?.dropRope();
}

function growthToChange(string: string): Growth {
  const latest = followed[0];
  history.flatLength = -1;
  let growth = find(string, CHANGE);
  if (growth === undefined) {
    if (followed.length < MOST_FOLLOWED) followed.push(new Growth());
    (growth = moveToFront(followed.length - 1)).dropRope();
    growth.reads = 0;
  }
  // A rope that only gathers appends is not worth the risk of mistaking another string for its own.
  if (growth !== latest && latest.turns === 0) latest.dropRope();
  return growth;
}

function noteTurn(growth: Growth, string: string): void {
  growth.reads = 0;
  growth.turns = Math.min(growth.turns + 1, TURNS_TO_ROPE);
  if (growth.turns === TURNS_TO_ROPE && growth.rope === undefined) growth.hold(new Rope(string));
}

export function extended(old: string, more: string): string {
  return old.length < LONG ? old + more : extendedLong(old, more);
}

/** The commonest case: one string that is only appended to, a little at a time. */
function extendedLong(old: string, more: string): string {
  const growth = followed[0];
  const isGathering = growth.turns + growth.reads === 0 && growth.appends < MOST_APPENDS - 1;
  if (
    !isGathering ||
    more.length > LONG >> 4 ||
    old.length !== growth.whole.length ||
    old !== growth.whole
  )
    return extendedSlowly(old, more);
  growth.appends++;
  growth.length += more.length;
  growth.tail += more;
  return (growth.whole = old + more);
}

function extendedSlowly(old: string, more: string): string {
  const whole = old + more;
  const growth = growthToChange(old);
  if (growth.reads > 0) noteTurn(growth, old);
  growth.length = whole.length;
  growth.appends++;
  const changedBits = whole.length ^ old.length;
  const hasGainedMuch = changedBits >= LONG && changedBits > whole.length >> 3;
  if (hasGainedMuch) reserveMemory(whole.length);
  if (growth.rope === undefined) return withoutRope(growth, whole, more, hasGainedMuch);
  growth.tail += more;
  if (growth.appends < MOST_APPENDS && growth.tail.length < LONGEST_TAIL)
    return (growth.whole = whole);
  if (whole.length >> 20 !== growth.rope.chars.length >> 20) reserveMemory(whole.length);
  // V8 stores into a young object more cheaply.
  const renewed = (followed[0] = new Growth());
  renewed.turns = Math.max(growth.turns - 1, 0);
  return renewed.hold(growth.settled());
}

/**
 * Millions of V8's small nodes cost far more than their characters. A string that grows alone gets a
 * rope for that reason, and those that grow in turns are flattened each time they gain a few percent.
 */
function withoutRope(growth: Growth, whole: string, more: string, hasGainedMuch: boolean): string {
  // A line that joins a long text would otherwise bring its own tree along.
  if (more.length > 12 && more.length < 512) flattened(more);
  if (!hasGainedMuch) return whole;
  if (more.length < 64) flattened(whole);
  return growth.appends > 16 && growth.turns === 0 ? growth.hold(new Rope(whole)) : whole;
}

/** A string with `more` in place of what lies from `start` to `end`, which are within it. */
export function spliced(string: string, start: number, end: number, more: string): string {
  if (start === string.length) return extended(string, more);
  const isTrimming = more === "" && (start === 0 || end === string.length);
  if (string.length >= LONG) {
    const growth = growthToChange(string);
    // What is left of a flat string is flat too, and needs no rope.
    if (!isTrimming || growth.appends > 0) noteTurn(growth, string);
    if (growth.rope !== undefined) return splicedInRope(growth, start, end, more);
    growth.length = string.length - (end - start) + more.length;
    growth.appends = 0;
  }
  const before = start === 0 ? more : flatSlice(string, 0, start) + more;
  return end === string.length ? before : before + flatSlice(string, end, string.length);
}

function splicedInRope(growth: Growth, start: number, end: number, more: string): string {
  const { rope, tail } = growth;
  const middle = growth.length - tail.length;
  let whole: string;
  if (end <= middle) whole = growth.hold(rope!.replaced(start, end, more), tail);
  else if (start >= middle && tail.length < LONGEST_TAIL)
    whole = growth.hold(rope!, tail.slice(0, start - middle) + more + tail.slice(end - middle));
  else whole = growth.hold(growth.settled().replaced(start, end, more));
  if (whole.length >= LONG) return whole;
  growth.dropRope();
  return detached(whole, LONG * 8);
}

function flatSlice(string: string, start: number, end: number): string {
  return detached(string.slice(start, end), string.length);
}

/** What lies from `start` to `end` in a string, without copying the rest or keeping it alive. */
export function sliceOf(string: string, start: number, end: number): string {
  if (string.length < LONG) return flatSlice(string, start, end);
  // In `$text = substr $text, 10` the part takes the place of the whole.
  if (end - start >= LONG && end - start > string.length / 2 && end - start < string.length) {
    if (start === 0) return spliced(string, end, string.length, "");
    if (end === string.length) return spliced(string, 0, start, "");
  }
  const growth = piecesOf(string);
  return growth === undefined
    ? flatSlice(string, start, end)
    : detached(growth.slice(start, end), string.length);
}

/** A search looks at this much of a rope at first, and at four times more whenever that is too little. */
export const FIRST_WINDOW = 256;

/** Beyond this, a search costs as much as flattening the string. */
export function widestWindow(growth: Growth): number {
  return growth.length >> 2;
}

export function indexIn(string: string, sought: string, position: number): number {
  const growth = piecesOf(string);
  if (growth === undefined) return string.indexOf(sought, position);
  const start = Math.max(0, Math.min(Math.trunc(position) || 0, string.length));
  for (let size = FIRST_WINDOW; size <= widestWindow(growth); size *= 4) {
    const end = Math.min(start + size, string.length);
    const found = growth.slice(start, end).indexOf(sought);
    if (found >= 0) return start + found;
    if (end === string.length) return -1;
  }
  return string.indexOf(sought, start);
}

export function lastIndexIn(string: string, sought: string, position: number): number {
  const growth = piecesOf(string);
  if (growth === undefined) return string.lastIndexOf(sought, position);
  const end = Math.min(position + sought.length, string.length);
  for (let size = FIRST_WINDOW; size <= widestWindow(growth); size *= 4) {
    const start = Math.max(end - size, 0);
    const found = growth.slice(start, end).lastIndexOf(sought);
    if (found >= 0) return start + found;
    if (start === 0) return -1;
  }
  return string.lastIndexOf(sought, position);
}
