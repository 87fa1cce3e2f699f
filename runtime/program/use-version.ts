// `use VERSION` and `no VERSION`.
import {
  HINT_STRICT_REFS,
  HINT_STRICT_SUBS,
  HINT_STRICT_VARS,
  HINT_UNICODE_STRINGS,
  type Value,
  WARNING_CATEGORIES,
} from "../core/index.ts";
import { versionOf } from "../builtins/version.ts";
import { compiling } from "../core/compiling.ts";
import { BUNDLE_MASK, BUNDLE_SHIFT, bundleFor } from "./features.ts";
import { rejectVersion, requireVersion } from "./perl-version.ts";

/** For each stricture, its bit of `$^H` and the bit that says `strict` itself set or cleared it. */
export const STRICTURES = {
  refs: [HINT_STRICT_REFS, 0x20],
  subs: [HINT_STRICT_SUBS, 0x40],
  vars: [HINT_STRICT_VARS, 0x80],
} as const;

function setHint(bit: number, isOn: boolean): void {
  compiling.hints = isOn ? compiling.hints | bit : compiling.hints & ~bit;
}

export function useVersion(version: Value, isNo: boolean = false): void {
  if (isNo) return rejectVersion(version);
  requireVersion(version);
  const [major, minorOfMajor = 0] = versionOf(version).parts;
  const minor = major < 5 ? 0 : minorOfMajor;
  compiling.hints = (compiling.hints & ~BUNDLE_MASK) | (bundleFor(minor) << BUNDLE_SHIFT);
  setHint(HINT_UNICODE_STRINGS, minor >= 11);
  for (const [bit, explicit] of Object.values(STRICTURES)) {
    if ((compiling.hints & explicit) === 0) setHint(bit, minor >= 11);
  }
  if (minor >= 35) compiling.warnings = "\x55".repeat(WARNING_CATEGORIES.length / 4);
}
