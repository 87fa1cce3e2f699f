// Compress::Raw::Zlib::inflateScanStream. It finds the last block of compressed data, so that
// IO::Compress's `Merge` can write more. The method is that of zlib's example gzappend.c.
import { Z_BLOCK, Z_BUF_ERROR, Z_OK, Z_STREAM_END, zlibInflate } from "pako";
import { type Scalar, str, type Value } from "../../core/index.ts";
import { bufferAt, bytesIn } from "../../native/codec-buffers.ts";
import { toByteArray } from "../../native/octets.ts";
import type { Method } from "../../native/opaque-objects.ts";
import type { DeflateStream } from "./deflate-stream.ts";
import { InflateStream } from "./inflate-stream.ts";
import { deflatePrime } from "./pako-extras.ts";
import { COMMON_METHODS } from "./stream.ts";

const WINDOW_SIZE = 0x8000;
/** The parts of zlib's `data_type` after a call of `inflate`. */
const [UNUSED_BITS, IN_LAST_BLOCK, AT_END_OF_BLOCK] = [0x1f, 64, 128];

export class ScanStream extends InflateStream {
  /** Where the last block starts: the bytes read by then, and how many of their bits are its own. */
  lastBlock = { offset: 0, bits: 0 };
  /** The last byte of the data, and how many of its bits are padding. */
  end = { byte: 0, bits: 0 };
  /** The end of the uncompressed data, to which new matches may refer. */
  private window = "";

  scan(source: Scalar): Value {
    const { zlib } = this;
    const input = bytesIn(source, "Compress::Raw::Zlib::InflateScan::scan input parameter");
    let status: number = Z_OK;
    this.feed(input);
    this.lastCount = 0;
    while (status === Z_OK && (zlib.avail_in > 0 || zlib.avail_out === 0 || this.hasEnded())) {
      this.makeRoom(WINDOW_SIZE);
      status = zlibInflate(zlib, Z_BLOCK);
      this.noteProgress();
    }
    this.compressedBytes += input.length - zlib.avail_in;
    if (status === Z_STREAM_END) source.set(input.slice(zlib.next_in));
    return this.report(status === Z_BUF_ERROR ? Z_OK : status);
  }

  /** Whether zlib has paused after the last block, and has still to say that the stream ends. */
  private hasEnded(): boolean {
    const both = IN_LAST_BLOCK | AT_END_OF_BLOCK;
    return (this.zlib.data_type & both) === both;
  }

  private noteProgress(): void {
    const { data_type: place, total_in: offset, input, next_in: read } = this.zlib;
    this.notePlain(this.written());
    this.lastCount += this.written().length;
    this.window = (this.window + this.writtenOctets()).slice(-WINDOW_SIZE);
    if (read > 0) this.end.byte = input[read - 1];
    if (this.hasEnded()) this.end.bits = place & UNUSED_BITS;
    else if (place & AT_END_OF_BLOCK) this.lastBlock = { offset, bits: place & UNUSED_BITS };
  }

  /** Makes a new stream carry on where the scanned one ended. */
  continueIn(deflater: DeflateStream): number {
    const status = deflater.setDictionary(toByteArray(this.window));
    deflater.crc = this.crc;
    deflater.adler = this.adler;
    deflater.zlib.adler = this.zlib.adler;
    deflater.zlib.total_in = this.zlib.total_out;
    if (this.end.bits > 0) deflatePrime(deflater.zlib, 8 - this.end.bits, this.end.byte);
    return status;
  }
}

export const SCAN_METHODS: Readonly<Record<string, Method<ScanStream>>> = {
  ...COMMON_METHODS,
  "scan(s, buf, out=NULL, eof=FALSE)": (stream, args) =>
    stream.scan(bufferAt(args, 1, "inflateScan")),
  "inflateReset(s)": (stream) => stream.reset(),
  "inflateCount(s)": (stream) => stream.lastCount,
  "getEndOffset(s)": ({ zlib, end }) => zlib.total_in - Number(end.bits > 0),
  "getLastBlockOffset(s)": ({ lastBlock }) => lastBlock.offset - Number(lastBlock.bits > 0),
  "getLastBufferOffset(s)": ({ zlib }) => zlib.total_in,
  // Clears the bit that marks a block as the last.
  "resetLastBlockByte(s, byte)"({ lastBlock }, args) {
    const bytes = str(args.get(1));
    const first = bytes.charCodeAt(0) ^ (1 << ((8 - lastBlock.bits) & 7));
    if (bytes !== "") args.set(1, String.fromCharCode(first) + bytes.slice(1));
  },
};
