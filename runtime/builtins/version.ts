// Version numbers: reading, comparing and printing them.
import {
  fail,
  inheritsFrom,
  PerlArray,
  PerlHash,
  integer,
  str,
  truthy,
  type Value,
  VString,
  warnIf,
} from "../core/index.ts";

export interface Version {
  readonly parts: readonly number[];
  /** How it was written. */
  readonly original: string | undefined;
  /** Written as `v1.2.3` rather than as `1.002003`. */
  readonly isDotted: boolean;
  readonly isAlpha: boolean;
}

const MAX_PART = 0x7fffffff;

/** The start of `text` that is a version, or what is wrong with it. */
function scan(text: string, isDotted: boolean): string | { fault: string } {
  const [written] = /^v?[\d._]*/.exec(text)!;
  const next = text.slice(written.length).trimStart();
  if (text[0] === "-") return { fault: "negative version number" };
  if (/^v(?!\d)/.test(text))
    return { fault: "dotted-decimal versions require at least three parts" };
  if (text === "") return { fault: "version required" };
  if (/_.*\./.test(written)) return { fault: "underscores before decimal" };
  if (/_.*_/.test(written)) return { fault: "multiple underscores" };
  if (/\d_(?!\d)/.test(written)) return { fault: "misplaced underscore" };
  if (/^\d+_/.test(written) && !isDotted) return { fault: "alpha without decimal" };
  if (/^\d*\._/.test(written) || (/^\d*\.$/.test(written) && /^[^;{}]/.test(next)))
    return { fault: "fractional part required" };
  if (written === "" || /^[^\d;{}]/.test(next) || /^_|\.\./.test(written))
    return { fault: "non-numeric data" };
  return isDotted && /\..*\.$/.test(written) ? { fault: "trailing decimal" } : written;
}

function partsOf(digits: string, isDotted: boolean): number[] {
  if (isDotted) {
    const parts = digits.split(".").map(Number);
    while (parts.length < 3) parts.push(0);
    return parts;
  }
  // A decimal has three digits to a part: 1.02 is v1.20.
  const [whole, fraction] = digits.split(".");
  const groups = fraction === undefined ? [] : (fraction.match(/\d{1,3}/g) ?? ["0"]);
  return [Number(whole), ...groups.map((group) => Number(group.padEnd(3, "0")))];
}

/** Reads a version. `declared` takes even `1.2` as dotted, as `qv` does. */
export function parseVersion(source: string, declared: boolean = false): Version {
  const text = source.trimStart();
  if (text === "undef") return { parts: [0], original: "0", isDotted: declared, isAlpha: false };
  const hasTwoDots = /^[\d_]*\.[\d_]*\./.test(text);
  const isDotted = declared || text[0] === "v" || hasTwoDots;
  const written = scan(text, isDotted);
  if (typeof written !== "string") fail(`Invalid version format (${written.fault})`);
  const ignored = text.slice(written.length);
  if (ignored.trim() !== "")
    warnIf("misc", `Version string '${source}' contains invalid data; ignoring: '${ignored}'`);
  const parts = partsOf(written.replace(/[v_]/g, ""), isDotted);
  const tooLarge = parts.findIndex((part) => part > MAX_PART);
  if (tooLarge >= 0) {
    warnIf("overflow", "Integer overflow in version");
    parts.splice(tooLarge, Infinity, MAX_PART);
  }
  const prefix = declared && /^\d[\d_]*\.[^.]*$/.test(written) ? "v" : "";
  const original = tooLarge >= 0 ? "v.Inf" : prefix + written;
  return { parts, original, isDotted, isAlpha: written.includes("_") };
}

export function isVersionObject(value: Value): value is PerlHash {
  return (
    value instanceof PerlHash && value.stash !== undefined && inheritsFrom(value.stash, "version")
  );
}

function readVersionObject(object: PerlHash): Version {
  const parts = object.get("version");
  if (!(parts instanceof PerlArray)) fail("Invalid version object");
  const original = object.get("original");
  return {
    parts: parts.values().map((part) => integer(part)),
    original: original === undefined ? undefined : str(original),
    isDotted: truthy(object.get("qv")),
    isAlpha: truthy(object.get("alpha")),
  };
}

/** The version that a string, number, v-string or version object stands for. */
export function versionOf(value: Value, declared: boolean = false): Version {
  if (isVersionObject(value)) return readVersionObject(value);
  if (value instanceof VString)
    return parseVersion(value.literal.replace(/^v?/, "v").replaceAll("_", ""));
  if (typeof value === "number" && Number.isInteger(value))
    return parseVersion(String(BigInt(value)), declared);
  if (typeof value === "number")
    return parseVersion(value.toFixed(9).replace(/\.?0+$/, ""), declared);
  const text = str(value ?? "undef");
  // What is left of a v-string that has been through a string operator.
  const isPacked = text.length >= 3 && text[0] < "\t";
  return parseVersion(
    isPacked ? `v${[...text].map((part) => part.codePointAt(0)).join(".")}` : text,
    declared,
  );
}

export function compareVersions(left: Version, right: Version): number {
  for (let at = 0; at < Math.max(left.parts.length, right.parts.length); at++) {
    const difference = (left.parts[at] ?? 0) - (right.parts[at] ?? 0);
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

/** `v1.2.3` */
export function dottedForm({ parts }: Version): string {
  return `v${[...parts, 0, 0].slice(0, Math.max(parts.length, 3)).join(".")}`;
}

/** `1.002003` */
export function decimalForm({ parts: [whole, ...rest] }: Version): string {
  return `${whole}.${rest.map((part) => String(part).padStart(3, "0")).join("") || "000"}`;
}

export function writtenForm(version: Version): string {
  return version.original ?? (version.isDotted ? dottedForm(version) : decimalForm(version));
}
