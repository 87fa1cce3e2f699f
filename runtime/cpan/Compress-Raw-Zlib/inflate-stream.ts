// Compress::Raw::Zlib::inflateStream
import {
  Z_BUF_ERROR,
  Z_DATA_ERROR,
  Z_NEED_DICT,
  Z_OK,
  Z_SYNC_FLUSH,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  zlibInflateSetDictionary,
} from "pako";
import { fail, type Scalar, Text, truthy, type Value } from "../../core/index.ts";
import { bufferAt, bytesIn, outputBufferAt } from "../../native/codec-buffers.ts";
import type { Method } from "../../native/opaque-objects.ts";
import { resumeAtBlock, takeHeldBytes } from "./pako-extras.ts";
import { COMMON_METHODS, FLAGS, statusValue, Stream } from "./stream.ts";

const CLASS = "Compress::Raw::Zlib::Inflate";
/** Input goes in by pieces, so a call that needs little of a long string does not copy the rest. */
const PIECE = 0x4000;
const OUTPUT_SIZE = 0x10000;
const FULL_FLUSH_MARK = "\0\0\xff\xff";

export class InflateStream extends Stream {
  /** The length of the last call's output. */
  lastCount = 0;
  private dictionary: Uint8Array | undefined = undefined;
  /** The bytes at the end of what `inflateSync` has searched, which may start a mark. */
  private searched = "";

  start(windowBits: number, dictionary: Uint8Array): number {
    const status = zlibInflateInit2(this.zlib, windowBits);
    if (status !== Z_OK || dictionary.length === 0) return status;
    // A raw stream has no header with which to ask for its dictionary.
    if (windowBits < 0) return zlibInflateSetDictionary(this.zlib, dictionary);
    this.dictionary = dictionary;
    return status;
  }

  reset(): Value {
    this.resetCounts();
    this.searched = "";
    return statusValue(zlibInflateReset(this.zlib));
  }

  private step(): number {
    const { zlib, dictionary } = this;
    const status = zlibInflate(zlib, Z_SYNC_FLUSH);
    if (status !== Z_NEED_DICT || dictionary === undefined) return status;
    this.dictionaryAdler = zlib.adler >>> 0;
    const accepted = zlibInflateSetDictionary(zlib, dictionary);
    return accepted === Z_OK ? this.step() : accepted;
  }

  private takeOutput(): string {
    this.notePlain(this.written());
    return this.writtenOctets();
  }

  /** Inflates until the input or the stream ends, or a limited output is full. */
  private run(input: string): { status: number; output: string; consumed: number } {
    const { zlib } = this;
    const isLimited = this.has(FLAGS.limitOutput);
    const room = isLimited ? this.bufferSize : OUTPUT_SIZE;
    let [output, fed] = ["", 0];
    this.feed("");
    this.makeRoom(room);
    for (;;) {
      if (zlib.avail_in === 0) {
        this.feed(input.slice(fed, fed + PIECE));
        fed += zlib.avail_in;
      }
      let status = this.step();
      if (status === Z_OK || status === Z_BUF_ERROR) {
        if (zlib.avail_out === 0 && !isLimited) {
          output += this.takeOutput();
          this.makeRoom(room);
          continue;
        }
        if (zlib.avail_out === 0) status = Z_BUF_ERROR;
        else if (fed < input.length) continue;
        else if (!isLimited) status = Z_OK;
      }
      return { status, output: output + this.takeOutput(), consumed: fed - zlib.avail_in };
    }
  }

  inflate(source: Scalar, target: Scalar): Value {
    const input = bytesIn(source, `${CLASS}::inflate input parameter`);
    const wasText = target.get() instanceof Text;
    const old = bytesIn(target, `${CLASS}::inflate output parameter`);
    const { status, output, consumed } = this.run(input);
    const whole = (this.has(FLAGS.append) ? old : "") + output;
    target.set(wasText ? new Text(whole) : whole);
    this.lastCount = output.length;
    if (status === Z_NEED_DICT) return this.report(status);
    this.compressedBytes += consumed;
    if (this.has(FLAGS.consumeInput | FLAGS.limitOutput)) source.set(input.slice(consumed));
    return this.report(status);
  }

  /** Skips input up to the next full flush. */
  synchronize(source: Scalar): Value {
    const input = bytesIn(source, `${CLASS}::inflateSync`);
    const held = takeHeldBytes(this.zlib);
    if (input === "" && held === "") return this.report(Z_BUF_ERROR);
    const octets = this.searched + held + input;
    const at = octets.indexOf(FULL_FLUSH_MARK);
    const rest = at < 0 ? "" : octets.slice(at + FULL_FLUSH_MARK.length);
    this.searched = at < 0 ? octets.slice(1 - FULL_FLUSH_MARK.length) : "";
    this.zlib.total_in += input.length - rest.length;
    source.set(rest);
    if (at >= 0) resumeAtBlock(this.zlib);
    return this.report(at < 0 ? Z_DATA_ERROR : Z_OK);
  }
}

export const INFLATE_METHODS: Readonly<Record<string, Method<InflateStream>>> = {
  ...COMMON_METHODS,
  "inflate(s, buf, output, eof=FALSE)"(stream, args) {
    const source = bufferAt(args, 1, "inflate");
    if (stream.has(FLAGS.consumeInput) && source.extras?.readOnly)
      fail(`${CLASS}::inflate input parameter cannot be read-only when ConsumeInput is specified`);
    return stream.inflate(source, outputBufferAt(args, 2, "inflate"));
  },
  "inflateSync(s, buf)": (stream, args) => stream.synchronize(bufferAt(args, 1, "inflateSync")),
  "inflateReset(s)": (stream) => stream.reset(),
  "inflateCount(s)": (stream) => stream.lastCount,
  "get_Append(s)": (stream) => stream.has(FLAGS.append),
  "set_Append(s, mode)"(stream, args) {
    const old = stream.has(FLAGS.append);
    if (truthy(args.get(1)) !== old) stream.flags ^= FLAGS.append;
    return old;
  },
};
