// The statements that lead from one statement's package and pragmas to the next one's.
import {
  BUNDLE_MASK,
  BUNDLE_SHIFT,
  BUNDLE_VERSIONS,
  FEATURE_KEYS,
} from "../../runtime/program/features.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { stringText } from "./literals.ts";
import { braced, type Printer } from "./printer.ts";

/** All that these do shows in the pragmas, from which they are written again. */
export const REWRITTEN_PRAGMAS = /^(?:strict|warnings|feature|integer|bytes)$/;

const STRICTURES = { refs: HINT.strictRefs, subs: HINT.strictSubs, vars: HINT.strictVars };

/** With what turns each on, and what turns it off. */
const SWITCHES: [bit: number, on: string, off: string][] = [
  [HINT.bytes, "use bytes;", "no bytes;"],
  [HINT.integer, "use integer;", "no integer;"],
  [HINT.locale, "use locale;", "no locale;"],
  [HINT.reEval, "use re 'eval';", "no re 'eval';"],
  [HINT.noOverloading, "no overloading;", "use overloading;"],
];

const FEATURE_HINTS = new Set<string>(Object.values(FEATURE_KEYS));

function warningsChange(from: string | undefined, to: string | undefined): string[] {
  const meaning = (bits: string | undefined): string | undefined => {
    if (bits === undefined) return "BEGIN {${^WARNING_BITS} = undef}";
    if (/^U+$/.test(bits)) return "use warnings;";
    if (/^\0+$/.test(bits)) return "no warnings;";
    const bytes = Array.from(bits, (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0"));
    return `BEGIN {\${^WARNING_BITS} = "\\x${bytes.join("\\x")}"}`;
  };
  return meaning(from) === meaning(to) ? [] : [meaning(to)!];
}

function quotedList(names: readonly string[]): string {
  return names.map((name) => `'${name}'`).join(", ");
}

function strictChange(word: string, bits: number): string[] {
  const names = Object.entries(STRICTURES).flatMap(([name, bit]) => (bits & bit ? name : []));
  if (names.length === 0) return [];
  return [names.length === 3 ? `${word} strict;` : `${word} strict ${quotedList(names)};`];
}

/** In the order of their keys in `%^H`. */
function featuresOnlyIn({ features }: P.Pragmas, other: P.Pragmas): P.Feature[] {
  return [...features]
    .filter((feature) => !other.features.has(feature))
    .sort((first, second) => (FEATURE_KEYS[first] < FEATURE_KEYS[second] ? -1 : 1));
}

function featureChange(from: P.Pragmas, to: P.Pragmas): string[] {
  const [added, removed] = [featuresOnlyIn(to, from), featuresOnlyIn(from, to)];
  if (added.length + removed.length === 0) return [];
  const bundle = (to.hints & BUNDLE_MASK) >>> BUNDLE_SHIFT;
  if (bundle < BUNDLE_VERSIONS.length) {
    // A bundle is named for the stable release that follows its first.
    const name = bundle === 0 ? "default" : `5.${(BUNDLE_VERSIONS[bundle] + 1) & ~1}`;
    return ["no feature ':all';", `use feature ':${name}';`];
  }
  return [
    ...(added.length > 0 ? [`use feature ${quotedList(added)};`] : []),
    ...(removed.length > 0 ? [`no feature ${quotedList(removed)};`] : []),
  ];
}

/** The flags of `use re` are in each pattern already, and no text can stand for a reference. */
function isWritable(key: string, value: string | number | null | undefined): boolean {
  return (
    !FEATURE_HINTS.has(key) && !/^reflags|^builtin\//.test(key) && !/^REF\(#/.test(String(value))
  );
}

function hintHashChange(from: P.Hints["hintHash"], to: P.Hints["hintHash"]): string[] {
  const keys = [...new Set([...Object.keys(from), ...Object.keys(to)])].sort();
  const lines = keys
    .filter((key) => from[key] !== to[key] && isWritable(key, to[key] ?? from[key]))
    .map((key) => {
      const [place, value] = [`$^H{${stringText(key)}}`, to[key]];
      if (value === undefined) return `delete ${place};`;
      return `${place} = ${value === null ? "undef" : stringText(String(value))};`;
    });
  return lines.length === 0 ? [] : [`BEGIN ${braced(lines.join("\n"))}`];
}

/** Gives the lines that make `to` the pragmas in force. */
export function changePragmas(cx: Printer, to: P.Pragmas): string[] {
  const from = cx.pragmas;
  if (from === to) return [];
  cx.pragmas = to;
  const [gained, lost] = [to.hints & ~from.hints, from.hints & ~to.hints];
  return [
    ...(from.package === to.package ? [] : [`package ${to.package};`]),
    ...warningsChange(from.warnings, to.warnings),
    ...SWITCHES.flatMap(([bit, on]) => (gained & bit ? on : [])),
    ...strictChange("use", gained),
    ...SWITCHES.flatMap(([bit, , off]) => (lost & bit ? off : [])),
    ...strictChange("no", lost),
    ...featureChange(from, to),
    ...hintHashChange(from.hintHash, to.hintHash),
  ];
}
