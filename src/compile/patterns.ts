// Perl compiles a pattern without variables with its file, and reports its faults then.
import {
  checkPattern,
  fail,
  state,
  text,
  warnByDefault,
  warnIf,
  type WarningCategory,
} from "../../runtime/index.ts";
import type { Facts } from "../analyze/facts.ts";
import { fixedPattern, type PatternNode } from "../analyze/patterns.ts";
import type { CompileTime } from "./compile-time.ts";
import { placeOf } from "./host.ts";

/** A sub is analysed with its file, and again when it is turned into JavaScript. */
const checked = new WeakSet<PatternNode>();

/** Gives whether there was nothing to report. */
export function checkPatterns(patterns: Facts["patterns"], compileTime: CompileTime): boolean {
  let isClean = true;
  for (const [node, { pragmas, line }] of patterns) {
    const fixed = fixedPattern(node, pragmas);
    if (fixed === undefined || checked.has(node)) continue;
    checked.add(node);
    const { source, utf8, flags } = fixed;
    const { position } = state;
    // The names of characters depend on the pragmas where the pattern stands.
    if (/\\N\{(?!U\+)/.test(source)) compileTime.goTo(placeOf(pragmas, line));
    const { error, warnings } = checkPattern(utf8 ? text(source) : source, flags, pragmas.package);
    state.position = position;
    if (error === undefined && warnings.length === 0) continue;
    isClean = false;
    compileTime.goTo(placeOf(pragmas, line));
    for (const { category, message, byDefault } of warnings)
      (byDefault ? warnByDefault : warnIf)(category as WarningCategory, message);
    if (error !== undefined) fail(error);
    state.position = position;
  }
  return isClean;
}
