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

const BUNDLE_SHIFT = 26;

/** The key in `%^H`, after `feature_`, that turns each feature on outside a bundle. */
const FEATURE_KEYS: Record<Feature, string> = {
  bareword_filehandles: "bareword_filehandles",
  bitwise: "bitwise",
  current_sub: "__SUB__",
  declared_refs: "myref",
  defer: "defer",
  evalbytes: "evalbytes",
  extra_paired_delimiters: "more_delims",
  fc: "fc",
  indirect: "indirect",
  isa: "isa",
  multidimensional: "multidimensional",
  postderef_qq: "postderef_qq",
  refaliasing: "refaliasing",
  say: "say",
  signatures: "signatures",
  state: "state",
  switch: "switch",
  try: "try",
  unicode_eval: "unieval",
  unicode_strings: "unicode",
};

const DEFAULT: Feature[] = ["bareword_filehandles", "indirect", "multidimensional"];
const V10: Feature[] = [...DEFAULT, "say", "state", "switch"];
const V12: Feature[] = [...V10, "unicode_strings"];
const V16: Feature[] = [...V12, "current_sub", "evalbytes", "fc", "unicode_eval"];
const V24: Feature[] = [...V16, "postderef_qq"];
const V28: Feature[] = [...V24, "bitwise"];
const DROPPED_IN_V36: Feature[] = ["indirect", "multidimensional", "switch"];
const V36: Feature[] = [
  ...V28.filter((name) => !DROPPED_IN_V36.includes(name)),
  "isa",
  "signatures",
];
const BUNDLES = [DEFAULT, V10, V12, V16, V24, V28, V36];

export function featuresOf({ hints, hintHash }: Hints): ReadonlySet<Feature> {
  const bundle = BUNDLES[(hints & HINT.featureBundle) >>> BUNDLE_SHIFT];
  if (bundle) return new Set(bundle);
  const names = Object.keys(FEATURE_KEYS) as Feature[];
  return new Set(names.filter((name) => hintHash[`feature_${FEATURE_KEYS[name]}`]));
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
