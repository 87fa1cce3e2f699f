// Compress::Raw::Zlib::deflateStream
import {
  Z_BLOCK,
  Z_BUF_ERROR,
  Z_FINISH,
  Z_FIXED,
  type Z_FlushMode,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  Z_STREAM_ERROR,
  type Z_Strategy,
  zlibDeflate,
  zlibDeflateInit2,
  zlibDeflateReset,
  zlibDeflateSetDictionary,
} from "pako";
import { type Frame, integer, type Scalar, type Value } from "../../core/index.ts";
import { bufferAt, bytesIn, outputBufferAt } from "../../native/codec-buffers.ts";
import type { Method } from "../../native/opaque-objects.ts";
import { changesMethod, deflateParams, deflateTune } from "./pako-extras.ts";
import { COMMON_METHODS, FLAGS, statusValue, Stream } from "./stream.ts";

const CLASS = "Compress::Raw::Zlib::Deflate";
/** Room for a stored block of the greatest length. */
const OUTPUT_SIZE = 0x10000 + 5;
/** Which of its arguments `_deflateParams` is to use. */
const GIVEN = { level: 1, strategy: 2, bufferSize: 4 };

export class DeflateStream extends Stream {
  level = 0;
  strategy = 0;
  /** The end of the block that a change of parameters closed. */
  private waiting = "";

  start([level, method, windowBits, memoryLevel, strategy]: readonly number[]): number {
    this.level = level;
    this.strategy = strategy;
    // With zlib's own hash function, pako writes the bytes that zlib does.
    const usesZlibsHash = true;
    return zlibDeflateInit2(
      this.zlib,
      level,
      method,
      windowBits,
      memoryLevel,
      strategy as Z_Strategy,
      usesZlibsHash,
    );
  }

  setDictionary(dictionary: Uint8Array): number {
    const status = zlibDeflateSetDictionary(this.zlib, dictionary);
    this.dictionaryAdler = this.zlib.adler >>> 0;
    return status;
  }

  /** Runs zlib until it has taken the input and written what `flush` asks, which then waits. */
  private run(flush: number): number {
    const { zlib } = this;
    for (;;) {
      this.makeRoom(OUTPUT_SIZE);
      const status = zlibDeflate(zlib, flush as Z_FlushMode);
      this.waiting += this.writtenOctets();
      // A second flush in a row has nothing to do, and that is no error.
      if (status === Z_STREAM_END || (status === Z_BUF_ERROR && zlib.avail_in === 0)) return Z_OK;
      if (status !== Z_OK || (zlib.avail_in === 0 && zlib.avail_out > 0)) return status;
    }
  }

  deflate(input: string, flush: number, target: Scalar, where: string): Value {
    const old = bytesIn(target, where);
    this.feed(input);
    this.notePlain(this.zlib.input);
    const status = input === "" && flush === Z_NO_FLUSH ? Z_OK : this.run(flush);
    this.uncompressedBytes -= this.zlib.avail_in;
    this.compressedBytes += this.waiting.length;
    target.set((this.has(FLAGS.append) ? old : "") + this.waiting);
    this.waiting = "";
    return this.report(status);
  }

  changeParameters(level: number, strategy: number): number {
    if (level < -1 || level > 9 || strategy < 0 || strategy > Z_FIXED) return Z_STREAM_ERROR;
    this.feed("");
    if (changesMethod(this.zlib, level, strategy) && this.run(Z_BLOCK) !== Z_OK)
      return Z_STREAM_ERROR;
    this.level = level;
    this.strategy = strategy;
    deflateParams(this.zlib, level, strategy);
    return Z_OK;
  }
}

function changeParameters(stream: DeflateStream, args: Frame): Value {
  const given = integer(args.get(1));
  const choose = (flag: number, index: number, old: number): number =>
    (given & flag) === 0 ? old : integer(args.get(index));
  stream.bufferSize = choose(GIVEN.bufferSize, 4, stream.bufferSize);
  return statusValue(
    stream.changeParameters(
      choose(GIVEN.level, 2, stream.level),
      choose(GIVEN.strategy, 3, stream.strategy),
    ),
  );
}

export const DEFLATE_METHODS: Readonly<Record<string, Method<DeflateStream>>> = {
  ...COMMON_METHODS,
  "deflate(s, buf, output)": (stream, args) =>
    stream.deflate(
      bytesIn(bufferAt(args, 1, "deflate"), `${CLASS}::deflate input parameter`),
      Z_NO_FLUSH,
      outputBufferAt(args, 2, "deflate"),
      `${CLASS}::deflate output parameter`,
    ),
  "flush(s, output, f=Z_FINISH)": (stream, args) =>
    stream.deflate(
      "",
      args.length > 2 ? integer(args.get(2)) : Z_FINISH,
      outputBufferAt(args, 1, "flush"),
      `${CLASS}::flush input parameter`,
    ),
  "deflateReset(s)"(stream) {
    stream.resetCounts();
    return statusValue(zlibDeflateReset(stream.zlib));
  },
  "_deflateParams(s, flags, level, strategy, bufsize)": changeParameters,
  "deflateTune(s, good_length, max_lazy, nice_length, max_chain)"(stream, args) {
    deflateTune(
      stream.zlib,
      args.values(1).map((value) => integer(value)),
    );
    return Z_OK;
  },
  "get_Level(s)": (stream) => stream.level,
  "get_Strategy(s)": (stream) => stream.strategy,
};
