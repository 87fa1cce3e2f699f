// A tree of files in memory.
import { EBADF, EINVAL, EISDIR, ELOOP, ENOENT, ENOTDIR } from "../errno.ts";
import {
  type FileStatus,
  type HostFile,
  O_ACCMODE,
  O_APPEND,
  O_RDONLY,
  O_WRONLY,
  S_IFDIR,
  S_IFLNK,
  S_IFMT,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
  type Status,
} from "../types.ts";

const MAX_LINKS = 40;
let lastNumber = 0;

export function bytesToString(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192) as unknown as number[]);
  return text;
}

/** A file, a directory or a symbolic link. */
export class Inode implements FileStatus {
  dev = 1;
  ino = ++lastNumber;
  mode: number;
  nlink = 1;
  uid = 0;
  gid = 0;
  rdev = 0;
  size = 0;
  atimeMs = Date.now();
  mtimeMs = this.atimeMs;
  ctimeMs = this.atimeMs;
  blksize = 4096;
  blocks = 0;
  readonly entries = new Map<string, Inode>();
  /** The contents, with room to grow. */
  private data: Uint8Array = new Uint8Array(0);

  constructor(mode: number, contents?: Uint8Array) {
    this.mode = mode;
    if (contents === undefined) return;
    this.resize(contents.length);
    this.data.set(contents);
  }

  get type(): number {
    return this.mode & S_IFMT;
  }

  get contents(): Uint8Array {
    return this.data.subarray(0, this.size);
  }

  resize(size: number): void {
    if (size > this.data.length) {
      const larger = new Uint8Array(Math.max(size, this.data.length * 2));
      larger.set(this.contents);
      this.data = larger;
    }
    this.data.fill(0, size, this.size);
    this.size = size;
    this.blocks = Math.ceil(size / 512);
  }

  write(bytes: string, position: number): void {
    this.resize(Math.max(this.size, position + bytes.length));
    for (let at = 0; at < bytes.length; at++) this.data[position + at] = bytes.charCodeAt(at);
    this.mtimeMs = this.ctimeMs = Date.now();
  }
}

export class MemoryFile implements HostFile {
  readonly inode: Inode;
  readonly path: string | undefined;
  flags: number;
  private position = 0;

  constructor(inode: Inode, flags: number, path?: string) {
    this.inode = inode;
    this.flags = flags;
    this.path = path;
  }

  read(length: number): string | Status {
    if ((this.flags & O_ACCMODE) === O_WRONLY) return -EBADF;
    if (this.inode.type === S_IFDIR) return -EISDIR;
    const bytes = this.inode.contents.subarray(this.position, this.position + length);
    this.position += bytes.length;
    return bytesToString(bytes);
  }

  write(bytes: string): Status {
    if ((this.flags & O_ACCMODE) === O_RDONLY) return -EBADF;
    if ((this.flags & O_APPEND) !== 0) this.position = this.inode.size;
    this.inode.write(bytes, this.position);
    this.position += bytes.length;
    return bytes.length;
  }

  seek(offset: number, whence: number): Status {
    const origin = { [SEEK_SET]: 0, [SEEK_CUR]: this.position, [SEEK_END]: this.inode.size }[
      whence
    ];
    return origin === undefined || origin + offset < 0
      ? -EINVAL
      : (this.position = origin + offset);
  }

  stat(): FileStatus {
    return { ...this.inode };
  }

  truncate(length: number): Status {
    if (length < 0 || (this.flags & O_ACCMODE) === O_RDONLY) return -EINVAL;
    this.inode.resize(length);
    return 0;
  }

  isReadable(): boolean {
    return true;
  }

  isTerminal(): boolean {
    return false;
  }

  close(): Status {
    return 0;
  }
}

/** Where a path leads. `inode` is undefined if only its directory exists. */
export interface Location {
  parent: Inode;
  name: string;
  inode: Inode | undefined;
  /** Absolute, and free of links and dots. */
  path: string;
}

export function locate(
  root: Inode,
  directory: string,
  path: string,
  followsLast: boolean,
): Location | Status {
  if (path === "") return -ENOENT;
  const pending = `${path[0] === "/" ? "" : directory}/${path}`
    .split("/")
    .filter((name) => name !== "");
  const trail: [string, Inode | undefined][] = [];
  const current = (): Inode | undefined => (trail.length === 0 ? root : trail[trail.length - 1][1]);
  for (let links = 0; pending.length > 0;) {
    const name = pending.shift()!;
    const parent = current();
    if (parent?.type !== S_IFDIR) return parent === undefined ? -ENOENT : -ENOTDIR;
    const inode = parent.entries.get(name);
    if (name === "..") {
      trail.pop();
    } else if (inode?.type === S_IFLNK && (followsLast || pending.length > 0)) {
      if (++links > MAX_LINKS) return -ELOOP;
      const target = bytesToString(inode.contents);
      if (target[0] === "/") trail.length = 0;
      pending.unshift(...target.split("/").filter((part) => part !== ""));
    } else if (name !== ".") {
      trail.push([name, inode]);
    }
  }
  const inode = current();
  if (path.endsWith("/") && inode !== undefined && inode.type !== S_IFDIR) return -ENOTDIR;
  const names = trail.map(([name]) => name);
  return {
    parent: trail.at(-2)?.[1] ?? root,
    name: names.at(-1) ?? "",
    inode,
    path: `/${names.join("/")}`,
  };
}
