// Buffering, and the stack of layers between a handle and its file.
import { encodeUtf8, reserveMemory } from "../core/index.ts";
import { EAGAIN, EBADF, EINTR, EPIPE } from "../host/errno.ts";
import * as host from "../host/index.ts";
import {
  type HostFile,
  O_APPEND,
  O_NONBLOCK,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
  type Status,
} from "../host/types.ts";
import { osState, succeeded } from "../os/errno.ts";
import { deliverSignal, interruption } from "../os/signal-delivery.ts";
import { CrlfFilter } from "./crlf.ts";
import { fileAt, isInherited, releaseDescriptor } from "./descriptors.ts";

/** What a layer such as `:crlf` does to the bytes that pass through it. */
export interface Filter {
  /** May hold back the start of a sequence until more comes, or the end. */
  decode(bytes: string, atEnd: boolean): string;
  encode(bytes: string): string;
  /** The input from which the last of the output came, with anything held back. */
  sourceOf(unread: string): string;
  /** Forgets what is held back. */
  reset(): void;
}

export interface Layer {
  name: string;
  argument?: string;
  utf8: boolean;
  filter?: Filter;
  /** Takes a layer that is written in Perl off its stream. */
  pop?: () => void;
}

/** A file in a Perl scalar, which the program may change between reads. */
export interface LiveFile extends HostFile {
  hasChanged(): boolean;
}

/** Perl's own buffer size: it decides how buffered output interleaves with STDERR. */
const BUFFER_SIZE = 8192;
const LARGEST_READ = 65536;
/** How much is read between looks at the heap, and how large that may be before lines are copied. */
const READ_BETWEEN_CHECKS = 8 << 20;
const LARGE_HEAP = 64 << 20;
const ASCII_RUN = /[\0-\x7f]*/y;

/**
 * A line is a slice of the block that was read, and keeps all of it alive. So a program that keeps a
 * few lines of a huge input would keep the whole. Once the heap has grown large, lines are copied.
 */
export const inputMemory = { readSinceCheck: 0, copiesLines: false };

function noteInput(length: number): void {
  if ((inputMemory.readSinceCheck += length) < READ_BETWEEN_CHECKS) return;
  inputMemory.readSinceCheck = 0;
  inputMemory.copiesLines ||= host.heapInUse() > LARGE_HEAP;
  reserveMemory(READ_BETWEEN_CHECKS);
}

function interruptibleCalls(file: HostFile): typeof interruption.calls {
  return (file.flags & O_NONBLOCK) === 0 ? interruption.calls : undefined;
}

/** What a file starts with. On Windows that is text mode, except for a socket. */
export function standardLayers(file: HostFile | undefined, utf8: boolean): Layer[] {
  const isText = host.isWindows && !file?.isSocket;
  const top = isText ? { name: "crlf", filter: new CrlfFilter() } : { name: "perlio" };
  return [
    { name: "unix", utf8: false },
    { ...top, utf8 },
  ];
}

export const openStreams = /* @__PURE__ */ new Set<Stream>();

export class Stream {
  /** -1 for a file in memory. */
  readonly descriptor: number;
  readonly memory: LiveFile | undefined;
  layers: Layer[];
  /** Whether the top layer deals in characters. */
  utf8 = false;
  filters: Filter[] = [];
  /** Input that has come through the layers, of which `offset` bytes have been consumed. */
  buffer = "";
  offset = 0;
  /** The `$!` of a failure, which `close` will report. */
  error = 0;
  /** The `$!` of the last read, if that failed. */
  readError = 0;
  /** The process at the other end of a pipe. */
  child: number | undefined = undefined;
  /** Input that was in the buffer when the layers changed, and must pass through the new ones. */
  private undecoded = "";
  /** Output not yet written: characters if `utf8`, otherwise bytes. */
  private pending = "";
  /** Bytes that have passed the layers, and were being written when a signal's handler died. */
  private unsent = "";
  /** How much output may wait. 0 until the first write, which learns if this is a terminal. */
  private limit = 0;
  private isTerminal = false;
  /** Where the next byte of the buffer that is not ASCII lies, if that has been looked for. */
  private asciiEnd = 0;
  private readSize = BUFFER_SIZE;

  constructor(source: number | LiveFile) {
    const isMemory = typeof source !== "number";
    this.descriptor = isMemory ? -1 : source;
    this.memory = isMemory ? source : undefined;
    this.layers = isMemory
      ? [{ name: "scalar", utf8: false }]
      : standardLayers(fileAt(source), false);
    this.filters = this.layers.flatMap((layer) => layer.filter ?? []);
    if (!isMemory) openStreams.add(this);
  }

  get file(): HostFile | undefined {
    return this.memory ?? fileAt(this.descriptor);
  }

  setLayers(layers: Layer[]): void {
    this.flush();
    const filters = layers.flatMap((layer) => layer.filter ?? []);
    if (
      filters.length !== this.filters.length ||
      filters.some((filter, at) => filter !== this.filters[at])
    ) {
      const unread = this.unreadSource();
      this.discardInput();
      this.filters = filters;
      this.undecoded = unread;
    }
    this.layers = layers;
    this.utf8 = layers.at(-1)?.utf8 ?? false;
    this.limit = 0;
  }

  /** Forgets all that it knows of its file, which has been replaced. */
  restart(): void {
    this.discardInput();
    this.error = this.limit = 0;
  }

  /** Takes characters if the stream is `utf8`, otherwise bytes. */
  write(data: string): void {
    if (this.buffer.length !== 0 || this.undecoded.length !== 0) this.returnInput();
    this.pending += data;
    if (this.pending.length >= this.limit) this.overflow(data);
  }

  private overflow(latest: string): void {
    if (this.limit === 0) {
      // A layer that filters has a buffer of its own, even on STDERR.
      const isBuffered =
        this.descriptor === 2
          ? this.layers.slice(2).some((layer) => layer.filter)
          : this.layers.length > 1;
      this.isTerminal = isBuffered && this.file?.isTerminal() === true;
      this.limit = isBuffered && !this.isTerminal ? BUFFER_SIZE : 1;
    }
    const { pending } = this;
    if (pending.length < this.limit) return;
    if (this.isTerminal && !latest.includes("\n") && pending.length < BUFFER_SIZE) return;
    const whole = this.limit === 1 || this.utf8;
    const end = whole ? pending.length : pending.length - (pending.length % BUFFER_SIZE);
    this.pending = pending.slice(end);
    this.send(pending.slice(0, end));
  }

  flush(): boolean {
    const { pending } = this;
    this.pending = "";
    return (pending === "" && this.unsent === "") || this.send(pending);
  }

  private send(data: string): boolean {
    let bytes = this.utf8 ? encodeUtf8(data) : data;
    for (let at = this.filters.length - 1; at >= 0; at--) bytes = this.filters[at].encode(bytes);
    // Writing to a scalar may die, but never waits.
    if (this.memory !== undefined) return this.noteWritten(this.writeDirectly(bytes));
    this.unsent += bytes;
    while (this.unsent !== "") {
      const status = this.writeDirectly(this.unsent);
      if (status === -EINTR) continue;
      this.unsent = status < 0 ? "" : this.unsent.slice(status);
      if (!this.noteWritten(status)) return false;
    }
    return true;
  }

  private noteWritten(status: Status): boolean {
    if (status < 0) this.error = osState.errno;
    return status >= 0;
  }

  /** Writes past the buffer and the layers. */
  writeDirectly(bytes: string): Status {
    const { file } = this;
    let status = -EBADF;
    if (file !== undefined)
      status = interruptibleCalls(file)?.write(file, bytes) ?? file.write(bytes);
    if (status === -EPIPE) {
      this.unsent = "";
      if (!host.isWindows) deliverSignal("PIPE");
    }
    succeeded(status);
    return status;
  }

  /** Reads past the buffer and the layers. */
  readDirectly(length: number): string | Status {
    const { file } = this;
    if (file === undefined) return -EBADF;
    return interruptibleCalls(file)?.read(file, length) ?? file.read(length);
  }

  /** Call before taking input from the buffer. */
  startReading(): void {
    if (this.memory !== undefined && this.memory.hasChanged()) this.returnInput();
  }

  /** Adds input to the buffer, dropping what has been consumed. False at the end of the file. */
  fill(wanted: number = 0): boolean {
    this.flush();
    // A prompt must show before its answer is awaited.
    if (this.descriptor === 0)
      for (const stream of openStreams) if (stream.isTerminal) stream.flush();
    for (;;) {
      const bytes = this.undecoded || this.readDirectly(Math.max(wanted, this.readSize));
      this.undecoded = "";
      if (bytes === -EINTR) continue;
      this.readError = succeeded(bytes) ? 0 : osState.errno;
      if (typeof bytes === "number") {
        // Perl reads a socket through a stream of its own, whose errors `close` does not report.
        if (bytes !== -EAGAIN && !this.file?.isSocket) this.error = osState.errno;
        return false;
      }
      if (bytes.length === this.readSize) this.readSize = LARGEST_READ;
      noteInput(bytes.length);
      const decoded = this.decode(bytes, bytes === "");
      if (decoded !== "") {
        this.buffer = this.buffer.slice(this.offset) + decoded;
        this.offset = this.asciiEnd = 0;
        return true;
      }
      if (bytes === "") return false;
    }
  }

  private decode(bytes: string, atEnd: boolean): string {
    let decoded = bytes;
    for (const filter of this.filters) decoded = filter.decode(decoded, atEnd);
    return decoded;
  }

  /** Whether a part of the buffer, later than any asked about before, needs no decoding. */
  isAscii(start: number, end: number): boolean {
    if (this.asciiEnd <= start) {
      ASCII_RUN.lastIndex = start;
      ASCII_RUN.test(this.buffer);
      this.asciiEnd = ASCII_RUN.lastIndex;
    }
    return end <= this.asciiEnd;
  }

  /** Makes bytes the next to be read. */
  unread(bytes: string): void {
    this.buffer = bytes + this.buffer.slice(this.offset);
    this.offset = this.asciiEnd = 0;
  }

  /** The bytes of the file that have been read but not consumed. */
  private unreadSource(): string {
    return (
      this.filters.reduceRight(
        (unread, filter) => filter.sourceOf(unread),
        this.buffer.slice(this.offset),
      ) + this.undecoded
    );
  }

  private discardInput(): void {
    this.buffer = this.undecoded = "";
    this.offset = this.asciiEnd = 0;
    for (const filter of this.filters) filter.reset();
  }

  /** Moves the file's offset back to the first byte not consumed, where the file can seek. */
  returnInput(): void {
    const { length } = this.unreadSource();
    if (length === 0 || (this.file?.seek(-length, SEEK_CUR) ?? -1) >= 0) this.discardInput();
  }

  tell(): Status {
    const { file } = this;
    if (file === undefined) return -EBADF;
    if (this.utf8 || this.filters.length > 0 || (file.flags & O_APPEND) !== 0) this.flush();
    const position = file.seek(0, SEEK_CUR);
    return position < 0 ? position : position - this.unreadSource().length + this.pending.length;
  }

  seek(offset: number, whence: number): Status {
    if (!this.flush()) return -osState.errno;
    const { file } = this;
    if (file === undefined) return -EBADF;
    if (whence === SEEK_SET && this.seekInBuffer(file, offset)) return offset;
    const position = file.seek(
      whence === SEEK_CUR ? offset - this.unreadSource().length : offset,
      whence,
    );
    if (position < 0) return position;
    this.discardInput();
    if (whence !== SEEK_END) this.readSize = BUFFER_SIZE;
    return position;
  }

  /** Parsers of binary formats hop forward in small steps, which need no new read. */
  private seekInBuffer(file: HostFile, target: number): boolean {
    const unread = this.buffer.length - this.offset;
    if (
      unread === 0 ||
      this.undecoded !== "" ||
      this.filters.length > 0 ||
      this.memory !== undefined
    )
      return false;
    const ahead = target - (file.seek(0, SEEK_CUR) - unread);
    if (ahead <= 0 || ahead >= unread) return false;
    this.offset += ahead;
    return true;
  }

  close(): boolean {
    this.flush();
    const status =
      this.memory?.close() ?? (openStreams.delete(this) ? releaseDescriptor(this.descriptor) : 0);
    if (this.error !== 0) osState.errno = this.error;
    return succeeded(status) && this.error === 0;
  }
}

/** Writes out what every handle holds, as perl does before it starts a child or ends. */
export function flushStreams(): void {
  for (const stream of openStreams) {
    stream.flush();
    // Another process may go on reading where this one has stopped.
    if (isInherited(stream.descriptor)) stream.returnInput();
  }
  fileAt(0)?.publishOffset?.();
}
