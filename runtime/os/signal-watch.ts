// Noticing signals and alarms. JavaScript cannot be interrupted, so while one may come the runtime
// looks for it between statements and whenever it would block.
import { state } from "../core/index.ts";
import { EAGAIN, EINTR } from "../host/errno.ts";
import * as host from "../host/index.ts";
import type { HostFile, SignalAction, Status } from "../host/types.ts";
import { deliverSignal, interruption, signalMask, signalNames } from "./signal-delivery.ts";

/** How often a wait looks for signals, in milliseconds. A wait for a file starts with the shorter pause. */
const INTERVAL = 10;
const SHORTEST_PAUSE = 0.05;
/** Where the host has no bell, the clock is read instead. */
const STATEMENTS_PER_LOOK = 8;

const actions = /* @__PURE__ */ new Map<string, SignalAction>();
/** The signals that the host reports. */
const watched = /* @__PURE__ */ new Set<string>();
/** Those that have arrived, and whose handlers have yet to run. */
const arrived: string[] = [];
/** When the alarm is due on the `performance.now` clock, and the time after which it repeats. */
export const alarmClock = { due: Infinity, interval: 0 };
let bell: Int32Array | undefined;
let countdown = 0;

function update(): void {
  const active = mayBeInterrupted();
  if (active) state.isUnsettled = state.watchesSignals ||= true;
  bell ??= host.signalBell();
  const look = bell === undefined ? lookAtClock : listenForBell;
  state.betweenStatements = active ? look : undefined;
  interruption.calls = active ? INTERRUPTIBLE : undefined;
}

export function mayBeInterrupted(): boolean {
  return watched.size > 0 || alarmClock.due !== Infinity || arrived.length > 0;
}

export function watchSignal(name: string, action: SignalAction): void {
  if ((actions.get(name) ?? "default") === action) return;
  actions.set(name, action);
  // A failed write raises SIGPIPE itself, at the right moment. The system's would come late.
  if (name === "PIPE") return;
  if (host.setSignalAction(name, action)) watched.add(name);
  else watched.delete(name);
  update();
}

/** For `change`, which gives the host another way to receive signals. */
export function movingSignals(change: () => void): void {
  hasSignal();
  change();
  const settings = [...actions];
  actions.clear();
  bell = undefined;
  for (const [name, action] of settings) watchSignal(name, action);
  hasSignal();
  update();
}

/** A child has no alarm, and none of the signals that its parent has yet to handle. */
export function forgetSignals(): void {
  arrived.length = 0;
  signalMask.pending.clear();
  setAlarm(0);
}

/** The signals that a child starts out ignoring. */
export function ignoredSignals(): string[] {
  return [...actions.keys()].filter((name) => actions.get(name) === "ignore" && name !== "CHLD");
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
  host.ringBellAt(alarmClock.due);
  update();
  return left;
}

/** Whether a signal is waiting for its handler, which then runs before the next statement. */
export function hasSignal(): boolean {
  for (const number of host.takeSignals()) {
    const name = signalNames()[number];
    if (watched.has(name) && !arrived.includes(name)) arrived.push(name);
  }
  if (performance.now() >= alarmClock.due) {
    arrived.push("ALRM");
    setAlarm(alarmClock.interval, alarmClock.interval);
  }
  host.ringBellAt(alarmClock.due);
  if (arrived.length > 0 && bell !== undefined) Atomics.or(bell, 0, 1);
  return arrived.length > 0;
}

/** Takes the signals that have arrived, without running their handlers. */
export function takeArrived(): string[] {
  return hasSignal() ? arrived.splice(0) : [];
}

/** Delivers what has arrived. Gives whether a handler ran. */
export function dispatchSignals(): boolean {
  let handled = false;
  for (let count = hasSignal() ? arrived.length : 0; count > 0 && arrived.length > 0; count--) {
    const name = arrived.shift()!;
    update();
    handled = deliverSignal(name) || handled;
  }
  return handled;
}

function listenForBell(): void {
  if (bell![0] !== 0) dispatchSignals();
}

function lookAtClock(): void {
  if (--countdown > 0) return;
  countdown = STATEMENTS_PER_LOOK;
  if (arrived.length > 0 || performance.now() >= alarmClock.due) dispatchSignals();
}

/** How long to block before looking for signals again. */
export function patience(): number {
  const untilAlarm = Math.max(alarmClock.due - performance.now(), 0);
  return Math.min(untilAlarm, watched.size > 0 ? INTERVAL : Infinity);
}

function read(file: HostFile, length: number): string | Status {
  if (file.isSocket) return file.read(length);
  for (let pause = SHORTEST_PAUSE; !file.isReadable(); pause = Math.min(pause * 2, INTERVAL)) {
    if (dispatchSignals()) return -EINTR;
    host.sleep(pause);
  }
  return file.read(length);
}

function write(file: HostFile, bytes: string): Status {
  if (file.writeWithoutWaiting === undefined) return file.write(bytes);
  let done = 0;
  for (let pause = SHORTEST_PAUSE; ; pause = Math.min(pause * 2, INTERVAL)) {
    const count = file.writeWithoutWaiting(bytes.slice(done));
    if (count < 0 && count !== -EAGAIN) return done || count;
    if (count > 0) pause = SHORTEST_PAUSE;
    done += Math.max(count, 0);
    // The caller must learn what was written before a handler can die.
    if (done === bytes.length || (done > 0 && hasSignal())) return done;
    if (done === 0 && dispatchSignals()) return -EINTR;
    host.sleep(pause);
  }
}

function openFifo(path: string, flags: number): HostFile | Status {
  for (;;) {
    const file = host.openFifo(path, flags, hasSignal);
    if (file !== -EINTR || dispatchSignals()) return file;
  }
}

const INTERRUPTIBLE = { read, write, openFifo };

/** Sleeps until the time is up or a handler has run. Gives whether it slept to the end. */
export function pause(milliseconds: number): boolean {
  const end = performance.now() + milliseconds;
  for (let left = milliseconds; left > 0; left = end - performance.now()) {
    host.sleep(Math.min(left, patience()));
    if (dispatchSignals()) return false;
  }
  return true;
}
