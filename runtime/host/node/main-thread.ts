// What a program on a worker thread (see launch.ts) must ask the idle main thread to do for it.
import type { MessagePort } from "node:worker_threads";

export type Request =
  | [action: "chdir" | "title", name: string]
  | [action: "euid" | "egid", id: number]
  | [action: "umask", mask: number]
  | [action: "catch" | "reset", signal: string];

/** The layout of the shared memory. After these comes the state of each signal. */
export const ANSWERED = 0;
export const ANSWER = 1;
export const BELL = 2;
export const SIGNALS = 3;
export const SHARED_LENGTH = SIGNALS + 65;

/** The bits of the bell. A message that is just a number asks for the timer, in milliseconds. */
export const RUNG_BY_SIGNAL = 1;
export const RUNG_BY_TIMER = 2;

/** The states of a signal that the main thread listens for. An unwanted one has its default action. */
export const AWAITED = 0;
export const ARRIVED = 1;
export const UNWANTED = 2;

export const mainThread: { link: { port: MessagePort; shared: Int32Array } | undefined } = {
  link: undefined,
};

/** Gives the result, or a negated errno. Undefined if the program is on the main thread itself. */
export function askMainThread(...request: Request): number | undefined {
  if (mainThread.link === undefined) return undefined;
  const { port, shared } = mainThread.link;
  Atomics.store(shared, ANSWERED, 0);
  port.postMessage(request);
  Atomics.wait(shared, ANSWERED, 0);
  return Atomics.load(shared, ANSWER);
}

export function takeForwardedSignals(shared: Int32Array): number[] {
  const numbers: number[] = [];
  for (let at = SIGNALS; at < SHARED_LENGTH; at++)
    if (Atomics.compareExchange(shared, at, ARRIVED, AWAITED) === ARRIVED)
      numbers.push(at - SIGNALS);
  return numbers;
}
