// Waiting for children. Those that stand for threads are hidden from the program.
import { ECHILD } from "../errno.ts";
import { sleep } from "../node/builtins.ts";
import { surrenderChildren } from "../node/children.ts";
import type { Command, Status } from "../types.ts";
import { spawn } from "./commands.ts";
import { libc, uninterrupted } from "./library.ts";
import { SIGCHLD, takeSignals as takeEverySignal, withSignalsHeld } from "./signals.ts";

const WNOHANG = 1;
const WEXITED = 4;
const WNOWAIT = 0x1000000;
const P_PID = 1;
/** In a `siginfo_t`, counted in integers. */
const [INFO_LENGTH, INFO_PID] = [32, 4];
const [SHORTEST_PAUSE, LONGEST_PAUSE] = [0.1, 2];

/** The program's children, each with its status if Node's host has reaped it already. */
let children = /* @__PURE__ */ new Map<number, number | undefined>();
const hidden = /* @__PURE__ */ new Set<number>();

export function takeOverChildren(): void {
  children = surrenderChildren();
}

export function forgetChildren(): void {
  children.clear();
  hidden.clear();
}

export function noteChild(pid: number, isHidden: boolean): void {
  if (isHidden) hidden.add(pid);
  else children.set(pid, undefined);
}

export function startCommand(command: Command): Status {
  const pid = spawn(command);
  if (pid > 0) noteChild(pid, false);
  return pid;
}

export function reapHidden(): void {
  for (const pid of hidden) if (libc.waitpid(pid, null, WNOHANG) !== 0) hidden.delete(pid);
}

/** Whether it has ended, or is undefined if it is no child any more. It is not reaped. */
function hasEnded(pid: number): boolean | undefined {
  const info = new Int32Array(INFO_LENGTH);
  if (libc.waitid(P_PID, pid, info, WEXITED | WNOHANG | WNOWAIT) < 0) return undefined;
  return info[INFO_PID] !== 0;
}

function reap(pid: number, blocks: boolean): [number, number] | Status | undefined {
  if (hidden.size > 0) {
    // While SIGCHLD is ignored, children go without being waited for.
    for (const child of children.keys()) if (hasEnded(child) === undefined) children.delete(child);
    if (children.size === 0) return -ECHILD;
  }
  const status = new Int32Array(1);
  const ended = uninterrupted(() => libc.waitpid(pid, status, blocks ? 0 : WNOHANG));
  if (ended <= 0) return ended || undefined;
  if (hidden.delete(ended)) return reap(pid, blocks);
  children.delete(ended);
  // The signals that it sent, and its SIGCHLD, must have arrived when `wait` returns.
  return withSignalsHeld(() => [ended, status[0]]);
}

export function waitForChild(
  pid: number,
  milliseconds: number,
): [number, number] | Status | undefined {
  for (const [child, status] of children)
    if (status !== undefined && (pid <= 0 || pid === child) && children.delete(child))
      return [child, status];
  if (milliseconds === Infinity && hidden.size === 0) return reap(pid, true);
  const deadline = performance.now() + milliseconds;
  for (let pause = SHORTEST_PAUSE; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    const ended = reap(pid, false);
    if (ended !== undefined || performance.now() >= deadline) return ended;
    sleep(pause);
  }
}

export function takeSignals(): number[] {
  const signals = takeEverySignal();
  if (hidden.size === 0 || !signals.includes(SIGCHLD)) return signals;
  const isOfOwnChild = [...children.keys()].some((pid) => hasEnded(pid) !== false);
  return isOfOwnChild ? signals : signals.filter((signal) => signal !== SIGCHLD);
}
