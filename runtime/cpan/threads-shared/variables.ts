// Shared variables, as they lie in the common heap. A slot holds the address of a plain value, or that of
// another variable for a reference to it. All of this is to be called with the heap locked.
import { type Address, allocate, capacityOf, free, heap } from "../threads/heap.ts";
import {
  ABSENT,
  FIRST_VARIABLE_KIND,
  freePlain,
  isPlainAt,
  readPlain,
  writePlain,
} from "../threads/plain-values.ts";
import { charsOf, type PerlString } from "../../core/index.ts";

export const Kind = {
  scalar: FIRST_VARIABLE_KIND,
  array: FIRST_VARIABLE_KIND + 1,
  hash: FIRST_VARIABLE_KIND + 2,
} as const;

export const Field = {
  kind: 0,
  /** How many slots, and stand-ins in any thread, refer to it. */
  count: 1,
  className: 2,
  /** The thread that has locked it. Threads wait for the lock at this field's address. */
  locker: 3,
  /** How many times. Threads wait for its condition at this field's address. */
  lockDepth: 4,
  /** A scalar's slot, an array's block of slots, or a hash's block of buckets. */
  contents: 5,
  size: 6,
  /** Where an array's first element is in its block. */
  start: 7,
} as const;
const VARIABLE_LENGTH = 8;

/** The words of a hash's entry. A bucket is a list of entries. */
const [NEXT, CODE, KEY, SLOT, ENTRY_LENGTH] = [0, 1, 2, 3, 4];

/** The objects that have lost their last slot. Each is still counted once, until its destructor has run. */
export const orphans: Address[] = [];

export function newVariable(kind: number): Address {
  const variable = allocate(VARIABLE_LENGTH);
  heap().words[variable + Field.kind] = kind;
  return variable;
}

/** The addresses of a hash's entries. */
function entriesOf(hash: Address): Address[] {
  const { words } = heap();
  const buckets = words[hash + Field.contents];
  const entries: Address[] = [];
  for (const first of words.subarray(buckets, buckets + capacityOf(buckets)))
    for (let entry = first; entry !== 0; entry = words[entry + NEXT]) entries.push(entry);
  return entries;
}

/** Empties a variable, and gives what its slots held. */
function takeContents(variable: Address): Address[] {
  const { words } = heap();
  const [contents, size, start] = words.subarray(variable + Field.contents);
  let held = [contents];
  if (words[variable] === Kind.array)
    held = Array.from(words.subarray(contents + start, contents + start + size));
  if (words[variable] === Kind.hash)
    held = entriesOf(variable).map((entry) => freeEntry(words, entry));
  if (words[variable] !== Kind.scalar) free(contents);
  words.fill(0, variable + Field.contents, variable + VARIABLE_LENGTH);
  return held;
}

/** Lets go of what slots have held. A list, not recursion, follows what that frees in turn. */
export function releaseHeld(pending: Address[]): void {
  const { words } = heap();
  for (let held; (held = pending.pop()) !== undefined;) {
    if (isPlainAt(held)) freePlain(held);
    else if (words[held + Field.count] > 1) words[held + Field.count]--;
    else if (words[held + Field.className] !== ABSENT) orphans.push(held);
    else {
      for (const inner of takeContents(held)) pending.push(inner);
      free(held);
    }
  }
}

export function clear(variable: Address): void {
  releaseHeld(takeContents(variable));
}

export function setClassName(variable: Address, name: PerlString | undefined): void {
  const { words } = heap();
  freePlain(words[variable + Field.className]);
  words[variable + Field.className] = name === undefined ? ABSENT : writePlain(name);
}

export function fillSlot(slot: Address, held: Address): void {
  const { words } = heap();
  const old = words[slot];
  words[slot] = held;
  if (isPlainAt(old)) freePlain(old);
  else releaseHeld([old]);
}

/** Gives an array that many more absent elements, before its first and after its last. */
export function widen(array: Address, before: number, after: number): void {
  const { words } = heap();
  const [block, size, start] = words.subarray(array + Field.contents);
  const wanted = before + size + after;
  if (before <= start && start + size + after <= capacityOf(block)) {
    words[array + Field.start] -= before;
  } else {
    // What has been added to the front once is likely to be again.
    const room = before > 0 ? size : 0;
    const larger = allocate(room + wanted + (size >> 1));
    words.copyWithin(larger + room + before, block + start, block + start + size);
    free(block);
    words[array + Field.contents] = larger;
    words[array + Field.start] = room;
  }
  words[array + Field.size] = wanted;
}

export function elementSlot(array: Address, index: number): Address {
  const { words } = heap();
  return words[array + Field.contents] + words[array + Field.start] + index;
}

/** Removes an array's first or last element, and gives what it held. */
export function takeEnd(array: Address, isFirst: boolean): Address {
  const { words } = heap();
  if (words[array + Field.size] === 0) return ABSENT;
  const last = --words[array + Field.size];
  const held = Atomics.exchange(words, elementSlot(array, isFirst ? 0 : last), ABSENT);
  if (isFirst) words[array + Field.start]++;
  return held;
}

function codeOf(key: string): number {
  let code = 0x811c9dc5 | 0;
  for (let at = 0; at < key.length; at++) code = Math.imul(code ^ key.charCodeAt(at), 0x1000193);
  return code;
}

function bucketOf(buckets: Address, code: number): Address {
  return buckets + ((code >>> 0) % capacityOf(buckets));
}

/** The word that points to a key's entry. Undefined if there is none. */
function linkTo(hash: Address, key: string): Address | undefined {
  const { words } = heap();
  if (words[hash + Field.size] === 0) return undefined;
  const code = codeOf(key);
  let link = bucketOf(words[hash + Field.contents], code);
  for (let entry; (entry = words[link]) !== 0; link = entry + NEXT)
    if (words[entry + CODE] === code && charsOf(keyOf(entry)) === key) return link;
  return undefined;
}

function keyOf(entry: Address): PerlString {
  return readPlain(heap().words[entry + KEY]) as PerlString;
}

function addToBucket(words: Int32Array, hash: Address, entry: Address): void {
  const bucket = bucketOf(words[hash + Field.contents], words[entry + CODE]);
  words[entry + NEXT] = words[bucket];
  words[bucket] = entry;
}

function freeEntry(words: Int32Array, entry: Address): Address {
  const held = words[entry + SLOT];
  freePlain(words[entry + KEY]);
  free(entry);
  return held;
}

export function findEntrySlot(hash: Address, key: PerlString): Address | undefined {
  const link = linkTo(hash, charsOf(key));
  return link && heap().words[link] + SLOT;
}

export function addEntrySlot(hash: Address, key: PerlString): Address {
  const { words } = heap();
  const buckets = words[hash + Field.contents];
  if (words[hash + Field.size] >= capacityOf(buckets)) {
    const entries = entriesOf(hash);
    words[hash + Field.contents] = allocate(entries.length * 2 + 6);
    free(buckets);
    for (const entry of entries) addToBucket(words, hash, entry);
  }
  const entry = allocate(ENTRY_LENGTH);
  words[entry + CODE] = codeOf(charsOf(key));
  words[entry + KEY] = writePlain(key);
  addToBucket(words, hash, entry);
  words[hash + Field.size]++;
  return entry + SLOT;
}

/** Gives what the entry held. */
export function takeEntry(hash: Address, key: PerlString): Address {
  const { words } = heap();
  const link = linkTo(hash, charsOf(key));
  if (link === undefined) return ABSENT;
  const entry = words[link];
  words[link] = words[entry + NEXT];
  words[hash + Field.size]--;
  return freeEntry(words, entry);
}

export function keysOf(hash: Address): PerlString[] {
  return entriesOf(hash).map(keyOf);
}
