// The facts of Storable's format, version 2.11, and its settings.
import { globNamed, integer, truthy } from "../../core/index.ts";

export const MAJOR = 2;
export const MINOR = 11;
export const FILE_MAGIC = "pst0";

/** What a 64-bit little-endian perl says of itself: byte order; sizes of int, long, pointer and float. */
export const BYTE_ORDER = "12345678";
export const TYPE_SIZES = "\x04\x08\x08\x08";

/** The byte that starts each item. Every item but a repeat gets the next number, for later repeats. */
export const ITEM = {
  repeat: 0,
  longString: 1,
  array: 2,
  hash: 3,
  reference: 4,
  undef: 5,
  integer: 6,
  float: 7,
  byte: 8,
  networkInteger: 9,
  string: 10,
  tiedArray: 11,
  tiedHash: 12,
  tiedScalar: 13,
  theUndef: 14,
  theTrue: 15,
  theFalse: 16,
  blessed: 17,
  blessedAgain: 18,
  hooked: 19,
  overloaded: 20,
  text: 23,
  longText: 24,
  flaggedHash: 25,
  code: 26,
  weak: 27,
  weakOverloaded: 28,
  vstring: 29,
  longVstring: 30,
  undefElement: 31,
  regexp: 32,
  boolTrue: 35,
  boolFalse: 36,
} as const;

/** The flags of an object that `STORABLE_freeze` wrote. The low two bits are its kind. */
export const HOOK = {
  kind: 3,
  longClass: 4,
  longString: 8,
  longList: 0x10,
  classAgain: 0x20,
  more: 0x40,
  hasList: 0x80,
} as const;
export const HOOKED_KIND = { scalar: 0, array: 1, hash: 2, tied: 3 } as const;

export const HASH_IS_RESTRICTED = 1;
export const KEY = {
  isText: 1,
  wasText: 2,
  isLocked: 4,
  isScalar: 8,
  isPlaceholder: 0x10,
} as const;

/** The bits of `$Storable::flags`. */
export const BLESS_OK = 2;
export const TIE_OK = 4;

/** Whether a setting such as `$Storable::canonical` is on. */
export function isSet(variable: string): boolean {
  return truthy(globNamed(`Storable::${variable}`).scalar.get());
}

/** How deep arrays and hashes may nest. Unless the program sets a limit, only the stack is one. */
export function depthLimits(): number[] {
  return ["recursion_limit", "recursion_limit_hash"]
    .map((variable) => integer(globNamed(`Storable::${variable}`).scalar.get() ?? -1))
    .map((limit) => (limit < 0 ? Infinity : limit));
}
