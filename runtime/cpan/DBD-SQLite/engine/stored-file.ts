// A file that SQLite reads and writes at any offset, and locks.
import { copyBytes, stringOfBytes } from "../../../core/index.ts";
import { EINVAL } from "../../../host/errno.ts";
import * as host from "../../../host/index.ts";
import { type LockMode, type RangeLocks, rangeLocksOf } from "../../../host/range-locks.ts";
import {
  type FileStatus,
  type HostFile,
  O_ACCMODE,
  SEEK_SET,
  type Status,
} from "../../../host/types.ts";

export class FileError extends Error {
  constructor(readonly errno: number) {
    super(`error ${errno}`);
  }
}

export function checked<T>(result: T | Status): T {
  if (typeof result === "number" && result < 0) throw new FileError(-result);
  return result as T;
}

export class StoredFile {
  private descriptor: number | undefined;
  private locks: RangeLocks | undefined;
  private readonly held = new Map<number, number>();
  private processId = host.processId();

  constructor(
    private opened: HostFile,
    readonly path: string,
  ) {
    this.descriptor = opened.share?.();
  }

  /** A forked child shares its parent's open files, with their positions and locks. It needs its own. */
  private get file(): HostFile {
    if (this.processId !== host.processId()) {
      const inherited = this.opened;
      this.opened = checked(host.openFile(this.path, inherited.flags & O_ACCMODE, 0));
      inherited.close();
      this.descriptor = this.opened.share?.();
      this.locks = undefined;
      this.held.clear();
      this.processId = host.processId();
    }
    return this.opened;
  }

  status(): FileStatus {
    return checked(this.file.stat());
  }

  /** Gives how many bytes there were. The rest of `target` is zeroed. */
  read(target: Uint8Array, offset: number): number {
    checked(this.file.seek(offset, SEEK_SET));
    let count = 0;
    while (count < target.length) {
      const bytes = checked(this.file.read(target.length - count));
      if (bytes === "") break;
      copyBytes(bytes, target, count);
      count += bytes.length;
    }
    target.fill(0, count);
    return count;
  }

  write(bytes: Uint8Array, offset: number): void {
    checked(this.file.seek(offset, SEEK_SET));
    // A write that falls short is followed by one that says why.
    for (let rest = stringOfBytes(bytes); rest !== "";)
      rest = rest.slice(checked(this.file.write(rest)));
  }

  truncate(length: number): void {
    checked(this.file.truncate(length));
  }

  sync(): void {
    const status = host.syncFile(this.file);
    // That is the answer for a file in memory.
    if (status !== -EINVAL) checked(status);
  }

  private ownLocks(): RangeLocks {
    const { file } = this;
    return (this.locks ??= rangeLocksOf(file, this.descriptor));
  }

  lock(start: number, length: number, mode: LockMode): boolean {
    if (!this.ownLocks().set(start, length, mode)) return false;
    if (mode === "none") this.held.delete(start);
    else this.held.set(start, length);
    return true;
  }

  heldByOthers(start: number): LockMode {
    return this.ownLocks().heldByOthers(start);
  }

  close(): void {
    if (this.processId === host.processId())
      for (const [start, length] of this.held) this.lock(start, length, "none");
    this.opened.close();
  }
}
