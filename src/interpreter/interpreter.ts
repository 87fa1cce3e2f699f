import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Connection } from "./connection.ts";
import { ASYNC_DISPOSE } from "./dispose.ts";
import { InterpreterError } from "./errors.ts";
import { checkStrings, pathFrom } from "./options.ts";
import { streamsFrom } from "./streams.ts";
import type { AsyncPerlPackage, InterpreterOptions, RunOptions, RunResult } from "./types.ts";

/* eslint-disable @typescript-eslint/no-explicit-any -- Perl gives its values no static types. */

export interface Evaluator {
  (code: string, options?: Pick<InterpreterOptions, "signal">): Promise<any>;
  /** Evaluates in list context. */
  list(code: string, options?: Pick<InterpreterOptions, "signal">): Promise<any[]>;
}

/** Perl on a thread of its own, with globals of its own. */
export class Interpreter {
  /** Evaluates Perl code in scalar context. */
  readonly eval: Evaluator;
  /** Those of the scripts that are running. */
  private readonly scripts = new Set<Connection>();
  private readonly prepared = new Set<string>();

  static async create(options: InterpreterOptions = {}): Promise<Interpreter> {
    const { stdin, stdout, stderr } = options;
    const connection = Connection.open(options, streamsFrom(stdin, stdout, stderr));
    await connection.service("prepare");
    return new Interpreter(connection, options);
  }

  private constructor(
    private readonly connection: Connection,
    private readonly options: InterpreterOptions,
  ) {
    const evaluator =
      (service: "eval" | "evalList") =>
      async (code: string, { signal }: InterpreterOptions = {}): Promise<any> => {
        if (typeof code !== "string") throw new TypeError("eval needs Perl code, as a string");
        signal?.throwIfAborted();
        const unlisten = connection.watch(signal);
        this.prepare("-e");
        return connection.service(service, code).finally(unlisten);
      };
    this.eval = Object.assign(evaluator("eval"), { list: evaluator("evalList") });
    connection.onEnd = () => this.scripts.forEach((script) => script.end(connection.ending!));
  }

  /** Why it has ended; undefined while it takes calls. */
  get ended(): InterpreterError | undefined {
    return this.connection.ending;
  }

  /** Loads a module, by its name or by the path of its source, compiled or bundled file. */
  async use<Package = AsyncPerlPackage>(module: string | URL): Promise<Package> {
    const name = pathFrom("use", module);
    this.prepare(name);
    return this.connection.service("use", name) as Promise<Package>;
  }

  /** Runs a script from start to end, as a program of its own. */
  run(
    file: string | URL,
    options: RunOptions & { encoding: "buffer" },
  ): Promise<RunResult<Uint8Array>>;
  run(file: string | URL, options?: RunOptions): Promise<RunResult>;
  async run(file: string | URL, options: RunOptions = {}): Promise<RunResult<string | Uint8Array>> {
    const path = pathFrom("run", file);
    const { args = [], encoding, env = this.options.env, timeout = this.options.timeout } = options;
    checkStrings("args", args);
    if (this.ended) throw this.ended;
    if (!existsSync(path)) throw new Error(`${path}: no such file`);
    const chunks: Uint8Array[][] = [[], []];
    const [stdout, stderr] = [options.stdout, options.stderr].map(
      (given, index) => given ?? ((bytes: Uint8Array) => chunks[index].push(bytes)),
    );
    const script = Connection.open(
      { ...this.options, env, timeout, signal: options.signal },
      streamsFrom(options.stdin, stdout, stderr),
    );
    this.scripts.add(script);
    const status = await this.statusOf(
      script,
      /\.[cm]?js$/.test(path) ? resolve(path) : path,
      args,
    );
    const [out, error] = chunks.map((each) => Buffer.concat(each));
    if (encoding === "buffer") return { status, stdout: out, stderr: error };
    return { status, stdout: out.toString(), stderr: error.toString() };
  }

  /** Waits for the calls that have been made, and runs END blocks and destructors. */
  async close(): Promise<void> {
    await Promise.all([...this.scripts].map((script) => script.close()));
    await this.connection.close();
  }

  /** Ends it at once. */
  terminate(): void {
    this.connection.end(new InterpreterError("closed", "This interpreter has been terminated"));
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  /** The call that follows is queued behind this, and will report any failure. */
  private prepare(name: string): void {
    if (this.prepared.has(name)) return;
    this.prepared.add(name);
    this.connection.service("prepare", name).catch(() => {});
  }

  private async statusOf(
    script: Connection,
    path: string,
    args: readonly string[],
  ): Promise<number> {
    try {
      await script.service("prepare", path);
      return (await script.service("run", { path }, [...args])) as number;
    } catch (error) {
      if (!(error instanceof InterpreterError)) throw error;
      // `exec`, `POSIX::_exit` and a fatal signal end the script's thread.
      if (error.status !== undefined) return error.status;
      this.connection.end(error);
      throw error;
    } finally {
      this.scripts.delete(script);
      script.end(new InterpreterError("closed", "The script has ended"));
    }
  }
}
