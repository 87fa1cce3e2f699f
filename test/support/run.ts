// Runs the built pl2js as a user would, each time in a folder of its own.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { inject, type TestContext } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "bin/pl2js.js");

export interface Options {
  cwd?: string;
  env?: Record<string, string | undefined>;
  /** Bytes for standard input. */
  input?: string;
}

/** `stdout` and `stderr` hold bytes, one to a character. */
export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

const TIME_LIMIT = 150_000;

export function execute(command: string[], { cwd, env, input }: Options = {}): Promise<Outcome> {
  const base = { PATH: process.env.PATH, TZ: "UTC", LC_ALL: "C", HOME: inject("home") };
  const child = spawn(command[0], command.slice(1), {
    cwd,
    env: { ...base, ...env },
    timeout: TIME_LIMIT,
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("latin1").on("data", (bytes) => (output.stdout += bytes));
  child.stderr.setEncoding("latin1").on("data", (bytes) => (output.stderr += bytes));
  // A program need not read its input.
  child.stdin.on("error", () => {}).end(input ?? "", "latin1");
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
  });
}

export function pl2js(args: string[], options?: Options): Promise<Outcome> {
  return execute([process.execPath, CLI, ...args], options);
}

/** `pl2js run` */
export function run(args: string[], options?: Options): Promise<Outcome> {
  return pl2js(["run", ...args], options);
}

export function writeFiles(directory: string, files: Record<string, string | Uint8Array>): void {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), contents, "latin1");
  }
}

/** A folder with the given files, removed when the test ends. */
export function scratch(
  context: TestContext,
  files: Record<string, string | Uint8Array> = {},
): string {
  const directory = mkdtempSync(join(tmpdir(), "pl2js-test-"));
  context.onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  writeFiles(directory, files);
  return directory;
}

let hasLibrary: boolean | undefined;

/** Skips a test that failed only because this machine lacks Perl's library, and says so. */
export function skipWithoutLibrary(context: TestContext, { stdout, stderr }: Outcome): void {
  const lack = /(?<=Can't locate )\S+(?= in @INC)|\w+ is not available: .* no table/;
  const missing = lack.exec(stderr + stdout)?.[0].replace(/ .*/, "");
  if (missing === undefined) return;
  hasLibrary ??=
    spawnSync(process.execPath, [CLI, "run", "-e", 'exit !grep -e "$_/Test/More.pm", @INC'])
      .status === 0;
  context.skip(!hasLibrary, `needs ${missing} from Perl's library, which is not installed`);
}
