// How `use feature` is recorded: as the number of a bundle in `$^H`, or failing that as keys of `%^H`.

/** The key in `%^H` of each feature. */
export const FEATURE_KEYS = {
  bareword_filehandles: "feature_bareword_filehandles",
  bitwise: "feature_bitwise",
  class: "feature_class",
  current_sub: "feature___SUB__",
  declared_refs: "feature_myref",
  defer: "feature_defer",
  evalbytes: "feature_evalbytes",
  extra_paired_delimiters: "feature_more_delims",
  fc: "feature_fc",
  indirect: "feature_indirect",
  isa: "feature_isa",
  module_true: "feature_module_true",
  multidimensional: "feature_multidimensional",
  postderef_qq: "feature_postderef_qq",
  refaliasing: "feature_refaliasing",
  say: "feature_say",
  signatures: "feature_signatures",
  state: "feature_state",
  switch: "feature_switch",
  try: "feature_try",
  unicode_eval: "feature_unieval",
  unicode_strings: "feature_unicode",
} as const;

export type Feature = keyof typeof FEATURE_KEYS;

export const BUNDLE_SHIFT = 26;
/** With all of these bits set there is no bundle, and `%^H` decides. */
export const BUNDLE_MASK = 0x3c000000;

/** The minor version of perl 5 with which each bundle starts. The first is the default. */
export const BUNDLE_VERSIONS = [0, 10, 11, 15, 23, 27, 35, 37, 39];

/** The first and the last bundle that has each feature. */
const BUNDLED: Partial<Record<Feature, [first: number, last?: number]>> = {
  bareword_filehandles: [0, 6],
  indirect: [0, 5],
  multidimensional: [0, 5],
  say: [1],
  state: [1],
  switch: [1, 5],
  unicode_strings: [2],
  current_sub: [3],
  evalbytes: [3],
  fc: [3],
  unicode_eval: [3],
  postderef_qq: [4],
  bitwise: [5],
  isa: [6],
  signatures: [6],
  module_true: [7],
  try: [8],
};

export function allFeatures(): Feature[] {
  return Object.keys(FEATURE_KEYS) as Feature[];
}

export function bundleFor(minorVersion: number): number {
  return BUNDLE_VERSIONS.filter((first) => first <= minorVersion).length - 1;
}

export function featuresInBundle(bundle: number): Feature[] {
  return allFeatures().filter((feature) => {
    const [first, last = Infinity] = BUNDLED[feature] ?? [Infinity];
    return bundle >= first && bundle <= last;
  });
}

/** The features that a `$^H` and a `%^H` turn on. */
export function enabledFeatures(
  hints: number,
  hintHash: Readonly<Record<string, unknown>>,
): Feature[] {
  const bundle = (hints & BUNDLE_MASK) >>> BUNDLE_SHIFT;
  if (bundle < BUNDLE_VERSIONS.length) return featuresInBundle(bundle);
  return allFeatures().filter((feature) => hintHash[FEATURE_KEYS[feature]]);
}
