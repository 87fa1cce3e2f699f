// What `compile` and `bundle` share: reporting, writing, and doing it again when a file changes.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { hasErrors, withoutRepeats } from "../diagnostics/problem.ts";
import type { Build } from "../link/modules.ts";
import { shortPath, writeOutputs } from "../link/output.ts";
import { printOutput } from "./printing.ts";
import { Progress } from "./progress.ts";

export type Builder = (onFile: (file: string) => void) => Build | Promise<Build>;

const POLL_INTERVAL = 150;

function summary({ files }: Build): string {
  const code = files.filter(({ path }) => !/\.(?:map|d\.[cm]?ts)$/.test(path));
  const bytes = code.reduce((sum, { contents }) => sum + Buffer.byteLength(contents), 0);
  const what = code.length === 1 ? shortPath(code[0].path) : `${code.length} modules`;
  return `Wrote ${what} (${(bytes / 1000).toFixed(1)} KB)`;
}

function isStackOverflow({ formatted }: Build["problems"][number]): boolean {
  return formatted.includes("Deep recursion limit exceeded");
}

/** V8 uses 1 MB of the 8 MB that the system gives the main thread, too little for deeply nested code. */
const MORE_STACK = "--stack-size=6000";

function startOverWithMoreStack(): void {
  if (process.execArgv.includes(MORE_STACK)) return;
  const args = [MORE_STACK, ...process.execArgv, ...process.argv.slice(1)];
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== null) process.exit(status);
}

async function buildOnce(builder: Builder, isWatched: boolean): Promise<Build> {
  const progress = new Progress();
  let build: Build;
  try {
    build = await builder(progress.onFile);
  } finally {
    progress.clear();
  }
  if (!isWatched && build.problems.some(isStackOverflow)) startOverWithMoreStack();
  for (const { formatted } of withoutRepeats(build.problems)) process.stderr.write(formatted);
  if (hasErrors(build.problems)) return build;
  writeOutputs(build.files, build.inputs);
  if (build.report !== undefined) await printOutput(build.report);
  if (isWatched || process.stderr.isTTY) console.error(summary(build));
  return build;
}

/** Changes when a file does, or when a Perl file appears in a directory or leaves it. */
function stamp(path: string): string {
  try {
    const status = statSync(path);
    if (!status.isDirectory()) return `${status.ino} ${status.size} ${status.mtimeMs}`;
    return readdirSync(path, { withFileTypes: true })
      .filter(({ name }) => !/^(?:\.|node_modules$)/.test(name))
      .map((entry) =>
        entry.isDirectory() ? stamp(join(path, entry.name)) : /.*\.p[lm]$/.exec(entry.name)?.[0],
      )
      .filter(Boolean)
      .join("/");
  } catch {
    return "";
  }
}

/** Polls, since that sees every way in which editors save, on every file system. */
async function watch(builder: Builder, roots: readonly string[]): Promise<never> {
  let watched = roots;
  for (;;) {
    // Taken first, so that a change made during the build is not missed.
    const before = new Map(watched.map((path) => [path, stamp(path)]));
    try {
      const { inputs, problems } = await buildOnce(builder, true);
      const own = inputs.filter((path) => !/[\\/](?:node_modules|dist[\\/]lib)[\\/]/.test(path));
      watched = [...new Set([...(hasErrors(problems) ? watched : roots), ...own])];
    } catch (error) {
      console.error("pl2js:", (error as Error).message);
    }
    const stamps = watched.map((path) => before.get(path) ?? stamp(path));
    console.error("Watching for changes...");
    while (watched.every((path, index) => stamp(path) === stamps[index]))
      await sleep(POLL_INTERVAL);
  }
}

/** Gives the exit status. `roots` are the files and directories that the command line names. */
export async function runBuild(
  builder: Builder,
  roots: readonly string[],
  isWatched = false,
): Promise<number> {
  if (isWatched) return watch(builder, roots);
  return hasErrors((await buildOnce(builder, false)).problems) ? 1 : 0;
}
