// Between Perl's character offsets and offsets into a JS string, which surrogate pairs set apart.
import { advanceCharacters, countCharacters, type PerlString, type Text } from "../core/index.ts";
import { sliceOf } from "./growth.ts";

/** An offset this close to an end of its text is counted from there. */
const NEAR = 64;
const BLOCK = 2048;
const HIGH_SURROGATE = /[\ud800-\udbff]/g;

/** Where the pairs are in a text, as far as it has been read. */
class PairIndex {
  readonly pairs: number[] = [];
  scanned = 0;

  scanMore(chars: string): void {
    const block = sliceOf(chars, this.scanned, Math.min(this.scanned + BLOCK, chars.length));
    HIGH_SURROGATE.lastIndex = 0;
    while (HIGH_SURROGATE.test(block)) this.pairs.push(this.scanned + HIGH_SURROGATE.lastIndex - 1);
    this.scanned += block.length;
  }

  /** How many pairs start before an offset, which counts either characters or code units. */
  pairsBefore(offset: number, inCharacters: boolean): number {
    const { pairs } = this;
    let low = 0;
    let high = pairs.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[middle] - (inCharacters ? middle : 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const indexes = /* @__PURE__ */ new WeakMap<Text, PairIndex>();

function indexOf(text: Text): PairIndex {
  let index = indexes.get(text);
  if (index === undefined) indexes.set(text, (index = new PairIndex()));
  return index;
}

/** Hands what is known of a text to the one made of it, whose first `kept` code units are the same. */
export function inheritOffsets(old: Text, edited: Text, kept: number): void {
  const index = kept > NEAR && old.hasPairs ? indexes.get(old) : undefined;
  if (index === undefined) return;
  indexes.delete(old);
  index.pairs.length = index.pairsBefore(kept, false);
  index.scanned = Math.min(index.scanned, kept);
  indexes.set(edited, index);
}

/** A character offset within a string, as an offset into its JS string. */
export function unitsBefore(string: PerlString, characters: number): number {
  if (typeof string === "string" || !string.hasPairs) return characters;
  const { chars, length } = string;
  if (characters <= NEAR)
    return advanceCharacters(
      sliceOf(chars, 0, Math.min(characters * 2, chars.length)),
      0,
      characters,
    );
  if (length - characters <= NEAR) {
    const end = sliceOf(chars, Math.max(chars.length - (length - characters) * 2, 0), chars.length);
    let at = end.length;
    for (let left = length - characters; left > 0; left--)
      at -= (end.charCodeAt(at - 1) & 0xfc00) === 0xdc00 ? 2 : 1;
    return chars.length - (end.length - at);
  }
  const index = indexOf(string);
  while (index.scanned - index.pairs.length < characters) index.scanMore(chars);
  return characters + index.pairsBefore(characters, true);
}

/** An offset into the JS string of a string, as a character offset. */
export function charactersBefore(string: PerlString, units: number): number {
  if (typeof string === "string" || !string.hasPairs) return units;
  const { chars, length } = string;
  if (units <= NEAR) return countCharacters(sliceOf(chars, 0, units));
  if (chars.length - units <= NEAR)
    return length - countCharacters(sliceOf(chars, units, chars.length));
  const index = indexOf(string);
  while (index.scanned < units) index.scanMore(chars);
  return units - index.pairsBefore(units, false);
}
