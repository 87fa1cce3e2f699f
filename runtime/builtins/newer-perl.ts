// The facts about perl 5.38 and 5.40 that both the parser and the runtime need.
import type { WarningCategory } from "../core/index.ts";

/** `use VERSION` may ask for these minor versions, although `$]` stays that of 5.36. */
export function isNewerRelease(minor: number): boolean {
  return minor >= 38 && minor <= 40;
}

/** The first minor version whose `use VERSION` imports the stable functions of `builtin`. */
export const FIRST_WITH_BUILTINS = 39;

/** What `use builtin ':5.40'` imports. */
export const STABLE_BUILTINS: readonly string[] = [
  "blessed",
  "ceil",
  "false",
  "floor",
  "indexed",
  "is_tainted",
  "is_weak",
  "refaddr",
  "reftype",
  "trim",
  "true",
  "unweaken",
  "weaken",
];

/** The key of `%^H` that says that such a bundle is in force. */
export const BUILTIN_BUNDLE_HINT = "builtin/bundle";

/** Followed by a sigil and a name, the key of `%^H` for the package that holds a lexical export. */
export const LEXICAL_EXPORT_HINT = "builtin/export ";

/**
 * A bit of their own would change `${^WARNING_BITS}` for every program. So each shares the bit of the
 * category that it was split from, and `class` that of one under which perl 5.36 no longer warns.
 */
export function olderCategory(name: string): WarningCategory | undefined {
  if (name === "experimental::class") return "experimental::alpha_assertions";
  if (name === "deprecated::smartmatch") return "experimental::smartmatch";
  const splitOff =
    /^deprecated::(?:apostrophe_as_package_separator|delimiter_will_be_paired|dot_in_inc|goto_construct|missing_import_called_with_args|subsequent_use_version|unicode_property_name|version_downgrade)$/;
  return splitOff.test(name) ? "deprecated" : undefined;
}
