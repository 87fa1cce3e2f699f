/** `//g` and `s///g` in one call of the host's, where its rules for going on equal Perl's. */
import { state } from "../core/index.ts";
import type { Pattern } from "./pattern.ts";
import type { Program } from "./program.ts";

/** Publishes the last match of the scan that has just ended, which the host still remembers. */
function publishLast(pattern: Pattern, program: Program, subject: string): void {
  const start = RegExp.leftContext.length;
  state.lastMatch = program.search(pattern, subject, start, start, start, false);
}

/** The subject with every match replaced. Undefined if the host cannot do it. */
export function replaceInBulk(
  pattern: Pattern,
  program: Program,
  subject: string,
  replacement: string,
): string | undefined {
  const escaped = replacement.includes("$") ? replacement.replaceAll("$", "$$$$") : replacement;
  try {
    const result = subject.replace(program.scanner!, escaped);
    publishLast(pattern, program, subject);
    return result;
  } catch {
    return undefined;
  }
}

/** The text of every match. Undefined if the host cannot do it. */
export function matchInBulk(
  pattern: Pattern,
  program: Program,
  subject: string,
): string[] | undefined {
  try {
    const found = subject.match(program.scanner!);
    if (found !== null) publishLast(pattern, program, subject);
    return found ?? [];
  } catch {
    return undefined;
  }
}
