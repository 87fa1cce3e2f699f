// The list of threads, in the common heap, and how one thread waits for another.
import { mainGlob } from "../../core/index.ts";
import { SEMAPHORE_SIZE } from "../../host/fork-types.ts";
import * as host from "../../host/index.ts";
import { writeToStderr } from "../../io/install.ts";
import { loadHost } from "../../modules/Internals/Fork.ts";
import { deliverSignal } from "../../os/signal-delivery.ts";
import { alarmClock } from "../../os/signal-watch.ts";
import { type Address, allocate, byteOffset, FIRST_THREAD, heap, locked } from "./heap.ts";

/** The words of a thread's record. A record is never freed, since objects in any thread may name it. */
export const Field = {
  next: 0,
  id: 1,
  pid: 2,
  state: 3,
  want: 4,
  stackSize: 5,
  /** Its return values and its error, as crossing.ts packs them. */
  result: 6,
  error: 7,
  /** A bit for each signal: those that it has handlers for, and those that other threads have sent. */
  handled: 8,
  pending: 9,
  /** The address of what it waits for, or 0. */
  awaited: 10,
  semaphore: 12,
} as const;

export const State = { finished: 1, detached: 2, joined: 4, exitsAlone: 8 } as const;

/** A wait looks this often, in milliseconds, for a thread whose process has been killed. */
const WATCH_INTERVAL = 500;

let own: Address | undefined;

/** Adds a record to the end of the list. Call it with the heap locked. */
export function addThread(words: Int32Array): Address {
  const thread = allocate(Field.semaphore + SEMAPHORE_SIZE / 4);
  heap().memory.makeSemaphore(byteOffset(thread + Field.semaphore));
  words[linkTo(words, 0)] = thread;
  return thread;
}

function linkTo(words: Int32Array, thread: Address): Address {
  let link = FIRST_THREAD;
  while (words[link] !== thread && words[link] !== 0) link = words[link] + Field.next;
  return link;
}

export function removeThread(words: Int32Array, thread: Address): void {
  const link = linkTo(words, thread);
  if (words[link] === thread) words[link] = words[thread + Field.next];
}

/** The main thread, and those that are running or may yet be joined. */
export function threadsIn(words: Int32Array): Address[] {
  const threads: Address[] = [];
  for (let next = words[FIRST_THREAD]; next !== 0; next = words[next + Field.next])
    threads.push(next);
  return threads;
}

export function ownThread(): Address {
  return (own ??= locked((words) => {
    const main = addThread(words);
    words[main + Field.pid] = host.processId();
    words[main + Field.state] = State.detached;
    return main;
  }));
}

export function setOwnThread(thread: Address): void {
  own = thread;
  locked((words) => (words[thread + Field.pid] = host.processId()));
}

/** In the child of a real `fork`, only the thread that forked goes on. */
export function keepOnlyOwnThread(): void {
  const thread = ownThread();
  setOwnThread(thread);
  locked((words) => {
    for (const other of threadsIn(words))
      if (other !== thread) words[other + Field.state] |= State.finished;
    words[FIRST_THREAD] = thread;
    words[thread + Field.next] = 0;
    heap().memory.makeSemaphore(byteOffset(thread + Field.semaphore));
  });
}

/** Wakes the threads that wait for something, or only the first of them. */
export function wake(words: Int32Array, awaited: Address, wakesAll: boolean): void {
  for (let thread = words[FIRST_THREAD]; thread !== 0; thread = words[thread + Field.next]) {
    if (words[thread + Field.awaited] !== awaited) continue;
    words[thread + Field.awaited] = 0;
    heap().memory.post(byteOffset(thread + Field.semaphore));
    if (!wakesAll) return;
  }
}

/** What kills a real thread kills its process. Otherwise the others might wait for it for ever. */
function endIfAnyWasKilled(): void {
  const isRunning = (thread: Address): boolean =>
    locked((words) => (words[thread + Field.state] & State.finished) === 0);
  for (const thread of locked(threadsIn)) {
    const [id, pid] = locked((words) => [words[thread + Field.id], words[thread + Field.pid]]);
    if (pid === 0 || !loadHost("threads").hasEnded(pid) || !isRunning(thread)) continue;
    writeToStderr(`Thread ${id} was killed, or replaced itself with another program\n`);
    host.exitAtOnce(1);
  }
}

/**
 * Sleeps until `wake` has cleared this thread's `awaited`, or until a time as `Date.now` gives it. False
 * if that came first. As in perl, handlers of signals wait until then.
 */
export function sleepUntilWoken(deadline: number = Infinity): boolean {
  const thread = ownThread();
  for (let nextWatch = Date.now() + WATCH_INTERVAL; ;) {
    const left = Math.max(Math.min(deadline, nextWatch) - Date.now(), 0);
    heap().memory.wait(byteOffset(thread + Field.semaphore), left);
    const isLate = Date.now() >= deadline;
    const isWoken = locked((words) => {
      const awaited = words[thread + Field.awaited];
      if (isLate) words[thread + Field.awaited] = 0;
      return awaited === 0;
    });
    if (isWoken || isLate) return isWoken;
    if (Date.now() < nextWatch) continue;
    nextWatch = Date.now() + WATCH_INTERVAL;
    endIfAnyWasKilled();
    if (performance.now() >= alarmClock.due && !mainGlob("SIG").hash.get("ALRM"))
      deliverSignal("ALRM");
  }
}

/** Repeats `attempt`, with the heap locked, each time that `awaited` is woken, until it succeeds. */
export function waitFor(awaited: Address, attempt: (words: Int32Array) => boolean): void {
  const thread = ownThread();
  const succeeds = (words: Int32Array): boolean => {
    if (attempt(words)) return true;
    words[thread + Field.awaited] = awaited;
    return false;
  };
  while (!locked(succeeds)) sleepUntilWoken();
}
