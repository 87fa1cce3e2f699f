// Runs a program as the whole of a Node process. The main thread's stack ends after a few thousand
// Perl calls and cannot be enlarged, so a program that may recurse starts over on a worker thread.
import { attempt, builtin, fs, perform } from "./builtins.ts";
import {
  ANSWER,
  ANSWERED,
  ARRIVED,
  AWAITED,
  BELL,
  mainThread,
  type Request,
  RUNG_BY_SIGNAL,
  RUNG_BY_TIMER,
  SHARED_LENGTH,
  SIGNALS,
  UNWANTED,
} from "./main-thread.ts";
import { guardChosenLimit } from "./heap.ts";

type Threads = typeof import("node:worker_threads");

/** Enough for several hundred thousand Perl calls. Only the part that is used takes memory. */
export const STACK_MEGABYTES = 400;
const LONGEST_TIMER = 2 ** 31 - 1;

function serve([action, argument]: Request, noteSignal: (name: NodeJS.Signals) => void): number {
  if (action === "chdir") return perform(() => process.chdir(argument));
  if (action === "title") return perform(() => (process.title = argument));
  if (action === "euid" || action === "egid")
    return perform(() => process[`set${action}`]?.(argument));
  if (action === "umask") return attempt(() => process.umask(argument));
  return perform(() => {
    const event = `SIG${argument}`;
    // Removing a last listener restores the default action, even where Node had changed it.
    if (process.listenerCount(event) === 0) process.on(event, noteSignal);
    if (action === "reset") process.off(event, noteSignal);
  });
}

function endForLackOfMemory(): never {
  fs().writeSync(2, "Out of memory!\n");
  process.exit(1);
}

function startWorker(entry: string, message: unknown): void {
  const threads = builtin<Threads>("worker_threads");
  const shared = new Int32Array(new SharedArrayBuffer(SHARED_LENGTH * 4));
  guardChosenLimit(endForLackOfMemory);
  const worker = new threads.Worker(entry, {
    argv: process.argv.slice(2),
    workerData: { pl2js: shared, message },
    env: threads.SHARE_ENV,
    // Left alone, Node opens its own standard streams, which makes shared pipes non-blocking.
    stdout: true,
    stderr: true,
    trackUnmanagedFds: false,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  });
  const ring = (bit: number): void => void Atomics.or(shared, BELL, bit);
  const noteSignal = (name: NodeJS.Signals): void => {
    const number = builtin<typeof import("node:os")>("os").constants.signals[name];
    if (Atomics.compareExchange(shared, SIGNALS + number, AWAITED, ARRIVED) !== UNWANTED)
      return ring(RUNG_BY_SIGNAL);
    process.off(name, noteSignal).kill(process.pid, name);
    process.on(name, noteSignal);
  };
  let timer: NodeJS.Timeout | undefined;
  worker.on("message", (request: Request | number) => {
    if (typeof request === "number") {
      clearTimeout(timer);
      timer = setTimeout(ring, Math.min(request, LONGEST_TIMER), RUNG_BY_TIMER).unref();
      return;
    }
    Atomics.store(shared, ANSWER, serve(request, noteSignal));
    Atomics.store(shared, ANSWERED, 1);
    Atomics.notify(shared, ANSWERED);
  });
  worker.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    endForLackOfMemory();
  });
  worker.on("exit", (status) => (process.exitCode = status));
}

/** Makes `console` and its kin write at once, and so in order with what Perl prints. */
export function writeDirectly(name: "stdout" | "stderr", descriptor: number): void {
  let stream: NodeJS.WritableStream | undefined;
  const open = (): NodeJS.WritableStream =>
    new (builtin<typeof import("node:stream")>("stream").Writable)({
      write(bytes: Buffer, _encoding, done): void {
        fs().writeFileSync(descriptor, bytes);
        done();
      },
    });
  // Node acknowledges what was written before now, such as its own warnings, through a method with a private name.
  const replaced = Object.getOwnPropertyDescriptor(process, name)?.get;
  const withAcknowledgement = (direct: NodeJS.WritableStream): NodeJS.WritableStream => {
    const own = replaced?.call(process) ?? {};
    for (const key of Object.getOwnPropertySymbols(Object.getPrototypeOf(own)))
      if (!(key in direct)) Object.assign(direct, { [key]: () => own[key]() });
    return direct;
  };
  Object.defineProperty(process, name, { get: () => (stream ??= withAcknowledgement(open())) });
}

/** Runs `entry` on a thread with a deep stack, and hands it `message`. False if that cannot be done. */
export function startDeepThread(entry: string, message?: unknown): boolean {
  // A worker cannot start in a directory that has been removed, nor under `--permission` without leave.
  return perform(() => process.cwd()) === 0 && perform(() => startWorker(entry, message)) === 0;
}

/** The first thing for that thread to do. Gives the message. */
export function joinMainThread(): unknown {
  const { parentPort, workerData } = builtin<Threads>("worker_threads");
  mainThread.link = { port: parentPort!, shared: workerData.pl2js };
  writeDirectly("stdout", 1);
  writeDirectly("stderr", 2);
  return workerData.message;
}

/**
 * Gives true if `entry`, the file that Node was started with, is being run again on a thread with a
 * deep stack: the caller must then do nothing more. On that thread the same call gives false.
 */
export function restartWithDeepStack(entry: string): boolean {
  const { isMainThread, workerData } = builtin<Threads>("worker_threads");
  if (isMainThread) return startDeepThread(entry);
  if (workerData?.pl2js !== undefined && mainThread.link === undefined) joinMainThread();
  return false;
}
