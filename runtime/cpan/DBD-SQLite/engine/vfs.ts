// SQLite's way to the host's files. It locks and syncs as SQLite's own code for Unix does, so that
// other programs can use a database at the same time.
import { copyBytes } from "../../../core/index.ts";
import { EACCES, EISDIR, ENOENT } from "../../../host/errno.ts";
import * as host from "../../../host/index.ts";
import { MissingLibrary } from "../../../host/libraries.ts";
import { Inode, MemoryFile } from "../../../host/memory/file-system.ts";
import { O_CREAT, O_EXCL, O_RDONLY, O_RDWR, S_IFREG } from "../../../host/types.ts";
import { realPath } from "../../../modules/Cwd/real-path.ts";
import { CODE, OPEN } from "../constants.ts";
import { DatabaseLock } from "./database-lock.ts";
import { checked, FileError, StoredFile } from "./stored-file.ts";
import { WalIndex } from "./wal-index.ts";
import { allocate, heap, newString, pointerTo, setInts, sqlite, stringAt } from "./wasm.ts";

const ENOSPC = 28;
const LONGEST_PATH = 4096;
const SECTOR_SIZE = 4096;
const POWERSAFE_OVERWRITE = 0x1000;
const HAS_MOVED = 20;
const JOURNALS = OPEN.MAIN_JOURNAL | OPEN.SUPER_JOURNAL | OPEN.WAL;
const SHM = { UNLOCK: 1, SHARED: 4 };
/** The start of 1970, in milliseconds of the Julian day count. */
const UNIX_EPOCH = 210866760000000n;

interface OpenFile {
  stored: StoredFile;
  lock: DatabaseLock;
  /** Whether its name has yet to reach the disk. */
  isNewJournal: boolean;
  index?: WalIndex;
}

/** By the address of SQLite's `sqlite3_file`. */
const files = new Map<number, OpenFile>();

/** Why a file could not be locked, which SQLite's "disk I/O error" does not say. */
export const lockProblem: { message: string | undefined } = { message: undefined };

/** No exception may pass through SQLite, so each becomes the result code `failure`. */
function entry<Args extends never[] | (number | bigint)[]>(
  signature: string,
  failure: number,
  action: (...args: Args) => number | void,
): number {
  return pointerTo(signature, (...args) => {
    try {
      return action(...(args as Args)) ?? CODE.OK;
    } catch (error) {
      if (error instanceof FileError) return error.errno === ENOSPC ? CODE.FULL : failure;
      const verb = error instanceof MissingLibrary ? "locking needs " : "";
      lockProblem.message = `cannot use the database file: ${verb}${(error as Error).message}`;
      return failure;
    }
  });
}

function method<Args extends (number | bigint)[]>(
  signature: string,
  failure: number,
  action: (file: OpenFile, ...args: Args) => number | void,
): number {
  return entry(signature, failure, (file: number, ...args: Args) =>
    action(files.get(file)!, ...args),
  );
}

function syncFolderOf(path: string): void {
  // Not every system can sync a folder, and SQLite goes on without.
  const folder = host.openFile(path.replace(/[^/\\]*$/, "."), O_RDONLY, 0);
  if (typeof folder === "number") return;
  host.syncFile(folder);
  folder.close();
}

/** A journal gets the permissions of its database, so that whoever may write that can recover it. */
function openBeside(database: string, path: string, flags: number): StoredFile {
  const original = host.stat(database);
  const mode = typeof original === "number" ? 0o644 : original.mode & 0o777;
  const file = checked(host.openFile(path, flags, mode));
  const stored = new StoredFile(file, path);
  if (typeof original !== "number" && stored.status().size === 0) {
    host.setMode(file, mode);
    if (host.credentials().euid === 0) host.setOwner(file, original.uid, original.gid);
  }
  return stored;
}

function openStored(path: string | undefined, flags: number): StoredFile {
  if (path === undefined || flags & OPEN.DELETEONCLOSE)
    return new StoredFile(new MemoryFile(new Inode(S_IFREG | 0o600), O_RDWR), "");
  const access =
    (flags & OPEN.READWRITE ? O_RDWR : O_RDONLY) |
    (flags & OPEN.CREATE ? O_CREAT : 0) |
    (flags & OPEN.EXCLUSIVE ? O_EXCL : 0);
  return flags & (OPEN.MAIN_JOURNAL | OPEN.WAL)
    ? openBeside(path.replace(/-\w+$/, ""), path, access)
    : new StoredFile(checked(host.openFile(path, access, 0o644)), path);
}

/** A file that cannot be written is opened for reading. */
function open(address: number, path: string | undefined, flags: number, granted: number): number {
  const isNewJournal = (flags & JOURNALS) !== 0 && (flags & OPEN.CREATE) !== 0;
  try {
    const stored = openStored(path, flags);
    files.set(address, { stored, lock: new DatabaseLock(stored), isNewJournal });
    if (granted !== 0) setInts(granted, flags);
    return CODE.OK;
  } catch (error) {
    if (!(error instanceof FileError) || error.errno === EISDIR || !(flags & OPEN.READWRITE))
      throw error;
    if (isNewJournal && error.errno === EACCES && host.stat(path!) === -ENOENT)
      return CODE.READONLY_DIRECTORY;
    return open(address, path, (flags & ~(OPEN.READWRITE | OPEN.CREATE)) | OPEN.READONLY, granted);
  }
}

function hasMoved({ stored }: OpenFile): boolean {
  const named = host.stat(stored.path);
  return stored.path !== "" && (typeof named === "number" || named.ino !== stored.status().ino);
}

function mapIndex(
  file: OpenFile,
  region: number,
  _size: number,
  extend: number,
  result: number,
): number {
  setInts(result, 0);
  if (file.index === undefined) {
    const { path } = file.stored;
    const index = new WalIndex(openBeside(path, `${path}-shm`, O_RDWR | O_CREAT));
    try {
      if (index.join()) file.index = index;
    } finally {
      if (file.index === undefined) index.close();
    }
  }
  if (file.index === undefined) return CODE.BUSY;
  setInts(result, file.index.map(region, extend !== 0));
  return CODE.OK;
}

function lockIndex({ index }: OpenFile, first: number, count: number, flags: number): number {
  const mode = flags & SHM.SHARED ? "shared" : "exclusive";
  return index!.lock(first, count, flags & SHM.UNLOCK ? "none" : mode) ? CODE.OK : CODE.BUSY;
}

function unmapIndex(file: OpenFile, deletes: number): void {
  if (file.index === undefined) return;
  if (deletes) host.unlink(file.index.file.path);
  file.index.close();
  file.index = undefined;
}

function structOf(...fields: number[]): number {
  const address = allocate(fields.length * 4);
  setInts(address, ...fields);
  return address;
}

/** A `sqlite3_io_methods` of version 2, which has WAL mode. */
function fileMethods(): number {
  const bytes = (start: number, length: number): Uint8Array =>
    heap.bytes.subarray(start, start + length);
  return structOf(
    2,
    entry("i>i", CODE.IOERR_CLOSE, (address: number) => {
      const file = files.get(address)!;
      files.delete(address);
      unmapIndex(file, 0);
      file.stored.close();
    }),
    method(
      "iiij>i",
      CODE.IOERR_READ,
      ({ stored }, start: number, length: number, offset: bigint) =>
        stored.read(bytes(start, length), Number(offset)) < length
          ? CODE.IOERR_SHORT_READ
          : CODE.OK,
    ),
    method(
      "iiij>i",
      CODE.IOERR_WRITE,
      ({ stored }, start: number, length: number, offset: bigint) =>
        stored.write(bytes(start, length), Number(offset)),
    ),
    method("ij>i", CODE.IOERR_TRUNCATE, ({ stored }, size: bigint) =>
      stored.truncate(Number(size)),
    ),
    method("ii>i", CODE.IOERR_FSYNC, (file) => {
      file.stored.sync();
      if (file.isNewJournal) syncFolderOf(file.stored.path);
      file.isNewJournal = false;
    }),
    method("ii>i", CODE.IOERR_FSTAT, ({ stored }, result: number) =>
      heap.view.setBigInt64(result, BigInt(stored.status().size), true),
    ),
    method("ii>i", CODE.IOERR_LOCK, ({ lock }, level: number) =>
      lock.raise(level) ? CODE.OK : CODE.BUSY,
    ),
    method("ii>i", CODE.IOERR_UNLOCK, ({ lock }, level: number) => lock.lower(level)),
    method("ii>i", CODE.IOERR_CHECKRESERVEDLOCK, ({ lock }, result: number) =>
      setInts(result, Number(lock.isReserved())),
    ),
    method("iii>i", CODE.IOERR, (file, operation: number, result: number) =>
      operation === HAS_MOVED ? setInts(result, Number(hasMoved(file))) : CODE.NOTFOUND,
    ),
    pointerTo("i>i", () => SECTOR_SIZE),
    pointerTo("i>i", () => POWERSAFE_OVERWRITE),
    method("iiiii>i", CODE.CANTOPEN, mapIndex),
    method("iiii>i", CODE.IOERR_SHMLOCK, lockIndex),
    method("i>", CODE.IOERR, ({ index }) => index?.barrier()),
    method("ii>i", CODE.IOERR, unmapIndex),
  );
}

/** Links are followed, so that every process looks for the journal in one place. */
function writeFullPath(_vfs: number, name: number, room: number, result: number): number {
  const path = realPath(stringAt(name)!);
  if (path === undefined || path.length >= room) return CODE.CANTOPEN;
  copyBytes(`${path}\0`, heap.bytes, result);
  return CODE.OK;
}

export function registerFileSystem(): void {
  const methods = fileMethods();
  const none = 0;
  const vfs = structOf(
    ...[2, 8, LONGEST_PATH, none, newString("pl2js"), none],
    entry(
      "iiiii>i",
      CODE.CANTOPEN,
      (_vfs: number, name: number, file: number, flags: number, granted: number) => {
        setInts(file, none);
        const code = open(file, stringAt(name), flags, granted);
        if (code === CODE.OK) setInts(file, methods);
        return code;
      },
    ),
    entry("iii>i", CODE.IOERR_DELETE, (_vfs: number, name: number, syncs: number) => {
      const status = host.unlink(stringAt(name)!);
      if (status === -ENOENT) return CODE.IOERR_DELETE_NOENT;
      checked(status);
      if (syncs & 1) syncFolderOf(stringAt(name)!);
      return CODE.OK;
    }),
    // An empty journal counts as none.
    entry(
      "iiii>i",
      CODE.IOERR_ACCESS,
      (_vfs: number, name: number, _kind: number, result: number) => {
        const status = host.stat(stringAt(name)!);
        setInts(result, Number(typeof status !== "number" && status.size > 0));
      },
    ),
    entry("iiii>i", CODE.CANTOPEN, writeFullPath),
    // These four would load extensions.
    ...[none, none, none, none],
    pointerTo("iii>i", (_vfs: number, length: number, start: number) => {
      heap.bytes.set(crypto.getRandomValues(new Uint8Array(length)), start);
      return length;
    }),
    pointerTo("ii>i", (_vfs: number, microseconds: number) => {
      host.sleep(microseconds / 1000);
      return microseconds;
    }),
    none,
    pointerTo("iii>i", () => 0),
    pointerTo("ii>i", (_vfs: number, result: number) =>
      heap.view.setBigInt64(result, UNIX_EPOCH + BigInt(Date.now()), true),
    ),
  );
  // The ones that it was built with have no files behind them.
  for (const name of ["unix", "unix-none", "unix-dotfile", "unix-excl", "kvvfs"]) {
    const builtIn = sqlite.vfs_find(newString(name));
    if (builtIn !== 0) sqlite.vfs_unregister(builtIn);
  }
  sqlite.vfs_register(vfs, 1);
}
