// Threads that wait for the system on Perl's behalf, and report through shared memory.
import type { MessagePort, Worker } from "node:worker_threads";
import { builtin } from "./builtins.ts";

export function sharedIntegers(count: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(count * 4));
}

export function startHelperThread(
  source: string,
  workerData: unknown,
  transferList?: MessagePort[],
): Worker {
  const threads = builtin<typeof import("node:worker_threads")>("worker_threads");
  const worker = new threads.Worker(source, {
    eval: true,
    workerData,
    transferList,
    execArgv: [],
    trackUnmanagedFds: false,
    // With these unset, Node would open our own as streams and make them non-blocking.
    stdout: true,
    stderr: true,
  });
  worker.unref();
  return worker;
}
