// Where an interpreter's thread starts. It knows Perl only by the handles of runtime/interop, so it
// serves a bundle, which has a runtime of its own, as it serves source.
import { constants } from "node:os";
import { workerData } from "node:worker_threads";
import {
  PERL_CLASS,
  PERL_ERROR,
  remoteOf,
  type Snapshot,
  SNAPSHOT,
} from "../../runtime/host/marks.ts";
import { SURROUNDINGS } from "../../runtime/host/node/surroundings.ts";
import { PerlPeer } from "../../runtime/host/node/waiting/blocking-peer.ts";
import { type Operation, type Packet, ROOT } from "../../runtime/host/node/waiting/peer.ts";
import type { Surroundings } from "../../runtime/host/types.ts";
import type { ThreadData } from "./protocol.ts";
import { type BlockingStreams, SuppliedInput, SuppliedOutput } from "./supplied-file.ts";
import { type Thread, ThreadServices } from "./thread-services.ts";

type Callable = ((...args: unknown[]) => unknown) & { list?: Callable };

/** What is shown of an object whose contents cannot be seen. Its number tells it from any other. */
function labelOf(object: object, id: unknown): Snapshot {
  const name: unknown = Reflect.get(object, PERL_CLASS);
  const contents = name === undefined ? { id } : { package: name };
  return { contents, classes: name === undefined ? [[contents, "JS::Object"]] : [] };
}

class InterpreterThread extends PerlPeer implements Thread {
  readonly surroundings: Surroundings;
  private readonly input: SuppliedInput;
  private readonly outputs: (SuppliedOutput | undefined)[];
  private readonly services: ThreadServices;
  /** How many of the application's requests are being served. */
  private depth = 0;

  constructor(data: ThreadData) {
    super(data.end, {});
    this.services = new ThreadServices(data, this);
    const streams: BlockingStreams = {
      read: () => this.request("call", [ROOT, "read"]) as Uint8Array | null,
      write: (descriptor, bytes) => void this.request("call", [ROOT, "write", descriptor, bytes]),
    };
    this.input = new SuppliedInput(streams);
    this.outputs = [1, 2].map((descriptor) =>
      data.supplies[descriptor] ? new SuppliedOutput(streams, descriptor) : undefined,
    );
    this.surroundings = {
      files: [this.input, ...this.outputs],
      environment: data.environment && new Map(data.environment),
    };
    this.channel.port.on("message", (packet: Packet) => this.serve(packet));
  }

  isNested(): boolean {
    return this.depth > 1;
  }

  resetStreams(): void {
    this.drain();
    for (const file of [this.input, ...this.outputs]) file?.reset();
  }

  keepProxies(): void {
    this.proxies.keepsAll = true;
  }

  /** The application may be blocked, and then would not hear of the end from Node. */
  reportEnd(status: number, signal?: string): void {
    this.drain();
    this.send("exit", [status, signal]);
  }

  override request(operation: Operation, operands: unknown[]): unknown {
    if (this.depth === 0) throw new Error("Perl can reach the application only during a call");
    return super.request(operation, operands);
  }

  protected override serve(packet: Packet): void {
    this.depth++;
    let result: unknown;
    try {
      result = this.reflect(packet[0], this.open(packet));
    } catch (error) {
      return this.finish(() => this.sendError(error));
    }
    if (!(result instanceof Promise) || this.isNested())
      return this.finish(() => this.sendResult(result));
    result.then(
      (value) => this.finish(() => this.sendResult(value)),
      (error) => this.finish(() => this.sendError(error)),
    );
  }

  protected override reflect(operation: Operation, operands: unknown[]): unknown {
    const [id, name, ...args] = operands;
    const target = (id === ROOT ? this.services : this.objectAt(id)) as Callable;
    if (operation === "string") return String(target);
    if (operation === "number") return Reflect.get(target, Symbol.toPrimitive)("number");
    if (operation === "snapshot") return Reflect.get(target, SNAPSHOT)?.() ?? labelOf(target, id);
    const member: unknown = name === undefined ? target : Reflect.get(target, name as string);
    if (typeof member !== "function") {
      if (member !== undefined && args.length === 0) return member;
      const owner = Reflect.get(target, Symbol.toStringTag) ?? "This object";
      throw new TypeError(`${owner} has no method "${name}"`);
    }
    const called = operation === "callList" ? ((member as Callable).list ?? member) : member;
    return Reflect.apply(called, name === undefined ? undefined : target, args);
  }

  /** The application gets its own errors back, and a real Error for any other. */
  protected override copiesError(error: object): boolean {
    if (this.proxyIds.has(error)) return false;
    return PERL_ERROR in error || error instanceof Error || (!!remoteOf(error) && "stack" in error);
  }

  private drain(): void {
    for (const output of this.outputs) output?.drain();
  }

  private finish(reply: () => void): void {
    this.drain();
    reply();
    this.depth--;
  }
}

const thread = new InterpreterThread(workerData);
Reflect.set(globalThis, SURROUNDINGS, thread.surroundings);
process.argv = [process.execPath, "-"];

// This thread's `process` is its own, and is made to stand for the interpreter rather than the application.
const { kill, reallyExit } = process as NodeJS.Process & { reallyExit(status: number): never };
Object.defineProperty(process, "title", { value: process.title, writable: true });
let fatalSignal: string | undefined;
Reflect.set(process, "reallyExit", (status: number) => {
  thread.reportEnd(status, fatalSignal);
  reallyExit.call(process, status);
});
process.kill = (pid, signal = "SIGTERM") => {
  if (pid !== process.pid || signal === 0) return kill.call(process, pid, signal);
  const [name, number] =
    Object.entries(constants.signals).find((pair) => pair.includes(signal)) ?? [];
  fatalSignal = name ?? `signal ${signal}`;
  // As for a process, END blocks do not run.
  process.removeAllListeners("exit");
  return process.exit(128 + (number ?? Number(signal)));
};
