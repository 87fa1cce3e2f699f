import type { SignalAction, Status } from "../types.ts";
import { builtin, perform, sleep } from "./builtins.ts";
import { ignore, restoreDefaultAction } from "./default-signals.ts";
import {
  askMainThread,
  AWAITED,
  BELL,
  mainThread,
  RUNG_BY_TIMER,
  SIGNALS,
  takeForwardedSignals,
  UNWANTED,
} from "./main-thread.ts";

export function sendSignal(pid: number, signal: string | number): Status {
  return perform(() => process.kill(pid, typeof signal === "number" ? signal : `SIG${signal}`));
}

export function dieOfSignal(signal: string | number): void {
  // Node ignores SIGPIPE and uses SIGUSR1.
  if (typeof signal === "string" && askMainThread("reset", signal) === undefined)
    restoreDefaultAction(signal);
  sendSignal(process.pid, signal);
  sleep(100);
}

const listened = /* @__PURE__ */ new Map<string, number | undefined>();

/** Gives the signal's number. The main thread is asked once, as `local $SIG{ALRM}` may be in a loop. */
function listenFor(name: string): number | undefined {
  if (!listened.has(name)) {
    const { signals } = builtin<typeof import("node:os")>("os").constants;
    const number = signals[`SIG${name}` as NodeJS.Signals];
    listened.set(name, number && askMainThread("catch", name) === 0 ? number : undefined);
  }
  return listened.get(name);
}

/**
 * Only an event loop sees signals, so a handler needs the program to be on a thread of its own.
 * Elsewhere the signal is left to act as it would.
 */
export function setSignalAction(name: string, action: SignalAction): boolean {
  if (mainThread.link !== undefined) {
    const number = listenFor(name);
    if (number === undefined) return false;
    Atomics.store(
      mainThread.link.shared,
      SIGNALS + number,
      action === "default" ? UNWANTED : AWAITED,
    );
    return action === "report";
  }
  process.off(`SIG${name}`, ignore);
  if (action === "ignore") perform(() => process.on(`SIG${name}`, ignore));
  return false;
}

/** When the main thread's timer will ring the bell. */
let timerDue = Infinity;

export function signalBell(): Int32Array | undefined {
  return mainThread.link?.shared.subarray(BELL, BELL + 1);
}

/** A timer that is set already is left to ring, so that `alarm` in a loop sends no messages. */
export function ringBellAt(time: number): void {
  if (time >= timerDue) return;
  timerDue = time;
  mainThread.link?.port.postMessage(Math.max(Math.ceil(time - performance.now()), 0));
}

export function takeSignals(): number[] {
  const shared = mainThread.link?.shared;
  const rung = shared === undefined ? 0 : Atomics.exchange(shared, BELL, 0);
  if ((rung & RUNG_BY_TIMER) !== 0) timerDue = Infinity;
  return rung === 0 ? [] : takeForwardedSignals(shared!);
}
