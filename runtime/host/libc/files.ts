// Files whose state is all in the system, so that a parent and its children see the same.
import { EAGAIN, EINTR, ENXIO } from "../errno.ts";
import { attempt, fs, nativePath, sleep } from "../node/builtins.ts";
import { NodeFile } from "../node/file.ts";
import { POLLIN } from "../socket-types.ts";
import {
  type HostFile,
  O_ACCMODE,
  O_NONBLOCK,
  O_RDONLY,
  O_RDWR,
  O_WRONLY,
  SEEK_CUR,
  SEEK_SET,
  type Status,
} from "../types.ts";
import { checked, libc, uninterrupted } from "./library.ts";

export const O_CLOEXEC = 0o2000000;
export const F_GETFD = 1;
export const F_SETFD = 2;
export const F_GETFL = 3;
export const F_SETFL = 4;
export const F_DUPFD_CLOEXEC = 1030;
const LARGEST_READ = 1 << 20;
/** Milliseconds between attempts to open a FIFO. */
const FIFO_RETRY = 5;

let scratch: Buffer | undefined;

export function scratchBuffer(length: number): Buffer {
  if (length > LARGEST_READ) return Buffer.allocUnsafeSlow(length);
  return (scratch ??= Buffer.allocUnsafeSlow(LARGEST_READ));
}

/** `poll`. Gives each descriptor's events, which are all 0 if the time ran out or a signal came. */
export function poll(watches: readonly (readonly number[])[], milliseconds: number): number[] {
  const entries = new Int32Array(watches.flat());
  const timeout = milliseconds >= 2 ** 31 ? -1 : Math.max(Math.ceil(milliseconds), 0);
  libc.poll(entries, watches.length, timeout);
  return watches.map((_, index) => entries[index * 2 + 1] >>> 16);
}

export function setBlocking(descriptor: number, blocks: boolean): void {
  const flags = libc.fcntl(descriptor, F_GETFL, 0);
  libc.fcntl(descriptor, F_SETFL, blocks ? flags & ~O_NONBLOCK : flags | O_NONBLOCK);
}

/** Lets go of a standard stream. Its number stays taken, lest Node write its messages into a file. */
export function closeStandardStream(descriptor: number): Status {
  const nothing = fs().openSync("/dev/null", O_RDWR);
  libc.dup2(nothing, descriptor);
  return checked(libc.close(nothing));
}

class LibcFile extends NodeFile {
  /** What Node's host had read ahead when this took over. */
  unread = "";
  /** `O_NONBLOCK`, as the system was last told it. */
  private toldFlag = 0;

  constructor(descriptor: number, flags: number) {
    super(descriptor, flags, descriptor <= 2);
  }

  private tellFlags(): void {
    if ((this.flags & O_NONBLOCK) === this.toldFlag) return;
    this.toldFlag = this.flags & O_NONBLOCK;
    setBlocking(this.descriptor, this.toldFlag === 0);
  }

  override read(length: number): string | Status {
    if (this.unread !== "" && length > 0) {
      const first = this.unread;
      this.unread = "";
      const rest = this.isReadable() ? this.read(length - first.length) : "";
      return typeof rest === "string" ? first + rest : first;
    }
    this.tellFlags();
    const buffer = scratchBuffer(length);
    for (;;) {
      const count = attempt(() => fs().readSync(this.descriptor, buffer, 0, length, null));
      if (count >= 0) return buffer.toString("latin1", 0, count);
      // Another process may have left a shared pipe or terminal non-blocking.
      if (count === -EAGAIN && this.toldFlag === 0) poll([[this.descriptor, POLLIN]], Infinity);
      else if (count !== -EINTR) return count;
    }
  }

  override seek(offset: number, whence: number): Status {
    return checked(Number(libc.lseek(this.descriptor, offset, whence)));
  }

  override isReadable(): boolean {
    return this.unread !== "" || poll([[this.descriptor, POLLIN]], 0)[0] !== 0;
  }

  override share(): number {
    this.tellFlags();
    return this.descriptor;
  }

  override close(): Status {
    const status = super.close();
    return this.descriptor <= 2 ? closeStandardStream(this.descriptor) : status;
  }
}

export function shareable(file: HostFile): HostFile {
  if (!(file instanceof NodeFile) || file instanceof LibcFile) return file;
  // A subclass's descriptor may belong to another thread, and be closed only by that.
  const isPlain = file.constructor === NodeFile;
  const descriptor = isPlain ? file.descriptor : libc.fcntl(file.descriptor, F_DUPFD_CLOEXEC, 3);
  const replacement = new LibcFile(descriptor, file.flags);
  const offset = file.seek(0, SEEK_CUR);
  if (offset >= 0) replacement.seek(offset, SEEK_SET);
  replacement.unread = file.surrender();
  if (!isPlain) file.close();
  return replacement;
}

export function makePipe(): [HostFile, HostFile] | Status {
  const ends = new Int32Array(2);
  const status = checked(libc.pipe2(ends, O_CLOEXEC));
  return status < 0 ? status : [new LibcFile(ends[0], O_RDONLY), new LibcFile(ends[1], O_WRONLY)];
}

/** A writer waits for a reader here. A reader is opened at once, and waits until there is news of a writer. */
export function openFifo(path: string, flags: number, givesUp: () => boolean): HostFile | Status {
  const open = (): Status => attempt(() => fs().openSync(nativePath(path), flags | O_NONBLOCK));
  let descriptor = open();
  for (; descriptor === -ENXIO; descriptor = open()) {
    if (givesUp()) return -EINTR;
    sleep(FIFO_RETRY);
  }
  if (descriptor < 0) return descriptor;
  const file = new LibcFile(descriptor, flags);
  while ((flags & O_ACCMODE) === O_RDONLY && !hasWriter(file)) {
    if (givesUp()) return file.close() || -EINTR;
    sleep(FIFO_RETRY);
  }
  setBlocking(descriptor, true);
  return file;
}

/** An empty FIFO gives `EAGAIN` while it has a writer, and the end of the file while it has none. */
function hasWriter(fifo: LibcFile): boolean {
  if (fifo.isReadable()) return true;
  const byte = Buffer.alloc(1);
  const count = attempt(() => fs().readSync(fifo.descriptor, byte));
  if (count > 0) fifo.unread = byte.toString("latin1");
  return count !== 0;
}

export function lockFile(file: HostFile, operation: number): Status {
  // Any other file is in this process's memory, so nobody else can hold its lock.
  if (!(file instanceof NodeFile)) return 0;
  return uninterrupted(() => libc.flock(file.descriptor, operation));
}
