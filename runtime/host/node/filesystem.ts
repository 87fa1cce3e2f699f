import { EACCES, EBADF, ENOENT, ENOTDIR } from "../errno.ts";
import { type FileStatus, type FileTarget, S_IFDIR, S_IFMT, type Status } from "../types.ts";
import {
  attempt,
  emulated,
  fromBytes,
  fs,
  isWindows,
  nativePath,
  perform,
  perlPath,
  readProcessFile,
  statusBy,
  toBytes,
} from "./builtins.ts";
import { NodeFile } from "./file.ts";
import { askMainThread, mainThread } from "./main-thread.ts";

export const WINDOWS_PROGRAM = /\.(?:exe|com|bat|cmd)$/i;

const QUIETLY = { throwIfNoEntry: false } as const;

/** A quiet stat gives one answer for a missing file and for a path that runs through a file. */
function whyMissing(path: string): Status {
  const slash = path.lastIndexOf("/");
  if (slash <= 0 || isWindows) return -ENOENT;
  const parent = stat(path.slice(0, slash));
  if (typeof parent === "number") return parent;
  return (parent.mode & S_IFMT) === S_IFDIR ? -ENOENT : -ENOTDIR;
}

/** Windows has no bits for running a file, and Perl makes them up. */
function completed(path: string, status: FileStatus | Status | undefined): FileStatus | Status {
  if (isWindows && typeof status === "object")
    if ((status.mode & S_IFMT) === S_IFDIR || WINDOWS_PROGRAM.test(path)) status.mode |= 0o111;
  return status ?? whyMissing(path);
}

export function stat(path: string): FileStatus | Status {
  return completed(
    path,
    statusBy(() => fs().statSync(nativePath(path), QUIETLY)),
  );
}

export function lstat(path: string): FileStatus | Status {
  return completed(
    path,
    statusBy(() => fs().lstatSync(nativePath(path), QUIETLY)),
  );
}

/** Deno gives text, whatever it is asked for. */
const NAME_ENCODING = "Deno" in globalThis ? "utf8" : "latin1";

/** Unlike `readdirSync`, this keeps the system's order, which is the one that perl gives. */
export function listDirectory(path: string): string[] | Status {
  return attempt(() => {
    const directory = fs().opendirSync(nativePath(path), {
      encoding: NAME_ENCODING,
      bufferSize: 256,
    });
    try {
      const names: string[] = [];
      for (let entry; (entry = directory.readSync()) !== null;)
        names.push(NAME_ENCODING === "utf8" ? toBytes(entry.name) : entry.name);
      return names;
    } finally {
      directory.closeSync();
    }
  });
}

export function makeDirectory(path: string, mode: number): Status {
  return perform(() => fs().mkdirSync(nativePath(path), mode));
}

export function removeDirectory(path: string): Status {
  return perform(() => fs().rmdirSync(nativePath(path)));
}

export function unlink(path: string): Status {
  return perform(() => fs().unlinkSync(nativePath(path)));
}

export function rename(from: string, to: string): Status {
  return perform(() => fs().renameSync(nativePath(from), nativePath(to)));
}

export function link(existing: string, path: string): Status {
  return perform(() => fs().linkSync(nativePath(existing), nativePath(path)));
}

export function symlink(target: string, path: string): Status {
  const text = isWindows ? fromBytes(target) : Buffer.from(target, "latin1");
  return perform(() => fs().symlinkSync(text, nativePath(path)));
}

export function readLink(path: string): string | Status {
  return attempt(() => fs().readlinkSync(nativePath(path), "latin1"));
}

function change(
  target: FileTarget,
  byPath: (path: string | Buffer) => void,
  byDescriptor: (descriptor: number) => void,
): Status {
  if (typeof target === "string") return perform(() => byPath(nativePath(target)));
  return target instanceof NodeFile ? perform(() => byDescriptor(target.descriptor)) : -EBADF;
}

export function setMode(target: FileTarget, mode: number): Status {
  return change(
    target,
    (path) => fs().chmodSync(path, mode),
    (descriptor) => fs().fchmodSync(descriptor, mode),
  );
}

export function setOwner(target: FileTarget, uid: number, gid: number): Status {
  return change(
    target,
    (path) => fs().chownSync(path, uid, gid),
    (descriptor) => fs().fchownSync(descriptor, uid, gid),
  );
}

export function setTimes(target: FileTarget, accessed: number, modified: number): Status {
  // Node reads a negative number as "now", but takes a string at its word.
  const times = [String(accessed), String(modified)] as const;
  return change(
    target,
    (path) => fs().utimesSync(path, ...times),
    (descriptor) => fs().futimesSync(descriptor, ...times),
  );
}

function realPathOf(path: string): string {
  if (isWindows) return perlPath(fs().realpathSync(nativePath(path)));
  return fs().realpathSync.native(nativePath(path), { encoding: "buffer" }).toString("latin1");
}

export function currentDirectory(): string | Status {
  if (emulated.directory !== undefined) return emulated.directory;
  // `process.cwd` answers from a cache, which a rename of the directory leaves stale. Windows allows none.
  const real = isWindows ? -EACCES : attempt(() => realPathOf("."));
  return real === -EACCES ? attempt(() => perlPath(process.cwd())) : real;
}

/** Asking the main thread is slow, so a program that walks a tree soon stops doing that. */
let directChangesLeft = 100;

function changeDirectly(path: string): boolean {
  const name = fromBytes(path);
  if (emulated.directory !== undefined || toBytes(name) !== path) return false;
  if (mainThread.link !== undefined && !isWindows && directChangesLeft-- <= 0) return false;
  return (askMainThread("chdir", name) ?? perform(() => process.chdir(name))) === 0;
}

/** Where a step up, or down into a true directory, leads: this spares resolving the whole path. */
function neighbour(path: string): string | undefined {
  const { directory } = emulated;
  if (directory === undefined || directory === "/" || isWindows) return undefined;
  if (/^\.\.(\/\.\.)*\/?$/.test(path))
    return (
      directory
        .split("/")
        .slice(0, -Math.ceil(path.length / 3))
        .join("/") || "/"
    );
  if (path === "." || path.includes("/")) return undefined;
  return fs().lstatSync(nativePath(path)).isDirectory() ? `${directory}/${path}` : undefined;
}

export function changeDirectory(path: string): Status {
  if (path === "") return -ENOENT;
  if (changeDirectly(path)) return 0;
  const resolved = attempt(() => {
    fs().accessSync(nativePath(`${path}/.`), fs().constants.X_OK);
    if (isWindows && !fs().statSync(nativePath(path)).isDirectory()) return -ENOTDIR;
    return neighbour(path) ?? realPathOf(path);
  });
  if (typeof resolved === "number") return resolved;
  const actual = attempt(() => perlPath(process.cwd()));
  emulated.directory = resolved === actual ? undefined : resolved;
  return 0;
}

export function umask(mask?: number): number {
  if (mask !== undefined) return askMainThread("umask", mask) ?? process.umask(mask);
  const listed = /Umask:\s*(\d+)/.exec(readProcessFile("status") ?? "");
  return listed === null ? process.umask() : parseInt(listed[1], 8);
}
