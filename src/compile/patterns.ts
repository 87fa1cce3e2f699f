// Perl compiles a pattern without variables with its file, and reports its faults then.
import {
  checkPattern,
  fail,
  text,
  warnByDefault,
  warnIf,
  type WarningCategory,
} from "../../runtime/index.ts";
import type { FixedPattern } from "../lower/lowerer.ts";
import type { Compilation } from "./compilation.ts";

export function checkPatterns(patterns: readonly FixedPattern[], compilation: Compilation): void {
  for (const { source, utf8, flags, pragmas, line } of patterns) {
    const { error, warnings } = checkPattern(utf8 ? text(source) : source, flags);
    if (error === undefined && warnings.length === 0) continue;
    compilation.goTo(pragmas, line);
    for (const { category, message, byDefault } of warnings)
      (byDefault ? warnByDefault : warnIf)(category as WarningCategory, message);
    if (error !== undefined) fail(error);
  }
}
