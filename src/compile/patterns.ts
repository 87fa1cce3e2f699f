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
import type { FixedPattern } from "../lower/lowerer.ts";
import type { CompileTime } from "./compile-time.ts";
import { placeOf } from "./host.ts";

/** Gives whether there was nothing to report. */
export function checkPatterns(
  patterns: readonly FixedPattern[],
  compileTime: CompileTime,
): boolean {
  let isClean = true;
  for (const { source, utf8, flags, pragmas, line } of patterns) {
    const { error, warnings } = checkPattern(utf8 ? text(source) : source, flags, pragmas.package);
    if (error === undefined && warnings.length === 0) continue;
    const { position } = state;
    isClean = false;
    compileTime.goTo(placeOf(pragmas, line));
    for (const { category, message, byDefault } of warnings)
      (byDefault ? warnByDefault : warnIf)(category as WarningCategory, message);
    if (error !== undefined) fail(error);
    state.position = position;
  }
  return isClean;
}
