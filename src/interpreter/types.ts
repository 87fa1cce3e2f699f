/* eslint-disable @typescript-eslint/no-explicit-any -- Perl gives its values no static types. */

/** A Perl sub or method in an Interpreter. A plain call is in scalar context. */
export interface AsyncPerlSub {
  (...args: any[]): Promise<any>;
  /** Calls it in list context. */
  list(...args: any[]): Promise<any[]>;
}

/** A package in an Interpreter, with its class methods. */
export type AsyncPerlPackage = Record<string, AsyncPerlSub>;

export type Input = string | Uint8Array | AsyncIterable<string | Uint8Array>;

/** A Node or web stream, or a function. Perl waits for a promise that the function returns. */
export type Output =
  | ((bytes: Uint8Array) => unknown)
  | { write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown }
  | { getWriter(): { write(bytes: Uint8Array): Promise<void>; releaseLock(): void } };

export interface InterpreterOptions {
  /** Directories to search for modules, as with `-I`. */
  lib?: readonly string[];
  /** `%ENV`. By default, a copy of the process's. */
  env?: Readonly<Record<string, string | undefined>>;
  /** How many milliseconds one call may take, counting the time in which Perl waits. */
  timeout?: number;
  /** The size of its heap, in megabytes. */
  memoryLimit?: number;
  /** Ends the interpreter. */
  signal?: AbortSignal;
  /** Empty by default. */
  stdin?: Input;
  /** By default, the process's. */
  stdout?: Output;
  stderr?: Output;
}

export interface RunOptions extends Pick<
  InterpreterOptions,
  "env" | "timeout" | "signal" | "stdin" | "stdout" | "stderr"
> {
  args?: readonly string[];
  /** How to give the output that is not sent to a stream. By default, as UTF-8 text. */
  encoding?: "utf8" | "buffer";
}

export interface RunResult<Text = string> {
  status: number;
  stdout: Text;
  stderr: Text;
}
