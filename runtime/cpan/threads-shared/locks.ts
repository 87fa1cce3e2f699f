// `lock`, and the condition that every shared variable has.
import { fail, onLeave, warnIf } from "../../core/index.ts";
import { type Address, locked } from "../threads/heap.ts";
import { Field as Thread, ownThread, sleepUntilWoken, waitFor, wake } from "../threads/table.ts";
import { change } from "./stand-ins.ts";
import { Field, releaseHeld } from "./variables.ts";

function acquire(variable: Address, depth: number): void {
  const thread = ownThread();
  waitFor(variable + Field.locker, (words) => {
    if (words[variable + Field.locker] !== 0 && words[variable + Field.locker] !== thread)
      return false;
    words[variable + Field.locker] = thread;
    words[variable + Field.lockDepth] += depth;
    return true;
  });
}

function letGo(words: Int32Array, variable: Address, depth: number): void {
  if ((words[variable + Field.lockDepth] -= depth) > 0) return;
  words[variable + Field.locker] = 0;
  wake(words, variable + Field.locker, false);
}

function isLockedHere(variable: Address): boolean {
  const thread = ownThread();
  return locked((words) => words[variable + Field.locker] === thread);
}

/** Locks a variable until the current scope ends, and keeps it alive for as long. */
export function lockForScope(variable: Address): void {
  acquire(variable, 1);
  locked((words) => words[variable + Field.count]++);
  onLeave(() =>
    change((words) => {
      letGo(words, variable, 1);
      releaseHeld([variable]);
    }),
  );
}

/** False if the time, as `Date.now` gives it, came before a signal. */
export function awaitCondition(condition: Address, lock: Address, deadline: number): boolean {
  if (!isLockedHere(lock)) fail("You need a lock before you can cond_wait");
  const thread = ownThread();
  const depth = locked((words) => {
    const held = words[lock + Field.lockDepth];
    letGo(words, lock, held);
    words[thread + Thread.awaited] = condition + Field.lockDepth;
    return held;
  });
  const isSignalled = sleepUntilWoken(deadline);
  acquire(lock, depth);
  return isSignalled;
}

export function signalCondition(condition: Address, name: "cond_signal" | "cond_broadcast"): void {
  if (!isLockedHere(condition)) warnIf("threads", `${name}() called on unlocked variable`);
  locked((words) => wake(words, condition + Field.lockDepth, name === "cond_broadcast"));
}
