// The C library, called through koffi. Structures are laid out by hand, as glibc has them on x64.
import type * as Koffi from "koffi";
import { EINTR } from "../errno.ts";
import { KOFFI } from "../koffi.ts";
import { loadLibrary } from "../libraries.ts";
import type { Status } from "../types.ts";

export type Address = bigint;
type Argument = number | Address | ArrayBufferView | null;
export type NativeFunction<Result = number> = (...args: Argument[]) => Result;

/** The parameters of the functions that give a number. */
const GIVING_NUMBERS = {
  __cxa_atexit: "void*, void*, void*",
  _exit: "int",
  accept4: "int, void*, void*, int",
  access: "void*, int",
  bind: "int, void*, int",
  chdir: "void*",
  close: "int",
  connect: "int, void*, int",
  dup2: "int, int",
  execve: "void*, void*, void*",
  fcntl: "int, int, long",
  flock: "int, int",
  freeaddrinfo: "void*",
  getaddrinfo: "void*, void*, void*, void*",
  getnameinfo: "void*, int, void*, int, void*, int, int",
  getpeername: "int, void*, void*",
  getpid: "",
  getsockname: "int, void*, void*",
  getsockopt: "int, int, int, void*, void*",
  listen: "int, int",
  madvise: "void*, size_t, int",
  malloc_usable_size: "void*",
  mprotect: "void*, size_t, int",
  munmap: "void*, size_t",
  open: "void*, int",
  pipe2: "void*, int",
  poll: "void*, ulong, int",
  posix_spawn: "void*, void*, void*, void*, void*, void*",
  posix_spawn_file_actions_addclose: "void*, int",
  posix_spawn_file_actions_adddup2: "void*, int, int",
  posix_spawn_file_actions_destroy: "void*",
  posix_spawn_file_actions_init: "void*",
  posix_spawnattr_init: "void*",
  posix_spawnattr_setflags: "void*, short",
  posix_spawnattr_setsigdefault: "void*, void*",
  pthread_mutex_consistent: "void*",
  pthread_mutex_init: "void*, void*",
  pthread_mutex_lock: "void*",
  pthread_mutex_unlock: "void*",
  pthread_mutexattr_init: "void*",
  pthread_mutexattr_setpshared: "void*, int",
  pthread_mutexattr_setrobust: "void*, int",
  pthread_sigmask: "int, void*, void*",
  recvfrom: "int, void*, size_t, int, void*, void*",
  sem_init: "void*, int, uint",
  sem_post: "void*",
  sem_timedwait: "void*, void*",
  sendto: "int, void*, size_t, int, void*, int",
  setegid: "int",
  seteuid: "int",
  setgid: "int",
  setitimer: "int, void*, void*",
  setpgid: "int, int",
  setsid: "",
  setsockopt: "int, int, int, void*, int",
  setuid: "int",
  shutdown: "int, int",
  sigaction: "int, void*, void*",
  sigqueue: "int, int, long",
  socket: "int, int, int",
  socketpair: "int, int, int, void*",
  timer_create: "int, void*, void*",
  timer_settime: "void*, int, void*, void*",
  umask: "int",
  uv_set_process_title: "void*",
  waitid: "int, int, void*, int",
  waitpid: "int, void*, int",
};

type Functions = Record<keyof typeof GIVING_NUMBERS, NativeFunction> & {
  lseek: NativeFunction<number | bigint>;
  mmap: NativeFunction<Address>;
};

let koffi: typeof Koffi;
/** Kept, since koffi unloads what is not. The last one finds whatever the process has. */
let libraries: ReturnType<typeof Koffi.load>[];

/** Filled by `loadLibc`. */
export const libc = {} as Functions;

/** Any function that the process has, Node's own included. Throws if there is none of that name. */
export function nativeFunction<Result = number>(
  name: string,
  parameters: string,
  result: string = "int",
): NativeFunction<Result> {
  return libraries.at(-1)!.func(`${result} ${name}(${parameters})`) as NativeFunction<Result>;
}

export function loadLibc(): void {
  if (libc.mmap !== undefined) return;
  koffi = loadLibrary(KOFFI);
  // Before glibc 2.34 the timers have a library of their own.
  libraries = [koffi.load("librt.so.1", { global: true }), koffi.load(null)];
  for (const [name, parameters] of Object.entries(GIVING_NUMBERS))
    libc[name as keyof typeof GIVING_NUMBERS] = nativeFunction(name, parameters);
  libc.lseek = nativeFunction("lseek", "int, long, int", "long");
  libc.mmap = nativeFunction("mmap", "void*, size_t, int, int, int, long", "void*");
}

export function addressOfSymbol(name: string): Address {
  return libraries.at(-1)!.symbol(name) as Address;
}

let ofOnePointer: ReturnType<typeof Koffi.proto> | undefined;

export function callAddress(code: Address, argument: ArrayBufferView): number {
  return koffi.call(code, (ofOnePointer ??= koffi.proto("int", ["void*"])), argument);
}

export function addressOf(bytes: Buffer): Address {
  return koffi.address(bytes);
}

export function memoryAt(address: Address, length: number): ArrayBuffer {
  return koffi.view(address, length);
}

/** The result of the call just made, with C's -1 turned into a negated errno. */
export function checked(result: number): Status {
  return result === -1 ? -koffi.errno() : result;
}

export function uninterrupted(call: () => number): Status {
  for (;;) {
    const status = checked(call());
    if (status !== -EINTR) return status;
  }
}

export function cString(bytes: string): Buffer {
  return Buffer.from(`${bytes}\0`, "latin1");
}

/** A list of pointers that ends in a null one, with the strings after it in the same buffer. */
export function cStrings(strings: readonly string[]): Buffer {
  let at = (strings.length + 1) * 8;
  const block = Buffer.allocUnsafeSlow(strings.reduce((size, each) => size + each.length + 1, at));
  const start = addressOf(block.fill(0));
  strings.forEach((string, index) => {
    block.writeBigUInt64LE(start + BigInt(at), index * 8);
    at += block.write(string, at, "latin1") + 1;
  });
  return block;
}

export const PROT_READ = 1;
export const PROT_WRITE = 2;
export const PROT_EXEC = 4;
export const MAP_SHARED = 1;
export const MAP_PRIVATE = 2;
const MAP_ANONYMOUS = 0x20;
const MAP_NORESERVE = 0x4000;

/** Fresh pages, which take memory only once they are touched. */
export function mapMemory(size: number, sharing: number): Address {
  const flags = sharing | MAP_ANONYMOUS | MAP_NORESERVE;
  const address = libc.mmap(null, size, PROT_READ | PROT_WRITE, flags, -1, 0);
  if (BigInt.asIntN(64, address) === -1n) throw new RangeError("Out of memory");
  return address;
}
