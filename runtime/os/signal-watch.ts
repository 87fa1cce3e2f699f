// Noticing signals and alarms. JavaScript cannot be interrupted, so while one may come the runtime
// looks for it between statements and whenever it would block.
import { state } from "../core/index.ts";
import * as host from "../host/index.ts";
import type { HostFile, SignalAction } from "../host/types.ts";
import { deliverSignal, interruption, signalNames } from "./signal-delivery.ts";

/** How often to look, in milliseconds. */
const INTERVAL = 10;
const STATEMENTS_PER_LOOK = 2000;

const actions = /* @__PURE__ */ new Map<string, SignalAction>();
/** The signals that the host reports. */
const watched = /* @__PURE__ */ new Set<string>();
/** When the alarm is due on the `performance.now` clock, and the time after which it repeats. */
export const alarmClock = { due: Infinity, interval: 0 };
let countdown = 0;
let nextLook = 0;

function update(): void {
  const active = mayBeInterrupted();
  if (active) state.watchesSignals ||= true;
  state.betweenStatements = active ? betweenStatements : undefined;
  interruption.awaitInput = active ? awaitInput : undefined;
}

export function mayBeInterrupted(): boolean {
  return watched.size > 0 || alarmClock.due !== Infinity;
}

export function watchSignal(name: string, action: SignalAction): void {
  // A failed write raises SIGPIPE itself, at the right moment. The system's would come late.
  if (name === "PIPE" || (actions.get(name) ?? "default") === action) return;
  actions.set(name, action);
  if (host.setSignalAction(name, action)) watched.add(name);
  else watched.delete(name);
  update();
}

/** Runs `action` with the keyboard's signals left to the child that it waits for. */
export function ignoringKeyboard<T>(action: () => T): T {
  const saved = ["INT", "QUIT"].map((name) => [name, actions.get(name) ?? "default"] as const);
  for (const [name] of saved) watchSignal(name, "ignore");
  try {
    return action();
  } finally {
    for (const [name, setting] of saved) watchSignal(name, setting);
  }
}

/** Sets or, with 0, cancels the alarm. Gives the milliseconds that were left. */
export function setAlarm(milliseconds: number, interval: number = 0): number {
  const now = performance.now();
  const left = alarmClock.due === Infinity ? 0 : Math.max(alarmClock.due - now, 0);
  alarmClock.due = milliseconds > 0 ? now + milliseconds : Infinity;
  alarmClock.interval = interval;
  update();
  return left;
}

/** Delivers what has arrived. Gives whether a handler ran. */
export function dispatchSignals(): boolean {
  let handled = false;
  if (performance.now() >= alarmClock.due) {
    setAlarm(alarmClock.interval, alarmClock.interval);
    handled = deliverSignal("ALRM");
  }
  if (watched.size > 0)
    for (const number of host.takeSignals())
      handled = deliverSignal(signalNames()[number]) || handled;
  return handled;
}

function betweenStatements(): void {
  if (--countdown > 0) return;
  countdown = STATEMENTS_PER_LOOK;
  const now = performance.now();
  if (now < nextLook) return;
  nextLook = now + INTERVAL;
  dispatchSignals();
}

/** How long to block before looking for signals again. */
export function patience(): number {
  const untilAlarm = Math.max(alarmClock.due - performance.now(), 0);
  return Math.min(untilAlarm, watched.size > 0 ? INTERVAL : Infinity);
}

function awaitInput(file: HostFile): void {
  for (let pause = 0.05; !file.isReadable(); pause = Math.min(pause * 2, INTERVAL)) {
    host.sleep(pause);
    dispatchSignals();
  }
}

/** Sleeps until the time is up or a handler has run. Gives whether it slept to the end. */
export function pause(milliseconds: number): boolean {
  const end = performance.now() + milliseconds;
  for (let left = milliseconds; left > 0; left = end - performance.now()) {
    host.sleep(Math.min(left, patience()));
    if (dispatchSignals()) return false;
  }
  return true;
}
