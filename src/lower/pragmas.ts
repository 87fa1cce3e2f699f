// A region's `$^H` and `${^WARNING_BITS}`, by name wherever they have one.
import type * as J from "estree";
import { ALL_WARNINGS, WARNING_CATEGORIES } from "../../runtime/core/index.ts";
import * as named from "../../runtime/program/pragma-names.ts";
import * as b from "./builders.ts";
import type { Names } from "./names.ts";

/** Those with the most bits come first. */
const HINT_NAMES = [
  "DEFAULT_HINTS",
  "USE_STRICT",
  "STRICT_REFS",
  "STRICT_SUBS",
  "STRICT_VARS",
  "STRICT_BY_NAME",
  "USE_INTEGER",
  "USE_BYTES",
  "USE_UTF8",
  "UNICODE_STRINGS",
  "HINT_HASH",
  "OWN_FEATURES",
] as const;

export function hintsExpression(hints: number, names: Names): J.Expression {
  const parts: J.Expression[] = [];
  let rest = hints;
  for (const name of HINT_NAMES) {
    if ((rest & named[name]) !== named[name]) continue;
    parts.push(names.runtime(name));
    rest &= ~named[name];
  }
  const bundle = (rest & named.OWN_FEATURES) >> 26;
  if (bundle !== 0) parts.push(b.call(names.runtime("featureBundle"), [b.literal(bundle)]));
  rest &= ~named.OWN_FEATURES;
  if (rest !== 0 || parts.length === 0)
    parts.push({ type: "Literal", value: rest, raw: `0x${(rest >>> 0).toString(16)}` });
  return parts.reduce((all, part) => b.binary("|", all, part));
}

export function warningsExpression(bits: string, names: Names): J.Expression {
  if (bits === ALL_WARNINGS) return names.runtime("ALL_WARNINGS");
  const isOn = (at: number): boolean => ((bits.charCodeAt(at >> 2) >> ((at & 3) * 2)) & 1) === 1;
  const enabled = WARNING_CATEGORIES.filter((_, at) => isOn(at));
  // Fatal categories, and those that modules register, have no shorter spelling.
  if (named.warningsOnly(...enabled) !== bits) return b.literal(bits);
  const disabled = WARNING_CATEGORIES.filter((_, at) => !isOn(at));
  return enabled.length < disabled.length
    ? b.call(names.runtime("warningsOnly"), enabled.map(b.literal))
    : b.call(names.runtime("warningsExcept"), disabled.map(b.literal));
}
