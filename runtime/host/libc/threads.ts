// What processes that stand for threads need: memory in common, and a common end.
import type { SharedMemory } from "../fork-types.ts";
import { attempt, fs } from "../node/builtins.ts";
import { O_RDONLY } from "../types.ts";
import { reapHidden } from "./children.ts";
import { F_SETFL, O_CLOEXEC } from "./files.ts";
import { libc, MAP_SHARED, mapMemory, memoryAt } from "./library.ts";
import { END_OF_ALL, exitOnSignal, SIGKILL } from "./signals.ts";

const F_SETOWN = 8;
const F_SETSIG = 10;
const O_ASYNC = 0o20000;
const EOWNERDEAD = 130;
const PTHREAD_PROCESS_SHARED = 1;
const PTHREAD_MUTEX_ROBUST = 1;
const MUTEX_ROOM = 64;

/**
 * A pipe that nothing is written to. Only the main thread's process has the writing end, so that
 * closes when the process ends, however it does, and the system then kills the readers.
 */
let lifeline: { mainPid: number; reader: number; writer: number } | undefined;

export function beforeThread(): void {
  reapHidden();
  if (lifeline !== undefined) return;
  const ends = Int32Array.of(-1, -1);
  libc.pipe2(ends, O_CLOEXEC);
  lifeline = { mainPid: process.pid, reader: ends[0], writer: ends[1] };
  exitOnSignal(END_OF_ALL);
}

export function becomeThread(): void {
  const line = lifeline!;
  // Whom to kill is a property of an open file, so each thread opens the pipe anew.
  const reader = attempt(() => fs().openSync(`/proc/self/fd/${line.reader}`, O_RDONLY));
  libc.fcntl(reader, F_SETOWN, process.pid);
  libc.fcntl(reader, F_SETSIG, SIGKILL);
  libc.fcntl(reader, F_SETFL, O_ASYNC);
  cutLifeline();
  lifeline = { mainPid: line.mainPid, reader, writer: -1 };
  if (hasEnded(line.mainPid)) libc._exit(0);
}

/** For a child that is no thread. */
export function cutLifeline(): void {
  if (lifeline === undefined) return;
  libc.close(lifeline.reader);
  libc.close(lifeline.writer);
  lifeline = undefined;
}

export function hasEnded(pid: number): boolean {
  reapHidden();
  const status = attempt(() => fs().readFileSync(`/proc/${pid}/stat`, "latin1"));
  return typeof status === "number" || /\) [ZX] [^)]*$/.test(status);
}

/** A thread that does this ends the main thread's process too, and so every other thread. */
export function exitProcess(status: number): never {
  if (lifeline?.writer === -1) libc.sigqueue(lifeline.mainPid, END_OF_ALL, status);
  return libc._exit(status) as never;
}

export function shareMemory(size: number): SharedMemory {
  const mutex = mapMemory(MUTEX_ROOM + size, MAP_SHARED);
  const start = mutex + BigInt(MUTEX_ROOM);
  const attributes = new Int32Array(2);
  libc.pthread_mutexattr_init(attributes);
  libc.pthread_mutexattr_setpshared(attributes, PTHREAD_PROCESS_SHARED);
  libc.pthread_mutexattr_setrobust(attributes, PTHREAD_MUTEX_ROBUST);
  libc.pthread_mutex_init(mutex, attributes);
  return {
    buffer: memoryAt(start, size),
    lock(): void {
      if (libc.pthread_mutex_lock(mutex) === EOWNERDEAD) libc.pthread_mutex_consistent(mutex);
    },
    unlock: () => void libc.pthread_mutex_unlock(mutex),
    makeSemaphore: (offset) => void libc.sem_init(start + BigInt(offset), 1, 0),
    post: (offset) => void libc.sem_post(start + BigInt(offset)),
    wait(offset, milliseconds): void {
      const end = Date.now() + Math.ceil(milliseconds);
      const time = BigInt64Array.of(BigInt(Math.floor(end / 1000)), BigInt((end % 1000) * 1e6));
      libc.sem_timedwait(start + BigInt(offset), time);
    },
    close: () => void libc.munmap(mutex, MUTEX_ROOM + size),
  };
}
