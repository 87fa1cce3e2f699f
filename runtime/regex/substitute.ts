/** `s///` */
import {
  charsOf,
  detached,
  failReadOnly,
  Glob,
  narrowText,
  type PerlString,
  Scalar,
  type Slot,
  state,
  Text,
  type Value,
  valueOf,
} from "../core/index.ts";
import { operandString, replacedPart } from "../ops/concat.ts";
import type { Match } from "./match.ts";
import { effectivePattern, holderOfPos, offsetOfPos, subjectOf } from "./operators.ts";
import type { Pattern } from "./pattern.ts";
import type { Program } from "./program.ts";
import { readWhole } from "../ops/growth.ts";

/** A function is called after each match, with `$1` and its kin set. */
export type Replacement = Value | (() => Value);

const OP = "substitution (s///)";

/** A long result is made flat in pieces of this many replacements, while they are cheap to collect. */
const PIECE = 256;

/** How many matches the last `replace` replaced. Kept here so that it need not return a pair. */
let replacedCount = 0;

/** The new string, or undefined if nothing matched. */
function replace(
  target: Slot,
  subject: PerlString,
  written: Pattern,
  replacement: Replacement,
  global: boolean,
  mustCount: boolean,
): PerlString | undefined {
  const chars = charsOf(subject);
  const pattern = effectivePattern(written);
  const direct = typeof subject === "string" ? pattern.direct : undefined;
  if (direct === undefined && pattern.isRuledOut(subject)) return undefined;
  const program = direct ?? pattern.programFor(subject);
  const pos = program.usesPos ? offsetOfPos(target, chars) : 0;
  if (global && !program.anchored) readWhole(chars);
  const match = pattern.search(target, program, subject, 0, pos, 0, true);
  if (match === undefined) return undefined;
  // After a match at `^` there can be no other, unless the first was empty.
  if (global && (!program.anchored || program.usesPos || match.end === 0)) {
    const inBulk =
      typeof replacement === "string" && replaceInBulk(program, match, replacement, mustCount);
    if (inBulk === false) return replaceAll(target, subject, program, match, replacement);
    return typeof subject === "string" ? inBulk : subject.derive(inBulk);
  }
  const piece = pieceFor(replacement, target, match);
  replacedCount = 1;
  return replacedPart(subject, match.start, match.end, piece);
}

function withText(subject: PerlString, result: string, addsWide: boolean): Text {
  if (addsWide) return new Text(result, -1, true);
  return typeof subject === "string" ? narrowText(result) : subject.derive(result);
}

/** Has the host replace every match, where there are likely to be enough of them to pay for that. */
function replaceInBulk(
  program: Program,
  first: Match,
  replacement: string,
  mustCount: boolean,
): string | false {
  const { pattern, subject } = first;
  const { scanner, width } = program;
  if (!program.canScan(subject) || program.wide || subject.length < 32 + first.end * 2)
    return false;
  // The host does not count, but the change in length may tell.
  const showsCount = width >= 0 && width !== replacement.length;
  if ((mustCount && !showsCount) || replacement.includes("$")) return false;
  try {
    const result = subject.replace(scanner!, replacement);
    replacedCount = showsCount
      ? (result.length - subject.length) / (replacement.length - width)
      : 1;
    state.lastMatch = program.lastOfHost(pattern, subject);
    return result;
  } catch {
    // The host ran out of stack.
    return false;
  }
}

function replaceAll(
  target: Slot,
  subject: PerlString,
  program: Program,
  first: Match,
  replacement: Replacement,
): PerlString {
  const { pattern, subject: chars } = first;
  let settled = "";
  let result = "";
  let addsText = false;
  let addsWide = false;
  let copiedTo = 0;
  let count = 0;
  for (let match: Match | undefined = first; match !== undefined;) {
    const piece = pieceFor(replacement, target, match);
    const { start, end }: Match = match;
    if (typeof piece !== "string") {
      addsText = true;
      addsWide ||= piece.mayBeWide;
    }
    if (start > copiedTo) result += chars.slice(copiedTo, start);
    result += charsOf(piece);
    if (++count % PIECE === 0) {
      result.charCodeAt(0);
      settled += result;
      result = "";
    }
    copiedTo = end;
    match = pattern.search(target, program, subject, end, end, start === end ? end + 1 : end, true);
    if (program.usesPos && match !== undefined && match.start < end) match = undefined;
  }
  result = detached(settled + result + chars.slice(copiedTo), chars.length);
  replacedCount = count;
  return addsText || typeof subject !== "string" ? withText(subject, result, addsWide) : result;
}

/** Makes a match the last, and gives what replaces it. */
function pieceFor(replacement: Replacement, target: Slot, match: Match): PerlString {
  state.lastMatch = match;
  if (typeof replacement === "string") return replacement;
  if (typeof replacement !== "function") return operandString(replacement, OP, 1);
  const value = evaluate(replacement, target, match);
  return typeof value === "string" ? value : operandString(value, "substitution iterator", 1);
}

/** The replacement's own matches and statements leave no trace. */
function evaluate(replacement: () => Value, target: Slot, match: Match): Value {
  const { position } = state;
  if (target instanceof Scalar) holderOfPos(target).extend().position = match.start;
  const value = replacement();
  state.lastMatch = match;
  state.position = position;
  return value;
}

/** Gives the number of replacements, or false. */
export function substitute(
  cell: Scalar,
  pattern: Pattern,
  replacement: Replacement,
  global: boolean = false,
): number | false {
  if (cell.extras?.readOnly) failReadOnly();
  const result = replace(cell, subjectOf(cell, OP), pattern, replacement, global, true);
  if (result === undefined) return false;
  // A glob in a symbol table cannot become a string.
  if (cell.extras?.reference instanceof Glob) failReadOnly();
  const count = replacedCount;
  cell.set(result);
  return count;
}

/** `s///g` whose count is not wanted, which lets the host do more of them. */
export function substituteAll(cell: Scalar, pattern: Pattern, replacement: Value): void {
  if (cell.extras?.readOnly) failReadOnly();
  const result = replace(cell, subjectOf(cell, OP), pattern, replacement, true, false);
  if (result !== undefined) cell.set(result);
}

/** `s///r` */
export function substituted(
  target: Slot,
  pattern: Pattern,
  replacement: Replacement,
  global: boolean = false,
): Value {
  const value = valueOf(target);
  // A copy takes the target's place, so that the target keeps its `pos`.
  const copy =
    target instanceof Scalar && target.extras !== undefined ? copyWithPos(value, target) : value;
  return replace(copy, subjectOf(value, OP), pattern, replacement, global, false) ?? value;
}

function copyWithPos(value: Value, original: Scalar): Scalar {
  const copy = new Scalar(value);
  copy.extend().position = original.extras!.position;
  return copy;
}
