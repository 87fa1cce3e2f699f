// Perl's end of a connection to a database server.
import { decodeUtf8, fail } from "../../../core/index.ts";
import * as host from "../../../host/index.ts";
import { runWithLibrary } from "../../../host/libraries.ts";
import { remoteOf } from "../../../host/marks.ts";
import type { Library } from "../../../host/types.ts";
import { waitFor } from "../../../interop/promises.ts";
import type { Pipe } from "./pipe.ts";

/** The server has closed the connection, or has not answered in time. */
export class ConnectionLost extends Error {}

/** Starts a driver's script on the asynchronous thread, once in each process. */
export function clientFor<Exports extends object>(
  driver: string,
  library: Library,
  script: string,
): () => Exports {
  let started: { processId: number; exports: Exports } | undefined;
  return () => {
    if (started?.processId !== host.processId()) {
      const exports =
        runWithLibrary<Exports>(library, script) ??
        fail(`${driver} needs a network connection, which this platform does not have`);
      holdAll(exports, 1);
      started = { processId: host.processId(), exports };
    }
    return started.exports;
  };
}

/** The other thread forgets a function that nothing here holds. */
export function holdAll(functions: object, change: 1 | -1): void {
  for (const each of Object.values(functions))
    if (typeof each === "function") remoteOf(each)?.hold(change);
}

/** Bytes as the text that a library takes. */
export function asText(bytes: string): string {
  return decodeUtf8(bytes) ?? bytes;
}

export class Wire {
  /** In milliseconds. */
  timeout: number | undefined;
  private input = "";
  private offset = 0;
  private output = "";
  private isOpen = true;
  /** Outlives a wait that a signal handler has died out of. */
  private awaited: object | undefined;
  private readonly processId = host.processId();

  constructor(private readonly pipe: Pipe) {
    holdAll(pipe, 1);
  }

  /** Whether this is a forked child, and the connection its parent's. */
  get isInherited(): boolean {
    return this.processId !== host.processId();
  }

  get isUsable(): boolean {
    return this.isOpen && !this.isInherited;
  }

  /** The bytes go with the next read or flush. */
  write(bytes: string): void {
    this.output += bytes;
  }

  get unsent(): number {
    return this.output.length;
  }

  private collect(): void {
    const promise = this.awaited;
    if (promise === undefined) return;
    const bytes = waitFor(promise) as string | null;
    // A signal handler may have used the connection meanwhile.
    if (this.awaited !== promise) return;
    this.awaited = undefined;
    remoteOf(promise)!.hold(-1);
    if (bytes === null) this.lose();
    this.input = this.input.slice(this.offset) + bytes;
    this.offset = 0;
  }

  private lose(): never {
    this.close("");
    throw new ConnectionLost();
  }

  private transfer(start: (bytes: string) => object): void {
    if (this.isOpen && this.isInherited)
      fail(
        "A connection to a database server cannot be used after fork: connect again in the child",
      );
    if (!this.isOpen) throw new ConnectionLost();
    this.collect();
    this.awaited = start(this.output);
    remoteOf(this.awaited)!.hold(1);
    this.output = "";
    this.collect();
  }

  flush(): void {
    this.transfer((bytes) => this.pipe.send(bytes));
  }

  /** Takes in what has arrived, without waiting for more. */
  poll(): void {
    this.transfer((bytes) => this.pipe.exchange(bytes, 0));
  }

  get available(): number {
    return this.input.length - this.offset;
  }

  /** Waits until there are that many bytes, and leaves them to be read again. */
  peek(length: number): string {
    if (this.available < length && this.isUsable) this.collect();
    while (this.available < length) {
      const before = this.available;
      this.transfer((bytes) => this.pipe.exchange(bytes, this.timeout));
      if (this.available === before) this.lose();
    }
    return this.input.slice(this.offset, this.offset + length);
  }

  take(length: number): string {
    const bytes = this.peek(length);
    this.offset += length;
    return bytes;
  }

  /** A forked child leaves its parent's connection alone. */
  close(farewell: string): void {
    const wasUsable = this.isUsable;
    this.isOpen = false;
    if (!wasUsable) return;
    waitFor(this.pipe.close(farewell));
    holdAll(this.pipe, -1);
  }
}
