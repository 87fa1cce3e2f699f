// Signals and the alarm, straight from the system.
import type { ThreadSignals } from "../fork-types.ts";
import { builtin } from "../node/builtins.ts";
import type { SignalAction } from "../types.ts";
import { type Address, libc } from "./library.ts";
import { type Handlers, makeHandlers } from "./signal-handlers.ts";

export const SIGKILL = 9;
export const SIGCHLD = 17;
const SIGRTMIN = 34;
const SIGRTMAX = 64;
/** Two that programs do not use: by the second, a thread ends the whole process. */
const BELL_SIGNAL = SIGRTMAX - 2;
export const END_OF_ALL = SIGRTMAX - 1;
const SIG_DFL = 0n;
const SIG_IGN = 1n;
const SIG_SETMASK = 2;
const SA_SIGINFO = 4;
const SA_RESTART = 0x10000000;
const ITIMER_REAL = 0;
const CLOCK_MONOTONIC = 1;
/** In a `sigevent`, counted in integers. */
const EVENT_SIGNAL = 2;
const SET_SIZE = 128;

/** Node ignores these, so that a write fails instead. The runtime raises SIGPIPE itself. */
export const IGNORED_BY_NODE = ["PIPE", "XFSZ"];
/** Node has handlers of its own for these, or keeps one that the program has given up. */
const RESET = "HUP INT QUIT USR1 USR2 ALRM TERM CHLD CONT TSTP TTIN TTOU URG VTALRM WINCH IO PWR";

/** HUP, INT, QUIT and TERM. */
const SENT_TO_GROUPS = [1, 2, 3, 15];

const actions = /* @__PURE__ */ new Map<string, SignalAction>();
let threadSignals: ThreadSignals | undefined;
let handlers: Handlers;
let timer: Address | undefined;
/** When the timer goes off, on the `performance.now` clock. */
let timerDue = Infinity;

export function signalNumber(name: string): number | undefined {
  if (name.startsWith("NUM")) return Number(name.slice("NUM".length));
  if (name.startsWith("RT")) return name === "RTMIN" ? SIGRTMIN : SIGRTMAX;
  return builtin<typeof import("node:os")>("os").constants.signals[`SIG${name}` as NodeJS.Signals];
}

/** A `sigset_t`. */
export function signalSet(has: (signal: number) => boolean): Uint8Array {
  const set = new Uint8Array(SET_SIZE);
  for (let bit = 0; bit < SIGRTMAX; bit++) if (has(bit + 1)) set[bit >> 3] |= 1 << (bit & 7);
  return set;
}

function setHandler(signal: number, handler: Address): boolean {
  // The handler, a mask, flags and a field of the library's own.
  const action = Buffer.alloc(8 + SET_SIZE + 16);
  action.writeBigUInt64LE(handler);
  action.writeInt32LE(SA_RESTART | SA_SIGINFO, 8 + SET_SIZE);
  return libc.sigaction(signal, action, null) === 0;
}

export function takeOverSignals(): void {
  handlers = makeHandlers();
  setHandler(BELL_SIGNAL, handlers.note);
  for (const name of RESET.split(" ")) setSignalAction(name, "default");
}

export function setSignalAction(name: string, action: SignalAction): boolean {
  const signal = signalNumber(name) ?? 0;
  actions.set(name, action);
  if (action !== "default" && signal < 32) threadSignals?.noteHandler(signal);
  const handler = { default: SIG_DFL, ignore: SIG_IGN, report: handlers.note }[action];
  setHandler(signal, isForMainThread(signal) ? handlers.note : handler);
  // KILL and STOP cannot be caught, but another thread may send them.
  return action === "report";
}

/** Every thread's process gets a signal that is sent to the group, where perl's program would get one. */
function isForMainThread(signal: number): boolean {
  return threadSignals !== undefined && SENT_TO_GROUPS.includes(signal);
}

export function receiveThreadSignals(source: ThreadSignals | undefined): void {
  if (source === threadSignals) return;
  threadSignals = source;
  for (const [name, action] of actions)
    if (SENT_TO_GROUPS.includes(signalNumber(name)!)) setSignalAction(name, action);
}

export function ringBellOf(pid: number): void {
  libc.sigqueue(pid, BELL_SIGNAL, 0);
}

/** Makes a signal end this process, with the status that `sigqueue` sends along. */
export function exitOnSignal(signal: number): void {
  setHandler(signal, handlers.exit);
}

export function signalBell(): Int32Array {
  return handlers.flags.subarray(0, 1);
}

function timeUntil(time: number, unitsPerSecond: number): BigInt64Array {
  const units = Math.ceil(((time - performance.now()) / 1000) * unitsPerSecond);
  const left = time === Infinity ? 0 : Math.max(units, 1);
  const parts = [Math.floor(left / unitsPerSecond), left % unitsPerSecond];
  // The first two are the time after which it would repeat.
  return BigInt64Array.of(0n, 0n, ...parts.map(BigInt));
}

/** The runtime tells its alarm by the clock, so the timer's signal is one that only rings the bell. */
export function ringBellAt(time: number): void {
  if (time === timerDue) return;
  timerDue = time;
  if (timer === undefined) {
    const [event, made] = [new Int32Array(16), new BigUint64Array(1)];
    event[EVENT_SIGNAL] = BELL_SIGNAL;
    libc.timer_create(CLOCK_MONOTONIC, event, made);
    timer = made[0];
  }
  libc.timer_settime(timer, 0, timeUntil(time, 1e9), null);
}

/** An alarm outlasts `exec`, for which it must be the system's. */
export function withRealAlarm<T>(action: () => T): T {
  libc.setitimer(ITIMER_REAL, timeUntil(timerDue, 1e6), null);
  const result = action();
  libc.setitimer(ITIMER_REAL, timeUntil(Infinity, 1e6), null);
  return result;
}

export function takeSignals(): number[] {
  const { flags } = handlers;
  const signals: number[] = [];
  if (Atomics.exchange(flags, 0, 0) === 0) return signals;
  for (let signal = 1; signal <= SIGRTMAX; signal++)
    if (flags[signal] !== 0 && Atomics.exchange(flags, signal, 0) !== 0) signals.push(signal);
  return [
    ...signals.filter((signal) => !isForMainThread(signal)),
    ...(threadSignals?.take() ?? []),
  ];
}

/** For a new child: what has arrived was meant for its parent. */
export function forgetSignals(): void {
  handlers.flags.fill(0);
  receiveThreadSignals(undefined);
  timer = undefined;
  timerDue = Infinity;
}

let everySignal: Uint8Array | undefined;

/** Afterwards this thread takes those that wait, even if they were given to another that has yet to wake. */
export function withSignalsHeld<T>(action: () => T): T {
  const saved = new Uint8Array(SET_SIZE);
  libc.pthread_sigmask(SIG_SETMASK, (everySignal ??= signalSet(() => true)), saved);
  try {
    return action();
  } finally {
    libc.pthread_sigmask(SIG_SETMASK, saved, null);
  }
}
