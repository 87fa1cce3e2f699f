import {
  fail,
  type Frame,
  type Glob,
  HINT_LOCALIZE_HH,
  HINT_UNICODE_STRINGS,
  integer,
  newArray,
  pragmasAt,
  str,
  type Value,
} from "../core/index.ts";
import { frameAbove } from "../builtins/caller.ts";
import { isNewerRelease } from "../builtins/newer-perl.ts";
import { compiling, hintHash } from "../core/compiling.ts";
import {
  allFeatures,
  BUNDLE_MASK,
  BUNDLE_SHIFT,
  BUNDLE_VERSIONS,
  bundleFor,
  enabledFeatures,
  type Feature,
  FEATURE_KEYS,
  featuresInBundle,
} from "../program/features.ts";
import { defineSubs } from "./define.ts";

const LATEST_MINOR = 36;
/** These came after 5.36, and `:all` must not spring them on a program of that time. */
const NEWER: Feature[] = ["class", "module_true"];
/** Accepted, but no longer to be turned on or off. */
const ALWAYS_ON = ["postderef", "lexical_subs"];

function bundleName(bundle: number): string {
  return bundle === 0 ? "default" : `5.${BUNDLE_VERSIONS[bundle]}`;
}

function bundleNamed(name: string): Feature[] | undefined {
  if (name === "all") return allFeatures().filter((feature) => !NEWER.includes(feature));
  if (name === "default") return featuresInBundle(0);
  const minor = name === "5.9.5" ? 10 : Number(/^5\.(\d\d)(\.\d+)?$/.exec(name)?.[1]);
  const isKnown = (minor >= 10 && minor <= LATEST_MINOR) || isNewerRelease(minor);
  return isKnown ? featuresInBundle(bundleFor(minor)) : undefined;
}

function featuresNamed(name: string, isOn: boolean): Feature[] {
  if (name === ":all" && !isOn) return allFeatures();
  if (name[0] === ":")
    return (
      bundleNamed(name.slice(1)) ??
      fail(`Feature bundle "${name.slice(1)}" is not supported by Perl 5.36.0`)
    );
  if (Object.hasOwn(FEATURE_KEYS, name)) return [name as Feature];
  if (ALWAYS_ON.includes(name) || (name === "array_base" && !isOn)) return [];
  return fail(`Feature "${name}" is not supported by Perl 5.36.0`);
}

function setFeature(feature: Feature, isOn: boolean): void {
  if (isOn) hintHash().set(FEATURE_KEYS[feature], 1);
  else hintHash().delete(FEATURE_KEYS[feature]);
  if (feature === "unicode_strings")
    compiling.hints = isOn
      ? compiling.hints | HINT_UNICODE_STRINGS
      : compiling.hints & ~HINT_UNICODE_STRINGS;
}

/** Spells the bundle in force out in `%^H`, so that single features can change. */
function leaveBundle(): void {
  if ((compiling.hints & BUNDLE_MASK) === BUNDLE_MASK) return;
  const enabled = enabledFeatures(compiling.hints, {});
  for (const feature of allFeatures()) setFeature(feature, enabled.includes(feature));
  compiling.hints |= BUNDLE_MASK | HINT_LOCALIZE_HH;
}

function change(names: readonly Value[], isOn: boolean): void {
  leaveBundle();
  for (const name of names.map((value) => str(value))) {
    for (const feature of featuresNamed(name, isOn)) setFeature(feature, isOn);
  }
}

function unimport(names: readonly Value[]): void {
  if (names.length > 0) change(names, false);
  else compiling.hints &= ~(BUNDLE_MASK | HINT_UNICODE_STRINGS);
}

/** The pragmas of the code that called the asking sub, or of one `depth` calls further up. */
function callerPragmas(
  args: Frame,
  depth: Value,
): { hints: number; features: Feature[] } | undefined {
  const frame = frameAbove(args, integer(depth) + 1);
  if (frame === undefined) return undefined;
  const { hints = 0, hintHash = {} } = pragmasAt(frame.position);
  return { hints, features: enabledFeatures(hints, hintHash) };
}

/** The tables that other pragmas read. */
function defineTable(glob: Glob): void {
  switch (glob.name) {
    case "feature":
      return void glob.hash.assign(Object.entries(FEATURE_KEYS).flat());
    case "feature_bundle": {
      const versions = Array.from({ length: LATEST_MINOR - 9 }, (_, index) => `5.${index + 10}`);
      for (const name of ["all", "default", "5.9.5", ...versions])
        glob.hash.set(name, newArray(bundleNamed(name)));
      return;
    }
    case "hint_bundles":
      return void glob.array.assign(BUNDLE_VERSIONS.map((_, bundle) => bundleName(bundle)));
    case "hint_mask":
      return void glob.scalar.set(BUNDLE_MASK);
    case "hint_shift":
      return void glob.scalar.set(BUNDLE_SHIFT);
    case "hint_uni8bit":
      return void glob.scalar.set(HINT_UNICODE_STRINGS);
  }
}

export function install(): void {
  const stash = defineSubs("feature", {
    import: (args) =>
      args.length < 2 ? fail("No features specified") : change(args.values(1), true),
    unimport: (args) => unimport(args.values(1)),
    features_enabled: (args) => callerPragmas(args, args.get(0))?.features.sort() ?? [],
    feature_enabled(args) {
      const name = str(args.get(0));
      if (!Object.hasOwn(FEATURE_KEYS, name)) fail(`Unknown feature ${name}`);
      return callerPragmas(args, args.get(1))?.features.includes(name as Feature);
    },
    feature_bundle(args) {
      const bundle =
        ((callerPragmas(args, args.get(0))?.hints ?? BUNDLE_MASK) & BUNDLE_MASK) >>> BUNDLE_SHIFT;
      return bundle < BUNDLE_VERSIONS.length ? bundleName(bundle) : undefined;
    },
  });
  stash.glob("VERSION").scalar.set("1.72");
  stash.populateWith(defineTable);
}
