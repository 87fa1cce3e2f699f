import { EAGAIN, EINTR, EINVAL, ENOENT, ESPIPE } from "../errno.ts";
import {
  type FileStatus,
  type HostFile,
  O_ACCMODE,
  O_APPEND,
  O_CREAT,
  O_DIRECTORY,
  O_EXCL,
  O_NOCTTY,
  O_NOFOLLOW,
  O_NONBLOCK,
  O_RDONLY,
  O_RDWR,
  O_SYNC,
  O_TRUNC,
  O_WRONLY,
  S_IFBLK,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFMT,
  S_IFREG,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
  type Status,
} from "../types.ts";
import {
  attempt,
  builtin,
  fs,
  isWindows,
  nativePath,
  perform,
  readProcessFile,
  sleep,
  statusBy,
} from "./builtins.ts";
import { surroundings } from "./surroundings.ts";

const SCRATCH_SIZE = 1 << 20;
/** Twice what a pipe usually holds. */
const PIPE_PIECE = 1 << 17;
const LINUX_NULL_DEVICE = 0x103;
/** The descriptors that have been used for files that we opened. */
const opened = /* @__PURE__ */ new Set<number>();
let scratch: Buffer | undefined;

function bufferFor(length: number): Buffer {
  if (length > SCRATCH_SIZE) return Buffer.allocUnsafeSlow(length);
  return (scratch ??= Buffer.allocUnsafeSlow(SCRATCH_SIZE));
}

/** Moves the kernel's offset forward in the one way that Node has. Gives how far it went. */
function skip(descriptor: number, distance: number): number {
  let done = 0;
  for (let count = 1; done < distance && count > 0; done += count)
    count = fs().readSync(
      descriptor,
      bufferFor(0),
      0,
      Math.min(distance - done, SCRATCH_SIZE),
      null,
    );
  return done;
}

interface BlockingSwitch {
  setBlocking(blocks: boolean): void;
}

/** Only the handle inside a `net.Socket` can change whether a descriptor blocks. */
function blockingSwitch(descriptor: number): BlockingSwitch {
  const { Socket } = builtin<typeof import("node:net")>("net");
  const socket = new Socket({ fd: descriptor, readable: false, writable: false }).unref();
  return (socket as unknown as { _handle: BlockingSwitch })._handle;
}

/**
 * Node has no `lseek`. A file uses the kernel's offset, which children share, until it seeks; from
 * then on it names the offset in every read and write.
 */
export class NodeFile implements HostFile {
  descriptor: number;
  flags: number;
  private offset = 0;
  private hasSought = false;
  /** Whether another process may move the kernel's offset. */
  private isShared: boolean;
  private type: number | undefined = undefined;
  /** What `isReadable` had to read to find out. */
  private lookahead: string | undefined = undefined;
  /** A non-blocking way into the same pipe. */
  private secondWriter: Status | undefined = undefined;
  /** Where the kernel's offset is, while it is made to trail ours: see `trail`. */
  private kernelOffset: number | undefined = undefined;
  protected blocking: BlockingSwitch | undefined = undefined;
  /** The absolute path that it was opened by, on a system that has no /proc to ask. */
  name: string | undefined = undefined;
  /** A lock that does not end with the descriptor by itself: see locks.ts. */
  lock: { kind: number; release(): void } | undefined = undefined;

  constructor(descriptor: number, flags: number, isShared: boolean) {
    this.descriptor = descriptor;
    this.flags = flags;
    this.isShared = isShared;
    if (!isShared) opened.add(descriptor);
  }

  get path(): string {
    return `/dev/fd/${this.descriptor}`;
  }

  read(length: number): string | Status {
    if ((this.flags & O_NONBLOCK) !== 0 && !this.isReadable()) return -EAGAIN;
    if (this.lookahead !== undefined && length > 0) {
      const first = this.lookahead;
      const rest = first !== "" && length > 1 ? this.readWithoutWaiting(length - 1) : undefined;
      this.lookahead = rest === "" ? rest : undefined;
      return first + (rest ?? "");
    }
    if (this.descriptor === 0 && this.fileType() === S_IFREG) this.trail();
    const buffer = bufferFor(length);
    const count = this.patiently(() =>
      fs().readSync(this.descriptor, buffer, 0, length, this.hasSought ? this.offset : null),
    );
    if (count < 0) return count;
    this.offset += count;
    return buffer.toString("latin1", 0, count);
  }

  /**
   * What is read ahead from standard input belongs to the next reader, and the kernel's offset cannot
   * be moved back. So it is moved only over what has been used, when the next block is wanted.
   */
  private trail(): void {
    if (this.hasSought) return this.catchUp(SCRATCH_SIZE);
    this.kernelOffset = this.askKernelOffset();
    if (this.kernelOffset === undefined) return;
    this.offset = this.kernelOffset;
    this.hasSought = true;
  }

  private catchUp(longestGap: number): void {
    const { kernelOffset, offset } = this;
    if (kernelOffset === undefined || offset < kernelOffset || offset - kernelOffset > longestGap)
      return;
    this.kernelOffset = kernelOffset + skip(this.descriptor, offset - kernelOffset);
  }

  publishOffset(): void {
    this.catchUp(Infinity);
    if (this.kernelOffset !== this.offset) return;
    this.kernelOffset = undefined;
    this.hasSought = false;
  }

  private askKernelOffset(): number | undefined {
    const known = /pos:\s*(\d+)/.exec(readProcessFile(`fdinfo/${this.descriptor}`) ?? "");
    return known === null ? undefined : Number(known[1]);
  }

  write(bytes: string): Status {
    return (this.flags & O_NONBLOCK) === 0 ? this.writeAll(bytes) : this.writeWithoutWaiting(bytes);
  }

  writeWithoutWaiting(bytes: string): Status {
    if (this.fileType() !== S_IFIFO || (this.flags & O_ACCMODE) === O_RDONLY)
      return this.writeAll(bytes);
    const writer = (this.secondWriter ??= this.reopen(nativeFlags(O_WRONLY | O_NONBLOCK)));
    if (writer < 0) return this.writeAll(bytes);
    const buffer = bufferFor(0);
    const length = buffer.write(bytes.slice(0, PIPE_PIECE), "latin1");
    return attempt(() => fs().writeSync(writer, buffer, 0, length));
  }

  private writeAll(bytes: string): Status {
    let done = 0;
    while (done < bytes.length) {
      const count = this.writePiece(bytes.slice(done, done + SCRATCH_SIZE));
      if (count < 0) return done || count;
      done += count;
    }
    if ((this.flags & O_APPEND) !== 0 && this.hasSought) this.seek(0, SEEK_END);
    return done;
  }

  private writePiece(bytes: string): Status {
    const buffer = bufferFor(bytes.length);
    const length = buffer.write(bytes, "latin1");
    const position = this.hasSought && (this.flags & O_APPEND) === 0 ? this.offset : null;
    const count = this.patiently(() =>
      fs().writeSync(this.descriptor, buffer, 0, length, position),
    );
    if (count > 0) this.offset += count;
    return count;
  }

  /** Another process may have left a shared pipe or terminal non-blocking. */
  private patiently(transfer: () => number): Status {
    for (let pause = 0.1; ; pause = Math.min(pause * 2, 20)) {
      const count = attempt(transfer);
      if (count === -EINTR) continue;
      if (count !== -EAGAIN || (this.flags & O_NONBLOCK) !== 0) return count;
      sleep(pause);
    }
  }

  private fileType(): number {
    if (this.type === undefined) {
      const status = this.stat();
      const isNull = typeof status === "number" || status.rdev === LINUX_NULL_DEVICE;
      this.type = isNull ? S_IFBLK : status.mode & S_IFMT;
    }
    return this.type;
  }

  private isSeekable(): boolean {
    const type = this.fileType();
    if (type === S_IFCHR) return !this.isTerminal();
    return type === S_IFREG || type === S_IFBLK || type === S_IFDIR;
  }

  seek(offset: number, whence: number): Status {
    if (!this.isSeekable()) return -ESPIPE;
    if (!this.hasSought && (this.isShared || (this.flags & O_APPEND) !== 0))
      this.offset = this.askKernelOffset() ?? this.offset;
    let target = offset;
    if (whence === SEEK_CUR) target += this.offset;
    else if (whence === SEEK_END) target += (this.stat() as FileStatus).size;
    else if (whence !== SEEK_SET) return -EINVAL;
    if (!(target >= 0 && target <= Number.MAX_SAFE_INTEGER)) return -EINVAL;
    if (target !== this.offset) this.hasSought = true;
    return (this.offset = target);
  }

  /** The descriptor for a child, with the kernel's offset brought to ours where that can be done. */
  share(): number {
    this.isShared = true;
    this.publishOffset();
    if (!this.hasSought || (this.flags & O_APPEND) !== 0) return this.descriptor;
    const access = (this.flags & O_ACCMODE) === O_RDONLY ? O_RDONLY : O_RDWR;
    const reopened = this.reopen(access);
    if (reopened < 0) return this.descriptor;
    skip(reopened, this.offset);
    this.kernelOffset = undefined;
    this.closeDescriptors();
    this.hasSought = false;
    return (this.descriptor = reopened);
  }

  /** Opens the same file anew, with the system's own flags. */
  reopen(flags: number): Status {
    return attempt(() => {
      const { name, descriptor } = this;
      if (name && fs().statSync(name).ino !== fs().fstatSync(descriptor).ino) return -ENOENT;
      return fs().openSync(name ?? `/proc/self/fd/${descriptor}`, flags);
    });
  }

  /** Node has no `poll` either, so this reads one byte ahead. */
  isReadable(): boolean {
    if (this.isSeekable()) return true;
    const next = this.lookahead ?? this.readWithoutWaiting(1);
    this.lookahead = next ?? undefined;
    return next !== undefined;
  }

  /** Undefined if nothing has come yet, and null if there is no way to tell. */
  private readWithoutWaiting(length: number): string | null | undefined {
    const readFrom = (descriptor: number): string | null | undefined => {
      const buffer = bufferFor(length);
      const count = attempt(() => fs().readSync(descriptor, buffer, 0, length, null));
      if (count === -EAGAIN) return undefined;
      return count < 0 ? null : buffer.toString("latin1", 0, count);
    };
    const probe = this.reopen(nativeFlags(O_RDONLY | O_NONBLOCK));
    if (probe >= 0) {
      const bytes = readFrom(probe);
      fs().closeSync(probe);
      return bytes;
    }
    // A socket, such as a Node parent gives as standard input, cannot be opened again.
    if (!this.blocking && (this.descriptor !== 0 || isWindows || this.isTerminal())) return null;
    this.blocking ??= blockingSwitch(this.descriptor);
    this.blocking.setBlocking(false);
    const bytes = readFrom(this.descriptor);
    this.blocking.setBlocking(true);
    return bytes;
  }

  stat(): FileStatus | Status {
    return statusBy(() => fs().fstatSync(this.descriptor));
  }

  truncate(length: number): Status {
    return length < 0 ? -EINVAL : perform(() => fs().ftruncateSync(this.descriptor, length));
  }

  isTerminal(): boolean {
    // Loading the tty module is slow, so it is asked only about character devices.
    if (this.fileType() !== S_IFCHR) return false;
    return builtin<typeof import("node:tty")>("tty").isatty(this.descriptor);
  }

  close(): Status {
    this.lock?.release();
    return this.closeDescriptors();
  }

  /** Leaves the descriptor to another object. Gives what was read ahead. */
  surrender(): string {
    if ((this.secondWriter ?? -1) >= 0) fs().closeSync(this.secondWriter!);
    return this.lookahead ?? "";
  }

  private closeDescriptors(): Status {
    this.publishOffset();
    const { secondWriter = -1 } = this;
    if (secondWriter >= 0) fs().closeSync(secondWriter);
    this.secondWriter = undefined;
    // The standard streams also belong to the JavaScript around us.
    return this.descriptor <= 2 ? 0 : perform(() => fs().closeSync(this.descriptor));
  }
}

/** Whether this process opened a descriptor itself. Node's are event queues and internal pipes. */
function isOurOwn(descriptor: number): boolean {
  const targetOf = (number: number): string =>
    String(attempt(() => fs().readlinkSync(`/proc/self/fd/${number}`)));
  const target = targetOf(descriptor);
  if (opened.has(descriptor) || target.startsWith("anon_inode:")) return true;
  return (
    target.startsWith("pipe:") &&
    [descriptor - 1, descriptor + 1].some((other) => other > 2 && targetOf(other) === target)
  );
}

/** One of the descriptors that the process started with. */
export function standardFile(descriptor: number): HostFile | undefined {
  const supplied = surroundings()?.files[descriptor];
  if (supplied !== undefined) return supplied;
  if (descriptor <= 2)
    return new NodeFile(descriptor, descriptor === 0 ? O_RDONLY : O_WRONLY, true);
  const file = new NodeFile(descriptor, O_RDWR, true);
  return typeof file.stat() === "number" || isOurOwn(descriptor) ? undefined : file;
}

export function nativeFlags(flags: number): number {
  if (process.platform === "linux") return flags;
  const portable = {
    O_CREAT,
    O_EXCL,
    O_NOCTTY,
    O_TRUNC,
    O_APPEND,
    O_NONBLOCK,
    O_DIRECTORY,
    O_NOFOLLOW,
    O_SYNC,
  };
  let native = flags & O_ACCMODE;
  for (const [name, bit] of Object.entries(portable))
    if ((flags & bit) !== 0) native |= fs().constants[name as keyof typeof portable] ?? 0;
  return native;
}

export function openFile(path: string, flags: number, mode: number): HostFile | Status {
  return attempt(() => {
    const native = nativePath(path);
    const file = new NodeFile(fs().openSync(native, nativeFlags(flags), mode), flags, false);
    if (process.platform !== "linux")
      file.name = builtin<typeof import("node:path")>("path").resolve(String(native));
    return file;
  });
}

export function syncFile(file: HostFile): Status {
  return file instanceof NodeFile ? perform(() => fs().fsyncSync(file.descriptor)) : -EINVAL;
}
