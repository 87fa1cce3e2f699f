// The masks that ${^WARNING_BITS} holds. Each category has two bits: enabled, then fatal.
import { isWarningEnabled, pragmasAt, WARNING_CATEGORIES, warnText } from "../../core/index.ts";

export const ENABLED = 1;
export const FATAL = 2;

const SUBCATEGORIES: Readonly<Record<string, RegExp>> = {
  experimental: /^experimental::/,
  io: /^(closed|exec|layer|newline|pipe|syscalls|unopened)$/,
  severe: /^(debugging|inplace|internal|malloc)$/,
  syntax:
    /^(ambiguous|bareword|digit|illegalproto|parenthesis|precedence|printf|prototype|qw|reserved|semicolon)$/,
  utf8: /^(non_unicode|nonchar|surrogate)$/,
};

/** The warnings that are on where no pragma says otherwise. */
export const DEFAULT_MASK = "\x10\x01\0\0\0\x50\x04\0\0\0\0\0\0\x51\x51\x15\x54\x54\x55\x15";

let categories: string[] | undefined;

/** Perl's categories, then those that modules have registered. */
export function categoryNames(): string[] {
  return (categories ??= [...WARNING_CATEGORIES]);
}

export function registerCategory(name: string): void {
  if (!categoryNames().includes(name)) categoryNames().push(name);
}

/** A category's bits in a mask. One registered after the mask was made follows "all". */
export function flagsIn(mask: string, index: number): number {
  const at = index >> 2 < mask.length ? index : 0;
  return (mask.charCodeAt(at >> 2) >> ((at & 3) * 2)) & 3;
}

/** A mask with the bits of a category, and of those under it, passed through `change`. */
export function changeMask(
  mask: string,
  category: string,
  change: (flags: number) => number,
): string {
  const names = categoryNames();
  const under = Object.hasOwn(SUBCATEGORIES, category) ? SUBCATEGORIES[category] : undefined;
  const bytes: number[] = [];
  // The spare bits of the last byte follow "all", for the categories that are yet to come.
  for (let index = 0; index < names.length || index % 4 !== 0; index++) {
    const old = flagsIn(mask, index);
    const isAffected = category === "all" || names[index] === category || under?.test(names[index]);
    bytes[index >> 2] |= (isAffected ? change(old) : old) << ((index & 3) * 2);
  }
  return String.fromCharCode(...bytes);
}

/** `warnings::warnif`, for a native module that has registered a category. */
export function warnIfRegistered(category: string, message: string): void {
  const { warnings } = pragmasAt();
  const isEnabled =
    warnings === undefined
      ? isWarningEnabled("all")
      : (flagsIn(warnings, categoryNames().indexOf(category)) & ENABLED) !== 0;
  if (isEnabled) warnText(message);
}
