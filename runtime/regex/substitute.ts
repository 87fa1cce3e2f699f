/** `s///` */
import {
  charsOf,
  failReadOnly,
  type PerlString,
  Scalar,
  valueOf,
  type Slot,
  state,
  Text,
  type Value,
} from "../core/index.ts";
import { operandString } from "../ops/concat.ts";

import type { Match } from "./match.ts";
import { effectivePattern, holderOfPos, offsetOfPos, subjectOf } from "./operators.ts";
import { assumeWide, type Pattern } from "./pattern.ts";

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
): PerlString | undefined {
  const chars = charsOf(subject);
  const pattern = effectivePattern(written);
  const program = pattern.programFor(subject);
  let match: Match | undefined = pattern.search(
    target,
    program,
    chars,
    0,
    program.usesPos ? offsetOfPos(target, chars) : 0,
    0,
    true,
  );
  if (match === undefined) return undefined;
  let addsText = false;
  let settled = "";
  let result = "";
  let copiedTo = 0;
  let count = 0;
  while (match !== undefined) {
    state.lastMatch = match;
    const value =
      typeof replacement === "function" ? evaluate(replacement, target, match) : replacement;
    const piece =
      typeof value === "string"
        ? value
        : operandString(value, typeof replacement === "function" ? "substitution iterator" : OP, 1);
    if (typeof piece !== "string") addsText = true;
    const { start, end }: Match = match;
    if (start > copiedTo) result += chars.slice(copiedTo, start);
    result += charsOf(piece);
    copiedTo = end;
    if (++count % PIECE === 0) {
      result.charCodeAt(0);
      settled += result;
      result = "";
    }
    match = global
      ? pattern.search(target, program, chars, end, end, start === end ? end + 1 : end, true)
      : undefined;
    if (program.usesPos && match !== undefined && match.start < end) break;
  }
  result = settled + result + chars.slice(copiedTo);
  replacedCount = count;
  if (!addsText && typeof subject === "string") return result;
  // Carrying these facts along keeps a loop that eats a long text with s/^...// linear.
  const hasNoPairs = !addsText && (typeof subject === "string" || !subject.hasPairs);
  const text = new Text(result, hasNoPairs ? result.length : -1);
  return program.wide ? assumeWide(text) : text;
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
  const result = replace(cell, subjectOf(cell, OP), pattern, replacement, global);
  if (result === undefined) return false;
  const count = replacedCount;
  cell.set(result);
  return count;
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
  return replace(copy, subjectOf(value, OP), pattern, replacement, global) ?? value;
}

function copyWithPos(value: Value, original: Scalar): Scalar {
  const copy = new Scalar(value);
  copy.extend().position = original.extras!.position;
  return copy;
}
