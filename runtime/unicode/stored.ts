/** From Perl's code points to those that strings hold, which differ for surrogates and beyond. */
import { charOf } from "../core/index.ts";
import { CODE_LIMIT, type CharSet, charRange, difference, intersection, union } from "./charset.ts";

const FIRST_SURROGATE = 0xd800;
const LAST_SURROGATE = 0xdfff;

export function storedCode(code: number): number {
  if (code < FIRST_SURROGATE) return code;
  return charOf(code < 1e15 ? code : BigInt(code)).codePointAt(0)!;
}

/** The stand-ins for surrogates, and those that are given out to code points beyond Unicode. */
export function standIns(): { surrogates: CharSet; beyond: CharSet } {
  const first = storedCode(FIRST_SURROGATE);
  const last = storedCode(LAST_SURROGATE);
  return { surrogates: charRange(first, last), beyond: charRange(last + 1, first + 0xfffd) };
}

/** Stand-ins are not in order, so a long range that passes U+10FFFF takes in all of them. */
export function storedRange(first: number, last: number): CharSet {
  if (last < FIRST_SURROGATE) return charRange(first, last);
  if (first === last) return charRange(storedCode(first));
  const { surrogates, beyond } = standIns();
  const asked = charRange(Math.min(first, CODE_LIMIT), Math.min(last, CODE_LIMIT));
  let set = difference(
    intersection(asked, charRange(0, CODE_LIMIT - 1)),
    union(surrogates, beyond),
  );
  if (first <= LAST_SURROGATE) {
    const low = storedCode(Math.max(first, FIRST_SURROGATE));
    set = union(set, charRange(low, storedCode(Math.min(last, LAST_SURROGATE))));
  }
  const firstBeyond = Math.max(first, CODE_LIMIT);
  if (last - firstBeyond > 0x100) return union(set, beyond);
  for (let step = 0; step <= last - firstBeyond; step++) {
    set = union(set, charRange(storedCode(firstBeyond + step)));
  }
  return set;
}
