import { EBADF, EEXIST, EINVAL, EISDIR, ENOENT, ENOTDIR, ENOTEMPTY, EPERM } from "../errno.ts";
import {
  type FileStatus,
  type FileTarget,
  type HostFile,
  O_ACCMODE,
  O_CREAT,
  O_EXCL,
  O_RDONLY,
  O_TRUNC,
  O_WRONLY,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFLNK,
  S_IFREG,
  type Status,
} from "../types.ts";
import { bytesToString, Inode, type Location, MemoryFile } from "./file-system.ts";
import { world } from "./world.ts";

type Found = Location & { inode: Inode };

function withExisting<T>(
  path: string,
  followsLast: boolean,
  action: (found: Found) => T | Status,
): T | Status {
  const location = world().locate(path, followsLast);
  if (typeof location === "number") return location;
  return location.inode === undefined ? -ENOENT : action(location as Found);
}

function create(path: string, inode: Inode): Status {
  const location = world().locate(path, false);
  if (typeof location === "number") return location;
  if (location.inode !== undefined) return -EEXIST;
  location.parent.entries.set(location.name, inode);
  return 0;
}

function remove({ parent, name, inode }: Found): Status {
  parent.entries.delete(name);
  inode.nlink--;
  return 0;
}

export function standardFile(descriptor: number): HostFile | undefined {
  return world().standardFiles[descriptor];
}

export function openFile(path: string, flags: number, mode: number): HostFile | Status {
  if ((flags & O_CREAT) !== 0) {
    const status = create(path, new Inode(S_IFREG | (mode & ~world().umask)));
    if (status < 0 && (status !== -EEXIST || (flags & O_EXCL) !== 0)) return status;
  }
  return withExisting(path, true, ({ inode, path: resolved }) => {
    if (inode.type === S_IFDIR && (flags & O_ACCMODE) !== O_RDONLY) return -EISDIR;
    if ((flags & O_TRUNC) !== 0) inode.resize(0);
    // The only device is /dev/null, where nobody sees what another has written.
    return new MemoryFile(inode.type === S_IFCHR ? new Inode(inode.mode) : inode, flags, resolved);
  });
}

export function makePipe(): [HostFile, HostFile] {
  const inode = new Inode(S_IFIFO | 0o600);
  return [new MemoryFile(inode, O_RDONLY), new MemoryFile(inode, O_WRONLY)];
}

/** No other process can hold a lock, and nothing lies behind the memory. */
export function lockFile(): Status {
  return 0;
}

export { lockFile as syncFile };

export function stat(path: string): FileStatus | Status {
  return withExisting(path, true, ({ inode }) => ({ ...inode }));
}

export function lstat(path: string): FileStatus | Status {
  return withExisting(path, false, ({ inode }) => ({ ...inode }));
}

export function listDirectory(path: string): string[] | Status {
  return withExisting(path, true, ({ inode }) =>
    inode.type === S_IFDIR ? [...inode.entries.keys()] : -ENOTDIR,
  );
}

export function makeDirectory(path: string, mode: number): Status {
  return create(path, new Inode(S_IFDIR | (mode & ~world().umask)));
}

export function removeDirectory(path: string): Status {
  return withExisting(path, false, (found) => {
    if (found.inode.type !== S_IFDIR) return -ENOTDIR;
    return found.inode.entries.size > 0 ? -ENOTEMPTY : remove(found);
  });
}

export function unlink(path: string): Status {
  return withExisting(path, false, (found) =>
    found.inode.type === S_IFDIR ? -EISDIR : remove(found),
  );
}

export function rename(from: string, to: string): Status {
  return withExisting(from, false, (source) => {
    const target = world().locate(to, false);
    if (typeof target === "number") return target;
    if (target.inode === source.inode) return 0;
    if (target.path.startsWith(`${source.path}/`)) return -EINVAL;
    const clear = source.inode.type === S_IFDIR ? removeDirectory : unlink;
    const status = target.inode === undefined ? 0 : clear(to);
    if (status < 0) return status;
    source.parent.entries.delete(source.name);
    target.parent.entries.set(target.name, source.inode);
    return 0;
  });
}

export function link(existing: string, path: string): Status {
  return withExisting(existing, false, ({ inode }) => {
    const status = inode.type === S_IFDIR ? -EPERM : create(path, inode);
    if (status === 0) inode.nlink++;
    return status;
  });
}

export function symlink(target: string, path: string): Status {
  const inode = new Inode(S_IFLNK | 0o777);
  inode.write(target, 0);
  return create(path, inode);
}

export function readLink(path: string): string | Status {
  return withExisting(path, false, ({ inode }) =>
    inode.type === S_IFLNK ? bytesToString(inode.contents) : -EINVAL,
  );
}

function change(target: FileTarget, changes: (inode: Inode) => Partial<FileStatus>): Status {
  const apply = ({ inode }: { inode: Inode }): Status => {
    Object.assign(inode, changes(inode));
    return 0;
  };
  if (typeof target === "string") return withExisting(target, true, apply);
  return target instanceof MemoryFile ? apply(target) : -EBADF;
}

export function setMode(target: FileTarget, mode: number): Status {
  return change(target, (inode) => ({ mode: inode.type | mode }));
}

export function setOwner(target: FileTarget, uid: number, gid: number): Status {
  return change(target, (inode) => ({
    uid: uid < 0 ? inode.uid : uid,
    gid: gid < 0 ? inode.gid : gid,
  }));
}

export function setTimes(target: FileTarget, accessed: number, modified: number): Status {
  return change(target, () => ({ atimeMs: accessed * 1000, mtimeMs: modified * 1000 }));
}

export function currentDirectory(): string {
  return world().directory;
}

export function changeDirectory(path: string): Status {
  return withExisting(path, true, (found) => {
    if (found.inode.type !== S_IFDIR) return -ENOTDIR;
    world().directory = found.path;
    return 0;
  });
}

export function umask(mask?: number): number {
  const old = world().umask;
  world().umask = mask ?? old;
  return old;
}
