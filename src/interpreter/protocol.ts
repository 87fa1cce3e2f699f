// What the application and an interpreter's thread offer each other.
import type { ChannelEnd } from "../../runtime/host/node/waiting/channel.ts";

export interface ThreadData {
  end: ChannelEnd;
  /** The folder of the pl2js package. Undefined where the application was bundled and has none. */
  root: string | undefined;
  /** Absolute paths. */
  lib: string[];
  /** Where the search for a cpanfile starts, if that is not the working directory. */
  project: string | undefined;
  /** `%ENV`, as bytes. */
  environment: [string, string][] | undefined;
  /** For each standard stream, whether the application supplies it. */
  supplies: boolean[];
}

/** The application's streams. Perl waits for each call. */
export interface Streams {
  /** Null at the end. */
  read(): Promise<Uint8Array | null> | Uint8Array | null;
  /** The bytes come one to a character. */
  write(descriptor: number, bytes: string): Promise<void> | void;
}

/** A Perl program: its source, its compiled or bundled file, or a bundle that exports `loadPerl`. */
export interface Script {
  path: string;
  isLoadable?: boolean;
}

export interface Services {
  /** Loads what of pl2js a module or a script will need. That is no part of any call's time. */
  prepare(name?: string): void;
  use(name: string): unknown;
  eval(code: string): unknown;
  evalList(code: string): unknown;
  /** Runs a script with a runtime of its own, and gives its exit status. */
  run(
    script: Script,
    args: string[],
    environment?: [string, string][],
    directory?: string,
  ): number | Promise<number>;
  /** Gives the default export of what a bundle's `loadPerl` makes. */
  loadPerl(path: string): unknown;
  /** Names the sub, and the memory of the `Batch`, that `callEach` is to use. Its results must be bytes. */
  prepareBatches(sub: (...args: unknown[]) => unknown, memory: Uint8Array): void;
  callEach(width: number, ...args: unknown[]): unknown;
  /** Does nothing, but lets the thread hear what has been released. */
  ping(): void;
  close(): void;
}
