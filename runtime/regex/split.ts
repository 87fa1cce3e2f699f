/** `split` */
import {
  charsOf,
  detached,
  fail,
  hasHint,
  HINT_UNICODE_STRINGS,
  integer,
  LONGEST_SHARED,
  MAX_ARRAY_LENGTH,
  type PerlString,
  reserveList,
  type Value,
} from "../core/index.ts";
import { operandString } from "../ops/concat.ts";
import { latin1Table } from "../unicode/charset.ts";
import type { Pattern } from "./pattern.ts";

type Fields = (string | undefined)[];

const WIDE_SPACE = /[\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

function isSpace(unit: number, isUnicode: boolean): boolean {
  if (unit <= 0x20) return unit === 0x20 || (unit >= 0x09 && unit <= 0x0d);
  if (unit < 0x85 || !isUnicode) return false;
  return (
    unit === 0x85 || unit === 0xa0 || (unit >= 0x1680 && WIDE_SPACE.test(String.fromCharCode(unit)))
  );
}

// Each of these makes at most `cuts` cuts, or any number if that is negative. They store at the end
// rather than push, which V8 does not inline once a list has changed from numbers to strings.

function splitWords(chars: string, cuts: number, isText: boolean): Fields {
  const fields: Fields = [];
  const { length } = chars;
  const isUnicode = isText || hasHint(HINT_UNICODE_STRINGS);
  let start = 0;
  for (let at = 0; at < length; at++) {
    const unit = chars.charCodeAt(at);
    if ((unit > 0x20 && unit < 0x85) || !isSpace(unit, isUnicode)) continue;
    if (at > start) {
      if (fields.length === cuts) break;
      fields[fields.length] = chars.slice(start, at);
    }
    start = at + 1;
  }
  if (start < length || fields.length > 0) fields[fields.length] = chars.slice(start);
  return fields;
}

function splitAtLiteral(chars: string, separator: string, cuts: number): Fields {
  const fields: Fields = [];
  let start = 0;
  for (; cuts !== 0; cuts--) {
    const found = chars.indexOf(separator, start);
    if (found < 0) break;
    fields[fields.length] = chars.slice(start, found);
    start = found + separator.length;
  }
  fields[fields.length] = chars.slice(start);
  return fields;
}

/** Splits at each member of a set, or at each run of them. */
function splitAtSet(chars: string, members: Uint8Array, inRuns: boolean, cuts: number): Fields {
  const fields: Fields = [];
  const { length } = chars;
  let start = 0;
  for (let at = 0; at < length && cuts !== 0; at++) {
    if (members[chars.charCodeAt(at)] === 0) continue;
    fields[fields.length] = chars.slice(start, at);
    while (inRuns && at + 1 < length && members[chars.charCodeAt(at + 1)] === 1) at++;
    start = at + 1;
    cuts--;
  }
  fields[fields.length] = chars.slice(start);
  return fields;
}

function splitLines(chars: string, cuts: number): Fields {
  const fields: Fields = [];
  let start = 0;
  for (; cuts !== 0; cuts--) {
    const end = chars.indexOf("\n", start) + 1;
    if (end === 0 || end === chars.length) break;
    fields[fields.length] = chars.slice(start, end);
    start = end;
  }
  fields[fields.length] = chars.slice(start);
  return fields;
}

function splitAtMatches(subject: PerlString, pattern: Pattern, cuts: number): Fields {
  const chars = charsOf(subject);
  const program = pattern.programFor(subject);
  const { root } = program.tree;
  if (program.literal === "" && cuts === MAX_ARRAY_LENGTH) fail("Out of memory during list extend");
  if (program.literal === "" && cuts < 0) {
    reserveList(chars.length);
    return withEmptyField(program.wide ? Array.from(chars) : chars.split(""));
  }
  if (program.literal) return splitAtLiteral(chars, program.literal, cuts);
  // A lone ^ means the start of any line.
  if (root.type === "anchor" && root.kind === "start" && !charsOf(pattern.source).includes("\\A"))
    return splitLines(chars, cuts);
  const run =
    root.type === "repeat" && root.min === 1 && root.max === Infinity && !root.lazy
      ? root.body
      : root;
  if (run.type === "set" && !program.wide)
    return splitAtSet(chars, latin1Table(run.set), run !== root, cuts);
  const fields: Fields = [];
  let start = 0;
  for (; cuts !== 0 && start < chars.length; cuts--) {
    const match = pattern.search(subject, program, subject, start, 0, start + 1, true);
    if (match === undefined || (program.usesPos && match.start < start)) break;
    fields[fields.length] = chars.slice(start, match.start);
    for (let group = 1; group <= program.groupCount; group++) fields.push(match.group(group));
    start = match.end;
  }
  fields[fields.length] = chars.slice(start);
  return fields;
}

/** The empty pattern also matches at the very end. */
function withEmptyField(fields: Fields): Fields {
  fields.push("");
  return fields;
}

/** The separator `" "` splits as awk does. */
export function split(separator: Pattern | " ", value: Value, limit: Value = 0): Value[] {
  const subject = typeof value === "string" ? value : operandString(value, "split", 1);
  const chars = charsOf(subject);
  const most = limit === 0 ? 0 : integer(limit, "split", 2);
  // V8 would abort rather than make a longer list.
  const isHuge = chars.length >= MAX_ARRAY_LENGTH && (most <= 0 || most > MAX_ARRAY_LENGTH);
  const cuts = isHuge ? MAX_ARRAY_LENGTH : Math.max(most - 1, -1);
  let fields: Fields;
  if (separator === " ") {
    fields = splitWords(chars, cuts, typeof subject !== "string");
  } else {
    fields = chars === "" ? [] : splitAtMatches(subject, separator, cuts);
  }
  if (fields.length > MAX_ARRAY_LENGTH) fail("Out of memory during list extend");
  if (most === 0) while (fields.length > 0 && !fields[fields.length - 1]) fields.pop();
  if (chars.length >= LONGEST_SHARED) {
    for (let at = 0; at < fields.length; at++) fields[at] &&= detached(fields[at]!, chars.length);
  }
  return typeof subject === "string"
    ? fields
    : fields.map((field) => (field === undefined ? undefined : subject.derive(field)));
}
