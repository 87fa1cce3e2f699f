// What the runtime asks of the world. Every call is synchronous. Paths and data are strings of
// bytes. A failure is a negated errno, with Linux's numbering on every platform, as are the flags.
// Signals have the system's own numbers: see system-numbers.ts.
import type { Network } from "./socket-types.ts";

/** Zero or a count on success; a negated errno on failure. */
export type Status = number;

export const O_RDONLY = 0;
export const O_WRONLY = 1;
export const O_RDWR = 2;
export const O_ACCMODE = 3;
export const O_CREAT = 0o100;
export const O_EXCL = 0o200;
export const O_NOCTTY = 0o400;
export const O_TRUNC = 0o1000;
export const O_APPEND = 0o2000;
export const O_NONBLOCK = 0o4000;
export const O_DIRECTORY = 0o200000;
export const O_NOFOLLOW = 0o400000;
export const O_SYNC = 0o4010000;

export const SEEK_SET = 0;
export const SEEK_CUR = 1;
export const SEEK_END = 2;

export const S_IFMT = 0o170000;
export const S_IFIFO = 0o010000;
export const S_IFCHR = 0o020000;
export const S_IFDIR = 0o040000;
export const S_IFBLK = 0o060000;
export const S_IFREG = 0o100000;
export const S_IFLNK = 0o120000;
export const S_IFSOCK = 0o140000;

export const LOCK_SH = 1;
export const LOCK_EX = 2;
export const LOCK_NB = 4;
export const LOCK_UN = 8;

export interface FileStatus {
  dev: number;
  ino: number;
  mode: number;
  nlink: number;
  uid: number;
  gid: number;
  rdev: number;
  size: number;
  atimeMs: number;
  mtimeMs: number;
  ctimeMs: number;
  blksize: number;
  blocks: number;
}

/** An open file. The descriptors that `dup` makes share one, and so share its offset. */
export interface HostFile {
  /** The `O_` flags in force. */
  flags: number;
  /** A name by which the file can be reached, if it has one. */
  readonly path?: string;
  /** Up to `length` bytes; none at the end of the file. */
  read(length: number): string | Status;
  /** Writes all of `bytes`, unless the file is non-blocking or fails part of the way. */
  write(bytes: string): Status;
  /** The same, but as if the file were non-blocking, where that can be done. */
  writeWithoutWaiting?(bytes: string): Status;
  /** A socket itself lets signals in while `read` or `write` waits. */
  readonly isSocket?: boolean;
  /** A descriptor of the system's through which a child can use the file. */
  share?(): number | undefined;
  /** Brings the offset that other processes see up to ours. */
  publishOffset?(): void;
  /** Gives the new offset. */
  seek(offset: number, whence: number): Status;
  stat(): FileStatus | Status;
  truncate(length: number): Status;
  /** Whether `read` would return at once. */
  isReadable(): boolean;
  isTerminal(): boolean;
  close(): Status;
}

/** A file given by its path, or one that is open. */
export type FileTarget = string | HostFile;

export interface Command {
  program: string;
  /** The arguments, starting with the name that the program sees as its own. */
  argv: readonly string[];
  environment: ReadonlyMap<string, string>;
  /** The child's descriptors, by number. */
  files: readonly (HostFile | undefined)[];
  ignoredSignals?: readonly string[];
  /** On Windows: the one argument is a whole command line, as cmd.exe would take it. */
  isLine?: boolean;
}

export interface Finished {
  /** As `$?` has it. */
  status: number;
  output: string;
}

export interface Credentials {
  uid: number;
  euid: number;
  gid: number;
  egid: number;
  groups: number[];
}

export type SignalAction = "default" | "ignore" | "report";

/** What to tune the engine for: a little code that runs many times, or a lot of code. */
export type Workload = "small" | "large";

/** Raw DEFLATE, which every host can unpack, or Brotli, which only Node can. */
export type Codec = "deflate" | "brotli";

export interface ProcessNeeds {
  /** The URL or path of the JavaScript file that holds the script. */
  location?: string;
  /** What that file starts with, unless another bundler has made it part of an application. */
  heading?: string;
  /** Whether its calls may nest deeper than the stack of Node's main thread allows. */
  mayRecurse?: boolean;
  /** Absent for a script that will be over sooner than tuning would pay. */
  workload?: Workload;
}

/** What an `Interpreter` has in place of the process's own. */
export interface Surroundings {
  /** The standard streams. One that is missing is the process's. */
  files: readonly (HostFile | undefined)[];
  environment?: ReadonlyMap<string, string>;
}

/**
 * A thread with an event loop, for what is asynchronous. Its objects come as proxies, and `remoteOf`
 * in marks.ts waits for those that are promises. The loop turns only while Perl waits.
 */
export interface AsyncHalf {
  /** Without a name, the global object. */
  global(name: string | undefined): unknown;
  /** One of Node's own modules. */
  builtin(name: string): unknown;
  /** The promise of a module, found as by `importJavaScript`. */
  import(specifier: string, nearFiles: readonly string[]): unknown;
  /** The promise of a module that the bundle at `location` carries. */
  importBundled(specifier: string, location: string): unknown;
}

/** A heavy npm package, which only the modules that need it load: see libraries.ts. */
export interface Library {
  /** As in package.json's `optionalDependencies`, and the range of versions there. */
  readonly name: string;
  readonly range: string;
  /** The specifier of its CommonJS code, if that is used. Often the same as `name`. */
  readonly module?: string;
  /** The other files that are read, by their paths in the package. */
  readonly files?: readonly string[];
  /** Whether its code is native. A bundle then has it only for the system that built the bundle. */
  readonly isAddon?: boolean;
}

export interface Host extends Network {
  /** Whether paths, text files and commands follow Windows' rules. */
  isWindows: boolean;

  standardFile(descriptor: number): HostFile | undefined;
  openFile(path: string, flags: number, mode: number): HostFile | Status;
  /** Opens a FIFO, which waits for its other end. Fails with `EINTR` once `givesUp` says so. */
  openFifo(path: string, flags: number, givesUp: () => boolean): HostFile | Status;
  /** The reading end, then the writing end. */
  makePipe(): [HostFile, HostFile] | Status;
  lockFile(file: HostFile, operation: number): Status;
  syncFile(file: HostFile): Status;

  stat(path: string): FileStatus | Status;
  lstat(path: string): FileStatus | Status;
  /** The names in a directory, without "." and "..". */
  listDirectory(path: string): string[] | Status;
  makeDirectory(path: string, mode: number): Status;
  removeDirectory(path: string): Status;
  unlink(path: string): Status;
  rename(from: string, to: string): Status;
  link(existing: string, path: string): Status;
  symlink(target: string, path: string): Status;
  readLink(path: string): string | Status;
  setMode(target: FileTarget, mode: number): Status;
  setOwner(target: FileTarget, uid: number, gid: number): Status;
  /** The times are in seconds. */
  setTimes(target: FileTarget, accessed: number, modified: number): Status;
  currentDirectory(): string | Status;
  changeDirectory(path: string): Status;
  /** Takes for the working directory a folder of the read-only tree, which the system does not have. */
  assumeDirectory(path: string): void;
  /** Gives the mask that was in force. */
  umask(mask?: number): number;

  /** Runs a command to its end. With `capture`, its standard output is collected. */
  runCommand(command: Command, capture: boolean): Finished | Status;
  /** Gives the process id. */
  startCommand(command: Command): Status;
  /** Reaps a child, or any for -1. Undefined if none has ended within the time. */
  waitForChild(
    pid: number,
    milliseconds: number,
  ): [pid: number, status: number] | Status | undefined;
  sendSignal(pid: number, signal: string | number): Status;
  /** Ends the process as an unhandled signal does. Returns if the host cannot do that. */
  dieOfSignal(signal: string | number): void;
  /** Ends the process without any clean-up. Returns if the host cannot do that. */
  exitAtOnce(status: number): void;
  /** Says what a signal from another process does. Gives whether `takeSignals` will report it. */
  setSignalAction(name: string, action: SignalAction): boolean;
  /** The numbers of the caught signals that have arrived since the last call. */
  takeSignals(): number[];
  /** Its one element is not 0 once a signal has arrived, until `takeSignals`. Undefined if none can. */
  signalBell(): Int32Array | undefined;
  /** Has the bell ring by a time on the `performance.now` clock. It may also ring sooner. */
  ringBellAt(time: number): void;

  /** The program's arguments, for `@ARGV`. */
  programArguments(): string[];
  environment(): Map<string, string>;
  processId(): number;
  parentProcessId(): number;
  credentials(): Credentials;
  setEffectiveId(field: "euid" | "egid", id: number): Status;
  /** As `$^O` has it. */
  systemName(): string;
  /** The system's own numbers, by their names in C. Undefined where they are Linux's. */
  systemConstants(): Record<"errno" | "signals", Readonly<Record<string, number>>> | undefined;
  hostName(): string;
  priority(pid: number): number | undefined;
  setPriority(pid: number, priority: number): Status;
  /** User and system time, in seconds. */
  processorTime(): [user: number, system: number];
  /** The same for the children that have ended. */
  childrenTime(): [user: number, system: number];
  setProcessName(name: string): void;
  /** How many bytes JavaScript's heap holds, garbage included; 0 if that cannot be known. */
  heapInUse(): number;
  /** Whether that many bytes more would fit in the heap, as far as can be told. */
  hasRoomFor(bytes: number): boolean;
  /** How many more bytes the heap can take before its garbage must be collected. */
  heapRoom(): number;
  sleep(milliseconds: number): void;
  readLatin1(bytes: Uint8Array, length: number, start?: number): string;
  writeLatin1(string: string, target: Uint8Array, offset: number): void;
  decompress(bytes: Uint8Array, codec: Codec): Uint8Array;
  /** One of Node's own modules, for native modules that build on them; undefined elsewhere. */
  nodeModule<T>(name: string): T | undefined;

  /** Why `fork` cannot work in this process, if that is so. */
  forkObstacle(): string | undefined;
  hasThreads(): boolean;
  /** Undefined without threads. */
  asyncHalf(): AsyncHalf | undefined;
  /** Undefined except in an `Interpreter`. */
  surroundings(): Surroundings | undefined;

  /** Runs `main` for its exit status. */
  runAsProcess(main: () => number, needs: ProcessNeeds): void;
  /** The same for a script that needs neither a deep stack nor tuning. */
  runInPlace(main: () => number, needs: ProcessNeeds): void;
  /** The directory of a JavaScript file, given its URL or path. */
  directoryOf(location: string): string;
  /** Has `finish` turn the status with which the process is about to exit into the final one. */
  onExit(finish: (status: number) => number): void;
  /** Loads a JavaScript module as the first of some files that can find it would. */
  importJavaScript(specifier: string, nearFiles: readonly string[]): unknown;
  /** The folder of an installed npm package. */
  findPackage(name: string): string | undefined;
  readPackageFile(folder: string, path: string): Uint8Array;
  requirePackage(folder: string, specifier: string): unknown;
  /** Loads a native package from its files, which are named as under `node_modules`. */
  loadAddon(name: string, files: ReadonlyMap<string, () => Uint8Array>): unknown;
}

/** Fails to compile unless a module provides the whole interface. */
export type Implements<T extends Host> = T;
export type Hosts = [
  Implements<typeof import("./node/index.ts")>,
  Implements<typeof import("./memory/index.ts")>,
];
