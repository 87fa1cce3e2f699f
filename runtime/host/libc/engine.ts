// fork(2) under a running V8. Two things stand in its way:
//
// - Only the calling thread lives on in the child, but V8 optimizes code and collects garbage on a
//   pool of others. So the fork waits until the pool has nothing to do, and the child builds a new
//   pool in the old one's place. V8 notices nothing, and runs at full speed in both processes.
// - V8 tells the kernel to leave its memory out of a child. That advice is withdrawn.
import { EINVAL } from "../errno.ts";
import { CannotFork } from "../fork-types.ts";
import { attempt, fs, readProcessFile, sleep } from "../node/builtins.ts";
import type { Status } from "../types.ts";
import { forkIfUnchanged, POOL_HAS_CHANGED } from "./fork-routine.ts";
import {
  type Address,
  addressOf,
  addressOfSymbol,
  checked,
  cString,
  libc,
  mapMemory,
  MAP_PRIVATE,
  memoryAt,
  nativeFunction,
} from "./library.ts";

/** Node's `WorkerThreadsTaskRunner`. It starts with a mutex, and the condition that idle threads wait on. */
interface Pool {
  address: Address;
  bytes: Uint8Array;
  threadCount: number;
  construct: Address;
}

/** Node's and V8's functions, by their names as C++ mangles them. */
const CURRENT_ISOLATE = "_ZN2v87Isolate10GetCurrentEv";
const ON_FULL_HEAP = "_ZN2v87Isolate24AddNearHeapLimitCallbackEPFmPvmmES1_";
const PLATFORM_HOLDER = "_ZN4node11per_process11v8_platformE";
const PLATFORM_CLASS = "_ZTVN4node12NodePlatformE";
const THREADS_OF_POOL = "_ZNK4node23WorkerThreadsTaskRunner21NumberOfWorkerThreadsEv";
/** The second parameter, a level of logging, came with Node 22. */
const POOL_CONSTRUCTORS = [
  "_ZN4node23WorkerThreadsTaskRunnerC1EiNS_21PlatformDebugLogLevelE",
  "_ZN4node23WorkerThreadsTaskRunnerC1Ei",
];

/** `std::make_shared` puts an object this far behind its reference counts. */
const COUNTS_SIZE = 16;
const MUTEX_SIZE = 40;
/** Where glibc counts a condition's waiters, before and since its version 2.41. */
const WAITER_COUNTS = [36, 28];
const EFAULT = 14;
const MADV_DOFORK = 11;
const MILLISECONDS_TO_REST = 60_000;

function currentIsolate(): Address {
  return nativeFunction<Address>(CURRENT_ISOLATE, "", "void*")();
}

function poolConstructor(): Address {
  const exists = (name: string): boolean => {
    try {
      return addressOfSymbol(name) !== 0n;
    } catch {
      return false;
    }
  };
  return addressOfSymbol(POOL_CONSTRUCTORS.find(exists)!);
}

/** It is the field of Node's global that points to an object of its class. */
function findPlatform(): Address | undefined {
  // The system says whether memory can be read, if it is offered as a path.
  const isReadable = (address: Address): boolean => checked(libc.access(address, 0)) !== -EFAULT;
  // An object points past the two words with which its class's table of methods starts.
  const methods = addressOfSymbol(PLATFORM_CLASS) + 16n;
  return new BigUint64Array(memoryAt(addressOfSymbol(PLATFORM_HOLDER), 64)).find(
    (word) =>
      word % 8n === 0n && isReadable(word) && new BigUint64Array(memoryAt(word, 8))[0] === methods,
  );
}

function searchForPool(): Pool | undefined {
  const platform = findPlatform();
  if (platform === undefined) return undefined;
  // The pool is the platform's one `shared_ptr`: the object's address, then that of its counts.
  const words = new BigUint64Array(memoryAt(platform, libc.malloc_usable_size(platform) & ~7));
  const at = words.findIndex((word, index) => word - BigInt(COUNTS_SIZE) === words[index + 1]);
  if (at < 0) return undefined;
  const address = words[at];
  const size = libc.malloc_usable_size(words[at + 1]) - COUNTS_SIZE;
  return {
    address,
    bytes: new Uint8Array(memoryAt(address, size)),
    // One of its threads only keeps the time.
    threadCount: nativeFunction(THREADS_OF_POOL, "void*")(address) - 1,
    construct: poolConstructor(),
  };
}

let pool: Pool | undefined;

/** Throws `CannotFork` for a Node that is not built as we know it. */
export function findPool(): Pool {
  try {
    pool ??= searchForPool();
  } catch {
    // A function is missing.
  }
  if (pool !== undefined && pool.threadCount > 0) return pool;
  throw new CannotFork(`this build of Node ${process.version} hides its threads from pl2js`);
}

function isIdle(snapshot: Uint8Array, threadCount: number): boolean {
  const fields = new DataView(snapshot.buffer);
  // The three low bits are flags.
  return WAITER_COUNTS.some((at) => fields.getUint32(MUTEX_SIZE + at, true) >> 3 === threadCount);
}

let statusLine: Buffer | undefined;

/** It makes little garbage, since collecting that would wake the pool. */
function isAwake(thread: string): boolean {
  const line = (statusLine ??= Buffer.alloc(64));
  const descriptor = attempt(() => fs().openSync(`/proc/self/task/${thread}/stat`, "r"));
  if (descriptor < 0) return false;
  const length = Math.max(
    attempt(() => fs().readSync(descriptor, line)),
    0,
  );
  fs().closeSync(descriptor);
  return /\) [RD] [^)]*$/.test(line.toString("latin1", 0, length));
}

/** A thread that is awake may hold a lock, which nobody would give back in the child. */
function othersAreAsleep(): boolean {
  return fs().readdirSync("/proc/self/task").filter(isAwake).length <= 1;
}

type Range = [start: Address, length: Address];

/** All addresses but those of devices and of the kernel's own pages, where advice is refused. */
function ordinaryRanges(): Range[] {
  const special = /^(\w+)-(\w+) (?:...s .*|.*\[(?:v\w+|stack)\])$/gm;
  const ranges: Range[] = [];
  let start = 0n;
  for (const [, from, to] of readProcessFile("maps")!.matchAll(special)) {
    ranges.push([start, BigInt(`0x${from}`) - start]);
    start = BigInt(`0x${to}`);
  }
  return ranges;
}

let ranges: Range[] | undefined;

/** Gives the lowest range, which is where V8 maps new pages. */
function includeAllMemory(): Range {
  const advise = ([start, length]: Range): Status =>
    checked(libc.madvise(start, length, MADV_DOFORK));
  if (ranges === undefined || ranges.map(advise).includes(-EINVAL))
    (ranges = ordinaryRanges()).forEach(advise);
  return ranges[0];
}

/** Gives the child's id, 0 in the child, or -1. */
export function forkEngine(): number {
  const pool = findPool();
  const snapshot = Buffer.allocUnsafeSlow(pool.bytes.length);
  const deadline = performance.now() + MILLISECONDS_TO_REST;
  for (let pause = 0.05; performance.now() < deadline; pause = Math.min(pause * 1.5, 2)) {
    snapshot.set(pool.bytes);
    if (isIdle(snapshot, pool.threadCount) && othersAreAsleep()) {
      const pid = forkIfUnchanged({
        ...pool,
        pool: pool.address,
        snapshot: addressOf(snapshot),
        size: snapshot.length,
        range: includeAllMemory(),
      });
      if (pid !== POOL_HAS_CHANGED) return pid;
    }
    sleep(pause);
  }
  throw new CannotFork("JavaScript on another thread has been busy for a minute");
}

/**
 * Node would report a full heap to the main thread, which a child lacks, and wait for ever. So V8 is
 * given a callback in C that says so and exits: `__cxa_finalize` runs what is registered under a token.
 */
export function exitWhenHeapIsFull(): void {
  const message = mapMemory(1, MAP_PRIVATE);
  const text = cString("Out of memory!");
  new Uint8Array(memoryAt(message, text.length)).set(text);
  libc.__cxa_atexit(addressOfSymbol("_exit"), 1n, message);
  libc.__cxa_atexit(addressOfSymbol("warnx"), message, message);
  const add = nativeFunction(ON_FULL_HEAP, "void*, void*, void*", "void");
  add(currentIsolate(), addressOfSymbol("__cxa_finalize"), message);
}
