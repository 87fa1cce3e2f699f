// The application's end of an interpreter. Perl takes one call at a time, and the rest wait their
// turn. Only a call that a callback makes goes ahead of them, since Perl is waiting for that callback.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { resolve as resolvePath } from "node:path";
import { isPromise } from "node:util/types";
import { Worker } from "node:worker_threads";
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { STACK_MEGABYTES } from "../../runtime/host/node/launch.ts";
import { type ChannelEnd, openChannel } from "../../runtime/host/node/waiting/channel.ts";
import {
  type Description,
  type ErrorCopy,
  type Operation,
  type Packet,
  Peer,
  ROOT,
} from "../../runtime/host/node/waiting/peer.ts";
import { CollectedProxies } from "../../runtime/host/node/waiting/proxy-tables.ts";
import { settle } from "../../runtime/host/node/waiting/settle.ts";
import { PerlError } from "../../runtime/interop/perl-error.ts";
import { InterpreterError } from "./errors.ts";
import { type Caller, newHandle } from "./handles.ts";
import { checkOptions, packageRoot } from "./options.ts";
import type { Services, ThreadData } from "./protocol.ts";
import type { SuppliedStreams } from "./streams.ts";
import THREAD from "./thread.ts?script";
import type { InterpreterOptions } from "./types.ts";

interface Call {
  operation: Operation;
  operands: unknown[];
  /** The handle that it is about, which must not be collected meanwhile. */
  keep: object | undefined;
  /** Its callbacks run in this, and so see the caller's own `AsyncLocalStorage`. */
  scope: AsyncResource;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** The application itself, or one callback that Perl is waiting for. */
interface Level {
  /** The callback, of any interpreter, within which this one was called. */
  readonly outer: Level | undefined;
  readonly queue: Call[];
  running: Call | undefined;
  /** Set once the callback has ended. Perl hears of it when the callback's calls have ended too. */
  reply: (() => void) | undefined;
}

type Message = [operation: Operation, operands: unknown[]];

/** How long `toString` and its kin may block the application, for want of a timeout. */
const LONGEST_BLOCK = 10_000;

const currentLevel = /* @__PURE__ */ new AsyncLocalStorage<Level>();

function isThenable(value: unknown): boolean {
  return Object(value) === value && typeof (value as Promise<unknown>).then === "function";
}

function isService(call: Call | undefined, name: keyof Services): boolean {
  return call?.operands[0] === ROOT && call.operands[1] === name;
}

/** pl2js's own settings count also where they are given for `%ENV`. */
function threadEnvironment({ env = {} }: InterpreterOptions): NodeJS.ProcessEnv {
  const settings = Object.entries(env).filter(([name]) => name.startsWith("PL2JS_"));
  return { ...process.env, ...Object.fromEntries(settings) };
}

export class Connection extends Peer implements Caller {
  /** Why the interpreter has ended, once it has. */
  ending: InterpreterError | undefined;
  onEnd: (() => void) | undefined;
  /** Callbacks that never call Perl. Following a callback's calls slows all of Node's promises. */
  readonly leaves = new WeakSet<object>();
  timeout: number | undefined;
  private readonly worker: Worker;
  private readonly levels: Level[] = [];
  private readonly proxies = new CollectedProxies((id, count) => this.release(id, count));
  private timer: NodeJS.Timeout | undefined;
  /** What Perl said while `callNow` was waiting for its turn. */
  private early: Message | undefined;
  private unlisten: (() => void) | undefined;

  static open(options: InterpreterOptions, streams: SuppliedStreams, project?: string): Connection {
    checkOptions(options);
    options.signal?.throwIfAborted();
    const [own, end] = openChannel();
    const data: ThreadData = {
      end,
      root: packageRoot(),
      lib: (options.lib ?? []).map((folder) => resolvePath(folder)),
      project,
      environment: options.env && environmentBytes(options.env),
      supplies: streams.supplies,
    };
    return new Connection(own, data, options, streams);
  }

  private constructor(
    end: ChannelEnd,
    data: ThreadData,
    private readonly options: InterpreterOptions,
    streams: SuppliedStreams,
  ) {
    super(end, streams);
    this.timeout = options.timeout;
    this.levels.push(this.newLevel());
    this.worker = new Worker(THREAD, {
      eval: true,
      workerData: data,
      transferList: [data.end.port],
      execArgv: [],
      env: threadEnvironment(options),
      resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxOldGenerationSizeMb: options.memoryLimit },
    });
    this.worker.on("error", (error: NodeJS.ErrnoException) =>
      error.code === "ERR_WORKER_OUT_OF_MEMORY"
        ? this.endForMemory()
        : this.end(
            new InterpreterError("crash", `Perl's thread failed: ${error?.message}`, {
              cause: error,
            }),
          ),
    );
    this.worker.on("exit", (status) => {
      for (let packet; (packet = this.channel.receive(0));) this.handle(this.read(packet));
      this.endForExit(status);
    });
    this.channel.port.on("message", (packet: Packet) => this.handle(this.read(packet))).unref();
    this.unlisten = this.watch(options.signal);
    this.worker.unref();
  }

  /** Has a signal end the interpreter. Gives the way to undo that. */
  watch(signal: AbortSignal | undefined): (() => void) | undefined {
    if (signal === undefined) return undefined;
    const abort = (): void =>
      this.end(new InterpreterError("abort", "Perl was aborted", { cause: signal.reason }));
    signal.addEventListener("abort", abort);
    return () => signal.removeEventListener("abort", abort);
  }

  service<Name extends keyof Services>(
    name: Name,
    ...args: Parameters<Services[Name]>
  ): Promise<unknown> {
    return this.call("call", [ROOT, name, ...args]);
  }

  call(operation: Operation, operands: unknown[], keep?: object): Promise<unknown> {
    if (this.ending !== undefined) return Promise.reject(this.ending);
    return new Promise((resolve, reject) => {
      const scope = new AsyncResource("pl2js");
      this.callersLevel().queue.push({ operation, operands, keep, scope, resolve, reject });
      this.advance();
    });
  }

  callNow(operation: Operation, operands: unknown[]): unknown {
    if (this.obstacle() === "busy") {
      const message = this.receiveNow();
      if (message === undefined) throw new Error("Perl is too busy to convert one of its objects");
      this.early = message;
      queueMicrotask(() => this.handleEarly());
    }
    if (this.early?.[0] === "exit") this.handleEarly();
    if (this.ending !== undefined) throw this.ending;
    this.send(operation, operands);
    for (;;) {
      const [reply, values] = this.receiveNow() ?? [];
      if (reply === "return") return values![0];
      if (reply === "throw") throw this.thrownIn(values!);
      if (reply === undefined) this.endForTimeout(this.timeout ?? LONGEST_BLOCK);
      else if (reply === "exit") this.handle([reply, values!]);
      else this.serveNow([reply, values!]);
      if (this.ending !== undefined) throw this.ending;
    }
  }

  obstacle(): "busy" | "ended" | undefined {
    if (this.ending !== undefined) return "ended";
    return this.levels.at(-1)!.running !== undefined && this.early === undefined
      ? "busy"
      : undefined;
  }

  /** Gives the running call the whole of its timeout again. */
  extendDeadline(): void {
    this.timer?.refresh();
  }

  /** Lets the calls that have been made end, and then END blocks and destructors run. */
  async close(): Promise<void> {
    await this.service("close").catch(() => {});
  }

  end(ending: InterpreterError): void {
    if (this.ending !== undefined) return;
    this.ending = ending;
    clearTimeout(this.timer);
    this.unlisten?.();
    this.channel.port.close();
    void this.worker.terminate();
    this.onEnd?.();
    for (const { running, queue } of this.levels.splice(0).reverse())
      for (const call of [running, ...queue]) call?.reject(ending);
  }

  protected proxyFor(description: Description): object {
    return this.proxies.arrive(description.id, () => {
      const handle = newHandle(this, description);
      this.proxyIds.set(handle, description.id);
      return handle;
    });
  }

  protected override reviveError(copy: ErrorCopy): Error {
    if (copy.value === undefined) return super.reviveError(copy);
    // The lines after Perl's own are of its thread, and mean nothing to the application.
    const frames = copy.stack.slice(copy.message.length).match(/^ {4}at \S+ \(.*:\d+:1\)$/gm);
    const error = new PerlError(copy.message, copy.value[0]);
    error.stack = [`PerlError: ${copy.message}`, ...(frames ?? [])].join("\n");
    return error;
  }

  protected override reflect(operation: Operation, operands: unknown[]): unknown {
    const [id, second, ...rest] = operands;
    if (operation === "wait") return settle(this.objectAt(id), second as number);
    if (operation !== "call") return super.reflect(operation, operands);
    const target = this.objectAt(id);
    return Reflect.apply(Reflect.get(target, second as string), target, rest);
  }

  private newLevel(): Level {
    const outer = currentLevel.getStore();
    return { outer, queue: [], running: undefined, reply: undefined };
  }

  private callersLevel(): Level {
    if (this.levels.length === 1) return this.levels[0];
    let level = currentLevel.getStore();
    while (level !== undefined && !this.levels.includes(level)) level = level.outer;
    return level ?? this.levels[0];
  }

  /** Sends what comes next, if it is the application's turn. */
  private advance(): void {
    const level = this.levels.at(-1);
    if (level === undefined || level.running !== undefined) return;
    const isOutermost = this.levels.length === 1;
    for (let call; (call = level.queue.shift());) {
      try {
        this.send(call.operation, call.operands);
      } catch (error) {
        call.reject(error);
        continue;
      }
      level.running = call;
      if (isOutermost) this.startClock(call);
      return;
    }
    if (isOutermost) return this.worker.unref();
    if (level.reply === undefined) return;
    this.levels.pop();
    level.reply();
  }

  private startClock(call: Call): void {
    this.worker.ref();
    const { timeout } = this;
    if (timeout === undefined || isService(call, "prepare")) return;
    this.timer = setTimeout(() => this.endForTimeout(timeout), timeout);
  }

  private read(packet: Packet): Message {
    return [packet[0], this.open(packet)];
  }

  private receiveNow(): Message | undefined {
    const packet = this.channel.receive(this.timeout ?? LONGEST_BLOCK);
    return packet && this.read(packet);
  }

  private handleEarly(): void {
    const { early } = this;
    this.early = undefined;
    if (early !== undefined) this.handle(early);
  }

  private handle([operation, operands]: Message): void {
    if (this.ending !== undefined) return;
    if (operation === "exit") return this.endForExit(...(operands as [number, string?]));
    if (operation !== "return" && operation !== "throw") return this.serve([operation, operands]);
    const error = operation === "throw" ? this.thrownIn(operands) : undefined;
    // The runtime dies, rather than ask V8 for more than the limit allows.
    if (
      error instanceof PerlError &&
      /^Out of memory\b/.test(error.message) &&
      this.options.memoryLimit
    )
      return this.endForMemory();
    const level = this.levels.at(-1)!;
    const call = level.running!;
    level.running = undefined;
    if (this.levels.length === 1) clearTimeout(this.timer);
    if (operation === "return") call.resolve(operands[0]);
    else call.reject(error);
    this.advance();
  }

  /** Perl waits for what a callback returns, but not for a method's result that merely has a `then`. */
  private isAwaited([operation, [, receiver]]: Message, result: unknown): boolean {
    if (operation === "get") return false;
    return operation === "apply" && receiver === undefined ? isThenable(result) : isPromise(result);
  }

  private serve(message: Message): void {
    const [operation, operands] = message;
    const scope = this.levels.at(-1)!.running?.scope;
    const level = this.newLevel();
    this.levels.push(level);
    const finish = (reply: () => void): void => {
      level.reply = reply;
      this.advance();
    };
    const succeed = (result: unknown): void => finish(() => this.sendResult(result));
    const fail = (error: unknown): void => finish(() => this.sendError(error));
    const perform = (): void => {
      try {
        const result = this.reflect(operation, operands);
        if (this.isAwaited(message, result)) Promise.resolve(result).then(succeed, fail);
        else succeed(result);
      } catch (error) {
        fail(error);
      }
    };
    const isLeaf = operands[0] === ROOT || this.leaves.has(this.objectAt(operands[0]));
    if (isLeaf) perform();
    else if (scope === undefined) currentLevel.run(level, perform);
    else scope.runInAsyncScope(() => currentLevel.run(level, perform));
  }

  /** Serves Perl while the application is blocked. Output goes on its way without being waited for. */
  private serveNow(message: Message): void {
    try {
      const result = this.reflect(...message);
      if (!this.isAwaited(message, result)) return this.sendResult(result);
      Promise.resolve(result).catch(() => {});
      if (message[1][0] === ROOT && message[1][1] === "write") return this.sendResult(undefined);
      throw new Error(
        "Perl cannot wait for a promise while JavaScript converts one of its objects",
      );
    } catch (error) {
      this.sendError(error);
    }
  }

  /** An idle interpreter is told at once, so that destructors run. */
  private release(id: number, count: number): void {
    const isIdle = this.levels.length === 1 && this.levels[0].running === undefined;
    this.released.push(id, count);
    if (isIdle) this.service("ping").catch(() => {});
  }

  private endForExit(status: number, signal?: string): void {
    const isClosing = this.levels.some(({ running }) => isService(running, "close"));
    if (isClosing) this.end(new InterpreterError("closed", "This interpreter has been closed"));
    else if (signal)
      this.end(new InterpreterError("signal", `Perl was ended by ${signal}`, { status }));
    else this.end(new InterpreterError("exit", `Perl exited with status ${status}`, { status }));
  }

  private endForTimeout(timeout: number): void {
    this.end(new InterpreterError("timeout", `Perl timed out after ${timeout} ms`));
  }

  private endForMemory(): void {
    const { memoryLimit } = this.options;
    const limit = memoryLimit === undefined ? "" : `: its limit is ${memoryLimit} MB`;
    this.end(new InterpreterError("memory", `Perl ran out of memory${limit}`));
  }
}

export function environmentBytes(env: NonNullable<InterpreterOptions["env"]>): [string, string][] {
  return Object.entries(env).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[toBytes(name), toBytes(value)]],
  );
}
