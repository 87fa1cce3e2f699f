/** `m//` in each context, and `pos`. */
import {
  charsOf,
  detached,
  encodeUtf8,
  type Extras,
  hasHint,
  HINT_BYTES,
  integer,
  magicCell,
  type PerlString,
  Scalar,
  type Slot,
  state,
  stringify,
  Text,
  type Value,
} from "../core/index.ts";
import { operandString } from "../ops/concat.ts";
import { LONG, piecesOf, readWhole } from "../ops/growth.ts";
import { lastMatch, type Match } from "./match.ts";
import type { Pattern } from "./pattern.ts";
import type { Program } from "./program.ts";
import { charactersBefore, unitsBefore } from "../ops/offsets.ts";

const OP = "pattern match (m//)";

export function subjectOf(target: Slot, op: string): PerlString {
  if (typeof target === "string") return target;
  const value = target instanceof Scalar ? target.get() : target;
  return typeof value === "string" ? value : operandString(value, op, 0);
}

export function effectivePattern(pattern: Pattern): Pattern {
  return pattern.standsForLast ? (lastMatch()?.pattern ?? pattern) : pattern;
}

/** An argument that stands in for a missing element has that element's `pos`, once it exists. */
export function holderOfPos(cell: Scalar): Scalar {
  const magic = cell.extras?.magic;
  return magic?.realize === undefined || cell.get() === undefined ? cell : magic.realize(cell);
}

/** Where `\G` matches. */
export function offsetOfPos(target: Slot, chars: string): number {
  if (!(target instanceof Scalar) || target.extras === undefined) return 0;
  return Math.max(0, Math.min(holderOfPos(target).extras?.position ?? 0, chars.length));
}

function matchFirst(target: Slot, pattern: Pattern): Match | undefined {
  const isPlainCell =
    typeof target === "object" && target instanceof Scalar && target.extras === undefined;
  let subject = isPlainCell ? target.raw : target;
  let program = pattern.direct;
  if (typeof subject !== "string" && isNarrowText(subject)) {
    subject = subject.chars;
    program = pattern.directForText;
  }
  if (typeof subject !== "string" || program === undefined || subject.length >= LONG)
    return matchFirstSlowly(target, pattern);
  const match =
    subject.length === 1
      ? program.searchByte(pattern, subject)
      : program.search(pattern, subject, 0, 0, 0, false);
  if (match !== undefined) state.lastMatch = match;
  return match;
}

function isNarrowText(slot: Slot): slot is Text {
  return slot instanceof Text && slot.knownWide === false && !hasHint(HINT_BYTES);
}

function matchFirstSlowly(target: Slot, written: Pattern): Match | undefined {
  const subject = subjectOf(target, OP);
  const chars = charsOf(subject);
  const pattern = effectivePattern(written);
  if (pattern.isRuledOut(subject)) return undefined;
  const program = pattern.programFor(subject);
  const pos = program.usesPos ? offsetOfPos(target, chars) : 0;
  const match = pattern.search(target, program, subject, 0, pos, 0, false);
  if (match !== undefined) state.lastMatch = match;
  return match;
}

/** `m//` in scalar context. Given a cell, `\G` is at its `pos`. */
export function matches(target: Slot, pattern: Pattern): boolean {
  return matchFirst(target, pattern) !== undefined;
}

/** `m//` in list context. */
export function matchList(target: Slot, pattern: Pattern): Value[] {
  const match = matchFirst(target, pattern);
  if (match === undefined) return [];
  return match.program.groupCount === 0 ? [true] : match.captures();
}

/** `m//g` in scalar context. `keepsPos` is `/c`. */
export function matchNext(target: Slot, pattern: Pattern, keepsPos: boolean = false): boolean {
  if (!(target instanceof Scalar)) return matches(target, pattern);
  const { extras } = target;
  let { raw } = target;
  let program = pattern.direct;
  if (typeof raw !== "string" && isNarrowText(raw)) {
    raw = raw.chars;
    program = pattern.directForText;
  }
  if (
    typeof raw !== "string" ||
    program === undefined ||
    extras === undefined ||
    extras.magic !== undefined ||
    extras.position < 0 ||
    piecesOf(raw) !== undefined
  ) {
    return matchNextSlowly(target, pattern, keepsPos);
  }
  const from = extras.position;
  // Most of a lexer's attempts end here.
  if (keepsPos && program.cannotStartAt(raw, from)) return false;
  return matchFrom(extras, pattern, program, raw, keepsPos);
}

function matchFrom(
  extras: Extras,
  pattern: Pattern,
  program: Program,
  subject: string,
  keepsPos: boolean,
): boolean {
  const from = extras.position;
  const match = program.scanAt(pattern, subject, from);
  if (match === undefined) {
    const minEnd = extras.matchedEmpty ? from + 1 : from;
    return advance(extras, program.search(pattern, subject, from, from, minEnd, false), keepsPos);
  }
  return advance(extras, match ?? undefined, keepsPos);
}

function matchNextSlowly(target: Scalar, written: Pattern, keepsPos: boolean): boolean {
  const subject = subjectOf(target, OP);
  const chars = charsOf(subject);
  const pattern = effectivePattern(written);
  const extras = holderOfPos(target).extend();
  const { position } = extras;
  const from = position < 0 ? 0 : Math.min(position, chars.length);
  const minEnd = position >= 0 && extras.matchedEmpty ? from + 1 : from;
  const match = pattern.search(
    target,
    pattern.programFor(subject),
    subject,
    from,
    from,
    minEnd,
    false,
  );
  return advance(extras, match, keepsPos);
}

function advance(extras: Extras, match: Match | undefined, keepsPos: boolean): boolean {
  if (match === undefined) {
    if (!keepsPos) extras.position = -1;
    return false;
  }
  extras.position = match.end;
  extras.matchedEmpty = match.isEmpty;
  state.lastMatch = match;
  return true;
}

/** `m//g` in list context. */
export function matchAll(target: Slot, written: Pattern, keepsPos: boolean = false): Value[] {
  const subject = subjectOf(target, OP);
  const chars = charsOf(subject);
  const pattern = effectivePattern(written);
  const program = pattern.programFor(subject);
  if (target instanceof Scalar) target = holderOfPos(target);
  const extras = target instanceof Scalar ? target.extras : undefined;
  const startsAfresh = !keepsPos && (extras === undefined || extras.position < 0);
  if (startsAfresh && !program.usesPos) readWhole(chars);
  if (startsAfresh && program.groupCount === 0 && program.canScan(chars)) {
    const found = matchInBulk(pattern, program, chars);
    if (found !== undefined)
      return program.isText ? found.map((each) => program.flagged(each)) : found;
  }
  const values: Value[] = [];
  let from = offsetOfPos(target, chars);
  let wasEmpty = extras !== undefined && extras.position >= 0 && extras.matchedEmpty;
  for (;;) {
    const match = pattern.search(
      target,
      program,
      subject,
      from,
      from,
      wasEmpty ? from + 1 : from,
      true,
    );
    // What precedes a \G may not be matched twice.
    if (match === undefined || (values.length > 0 && program.usesPos && match.start < from)) break;
    if (program.groupCount === 0) values.push(match.value(0));
    for (let group = 1; group <= program.groupCount; group++) values.push(match.value(group));
    from = match.end;
    wasEmpty = match.isEmpty;
    state.lastMatch = match;
  }
  if (!keepsPos) {
    if (extras !== undefined) extras.position = -1;
  } else if (values.length > 0 && target instanceof Scalar) {
    target.extend().position = from;
    target.extend().matchedEmpty = wasEmpty;
  }
  return values;
}

/** An `m?...?` that has had its match fails, and under `/g` that resets `pos`. */
export function failGlobally(target: Slot): false {
  if (target instanceof Scalar) setPosition(target, undefined);
  return false;
}

/** `pos` */
export function position(target: Slot): number | undefined {
  if (!(target instanceof Scalar) || target.extras === undefined) return undefined;
  const cell = holderOfPos(target);
  const offset = cell.extras?.position ?? -1;
  if (offset < 0) return undefined;
  if (!(cell.raw instanceof Text)) return offset;
  if (hasHint(HINT_BYTES)) return encodeUtf8(cell.raw.chars.slice(0, offset)).length;
  return charactersBefore(cell.raw, offset);
}

/** `pos = VALUE`. A negative one counts from the end. */
export function setPosition<T extends Value>(cell: Scalar, value: T): T {
  cell = holderOfPos(cell);
  if (value === undefined) {
    if (cell.extras !== undefined) cell.extras.position = -1;
    return value;
  }
  const subject = stringify(cell.get());
  const wanted = integer(value, "scalar assignment");
  const count =
    wanted < 0 ? Math.max(subject.length + wanted, 0) : Math.min(wanted, subject.length);
  const extras = cell.extend();
  extras.position = unitsBefore(subject, count | 0);
  extras.matchedEmpty = false;
  return value;
}

/** `pos` as an lvalue. */
export function positionCell(cell: Scalar): Scalar {
  return magicCell({
    get: () => position(cell),
    set: (value) => void setPosition(cell, value),
    isLvalue: true,
  });
}

/** The text of every match, from one call of the host's. Undefined if the host cannot do it. */
function matchInBulk(pattern: Pattern, program: Program, subject: string): string[] | undefined {
  try {
    const found = subject.match(program.scanner!);
    if (found === null) return [];
    state.lastMatch = program.lastOfHost(pattern, subject);
    for (let at = 0; at < found.length; at++) found[at] = detached(found[at], subject.length);
    return found;
  } catch {
    return undefined;
  }
}
