// Finds a key's place in a large hash. For the short, newly made strings that programs count and
// look up, this is much faster than a `Map`, which calls into C++ to hash each one.
import type { Name } from "./hash-keys.ts";
import { reserveList, reserveMemory } from "./memory.ts";

/** Longer keys are left to a `Map`, which hashes each string only once, and reads slices faster. */
const LONGEST_HASHED = 12;

/** V8 hashes a string of more than this by its length alone. */
const LONGEST_MAPPED = 16383;

/** A `Map` has a limit to its size. The keys that come after these are hashed like short ones. */
const MOST_MAPPED = 2 ** 23;

/** A hash with more keys than this is no object, even if some are looked up by name. */
const LARGEST_RECORD = 2000;

/** Hashes have 30 bits, so that every engine keeps them as small integers. */
const HASH_BITS = 0x3fffffff;

/** A typed array is smaller, but slow to make. */
const MOST_PLAIN_BUCKETS = 128;

/** Below this length the buckets grow fourfold, and from then on twofold. */
const QUICKLY_GROWN = 8192;

/** Differs between runs, so that keys which collide are hard to prepare. The order of keys never shows it. */
const SEED = /* @__PURE__ */ ((): number => (Math.random() * HASH_BITS) | 0)();

function mixed(bits: number): number {
  const product = Math.imul(bits ^ (bits >>> 16), 0x45d9f3b);
  return (product ^ (product >>> 15)) & HASH_BITS;
}

// Looking the method up on each key would meet more kinds of string than V8 keeps track of.
const { charCodeAt } = String.prototype;

function hashOfString(key: string): number {
  let bits = SEED;
  for (let at = 0; at < key.length; at++)
    bits = Math.imul(bits ^ charCodeAt.call(key, at), 0x01000193);
  return mixed(bits);
}

function hashOfNumber(key: number): number {
  return mixed(Math.imul(key ^ SEED, 0x01000193));
}

function emptyBuckets(count: number): number[] | Int32Array {
  if (count > MOST_PLAIN_BUCKETS) return new Int32Array(count * 2);
  const buckets = new Array<number>(count * 2);
  for (let at = 0; at < buckets.length; at++) buckets[at] = 0;
  return buckets;
}

/** A "place" is where a key's slot is in its hash's list of keys and slots, and so is never 0. */
export class HashIndex {
  /** How many keys of the list have been blanked. */
  deleted = 0;
  /** A hash and a place for each bucket, probed in turn. At most half are in use. */
  private buckets: number[] | Int32Array;
  private used = 0;
  /** Strings longer than this are in `mapped`, and not in the buckets. */
  private longestHashed = LONGEST_HASHED;
  private mapped: Map<string, number> | undefined = undefined;
  /** How many keys in `mapped` have been given the place 0. */
  private forgotten = 0;
  /** Whether some longer strings are in the buckets after all. */
  private hasOverflowed = false;
  private fieldLookups = 0;

  /** `expected` is the length that the list is likely to reach. */
  constructor(pairs: readonly unknown[], expected: number = pairs.length) {
    let count = 8;
    while (count <= expected + 2) count *= 2;
    this.buckets = emptyBuckets(count);
    for (let at = 0; at < pairs.length; at += 2) this.find(pairs, pairs[at] as Name, at + 1);
  }

  /** The place of a key. If it has none, it is given `otherwise`, unless that is 0. */
  find(pairs: readonly unknown[], name: Name, otherwise: number): number {
    if (typeof name === "number") return this.findNumber(pairs, name, otherwise);
    return name.length > this.longestHashed
      ? this.findLong(pairs, name, otherwise)
      : this.findHashed(pairs, name, otherwise);
  }

  private findHashed(pairs: readonly unknown[], name: string, otherwise: number): number {
    const hash = hashOfString(name);
    const { buckets } = this;
    const mask = buckets.length - 2;
    for (let at = hash & mask; ; at = (at + 2) & mask) {
      const place = buckets[at + 1];
      if (place === 0) return otherwise === 0 ? 0 : this.fill(at, hash, otherwise);
      if (buckets[at] === hash && pairs[place - 1] === name) return place;
    }
  }

  /** Like `find`, for a key that is written in the source. */
  findField(pairs: readonly unknown[], name: string): number {
    if (this.longestHashed < 0) return this.findLong(pairs, name, 0);
    if (++this.fieldLookups * 2 > pairs.length && pairs.length < LARGEST_RECORD * 2)
      this.mapAll(pairs);
    return this.find(pairs, name, 0);
  }

  /** The engine knows the hash of a literal already, so a `Map` finds the fields of an object faster. */
  private mapAll(pairs: readonly unknown[]): void {
    this.mapped = new Map();
    this.longestHashed = -1;
    this.buckets = emptyBuckets(8);
    this.used = this.forgotten = 0;
    for (let at = 0; at < pairs.length; at += 2)
      if (pairs[at] !== undefined) this.find(pairs, pairs[at] as Name, at + 1);
  }

  /** Apart from `find`, so that V8 sees each comparison meet one type. */
  private findNumber(pairs: readonly unknown[], name: number, otherwise: number): number {
    const hash = hashOfNumber(name);
    const { buckets } = this;
    const mask = buckets.length - 2;
    for (let at = hash & mask; ; at = (at + 2) & mask) {
      const place = buckets[at + 1];
      if (place === 0) return otherwise === 0 ? 0 : this.fill(at, hash, otherwise);
      if (buckets[at] === hash && pairs[place - 1] === name) return place;
    }
  }

  private findLong(pairs: readonly unknown[], name: string, otherwise: number): number {
    const place = this.mapped?.get(name);
    if (place !== undefined && place !== 0) return place;
    if (place === undefined) {
      const fits = name.length <= LONGEST_MAPPED && (this.mapped?.size ?? 0) < MOST_MAPPED;
      if (!fits) this.hasOverflowed = true;
      const hashed = this.hasOverflowed ? this.findHashed(pairs, name, fits ? 0 : otherwise) : 0;
      if (hashed !== 0) return hashed;
    }
    if (otherwise === 0) return 0;
    if (place === 0) this.forgotten--;
    (this.mapped ??= new Map()).set(name, otherwise);
    if ((this.mapped.size & 0x3fff) === 0) reserveMemory(this.mapped.size * 64);
    return otherwise;
  }

  /** V8 keeps each deleted key in its chain, so deleting and adding one key would get ever slower. */
  private forgetMapped(mapped: Map<string, number>, name: string): void {
    mapped.set(name, 0);
    if (++this.forgotten * 2 < mapped.size + 16) return;
    for (const [key, place] of mapped) if (place === 0) mapped.delete(key);
    this.forgotten = 0;
  }

  private fill(at: number, hash: number, place: number): number {
    this.buckets[at] = hash;
    this.buckets[at + 1] = place;
    if (++this.used * 4 > this.buckets.length) this.grow();
    return place;
  }

  private grow(): void {
    const old = this.buckets;
    // The hash's own list is about to double too.
    reserveList(old.length);
    const count = old.length < QUICKLY_GROWN ? old.length * 2 : old.length;
    const buckets = (this.buckets = emptyBuckets(count));
    const mask = buckets.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = old[from] & mask;
      while (buckets[at + 1] !== 0) at = (at + 2) & mask;
      buckets[at] = old[from];
      buckets[at + 1] = old[from + 1];
    }
  }

  /** Forgets the key that is at `place`. */
  forget(name: Name, place: number): void {
    if (typeof name === "string" && name.length > this.longestHashed && this.mapped?.has(name))
      return this.forgetMapped(this.mapped, name);
    const { buckets } = this;
    const mask = buckets.length - 2;
    let gap = (typeof name === "string" ? hashOfString(name) : hashOfNumber(name)) & mask;
    while (buckets[gap + 1] !== place) gap = (gap + 2) & mask;
    // A search stops at an empty bucket, so the keys that had to pass this one move up.
    for (let at = (gap + 2) & mask; buckets[at + 1] !== 0; at = (at + 2) & mask) {
      const home = buckets[at] & mask;
      if (((at - home) & mask) < ((at - gap) & mask)) continue;
      buckets[gap] = buckets[at];
      buckets[gap + 1] = buckets[at + 1];
      gap = at;
    }
    buckets[gap + 1] = 0;
    this.used--;
  }
}
