// What the tools report: a diagnostic as plain data, which needs no source to be shown.
import type { Diagnostic } from "./diagnostic.ts";
import { causeOf, renderDiagnostic } from "./render.ts";
import { SourceText } from "./source-text.ts";

export interface Problem {
  /** A stable name for the kind of problem, such as `missing-module`. */
  id: string;
  severity: "error" | "warning";
  message: string;
  file: string;
  /** Both count from 1. */
  line: number;
  column: number;
  lineText: string;
  /** What to do about it. */
  hint?: string;
  /** All of the above as the command line prints it, with a caret under the place. */
  formatted: string;
}

export type Finding = Omit<Diagnostic, "file" | "line"> & Partial<Diagnostic>;

export function problemIn(file: string, source: string, finding: Finding): Problem {
  const diagnostic = { file, line: 0, ...finding };
  const text = new SourceText(source);
  const skipped = text.offsetOf(1);
  const start = Math.max(Math.min(finding.start, source.trimEnd().length), skipped);
  const { line, column } = text.placeOf(start);
  const shifted = { ...diagnostic, start: start - skipped, end: finding.end - skipped };
  return {
    id: finding.id,
    severity: finding.severity,
    message: causeOf(diagnostic),
    file,
    line,
    column: column + 1,
    lineText: text.lines[line - 1].replace(/\r$/, ""),
    hint: finding.hint,
    formatted: renderDiagnostic(shifted, source.slice(skipped), file),
  };
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some(({ severity }) => severity === "error");
}

/** Several entries may lead to the same file, and so to the same problem. */
export function withoutRepeats(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [problem.formatted, problem])).values()];
}

/** The problem with only its first line and its hint to print. */
export function withoutExcerpt(problem: Problem): Problem {
  const [heading] = problem.formatted.split("\n");
  const hint = problem.hint === undefined ? "" : `  = ${problem.hint}\n`;
  return { ...problem, formatted: `${heading}\n${hint}` };
}
