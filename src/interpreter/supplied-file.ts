// A standard stream that the application supplies, as a file for Perl.
import { appendFileSync, closeSync, mkdtempSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { EBADF, EINVAL, EIO, ESPIPE } from "../../runtime/host/errno.ts";
import {
  type FileStatus,
  type HostFile,
  O_RDONLY,
  O_WRONLY,
  S_IFIFO,
  type Status,
} from "../../runtime/host/types.ts";

/** The application's `Streams`, seen from the thread that waits for them. */
export interface BlockingStreams {
  read(): Uint8Array | null;
  write(descriptor: number, bytes: string): void;
}

const BLOCK = 1 << 16;

/** Child processes need real descriptors, so they get a file that has no name. */
class Spool {
  readonly writer: number;
  readonly reader: number;

  constructor() {
    const folder = mkdtempSync(join(tmpdir(), "pl2js-"));
    this.writer = openSync(join(folder, "spool"), "a");
    this.reader = openSync(join(folder, "spool"), "r");
    rmSync(folder, { recursive: true, force: true });
  }

  read(length: number): string {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.toString("latin1", 0, readSync(this.reader, buffer));
  }
}

abstract class SuppliedFile implements HostFile {
  abstract flags: number;
  protected spool: Spool | undefined;

  constructor(protected readonly streams: BlockingStreams) {}

  read(_length: number): string | Status {
    return -EBADF;
  }

  write(_bytes: string): Status {
    return -EBADF;
  }

  stat(): FileStatus {
    const times = { atimeMs: 0, mtimeMs: 0, ctimeMs: 0 };
    const numbers = { dev: 0, ino: 0, uid: 0, gid: 0, rdev: 0, size: 0, blocks: 0 };
    return { ...times, ...numbers, mode: S_IFIFO | 0o600, nlink: 1, blksize: BLOCK };
  }

  seek = (): Status => -ESPIPE;
  truncate = (): Status => -EINVAL;
  isReadable = (): boolean => true;
  isTerminal = (): boolean => false;
  close = (): Status => 0;

  /** Forgets all that one program has done with it. */
  reset(): void {
    if (this.spool !== undefined)
      [this.spool.reader, this.spool.writer].forEach((each) => closeSync(each));
    this.spool = undefined;
  }
}

export class SuppliedInput extends SuppliedFile {
  flags = O_RDONLY;
  private unread = "";

  override read(length: number): string | Status {
    if (this.spool !== undefined) return this.spool.read(length);
    try {
      this.unread ||= this.nextChunk();
    } catch {
      return -EIO;
    }
    const bytes = this.unread.slice(0, length);
    this.unread = this.unread.slice(length);
    return bytes;
  }

  /** A child cannot ask for more, so all that is left is fetched first. */
  share(): number {
    if (this.spool !== undefined) return this.spool.reader;
    const spool = new Spool();
    for (let bytes; typeof (bytes = this.read(BLOCK)) === "string" && bytes !== "";)
      appendFileSync(spool.writer, bytes, "latin1");
    return (this.spool = spool).reader;
  }

  override reset(): void {
    super.reset();
    this.unread = "";
  }

  private nextChunk(): string {
    for (let chunk; (chunk = this.streams.read()) !== null;)
      if (chunk.length > 0) return Buffer.from(chunk).toString("latin1");
    return "";
  }
}

export class SuppliedOutput extends SuppliedFile {
  flags = O_WRONLY;

  constructor(
    streams: BlockingStreams,
    private readonly descriptor: number,
  ) {
    super(streams);
  }

  override write(bytes: string): Status {
    try {
      for (let earlier; (earlier = this.spool?.read(BLOCK));)
        this.streams.write(this.descriptor, earlier);
      if (bytes !== "") this.streams.write(this.descriptor, bytes);
      return bytes.length;
    } catch {
      return -EIO;
    }
  }

  /** Passes on what children have written. */
  drain(): void {
    if (this.spool !== undefined) this.write("");
  }

  share(): number {
    return (this.spool ??= new Spool()).writer;
  }
}
