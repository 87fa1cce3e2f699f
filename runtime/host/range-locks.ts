// Locks on ranges of a file's bytes, which other programs see: `fcntl`'s, or `LockFileEx`'s on
// Windows. Node has neither, so they go through koffi. Each belongs to one open file, not to the process.
import type * as Koffi from "koffi";
import * as host from "../host/index.ts";
import { KOFFI } from "./koffi.ts";
import { loadLibrary } from "./libraries.ts";
import type { FileStatus, HostFile } from "./types.ts";

export type LockMode = "none" | "shared" | "exclusive";

/** Ranges that start at different bytes must not overlap. */
export interface RangeLocks {
  /** Never waits. False if another holder is in the way, and the old mode is then kept. */
  set(start: number, length: number, mode: LockMode): boolean;
  /** How others hold the range that starts at a byte. */
  heldByOthers(start: number): LockMode;
}

type CFunction = (...args: unknown[]) => number;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** The commands for "open file description" locks, the numbers of the modes, and where `struct flock` has each field. */
const FCNTL = {
  linux: {
    get: 36,
    set: 37,
    modes: ["shared", "exclusive", "none"],
    type: 0,
    start: 8,
    busy: [11, 13],
  },
  darwin: {
    get: 92,
    set: 90,
    modes: ["", "shared", "none", "exclusive"],
    type: 20,
    start: 0,
    busy: [35, 13],
  },
};

const posix = /* @__PURE__ */ once(() => {
  const koffi = loadLibrary<typeof Koffi>(KOFFI);
  const libc = koffi.load(null);
  // A variadic call is much slower, and only macOS passes its arguments in another way.
  const variadic: CFunction = libc.func("int fcntl(int, int, ...)");
  const fcntl: CFunction =
    process.platform === "linux"
      ? libc.func("int fcntl(int, int, void *)")
      : (descriptor, command, request) => variadic(descriptor, command, "void *", request);
  return { fcntl, errno: koffi.errno };
});

function posixLocks(descriptor: number, system: keyof typeof FCNTL): RangeLocks {
  const { fcntl, errno } = posix();
  const layout = FCNTL[system];
  const request = new Uint8Array(new ArrayBuffer(128));
  const fields = new DataView(request.buffer);
  function ask(command: number, start: number, length: number, mode: LockMode): boolean {
    request.fill(0);
    fields.setInt16(layout.type, layout.modes.indexOf(mode), true);
    fields.setUint32(layout.start, start, true);
    fields.setUint32(layout.start + 8, length, true);
    if (fcntl(descriptor, command, request) === 0) return true;
    if (layout.busy.includes(errno())) return false;
    throw new Error(`this file system cannot lock it (error ${errno()})`);
  }
  return {
    set: (start, length, mode) => ask(layout.set, start, length, mode),
    heldByOthers(start) {
      ask(layout.get, start, 1, "exclusive");
      return layout.modes[fields.getInt16(layout.type, true)] as LockMode;
    },
  };
}

const windows = /* @__PURE__ */ once((): Record<string, CFunction> => {
  const koffi = loadLibrary<typeof Koffi>(KOFFI);
  const kernel = koffi.load("kernel32.dll");
  return {
    handleOf: koffi.load(null).func("intptr_t uv_get_osfhandle(int)"),
    lock: kernel.func("int __stdcall LockFileEx(intptr_t, int, int, int, int, void *)"),
    unlock: kernel.func("int __stdcall UnlockFile(intptr_t, int, int, int, int)"),
  };
});

const WINDOWS_FLAGS = { shared: 1, exclusive: 3 };

function windowsLocks(descriptor: number): RangeLocks {
  const { handleOf, lock, unlock } = windows();
  const handle = handleOf(descriptor);
  const held = new Map<number, LockMode>();
  function take(start: number, length: number, mode: LockMode): boolean {
    // In an OVERLAPPED, the offset follows two pointers.
    const overlapped = Uint32Array.of(0, 0, 0, 0, start, 0, 0, 0);
    const isTaken =
      mode === "none" || lock(handle, WINDOWS_FLAGS[mode], 0, length, 0, overlapped) !== 0;
    if (isTaken) held.set(start, mode);
    return isTaken;
  }
  // Windows cannot change a lock's mode, only drop it and take another.
  function set(start: number, length: number, mode: LockMode): boolean {
    const old = held.get(start) ?? "none";
    if (old === mode) return true;
    if (old !== "none") unlock(handle, start, 0, length, 0);
    held.delete(start);
    if (take(start, length, mode)) return true;
    if (take(start, length, old)) return false;
    throw new Error("its lock was lost");
  }
  const isFree = (start: number, mode: LockMode): boolean =>
    set(start, 1, mode) && set(start, 1, "none");
  return {
    set,
    heldByOthers(start) {
      if (!isFree(start, "shared")) return "exclusive";
      return isFree(start, "exclusive") ? "none" : "shared";
    },
  };
}

/** By file and start of range. */
const localHolders = /* @__PURE__ */ new Map<string, Map<RangeLocks, LockMode>>();

/** For a file in memory, which only this process can reach. */
function localLocks({ dev, ino }: FileStatus): RangeLocks {
  const holdersOf = (start: number): Map<RangeLocks, LockMode> => {
    const key = `${dev} ${ino} ${start}`;
    if (!localHolders.has(key)) localHolders.set(key, new Map());
    return localHolders.get(key)!;
  };
  const locks: RangeLocks = {
    set(start, _length, mode) {
      const others = locks.heldByOthers(start);
      if (mode !== "none" && others !== "none" && [mode, others].includes("exclusive"))
        return false;
      if (mode === "none") holdersOf(start).delete(locks);
      else holdersOf(start).set(locks, mode);
      return true;
    },
    heldByOthers: (start) =>
      [...holdersOf(start)].find(([holder]) => holder !== locks)?.[1] ?? "none",
  };
  return locks;
}

/** `descriptor` is the system's for the file, if it has one. Throws where it cannot be locked. */
export function rangeLocksOf(file: HostFile, descriptor: number | undefined): RangeLocks {
  if (descriptor === undefined) return localLocks(file.stat() as FileStatus);
  const { platform, arch } = host.nodeModule<typeof import("node:process")>("process")!;
  // The layouts here are those of 64-bit, little-endian systems.
  if (["x64", "arm64", "riscv64", "loong64"].includes(arch)) {
    if (platform === "win32") return windowsLocks(descriptor);
    if (platform === "linux" || platform === "darwin") return posixLocks(descriptor, platform);
  }
  throw new Error(`pl2js cannot lock files on ${platform}-${arch}`);
}
