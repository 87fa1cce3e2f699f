import type { SignalAction, Status } from "../types.ts";
import { perform, sleep } from "./builtins.ts";
import { askMainThread, mainThread, takeForwardedSignals } from "./main-thread.ts";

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

/**
 * Only an event loop sees signals, so a handler needs the program to be on a thread of its own.
 * Elsewhere the signal is left to act as it would.
 */
export function setSignalAction(name: string, action: SignalAction): boolean {
  const answer = askMainThread(action === "default" ? "uncatch" : "catch", name);
  if (answer !== undefined) return action === "report" && answer === 0;
  process.off(`SIG${name}`, ignore);
  if (action === "ignore") perform(() => process.on(`SIG${name}`, ignore));
  return false;
}

export function takeSignals(): number[] {
  return mainThread.link === undefined ? [] : takeForwardedSignals(mainThread.link.shared);
}
