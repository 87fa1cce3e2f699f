// Runs test files, each in a process of its own, and reports as `prove` does.
import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import { delimiter, resolve } from "node:path";
import { splitPathList } from "../../runtime/host/paths.ts";
import { projectLibrary } from "../launcher/project.ts";
import { hasProblems, heading, summary, type TestResult, verdict } from "./report.ts";
import { Tap } from "./tap.ts";

export interface TestOptions {
  /** The script that stands in for perl. */
  perl: string;
  lib: readonly string[];
  jobs: number;
  isVerbose: boolean;
  /** What each test finds in `@ARGV`. */
  args: readonly string[];
}

const BAIL_OUT_STATUS = 255;

/** The search path is passed in PERL5LIB, so that programs which a test starts have it too. */
function testEnvironment({ lib, isVerbose }: TestOptions): NodeJS.ProcessEnv {
  const { PERL5LIB, PERLLIB } = process.env;
  const searchPath = [
    ...["lib", ...lib].map((directory) => resolve(directory)),
    ...splitPathList(PERL5LIB ?? PERLLIB),
    ...projectLibrary("."),
  ];
  return {
    ...process.env,
    PERL5LIB: searchPath.join(delimiter),
    HARNESS_ACTIVE: "1",
    // Test::More looks at this to see what the harness understands. It is that of perl 5.36.
    HARNESS_VERSION: "3.44",
    ...(isVerbose && { HARNESS_IS_VERBOSE: "1", TEST_VERBOSE: "1" }),
  };
}

function print(text: string | Buffer): void {
  process.stdout.write(text);
}

/** What a test has printed is bytes, one to a character. */
function printBytes(bytes: string): void {
  print(Buffer.from(bytes, "latin1"));
}

class Harness {
  private readonly results = new Map<string, TestResult>();
  private readonly running = new Set<ChildProcess>();
  private readonly width: number;
  private bailOut: string | undefined;

  constructor(
    private readonly files: readonly string[],
    private readonly options: TestOptions,
  ) {
    this.width = files.reduce((longest, file) => Math.max(longest, file.length), 0);
  }

  async run(): Promise<number> {
    const start = performance.now();
    const waiting = [...this.files];
    const work = async (): Promise<void> => {
      while (waiting.length > 0 && this.bailOut === undefined) await this.report(waiting.shift()!);
    };
    await Promise.all(Array.from({ length: Math.min(this.options.jobs, waiting.length) }, work));
    const results = this.files.flatMap((file) => this.results.get(file) ?? []);
    print(summary(results, this.width, (performance.now() - start) / 1000));
    if (this.bailOut === undefined) return results.some(hasProblems) ? 1 : 0;
    const reason = this.bailOut === "" ? "." : `: ${this.bailOut}`;
    process.stderr.write(`FAILED--Further testing stopped${reason}\n`, "latin1");
    return BAIL_OUT_STATUS;
  }

  stop(signal: NodeJS.Signals): void {
    for (const child of this.running) child.kill(signal);
  }

  /** Files that run side by side keep their output until they end, so that it is not mixed. */
  private async report(file: string): Promise<void> {
    const { jobs, isVerbose } = this.options;
    const title = heading(file, this.width);
    if (jobs === 1) print(title);
    let output = "";
    let hasOutput = false;
    const result = await this.execute(file, (line) => {
      if (!isVerbose) return;
      const text = `${hasOutput ? "" : "\n"}${line}\n`;
      hasOutput = true;
      if (jobs === 1) printBytes(text);
      else output += text;
    });
    this.results.set(file, result);
    if (jobs > 1) print(title);
    const { bailOut } = result.tap;
    if (bailOut !== undefined) {
      this.bailOut ??= bailOut;
      output += `Bailout called.  Further testing stopped:  ${bailOut}\n`;
    }
    printBytes(output + verdict(result, hasOutput || bailOut !== undefined));
  }

  private execute(file: string, onLine: (line: string) => void): Promise<TestResult> {
    const { perl, args } = this.options;
    const child = spawn(process.execPath, [perl, "--", file, ...args], {
      env: testEnvironment(this.options),
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.running.add(child);
    const tap = new Tap();
    const take = (line: string): void => {
      tap.read(line);
      onLine(line);
    };
    let partial = "";
    child.stdout.setEncoding("latin1").on("data", (bytes: string) => {
      const lines = bytes.split("\n");
      lines[0] = partial + lines[0];
      partial = lines.pop()!;
      for (const line of lines) take(line.replace(/\r$/, ""));
    });
    return new Promise((done, fail) => {
      child.on("error", fail).on("close", (exit, signal) => {
        this.running.delete(child);
        if (partial !== "") take(partial);
        tap.finish();
        done({ file, tap, exit: exit ?? 0, signal });
      });
    });
  }
}

/** Gives the exit status. */
export function runTests(files: readonly string[], options: TestOptions): Promise<number> {
  const harness = new Harness(files, options);
  const abandon = (signal: NodeJS.Signals): void => {
    harness.stop(signal === "SIGPIPE" ? "SIGTERM" : signal);
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.once(signal, abandon);
  // A reader such as `head` has gone.
  process.stdout.on("error", () => abandon("SIGPIPE"));
  return harness.run();
}
