// The names by which compiled code states its `$^H` and `${^WARNING_BITS}`.
import { WARNING_CATEGORIES, type WarningCategory } from "../core/index.ts";

/** Perl sets this bit of `$^H` in every file. */
export const DEFAULT_HINTS = 0x100;
/** With the three bits which say that it was asked for by name, and not through a version. */
export const USE_STRICT = 0x6e2;
export const STRICT_REFS = 0x2;
export const STRICT_SUBS = 0x200;
export const STRICT_VARS = 0x400;
export const STRICT_BY_NAME = 0xe0;
export const USE_INTEGER = 0x1;
export const USE_BYTES = 0x8;
export const USE_UTF8 = 0x800000;
export const UNICODE_STRINGS = 0x800;
/** `%^H` has something in it. */
export const HINT_HASH = 0x20000;
/** The features are those that `%^H` lists, and not those of a version. */
export const OWN_FEATURES = 0x3c000000;

/** The features of the version that has this place among those that changed any. */
export function featureBundle(place: number): number {
  return place << 26;
}

/** Each category has two bits: enabled, then fatal. */
export function warningsOnly(...enabled: readonly WarningCategory[]): string {
  let bits = "";
  for (let first = 0; first < WARNING_CATEGORIES.length; first += 4) {
    const four = WARNING_CATEGORIES.slice(first, first + 4);
    const byte = four.reduce(
      (sum, name, at) => sum | (enabled.includes(name) ? 1 << (at * 2) : 0),
      0,
    );
    bits += String.fromCharCode(byte);
  }
  return bits;
}

export function warningsExcept(...disabled: readonly WarningCategory[]): string {
  return warningsOnly(...WARNING_CATEGORIES.filter((name) => !disabled.includes(name)));
}
