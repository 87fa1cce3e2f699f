import type { SignalAction, Status } from "../types.ts";
import { builtin, perform, sleep } from "./builtins.ts";
import {
  askMainThread,
  AWAITED,
  mainThread,
  SIGNALS,
  takeForwardedSignals,
  UNWANTED,
} from "./main-thread.ts";

function ignore(): void {}

export function sendSignal(pid: number, name: string | 0): Status {
  return perform(() => process.kill(pid, name === 0 ? 0 : `SIG${name}`));
}

export function dieOfSignal(name: string): void {
  // Node ignores SIGPIPE and uses SIGUSR1. Removing a last listener restores the default action.
  if (askMainThread("reset", name) === undefined)
    perform(() => process.on(`SIG${name}`, ignore).off(`SIG${name}`, ignore));
  sendSignal(process.pid, name);
  sleep(100);
}

const listened = /* @__PURE__ */ new Map<string, number | undefined>();

/** Gives the signal's number. The main thread is asked once, as `local $SIG{ALRM}` may be in a loop. */
function listenFor(name: string): number | undefined {
  if (!listened.has(name)) {
    const { signals } = builtin<typeof import("node:os")>("os").constants;
    const number = signals[`SIG${name}` as NodeJS.Signals];
    listened.set(name, askMainThread("catch", name) === 0 ? number : undefined);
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

export function takeSignals(): number[] {
  return mainThread.link === undefined ? [] : takeForwardedSignals(mainThread.link.shared);
}
