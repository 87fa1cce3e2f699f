// What `prove` prints about each file, and about them all.
import { constants } from "node:os";
import type { Tap } from "./tap.ts";

export interface TestResult {
  file: string;
  tap: Tap;
  /** The exit status, or 0 if a signal ended the file. */
  exit: number;
  signal: NodeJS.Signals | null;
}

const ERRORS_SHOWN = 5;
const RANGE_WIDTH = 40;
const CONTINUATION = `\n${" ".repeat(16)}`;

function waitStatus({ exit, signal }: TestResult): number {
  return signal === null ? exit << 8 : constants.signals[signal];
}

export function hasProblems(result: TestResult): boolean {
  return result.tap.failed.length + result.tap.errors.length + waitStatus(result) > 0;
}

/** `t/a.t ..... `, with dots up to the longest name. */
export function heading(file: string, width: number): string {
  return `${file} ${".".repeat(width + 2 - file.length)} `;
}

function plural(count: number, noun: string): string {
  return count === 1 ? noun : `${noun}s`;
}

function failureCounts({ planned, run, failed, skipped, todoPassed }: Tap): string {
  const total = planned ?? run;
  const failures = failed.length + total - run;
  let text = `Failed ${failures}/${total} subtests `;
  if (failures === 0) text = total > 0 ? `All ${total} subtests passed ` : "No subtests run ";
  const okay = run - failed.length - skipped;
  if (skipped > 0)
    text += `\n\t(less ${skipped} skipped ${plural(skipped, "subtest")}: ${okay} okay)`;
  const surprises = todoPassed.length;
  if (surprises > 0)
    text += `\n\t(${surprises} TODO ${plural(surprises, "test")} unexpectedly succeeded)`;
  return text;
}

/** What follows a file's heading. `isOnNewLine` says that its own output came between. */
export function verdict(result: TestResult, isOnNewLine: boolean): string {
  const { tap, exit } = result;
  if (tap.skipAll !== undefined) return `skipped: ${tap.skipAll}\n`;
  if (!hasProblems(result)) return "ok\n";
  const wait = waitStatus(result);
  const dubious =
    exit === 0 ? "" : `Dubious, test returned ${exit} (wstat ${wait}, 0x${wait.toString(16)})\n`;
  return `${isOnNewLine ? "" : "\n"}${dubious}${failureCounts(tap)}\n`;
}

/** `1-3, 7`, over as many lines as it takes. */
function ranges(numbers: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers.toSorted((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  const lines = [""];
  for (const [first, last] of runs) {
    if (lines.at(-1)!.length >= RANGE_WIDTH) lines.push("");
    lines[lines.length - 1] += first === last ? `${first}, ` : `${first}-${last}, `;
  }
  return lines.map((line) => line.slice(0, -", ".length)).join(CONTINUATION);
}

function fileSummary(result: TestResult, width: number): string[] {
  const { file, tap, exit, signal } = result;
  const wait = waitStatus(result);
  const details: string[] = [];
  if (tap.failed.length > 0)
    details.push(`  Failed ${plural(tap.failed.length, "test")}:  ${ranges(tap.failed)}`);
  if (tap.todoPassed.length > 0) details.push(`  TODO passed:   ${ranges(tap.todoPassed)}`);
  if (exit !== 0) details.push(`  Non-zero exit status: ${exit}`);
  else if (wait !== 0) details.push(`  Non-zero wait status: ${wait}`);
  if (tap.errors.length > 0)
    details.push(`  Parse errors: ${tap.errors.slice(0, ERRORS_SHOWN).join(CONTINUATION)}`);
  if (tap.errors.length > ERRORS_SHOWN)
    details.push(`Displayed the first ${ERRORS_SHOWN} of ${tap.errors.length} TAP syntax errors.`);
  if (details.length === 0) return [];
  const cause = signal === null ? `exited ${exit}` : `Signal: ${signal.slice("SIG".length)}`;
  const status = wait === 0 ? "0" : `${wait} (${cause})`;
  const name = file.padEnd(Math.max(width, file.length + 1));
  return [`${name}(Wstat: ${status} Tests: ${tap.run} Failed: ${tap.failed.length})`, ...details];
}

export function summary(results: readonly TestResult[], width: number, seconds: number): string {
  const total = results.reduce((sum, { tap }) => sum + tap.run, 0);
  let outcome = total > 0 ? "PASS" : "NOTESTS";
  if (results.some(hasProblems)) outcome = "FAIL";
  const details = results.flatMap((result) => fileSummary(result, width));
  const elapsed = String(Math.round(seconds)).padStart(2);
  const lines = [
    ...(outcome === "PASS" ? ["All tests successful."] : []),
    ...(details.length > 0 ? ["", "Test Summary Report", "-------------------", ...details] : []),
    `Files=${results.length}, Tests=${total}, ${elapsed} wallclock secs`,
    `Result: ${outcome}`,
  ];
  return `${lines.join("\n")}\n`;
}
