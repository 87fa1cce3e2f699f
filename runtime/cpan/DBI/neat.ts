// How DBI shows values in its messages.
import {
  describeReference,
  Dual,
  encodeUtf8,
  globNamed,
  integer,
  Numeral,
  type PerlHash,
  type PerlString,
  Referent,
  str,
  stringify,
  Text,
  type Value,
} from "../../core/index.ts";
import { sprintf } from "../../ops/sprintf/sprintf.ts";

/** The bytes that perl holds for a string, which is what C code sees. */
export function internalBytes(value: Value): string {
  const string = stringify(value);
  return typeof string === "string" ? string : encodeUtf8(string.chars);
}

/** Concatenates, keeping the UTF-8 flag of any part. */
export function joined(...values: Value[]): PerlString {
  const chars = values.map((value) => str(value)).join("");
  return values.some((value) => stringify(value) instanceof Text) ? new Text(chars) : chars;
}

/** Whether perl has the value as a number, whatever string it has too. */
export function hasNumber(value: Value): boolean {
  if (value instanceof Dual) return !(value instanceof Numeral) || value.isUsed;
  return typeof value === "number" || typeof value === "bigint" || typeof value === "boolean";
}

export function neatLimit(): number {
  return integer(globNamed("DBI::neat_maxlen").scalar.get());
}

/** `DBI::neat`, as bytes. */
export function neat(value: Value, maxLength: number = 0): string {
  if (value === undefined) return "undef";
  if (typeof value === "number" && !Number.isSafeInteger(value)) return str(sprintf(["%g", value]));
  if (hasNumber(value)) return internalBytes(value) || "''";
  if (value instanceof Referent) return internalBytes(describeReference(value));
  const bytes = internalBytes(value);
  const room = Math.max(maxLength || neatLimit(), 6) - 2;
  const shown = bytes.length > room ? `${bytes.slice(0, room - 3)}...` : bytes;
  if (value instanceof Text) return `"${shown}"`;
  return `'${shown.replace(/[\0-\b\v\x0e-\x1f\x7f-\x88\x8b\x8e-\x9f\xff]/g, ".")}'`;
}

/** Keys are sorted as numbers if `byNumber`, or, where that is undefined, if they all are numbers. */
export function joinSorted(
  hash: PerlHash,
  separators: [inPair: string, betweenPairs: string],
  isNeat: boolean,
  byNumber?: boolean,
): string {
  const entries = hash.keys().map((key) => ({ key: internalBytes(key), value: hash.get(key) }));
  const isNumber = (key: string): boolean => /^\s*\+?\d+\s*$/.test(key);
  const isNumeric = byNumber ?? entries.every(({ key }) => isNumber(key));
  const rank = (key: string): number => (isNumeric && isNumber(key) ? Number(key) : 0);
  entries.sort(
    (left, right) => rank(left.key) - rank(right.key) || (left.key < right.key ? -1 : 1),
  );
  const show = (value: Value): string =>
    isNeat || value === undefined ? neat(value) : `'${internalBytes(value)}'`;
  return entries.map(({ key, value }) => key + separators[0] + show(value)).join(separators[1]);
}
