// Runs the Perl that an install needs run, always with pl2js: build scripts, and the helpers in perl/.
import { spawn } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { installedLibrary } from "../launcher/library.ts";
import type { Reporter } from "./reporter.ts";
import { isWindows } from "../../runtime/host/node/builtins.ts";

const TIME_LIMIT_MINUTES = 15;
const KEPT_OUTPUT = 1 << 16;
const SHOWN_LINES = 15;

/** Settings that would send files elsewhere, find a compiler, or ask for an author's extra steps. */
const UNWANTED_SETTINGS =
  /^(?:PERL5OPT|PERL_CORE|PERL_LOCAL_LIB_ROOT|PERL_UNICODE|CC|CXX|MAKE(?:FLAGS)?|(?:AUTHOR|RELEASE|EXTENDED)_TESTING)$/;

export class StepFailure extends Error {
  constructor(
    summary: string,
    readonly output: string,
  ) {
    const lines = output.trimEnd().split("\n").slice(-SHOWN_LINES).filter(Boolean);
    super([lines.length > 0 ? `${summary}:` : summary, ...lines].join("\n  | "));
  }
}

/**
 * An installed Perl's own library, without the modules that were added to that Perl. A build script
 * that saw those would leave them out of its prerequisites, and other machines would lack them.
 */
function coreFolders(): string[] {
  const signs = ["strict.pm", "Benchmark.pm", "Opcode.pm"];
  return installedLibrary().filter((folder) =>
    signs.some((file) => existsSync(join(folder, file))),
  );
}

export class Workshop {
  /** The folder of the Perl files that come with the installer. */
  readonly helpers: string;
  private readonly reportFile: string;
  private readonly environment: NodeJS.ProcessEnv;

  /** `root` is pl2js's own folder, and `library` holds the modules that are installed so far. */
  constructor(
    readonly root: string,
    readonly scratch: string,
    library: string,
    private readonly reporter: Reporter,
  ) {
    this.helpers = join(root, "src/install/perl");
    this.reportFile = join(scratch, "report.json");
    const inherited = Object.entries(process.env).filter(([name]) => !UNWANTED_SETTINGS.test(name));
    this.environment = {
      ...Object.fromEntries(inherited),
      // `$^X` is a script that starts with `env node`.
      PATH: [dirname(process.execPath), process.env.PATH ?? "/usr/bin:/bin"].join(delimiter),
      PERL5LIB: library,
      // An empty setting would turn off the library that comes with pl2js too.
      PL2JS_PERL_LIB: coreFolders().join(delimiter) || delimiter,
      PL2JS_REPORT: this.reportFile,
      // Build scripts from before perl 5.26 expect "." in @INC, as for `use inc::Module::Install`.
      PERL_USE_UNSAFE_INC: "1",
      PERL_MM_USE_DEFAULT: "1",
      NONINTERACTIVE_TESTING: "1",
      PERL_AUTOINSTALL: "--skipdeps",
      PERL5_CPANPLUS_IS_RUNNING: "1",
      PERL5_CPAN_IS_RUNNING: "1",
      PERL_MM_OPT: "PUREPERL_ONLY=1",
      PERL_MB_OPT: "--pureperl-only",
    };
  }

  /** Gives the end of what it printed. */
  perl(title: string, directory: string, args: readonly string[]): Promise<string> {
    const perl = join(this.root, "bin/pl2js-perl.js");
    return this.run(title, directory, process.execPath, [perl, `-I${this.helpers}`, ...args]);
  }

  async shell(directory: string, command: string): Promise<void> {
    const title = command.length > 60 ? `${command.slice(0, 60)}...` : command;
    await this.run(`\`${title}\``, directory, command, undefined);
  }

  /** What a Perl program passes to Pl2js::Report. Undefined if it ends without doing so. */
  async ask<T>(title: string, directory: string, args: readonly string[]): Promise<T | undefined> {
    rmSync(this.reportFile, { force: true });
    await this.perl(title, directory, args);
    if (!existsSync(this.reportFile)) return undefined;
    return JSON.parse(readFileSync(this.reportFile, "utf8"));
  }

  /** Runs a script of perl/ for its answer. */
  async helper<T>(script: string, args: readonly string[], directory = this.scratch): Promise<T> {
    const title = basename(script, ".pl").replaceAll("-", " ");
    const answer = await this.ask<T>(title, directory, [join(this.helpers, script), ...args]);
    if (answer === undefined) throw new Error(`${title} ended early`);
    return answer;
  }

  /** Without `args`, `program` is a line for the system's shell. */
  private run(
    title: string,
    cwd: string,
    program: string,
    args: string[] | undefined,
  ): Promise<string> {
    // In a process group of its own, so that whatever it starts can be stopped with it. Windows has none.
    const child = spawn(program, args ?? [], {
      shell: args === undefined,
      cwd,
      env: this.environment,
      stdio: ["ignore", "pipe", "pipe"],
      detached: !isWindows,
    });
    const stop = (): void => {
      try {
        process.kill(isWindows ? child.pid! : -child.pid!, "SIGKILL");
      } catch {
        // It has ended by itself.
      }
    };
    let ending = "failed";
    const timer = setTimeout(() => {
      ending = `did not end within ${TIME_LIMIT_MINUTES} minutes`;
      stop();
    }, TIME_LIMIT_MINUTES * 60_000);
    process.prependListener("exit", stop);
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output = (output + text).slice(-KEPT_OUTPUT);
        if (this.reporter.isVerbose) process.stderr.write(text);
      });
    }
    return new Promise<string>((resolve, reject) => {
      child.on("error", reject).on("exit", stop);
      child.on("close", (status) =>
        status === 0 ? resolve(output) : reject(new StepFailure(`${title} ${ending}`, output)),
      );
    }).finally(() => {
      clearTimeout(timer);
      process.off("exit", stop);
    });
  }
}
