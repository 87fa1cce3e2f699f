// The state of Compress::Raw::Zlib's streams, around the codec.
import { Dual, fail, type Scalar, str, Text, type Value } from "../../../../core/index.ts";
import { fromCodeUnits, octetsOf, toByteArray } from "../../../../native/octets.ts";
import { adler32, crc32 } from "./checksums.ts";
import { type Deflater, FLUSH } from "./deflate.ts";
import type { Inflater } from "./inflate.ts";

export const FLAGS = {
  FLAG_APPEND: 1,
  FLAG_CRC: 2,
  FLAG_ADLER: 4,
  FLAG_CONSUME_INPUT: 8,
  FLAG_LIMIT_OUTPUT: 16,
} as const;
export const STATUS = {
  Z_OK: 0,
  Z_STREAM_END: 1,
  Z_NEED_DICT: 2,
  Z_ERRNO: -1,
  Z_STREAM_ERROR: -2,
  Z_DATA_ERROR: -3,
  Z_MEM_ERROR: -4,
  Z_BUF_ERROR: -5,
  Z_VERSION_ERROR: -6,
} as const;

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
const DEFAULT_LEVEL = 6;
const FULL_FLUSH_MARK = "\0\0\xff\xff";

export function statusValue(status: number): Value {
  return new Dual(status, STATUS_TEXTS[STATUS.Z_NEED_DICT - status]);
}

class Stream<Engine extends Deflater | Inflater> {
  engine: Engine;
  flags: number;
  bufferSize: number;
  status = 0;
  crc = 0;
  adler = 1;
  dictionaryAdler = 0;
  compressedBytes = 0;
  uncompressedBytes = 0;
  private readonly start: () => Engine;

  constructor(start: () => Engine, flags: number, bufferSize: number) {
    this.start = start;
    this.engine = start();
    this.flags = flags;
    this.bufferSize = bufferSize;
  }

  reset(): Value {
    Object.assign(this, {
      engine: this.start(),
      crc: 0,
      adler: 1,
      compressedBytes: 0,
      uncompressedBytes: 0,
    });
    return this.report(STATUS.Z_OK);
  }

  report(status: number): Value {
    return statusValue((this.status = status));
  }

  notePlain(bytes: Uint8Array): void {
    this.uncompressedBytes += bytes.length;
    if (this.flags & FLAGS.FLAG_CRC) this.crc = crc32(bytes, this.crc);
    if (this.flags & FLAGS.FLAG_ADLER) this.adler = adler32(bytes, this.adler);
  }

  deliver(target: Scalar, octets: string): void {
    const old = this.flags & FLAGS.FLAG_APPEND ? target.get() : "";
    target.set(old instanceof Text ? new Text(old.chars + octets) : str(old) + octets);
  }
}

export class DeflateStream extends Stream<Deflater> {
  level = 0;
  /** The end of the block that a change of parameters closed. */
  waiting = "";

  configure(level: number, strategy: number): void {
    this.level = level;
    this.engine.configure(level < 0 ? DEFAULT_LEVEL : level, strategy);
  }

  override reset(): Value {
    const { strategy } = this.engine;
    const status = super.reset();
    this.configure(this.level, strategy);
    return status;
  }

  deflate(input: Uint8Array, flush: number, target: Scalar): Value {
    if (this.engine.isFinished) {
      this.deliver(target, "");
      return this.report(flush === FLUSH.finish ? STATUS.Z_OK : STATUS.Z_STREAM_ERROR);
    }
    this.notePlain(input);
    const output = this.waiting + fromCodeUnits(this.engine.deflate(input, flush));
    this.waiting = "";
    this.compressedBytes += output.length;
    this.deliver(target, output);
    return this.report(STATUS.Z_OK);
  }
}

export class InflateStream extends Stream<Inflater> {
  dictionary: Uint8Array | undefined = undefined;
  lastCount = 0;
  /** The bytes at the end of what `inflateSync` has searched, which may start a mark. */
  searched = "";

  inflate(source: Scalar, target: Scalar): Value {
    const consumes = (this.flags & (FLAGS.FLAG_CONSUME_INPUT | FLAGS.FLAG_LIMIT_OUTPUT)) !== 0;
    if (consumes && source.extras?.readOnly)
      fail("input parameter cannot be read-only when ConsumeInput is true");
    const octets = octetsOf(
      source.get() ?? "",
      "Wide character in Compress::Raw::Zlib::Inflate::inflate input parameter",
    );
    const isLimited = (this.flags & FLAGS.FLAG_LIMIT_OUTPUT) !== 0;
    const limit = isLimited ? Math.max(this.bufferSize, 4096) : Infinity;
    // With a limit on output little input is needed, so the rest is not copied on every call.
    const input = toByteArray(octets.slice(0, 2 * limit + 1024));
    let result = this.engine.inflate(input, limit);
    let { consumed } = result;
    if (result.outcome === "needs-dictionary") this.dictionaryAdler = this.engine.dictionaryId;
    if (result.outcome === "needs-dictionary" && this.dictionary !== undefined) {
      if (!this.engine.setDictionary(this.dictionary)) return this.report(STATUS.Z_DATA_ERROR);
      result = this.engine.inflate(input.subarray(consumed), limit);
      consumed += result.consumed;
    }
    this.notePlain(result.output);
    this.compressedBytes += consumed;
    this.lastCount = result.output.length;
    this.deliver(target, fromCodeUnits(result.output));
    if (consumes) source.set(octets.slice(consumed));
    const isStuck = isLimited && (consumed < octets.length || octets === "");
    const statuses = {
      "needs-input": isStuck ? STATUS.Z_BUF_ERROR : STATUS.Z_OK,
      "output-full": STATUS.Z_BUF_ERROR,
      "needs-dictionary": STATUS.Z_NEED_DICT,
      finished: STATUS.Z_STREAM_END,
      corrupt: STATUS.Z_DATA_ERROR,
    };
    return this.report(statuses[result.outcome]);
  }

  synchronize(source: Scalar): Value {
    const octets =
      this.searched +
      octetsOf(source.get(), "Wide character in Compress::Raw::Zlib::Inflate::Sync");
    const at = octets.indexOf(FULL_FLUSH_MARK);
    this.searched = at < 0 ? octets.slice(1 - FULL_FLUSH_MARK.length) : "";
    source.set(at < 0 ? "" : octets.slice(at + FULL_FLUSH_MARK.length));
    if (at >= 0) this.engine.resynchronize();
    return this.report(at < 0 ? STATUS.Z_DATA_ERROR : STATUS.Z_OK);
  }
}
