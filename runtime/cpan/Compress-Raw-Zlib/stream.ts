// What a deflating, an inflating and a scanning stream have in common.
import { Z_NEED_DICT, Z_OK, ZStream } from "pako";
import { Dual, type Value } from "../../core/index.ts";
import { fromCodeUnits, toByteArray } from "../../native/octets.ts";
import type { Method } from "../../native/opaque-objects.ts";
import { adler32, crc32 } from "./checksums.ts";

export const FLAGS = { append: 1, crc32: 2, adler32: 4, consumeInput: 8, limitOutput: 16 } as const;

/** From the highest status down. */
const STATUS_TEXTS = [
  "need dictionary",
  "stream end",
  "",
  "file error",
  "stream error",
  "data error",
  "insufficient memory",
  "buffer error",
  "incompatible version",
];

export function statusValue(status: number): Value {
  return new Dual(status, STATUS_TEXTS[Z_NEED_DICT - status]);
}

export class Stream {
  readonly zlib = new ZStream();
  flags: number;
  bufferSize: number;
  status: number = Z_OK;
  crc = 0;
  adler = 0;
  dictionaryAdler = 0;
  compressedBytes = 0;
  uncompressedBytes = 0;

  constructor(flags: number, bufferSize: number) {
    this.flags = flags;
    this.bufferSize = bufferSize;
    this.resetCounts();
  }

  resetCounts(): void {
    this.status = this.crc = this.compressedBytes = this.uncompressedBytes = 0;
    this.adler = Number(this.has(FLAGS.adler32));
  }

  has(flag: number): boolean {
    return (this.flags & flag) !== 0;
  }

  report(status: number): Value {
    return statusValue((this.status = status));
  }

  /** Counts bytes of the uncompressed data. */
  protected notePlain(bytes: Uint8Array): void {
    this.uncompressedBytes += bytes.length;
    if (this.has(FLAGS.crc32)) this.crc = crc32(bytes, this.crc);
    if (this.has(FLAGS.adler32)) this.adler = adler32(bytes, this.adler);
  }

  protected feed(octets: string): void {
    this.zlib.input = toByteArray(octets);
    this.zlib.next_in = 0;
    this.zlib.avail_in = octets.length;
  }

  protected makeRoom(size: number): void {
    if (this.zlib.output?.length !== size) this.zlib.output = new Uint8Array(size);
    this.zlib.next_out = 0;
    this.zlib.avail_out = size;
  }

  /** What zlib has written since `makeRoom`. The next `makeRoom` may overwrite it. */
  protected written(): Uint8Array {
    return this.zlib.output.subarray(0, this.zlib.next_out);
  }

  protected writtenOctets(): string {
    return fromCodeUnits(this.written());
  }
}

export const COMMON_METHODS: Readonly<Record<string, Method<Stream>>> = {
  "crc32(s)": (stream) => stream.crc,
  "adler32(s)": (stream) => stream.adler,
  "dict_adler(s)": (stream) => stream.dictionaryAdler,
  "total_in(s)": (stream) => stream.zlib.total_in,
  "total_out(s)": (stream) => stream.zlib.total_out,
  "compressedBytes(s)": (stream) => stream.compressedBytes,
  "uncompressedBytes(s)": (stream) => stream.uncompressedBytes,
  "get_Bufsize(s)": (stream) => stream.bufferSize,
  "status(s)": (stream) => stream.status,
  "msg(s)": (stream) => stream.zlib.msg || undefined,
};
