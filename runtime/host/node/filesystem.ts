import { EBADF, ENOENT, ENOTDIR } from "../errno.ts";
import { type FileStatus, type FileTarget, S_IFDIR, S_IFMT, type Status } from "../types.ts";
import {
  attempt,
  emulated,
  fromBytes,
  fs,
  nativePath,
  perform,
  readProcessFile,
  statusBy,
  toBytes,
} from "./builtins.ts";
import { NodeFile } from "./file.ts";
import { askMainThread, mainThread } from "./main-thread.ts";

const QUIETLY = { throwIfNoEntry: false } as const;

/** A quiet stat gives one answer for a missing file and for a path that runs through a file. */
function whyMissing(path: string): Status {
  const slash = path.lastIndexOf("/");
  if (slash <= 0) return -ENOENT;
  const parent = stat(path.slice(0, slash));
  if (typeof parent === "number") return parent;
  return (parent.mode & S_IFMT) === S_IFDIR ? -ENOENT : -ENOTDIR;
}

export function stat(path: string): FileStatus | Status {
  return statusBy(() => fs().statSync(nativePath(path), QUIETLY)) ?? whyMissing(path);
}

export function lstat(path: string): FileStatus | Status {
  return statusBy(() => fs().lstatSync(nativePath(path), QUIETLY)) ?? whyMissing(path);
}

/** Unlike `readdirSync`, this keeps the system's order, which is the one that perl gives. */
export function listDirectory(path: string): string[] | Status {
  return attempt(() => {
    const directory = fs().opendirSync(nativePath(path), { encoding: "latin1", bufferSize: 256 });
    try {
      const names: string[] = [];
      for (let entry; (entry = directory.readSync()) !== null;) names.push(entry.name);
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
  return perform(() => fs().symlinkSync(Buffer.from(target, "latin1"), nativePath(path)));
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

export function currentDirectory(): string | Status {
  if (emulated.directory !== undefined) return emulated.directory;
  // `process.cwd` answers from a cache, which a rename of the directory leaves stale.
  return attempt(() => fs().realpathSync.native(nativePath("."), "latin1"));
}

/** Asking the main thread is slow, so a program that walks a tree soon stops doing that. */
let directChangesLeft = 100;

function changeDirectly(path: string): boolean {
  const name = fromBytes(path);
  if (emulated.directory !== undefined || toBytes(name) !== path) return false;
  if (mainThread.link !== undefined && directChangesLeft-- <= 0) return false;
  return (askMainThread("chdir", name) ?? perform(() => process.chdir(name))) === 0;
}

/** Where a step up, or down into a true directory, leads: this spares resolving the whole path. */
function neighbour(path: string): string | undefined {
  const { directory } = emulated;
  if (directory === undefined || directory === "/") return undefined;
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
    return neighbour(path) ?? fs().realpathSync.native(nativePath(path), "latin1");
  });
  if (typeof resolved === "number") return resolved;
  const actual = attempt(() => toBytes(process.cwd()));
  emulated.directory = resolved === actual ? undefined : resolved;
  return 0;
}

export function umask(mask?: number): number {
  if (mask !== undefined) return askMainThread("umask", mask) ?? process.umask(mask);
  const listed = /Umask:\s*(\d+)/.exec(readProcessFile("status") ?? "");
  return listed === null ? process.umask() : parseInt(listed[1], 8);
}
