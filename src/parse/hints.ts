import { enabledFeatures } from "../../runtime/program/features.ts";
import type { Feature, Hints, Pragmas } from "./ast.ts";

/** The bits of `$^H`. */
export const HINT = {
  integer: 0x1,
  strictRefs: 0x2,
  locale: 0x4,
  bytes: 0x8,
  blockScope: 0x100,
  strictSubs: 0x200,
  strictVars: 0x400,
  unicodeStrings: 0x800,
  overloadInteger: 0x1000,
  overloadFloat: 0x2000,
  overloadBinary: 0x4000,
  overloadString: 0x8000,
  overloadRegex: 0x10000,
  localizeHintHash: 0x20000,
  reEval: 0x200000,
  utf8: 0x800000,
  noOverloading: 0x1000000,
  reFlags: 0x2000000,
  featureBundle: 0x3c000000,
} as const;

export const DEFAULT_HINTS: Hints = { hints: HINT.blockScope, hintHash: {}, warnings: undefined };

export function featuresOf({ hints, hintHash }: Hints): ReadonlySet<Feature> {
  return new Set(enabledFeatures(hints, hintHash));
}

export function makePragmas(file: string, packageName: string, from: Hints): Pragmas {
  const { hints, hintHash, warnings } = from;
  return { file, package: packageName, hints, hintHash, warnings, features: featuresOf(from) };
}

export function sameHints(a: Hints, b: Hints): boolean {
  if (a.hints !== b.hints || a.warnings !== b.warnings) return false;
  const keys = Object.keys(a.hintHash);
  return (
    keys.length === Object.keys(b.hintHash).length &&
    keys.every((key) => a.hintHash[key] === b.hintHash[key])
  );
}
