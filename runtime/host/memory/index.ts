// The host for browsers and for programs built as functions: one process, with files in memory.
import { WITHOUT_PROCESSES } from "../fork-types.ts";
import { ECHILD, ENOSYS, ESRCH } from "../errno.ts";
import { EAI_FAIL } from "../socket-types.ts";
import type { Credentials, Status } from "../types.ts";
import { memoryHostResult, world } from "./world.ts";

export * from "./files.ts";
export * from "./latin1.ts";
export {
  assumeDirectory,
  changeDirectory,
  decompress,
  listDirectory,
  lstat,
  openFile,
  stat,
} from "./overlaid.ts";
export {
  configureMemoryHost,
  memoryHostResult,
  type MemoryResult,
  type MemorySettings,
} from "./world.ts";

const PROCESS_ID = 2;

export const isWindows: boolean = false;
export const runCommand = (): Status => -ENOSYS;
export const startCommand = (): Status => -ENOSYS;
export const waitForChild = (): Status => -ECHILD;
export const sendSignal = (pid: number): Status => (pid === PROCESS_ID ? 0 : -ESRCH);
export const dieOfSignal = (): void => {};
export const exitAtOnce = (): void => {};
export const setSignalAction = (): boolean => false;
export const takeSignals = (): number[] => [];
export const signalBell = (): undefined => undefined;
export const ringBellAt = (): void => {};
export const openFifo = (): Status => -ENOSYS;

export const openSocket = (): Status => -ENOSYS;
export const openSocketPair = (): Status => -ENOSYS;
export const pollSockets = (): number[] => [];
export const lookUpName = (): number => EAI_FAIL;
export const lookUpAddress = (): number => EAI_FAIL;
export const startTls = (): string => "There is no TLS without sockets";

export const programArguments = (): string[] => world().args;
export const environment = (): Map<string, string> => new Map(world().environment);
export const heapInUse = (): number => 0;
export const heapRoom = (): number => Infinity;
export const hasRoomFor = (): boolean => true;
export const processId = (): number => PROCESS_ID;
export const parentProcessId = (): number => 1;
export const credentials = (): Credentials => ({ uid: 0, euid: 0, gid: 0, egid: 0, groups: [0] });
/** Paths, flags and error numbers are Linux's, so that is what modules should assume. */
export const systemName = (): string => "linux";
export const systemConstants = (): undefined => undefined;
export const hostName = (): string => "localhost";
export const setEffectiveId = (): Status => -ENOSYS;
export const priority = (): number => 0;
export const setPriority = (): Status => -ENOSYS;
export const processorTime = (): [number, number] => [performance.now() / 1000, 0];
export const childrenTime = (): [number, number] => [0, 0];
export const setProcessName = (): void => {};
export const nodeModule = (): undefined => undefined;

export const forkObstacle = (): string => WITHOUT_PROCESSES;
/** Takes the place of runtime/host/libc. */
export const forkingHost = (): undefined => undefined;
export const hasThreads = (): boolean => false;
export const asyncHalf = (): undefined => undefined;
export const surroundings = (): undefined => undefined;

export const directoryOf = (): string => world().directory;
export const onExit = (): void => {};

export function runAsProcess(main: () => number): void {
  main();
  memoryHostResult();
}

export { runAsProcess as runInPlace };

export function importJavaScript(specifier: string): never {
  throw new Error(`Cannot find module '${specifier}' in this bundle`);
}

export const findPackage = (): undefined => undefined;
export const readPackageFile = (folder: string): never => importJavaScript(folder);
export const requirePackage = (folder: string): never => importJavaScript(folder);
export const loadAddon = (name: string): never => importJavaScript(name);

/** A page's main thread is not allowed to block, so there this has to spin. */
export function sleep(milliseconds: number): void {
  const end = performance.now() + milliseconds;
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  } catch {
    while (performance.now() < end);
  }
}
