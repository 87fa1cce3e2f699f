// What a host that can fork offers beyond `Host`. runtime/host/libc implements it.
import type { Command, HostFile, Status } from "./types.ts";

export const INSIDE_APPLICATION = "Perl shares its process with a JavaScript application";
export const WITHOUT_PROCESSES = "there are no processes in memory or in a browser";

/** Its message says why this process cannot fork. */
export class CannotFork extends Error {}

/** Memory that a process shares with the children that it forks afterwards. */
export interface SharedMemory {
  readonly buffer: ArrayBuffer;
  /** One lock guards all of it. A process that dies gives the lock up. */
  lock(): void;
  unlock(): void;
  /** A semaphore takes `SEMAPHORE_SIZE` bytes at an offset. */
  makeSemaphore(offset: number): void;
  post(offset: number): void;
  /** Waits for a post, or until the time is up or a signal has come. */
  wait(offset: number, milliseconds: number): void;
  /** Gives it back, in this process alone. */
  close(): void;
}

export const SEMAPHORE_SIZE = 32;

/** The signals that threads send one another, by number. */
export interface ThreadSignals {
  noteHandler(signal: number): void;
  take(): number[];
}

export interface ForkingHost {
  /** Moves sockets to the C library, so that a later child can share those opened from now on. */
  takeOverSockets(): void;
  /**
   * Moves children, pipes, locks and signals to the C library, for good. `files` are all that are
   * open. Every signal's action must then be set again.
   */
  takeOver(files: readonly HostFile[]): void;
  /** The same file, with its offset and flags kept by the system, where children see them. */
  shareable(file: HostFile): HostFile;
  /** Gives the child's id, or 0 in the child. */
  fork(): Status;
  /** Returns only if it fails. */
  exec(command: Command): Status;
  startSession(): Status;
  setProcessGroup(pid: number, group: number): Status;
  setRealId(field: "uid" | "gid", id: number): Status;

  /**
   * Forks a process that stands for a thread. `wait` and SIGCHLD know nothing of it, and it ends
   * when the process ends that started the first thread.
   */
  forkThread(): Status;
  hasEnded(pid: number): boolean;
  /** Ends this thread alone. In a thread, `exitAtOnce` ends them all. */
  endThread(): never;
  /** For a thread: `takeSignals` reports these too, and none of those that a terminal sends to all. */
  receiveThreadSignals(source: ThreadSignals): void;
  /** Makes another thread look for signals. */
  ringBellOf(pid: number): void;
  shareMemory(size: number): SharedMemory;
}
