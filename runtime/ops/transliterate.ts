// `tr///`
import {
  charOf,
  charsOf,
  codePointAt,
  failReadOnly,
  fromChars,
  narrowText,
  type PerlString,
  type Scalar,
  scratchCopy,
  stringify,
  stringOfBytes,
  Text,
  type Value,
} from "../core/index.ts";

export type CodePointRange = readonly [from: number, to: number];

const UNMATCHED = -1;
const DELETED = -2;
/** How many code units to make a string of at once: they are passed as arguments. */
const BATCH = 4096;
const OP = "transliteration (tr///)";

/** Searched characters that go to consecutive ones from `target`, or all to it if `step` is 0. */
interface Segment {
  from: number;
  to: number;
  target: number;
  step: 0 | 1;
}

function complementOf(ranges: readonly CodePointRange[]): CodePointRange[] {
  const gaps: CodePointRange[] = [];
  let next = 0;
  for (const [from, to] of ranges.toSorted((left, right) => left[0] - right[0])) {
    if (from > next) gaps.push([next, from - 1]);
    next = Math.max(next, to + 1);
  }
  return [...gaps, [next, Infinity]];
}

/** Pairs the lists off. What is left of the search list goes to `leftover`. */
function pairUp(
  search: readonly CodePointRange[],
  replace: readonly CodePointRange[],
  leftover: number,
): Segment[] {
  const segments: Segment[] = [];
  let index = 0;
  let used = 0;
  for (const [first, last] of search) {
    let remaining = last - first + 1;
    let from = first;
    while (remaining > 0 && index < replace.length) {
      const target = replace[index][0] + used;
      const available = replace[index][1] - target + 1;
      const count = Math.min(remaining, available);
      segments.push({ from, to: from + count - 1, target, step: 1 });
      from += count;
      remaining -= count;
      used = count < available ? used + count : 0;
      if (used === 0) index++;
    }
    if (remaining > 0) segments.push({ from, to: last, target: leftover, step: 0 });
  }
  return segments;
}

/** A RegExp class of the bytes that are marked. */
function classOf(members: Uint8Array): string {
  let source = "";
  for (let byte = 0; byte < 256; byte++)
    if (members[byte] === 1) source += `\\x${byte.toString(16).padStart(2, "0")}`;
  return `[${source}]`;
}

export class Transliteration {
  /** The earliest that holds a character decides for it. */
  private readonly segments: Segment[];
  /** What each byte becomes. */
  private readonly table = new Int16Array(256).fill(UNMATCHED);
  private readonly isSearched = new Uint8Array(256);
  /** The same as `table` where every byte becomes one byte, for a loop with no branches. */
  private readonly images: Uint8Array | undefined;
  private readonly squeezes: boolean;
  private readonly keepsBytes: boolean;
  /** Whether it only counts, and so may be applied to a read-only value. */
  private readonly isIdentity: boolean;
  /** How many characters the last translation matched. */
  private matched = 1;
  private finder: RegExp | undefined = undefined;

  constructor(
    search: readonly CodePointRange[],
    replace: readonly CodePointRange[],
    flags: string,
  ) {
    const searched = flags.includes("c") ? complementOf(search) : search;
    const deletes = flags.includes("d");
    this.segments =
      replace.length === 0 && !deletes
        ? searched.map(([from, to]) => ({ from, to, target: from, step: 1 }))
        : pairUp(searched, replace, deletes ? DELETED : replace.at(-1)![1]);
    this.squeezes = flags.includes("s");
    this.isIdentity =
      !this.squeezes &&
      this.segments.every(({ from, target, step }) => from === target && step === 1);
    const images = new Uint8Array(256);
    for (let byte = 0; byte < 256; byte++) images[byte] = byte;
    for (const { from, to, target, step } of this.segments.toReversed()) {
      for (let byte = from; byte <= to && byte < 256; byte++) {
        images[byte] = this.table[byte] = Math.min(target + (byte - from) * step, 256);
        this.isSearched[byte] = 1;
      }
    }
    this.keepsBytes = !this.table.includes(256);
    this.images = deletes || this.squeezes ? undefined : images;
  }

  private lookUp(code: number): number {
    for (const { from, to, target, step } of this.segments) {
      if (code >= from && code <= to) return target + (code - from) * step;
    }
    return UNMATCHED;
  }

  /** The number of characters that are in the search list. */
  count(value: Value): number {
    const string = stringify(value, OP);
    if (typeof string !== "string" && string.mayBeWide) {
      this.translateCharacters(string.chars);
      return this.matched;
    }
    const { isSearched } = this;
    const chars = charsOf(string);
    if (this.findsNothing(chars)) return 0;
    const bytes = scratchCopy(chars);
    let count = 0;
    for (let at = 0, { length } = chars; at < length; at++) count += isSearched[bytes[at]];
    return (this.matched = count);
  }

  /** Translates a variable in place, and gives the number of characters that matched. */
  apply(cell: Scalar): number {
    if (this.isIdentity) return this.count(cell.get());
    if (cell.extras?.readOnly) failReadOnly();
    const string = stringify(cell.get(), OP);
    if (charsOf(string) === "") return 0;
    const result = this.translate(string);
    const { matched } = this;
    cell.set(result);
    return matched;
  }

  /** What `apply` would leave in a variable that holds `value`. */
  applied(value: Value): Value {
    const string = stringify(value, OP);
    return charsOf(string) === "" ? value : this.translate(string);
  }

  /** `tr///r` */
  copy(value: Value): PerlString {
    return this.translate(stringify(value, OP));
  }

  private translate(string: PerlString): PerlString {
    if (typeof string === "string") {
      return this.keepsBytes
        ? this.translateBytes(string)
        : fromChars(this.translateCharacters(string));
    }
    if (!this.keepsBytes || string.mayBeWide)
      return new Text(this.translateCharacters(string.chars));
    const chars = this.translateBytes(string.chars);
    return this.matched === 0 ? string : narrowText(chars);
  }

  /** Many a `tr` looks for what is seldom there, which a RegExp tells in less time than a copy takes. */
  private findsNothing(bytes: string): boolean {
    if (this.matched > 0 || bytes.length <= 20) return false;
    this.finder ??= new RegExp(classOf(this.isSearched));
    return !this.finder.test(bytes);
  }

  private translateBytes(string: string): string {
    const { images, isSearched } = this;
    if (this.findsNothing(string)) return string;
    if (images === undefined) return this.shortenBytes(string);
    const bytes = scratchCopy(string);
    const { length } = string;
    let matched = 0;
    for (let at = 0; at < length; at++) {
      const byte = bytes[at];
      matched += isSearched[byte];
      bytes[at] = images[byte];
    }
    this.matched = matched;
    return matched === 0 ? string : stringOfBytes(bytes, length);
  }

  private shortenBytes(bytes: string): string {
    const { table, squeezes } = this;
    const output = scratchCopy(bytes);
    let length = 0;
    let matched = 0;
    let previous = UNMATCHED;
    for (let at = 0; at < bytes.length; at++) {
      const byte = output[at];
      const target = table[byte];
      if (target === UNMATCHED) {
        output[length++] = byte;
      } else {
        matched++;
        if (target === DELETED || (squeezes && target === previous)) continue;
        output[length++] = target;
      }
      previous = target;
    }
    this.matched = matched;
    return matched === 0 ? bytes : stringOfBytes(output, length);
  }

  private translateCharacters(chars: string): string {
    let result = "";
    let units: number[] = [];
    let previous = UNMATCHED;
    let matched = 0;
    for (let at = 0; at < chars.length; at++) {
      const unit = chars.charCodeAt(at);
      const code = unit < 0xd800 ? unit : Number(codePointAt(chars, at));
      if ((unit & 0xfc00) === 0xd800) at++;
      const target = code < 256 && this.keepsBytes ? this.table[code] : this.lookUp(code);
      if (target !== UNMATCHED) matched++;
      if (target === DELETED || (this.squeezes && target >= 0 && target === previous)) continue;
      previous = target;
      const isKept = target === UNMATCHED || target === code;
      if ((isKept ? code : target) < 0xd800) {
        units.push(isKept ? code : target);
      } else {
        const character = isKept
          ? chars.slice(unit < 0xdc00 ? at - 1 : at, at + 1)
          : charOf(target);
        for (let part = 0; part < character.length; part++) units.push(character.charCodeAt(part));
      }
      if (units.length < BATCH) continue;
      result += String.fromCharCode.apply(null, units);
      units = [];
    }
    this.matched = matched;
    return matched === 0 ? chars : result + String.fromCharCode.apply(null, units);
  }
}

export function transliteration(
  search: readonly CodePointRange[],
  replace: readonly CodePointRange[],
  flags: string = "",
): Transliteration {
  return new Transliteration(search, replace, flags);
}
