// Runs programs under one interpreter. Standard error shares the pipe of standard output, so the
// order between the two is compared as well.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { resolve } from "node:path";

const PERL_FOLDER = resolve("test/property/perl");
const PROGRAMS_PER_PROCESS = 5000;
const OUTPUT_LIMIT = 50_000;

export interface Interpreter {
  /** A shell command, to which perl's arguments are added. */
  command: string;
  env?: NodeJS.ProcessEnv;
  seconds: number;
}

export interface Result {
  output: string;
  /** False if the process crashed, hung or printed too much. */
  isComplete: boolean;
}

export class Runner {
  private server?: ChildProcessWithoutNullStreams;
  private served = 0;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly file: string,
  ) {}

  /** Runs the file with `do`, in a process that stays for the next program. */
  async runShared() {
    if (++this.served % PROGRAMS_PER_PROCESS === 0) this.close();
    this.server ??= this.start(`${PERL_FOLDER}/server.pl`, this.file);
    this.server.stdin.write("r");
    const { output, status } = await this.collect(this.server);
    if (status !== undefined) this.close();
    return { output, isComplete: status === undefined };
  }

  /** Runs the file as a main program, of which an optimiser can know more. */
  async runAlone(): Promise<Result> {
    const { output, status } = await this.collect(this.start(this.file));
    return { output: `${output}exit ${status}\n`, isComplete: status !== null };
  }

  close() {
    this.server?.kill("SIGKILL");
    this.server = undefined;
  }

  private start(...args: string[]) {
    const { command, env } = this.interpreter;
    const child = spawn("sh", ["-c", `${command} "$@" 2>&1`, "sh", `-I${PERL_FOLDER}`, ...args], {
      env: { PATH: process.env.PATH, LC_ALL: "C", ...env },
    });
    child.stdout.setEncoding("latin1");
    // A server that has died is noticed by its `close`.
    child.stdin.on("error", () => {});
    return child;
  }

  /** Reads up to a NUL or the process's end. Only the latter gives a status. */
  private collect(child: ChildProcessWithoutNullStreams) {
    return new Promise<{ output: string; status?: number | null }>((done) => {
      let output = "";
      const timer = setTimeout(() => child.kill("SIGKILL"), this.interpreter.seconds * 1000);
      const finish = (status?: number | null) => {
        clearTimeout(timer);
        child.off("close", finish).stdout.off("data", read);
        done({ output: output.replace(/\0$/, ""), status });
      };
      const read = (text: string) => {
        output += text;
        if (output.length > OUTPUT_LIMIT) child.kill("SIGKILL");
        else if (text.endsWith("\0")) finish();
      };
      child.on("close", finish).stdout.on("data", read);
    });
  }
}
