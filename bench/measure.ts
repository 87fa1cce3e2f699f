// Runs commands in a clean environment, and times them.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const NODE = process.execPath;
export const CLI = [NODE, resolve("bin/pl2js.js")];
export const RUN = [...CLI, "run"];

/** The working directory and home of every command, and so where the compile cache is. */
export const scratch = mkdtempSync(join(tmpdir(), "pl2js-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export interface Run {
  milliseconds: number;
  output: string;
}

export function environment(): NodeJS.ProcessEnv {
  const { PATH, PL2JS_OPTIMIZE } = process.env;
  return { PATH, PL2JS_OPTIMIZE, HOME: scratch, LC_ALL: "C", TZ: "UTC" };
}

export function run(command: string[], env: Record<string, string> = {}): Run {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(command[0], command.slice(1), {
    cwd: scratch,
    env: { ...environment(), ...env },
    encoding: "latin1",
    maxBuffer: 2 ** 29,
  });
  if (status !== 0) throw new Error(`${command.join(" ").slice(0, 200)} failed:\n${stderr}`);
  return { milliseconds: performance.now() - started, output: stdout };
}

/** The median run of each command. They take turns, so that a busy spell slows them all alike. */
export function medians(commands: string[][], rounds: number): Run[] {
  const runs = Array.from({ length: rounds }, () => commands.map((command) => run(command)));
  return commands.map(
    (_, index) =>
      runs
        .map((round) => round[index])
        .sort((first, second) => first.milliseconds - second.milliseconds)[rounds >> 1],
  );
}

/** The median time under perl and under pl2js, which must print the same. */
export function sideBySide(args: string[], rounds: number): [perl: number, ours: number] {
  const [perl, ours] = medians(
    [
      ["perl", ...args],
      [...RUN, ...args],
    ],
    rounds,
  );
  if (perl.output !== ours.output)
    throw new Error(`${args[0]} prints something else than under perl`);
  return [perl.milliseconds, ours.milliseconds];
}

const GNU_TIME = "/usr/bin/time";

/** The peak resident size in megabytes; NaN without GNU time. */
export function peakMemory(command: string[], env?: Record<string, string>): number {
  if (!existsSync(GNU_TIME)) return NaN;
  const report = join(scratch, "memory");
  run([GNU_TIME, "-f", "%M", "-o", report, ...command], env);
  return Number(readFileSync(report, "utf8")) / 1024;
}

export function row(...cells: (string | number)[]): void {
  console.log(
    `| ${cells.map((cell) => (typeof cell === "number" ? Math.round(cell) : cell)).join(" | ")} |`,
  );
}

export function heading(...titles: string[]): void {
  console.log();
  row(...titles);
  row(...titles.map(() => "---"));
}

export function ratio(over: number, under: number): string {
  return `${(over / under).toFixed(2)}x`;
}
