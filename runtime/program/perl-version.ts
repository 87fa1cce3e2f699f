// `require VERSION` and `no VERSION`.
import { fail, str, type Value, VString } from "../core/index.ts";
import { isNewerRelease } from "../builtins/newer-perl.ts";

const CURRENT = [5, 36, 0];

/** A decimal version has three digits to a part: 5.010001 is v5.10.1. */
function partsOf(version: Value): number[] {
  if (version instanceof VString)
    return version.literal.replace(/[v_]/g, "").split(".").map(Number);
  const [whole, fraction = ""] = str(version).split(".");
  const groups = fraction.match(/\d{1,3}/g) ?? [];
  return [Number(whole), ...groups.map((group) => Number(group.padEnd(3, "0")))];
}

function dotted(parts: number[]): string {
  return `v${[...parts, 0, 0].slice(0, Math.max(parts.length, 3)).join(".")}`;
}

function isNewerThanCurrent(parts: number[]): boolean {
  const differing = parts.findIndex((part, at) => part !== (CURRENT[at] ?? 0));
  return differing >= 0 && parts[differing] > (CURRENT[differing] ?? 0);
}

export function requireVersion(version: Value): Value {
  const parts = partsOf(version);
  const [major, minor = 0] = parts;
  if (!isNewerThanCurrent(parts) || (major === 5 && isNewerRelease(minor))) return true;
  const current = `this is only ${dotted(CURRENT)}, stopped`;
  const isPlain = version instanceof VString || major !== 5 || parts.length > 2;
  if (isPlain || str(version).includes(".0")) fail(`Perl ${dotted(parts)} required--${current}`);
  // Whoever writes 5.10 or 5.6 means v5.10 or v5.6.
  const meant = dotted([major, Math.floor(minor / (minor >= 600 ? 100 : 10))]);
  return fail(`Perl ${dotted(parts)} required (did you mean ${meant}?)--${current}`);
}

export function rejectVersion(version: Value): void {
  const parts = partsOf(version);
  if (!isNewerThanCurrent(parts))
    fail(`Perls since ${dotted(parts)} too modern--this is ${dotted(CURRENT)}, stopped`);
}
