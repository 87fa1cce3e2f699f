// A streaming deflater. It makes the choices that zlib makes, so that a program writes the bytes that
// it writes under perl; the zlib inside Node is a variant that does not.
import { BlockWriter, MAX_STORED } from "./block-writer.ts";
import { adler32, crc32 } from "./checksums.ts";
import { MAX_MATCH, MIN_MATCH, type Wrapper } from "./format.ts";

export const FLUSH = { none: 0, partial: 1, sync: 2, full: 3, finish: 4, block: 5 } as const;
const STRATEGY = {
  default: 0,
  filtered: 1,
  huffmanOnly: 2,
  runLength: 3,
  fixed: 4,
} as const;

/** How hard to look for matches. */
export interface Effort {
  /** After a match this long, look less far for a better one. */
  good: number;
  /** After a match this long, do not look for a better one. */
  lazy: number;
  /** A match this long ends the search. */
  nice: number;
  /** How many earlier places to try. */
  chain: number;
}

const EFFORTS = [
  [0, 0, 0, 0],
  [4, 4, 8, 4],
  [4, 5, 16, 8],
  [4, 6, 32, 32],
  [4, 4, 16, 16],
  [8, 16, 32, 32],
  [8, 16, 128, 128],
  [8, 32, 128, 256],
  [32, 128, 258, 1024],
  [32, 258, 258, 4096],
];
const FIRST_LAZY_LEVEL = 4;
const LOOKAHEAD = MAX_MATCH + MIN_MATCH + 1;
/** From further back than this, the shortest match costs more than its literals. */
const FAR = 4096;

export class Deflater {
  level = 0;
  strategy = 0;
  effort: Effort = { good: 0, lazy: 0, nice: 0, chain: 0 };
  totalIn = 0;
  totalOut = 0;
  isFinished = false;
  private readonly wrapper: Wrapper;
  private readonly windowBits: number;
  private readonly windowSize: number;
  private readonly hashShift: number;
  private readonly writer: BlockWriter;
  /** Two windows' worth of input. When it fills, the upper half slides down. */
  private readonly window: Uint8Array;
  /** The latest place for each hash of three bytes, and for each place the one before it. */
  private readonly latest: Uint16Array;
  private readonly earlier: Uint16Array;
  private position = 0;
  private end = 0;
  /** The places before this one are in the hash chains, or were left out on purpose. */
  private hashed = 0;
  private blockStart = 0;
  private matchStart = 0;
  /** The match found at the byte before `position`, which waits for a better one; 0 if no byte waits. */
  private waitingLength = 0;
  private checksum: number;
  private dictionaryId: number | undefined = undefined;
  private hasHeader = false;

  constructor(wrapper: Wrapper, windowBits: number, memoryLevel: number) {
    this.wrapper = wrapper;
    this.windowBits = windowBits;
    this.windowSize = 1 << windowBits;
    this.hashShift = Math.floor((memoryLevel + 9) / MIN_MATCH);
    this.writer = new BlockWriter((1 << (memoryLevel + 6)) - 1);
    this.window = new Uint8Array(2 * this.windowSize + LOOKAHEAD);
    this.latest = new Uint16Array(1 << (memoryLevel + 7));
    this.earlier = new Uint16Array(this.windowSize);
    this.checksum = wrapper === "zlib" ? 1 : 0;
  }

  configure(level: number, strategy: number): void {
    const [good, lazy, nice, chain] = EFFORTS[level];
    this.level = level;
    this.strategy = strategy;
    this.effort = { good, lazy, nice, chain };
  }

  setDictionary(dictionary: Uint8Array): void {
    const recent = dictionary.subarray(-this.windowSize);
    this.dictionaryId = adler32(dictionary);
    this.window.set(recent);
    this.position = this.end = this.blockStart = recent.length;
  }

  /** The result is valid until the next call. */
  deflate(input: Uint8Array, flush: number): Uint8Array {
    if (!this.hasHeader) this.writeHeader();
    if (this.wrapper !== "raw")
      this.checksum = (this.wrapper === "zlib" ? adler32 : crc32)(input, this.checksum);
    this.totalIn += input.length;
    for (let at = 0; at < input.length;) {
      this.slideIfFull();
      const piece = input.subarray(at, at + 2 * this.windowSize - this.end);
      this.window.set(piece, this.end);
      this.end += piece.length;
      at += piece.length;
      this.compressUpTo(this.end - LOOKAHEAD + 1);
    }
    if (flush !== FLUSH.none) this.flush(flush);
    const output = this.writer.take();
    this.totalOut += output.length;
    return output;
  }

  private writeHeader(): void {
    this.hasHeader = true;
    const isFastest = this.level < 2 || this.strategy >= STRATEGY.huffmanOnly;
    if (this.wrapper === "gzip") {
      // Deflate, with no flags and no time; then how hard it tried, and that it was made on Unix.
      const start = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0];
      const [slowest, fastest, unix] = [2, 4, 3];
      const pace = isFastest ? fastest : 0;
      this.writer.bytes([...start, this.level === 9 ? slowest : pace, unix]);
    } else if (this.wrapper === "zlib") {
      const speed = isFastest ? 0 : 2 + Math.sign(this.level - 6);
      const header =
        ((this.windowBits - 8) << 12) |
        0x800 |
        (speed << 6) |
        (this.dictionaryId === undefined ? 0 : 0x20);
      this.writer.bytes([header >> 8, header + 31 - (header % 31)]);
      if (this.dictionaryId !== undefined) this.writeWord(this.dictionaryId);
    }
  }

  private writeWord(word: number): void {
    const bytes = [word, word >> 8, word >> 16, word >> 24];
    this.writer.bytes(this.wrapper === "zlib" ? bytes.reverse() : bytes);
  }

  private flush(mode: number): void {
    this.slideIfFull();
    this.compressUpTo(this.end);
    if (this.waitingLength > 0) this.writer.literal(this.window[this.position - 1]);
    this.waitingLength = 0;
    if (mode === FLUSH.finish || this.blockStart !== this.position)
      this.endBlock(mode === FLUSH.finish);
    if (mode === FLUSH.finish) {
      this.isFinished = true;
      this.writer.bytes([]);
      if (this.wrapper !== "raw") this.writeWord(this.checksum);
      if (this.wrapper === "gzip") this.writeWord(this.totalIn);
    } else if (mode === FLUSH.partial) {
      this.writer.endBlock(undefined, false, true);
    } else if (mode !== FLUSH.block) {
      this.writer.storedBlock(new Uint8Array(0), false);
    }
    if (mode === FLUSH.full) {
      this.latest.fill(0);
      this.position = this.end = this.blockStart = this.hashed = 0;
    }
  }

  private slideIfFull(): void {
    const size = this.windowSize;
    if (this.position < 2 * size - LOOKAHEAD) return;
    if (this.level === 0) this.endBlock(false);
    this.window.copyWithin(0, size, this.end);
    this.position -= size;
    this.end -= size;
    this.hashed = Math.max(this.hashed - size, 0);
    this.blockStart -= size;
    this.matchStart -= size;
    for (const places of [this.latest, this.earlier]) {
      for (let at = 0; at < places.length; at++) places[at] = Math.max(places[at] - size, 0);
    }
  }

  private endBlock(isLast: boolean, end: number = this.position): void {
    const source = this.blockStart < 0 ? undefined : this.window.subarray(this.blockStart, end);
    if (this.level > 0) {
      this.writer.endBlock(source, isLast, this.strategy === STRATEGY.fixed);
    } else {
      const overflow = source!.subarray(MAX_STORED);
      this.writer.storedBlock(source!.subarray(0, MAX_STORED), isLast && overflow.length === 0);
      if (overflow.length > 0) this.writer.storedBlock(overflow, isLast);
    }
    this.blockStart = end;
  }

  private compressUpTo(limit: number): void {
    if (this.level === 0) this.position = Math.max(this.position, limit);
    const searches = this.strategy !== STRATEGY.huffmanOnly && this.strategy !== STRATEGY.runLength;
    while (this.position < limit) {
      if (!searches) this.stepWithoutSearch();
      else if (this.level < FIRST_LAZY_LEVEL) this.stepGreedily();
      else this.stepLazily();
      if (this.writer.isFull) this.endBlock(false, this.position - Math.sign(this.waitingLength));
    }
  }

  private stepWithoutSearch(): void {
    const { position } = this;
    const length =
      this.strategy === STRATEGY.runLength && position > 0 ? this.commonLength(position - 1) : 0;
    if (length >= MIN_MATCH) this.writer.match(1, length);
    else this.writer.literal(this.window[position]);
    this.hashed = this.position += length >= MIN_MATCH ? length : 1;
  }

  private stepGreedily(): void {
    const length = this.findMatch(MIN_MATCH - 1);
    if (length < MIN_MATCH) return this.writer.literal(this.window[this.position++]);
    this.writer.match(this.position - this.matchStart, length);
    this.position += length;
    if (length > this.effort.lazy) this.hashed = this.position;
  }

  /** Takes a match only once the next byte has not started a longer one. */
  private stepLazily(): void {
    const { waitingLength, matchStart: waitingStart } = this;
    let length =
      waitingLength < this.effort.lazy ? this.findMatch(Math.max(waitingLength, MIN_MATCH - 1)) : 1;
    const isPoor =
      this.strategy === STRATEGY.filtered
        ? length <= 5
        : length === MIN_MATCH && this.position - this.matchStart > FAR;
    if (isPoor) length = 1;
    if (waitingLength >= MIN_MATCH && length <= waitingLength) {
      this.writer.match(this.position - 1 - waitingStart, waitingLength);
      this.position += waitingLength - 1;
      this.waitingLength = 0;
      return;
    }
    if (waitingLength > 0) this.writer.literal(this.window[this.position - 1]);
    this.position++;
    this.waitingLength = length;
  }

  private commonLength(candidate: number): number {
    const { window, position } = this;
    const most = Math.min(MAX_MATCH, this.end - position);
    let length = 0;
    while (length < most && window[candidate + length] === window[position + length]) length++;
    return length;
  }

  /** The length of the longest match at `position`, which `matchStart` then locates; `toBeat` if none is longer. */
  private findMatch(toBeat: number): number {
    const { window, position, latest, earlier, hashShift, effort } = this;
    if (this.end - position < MIN_MATCH) return toBeat;
    const mask = this.windowSize - 1;
    for (let at = this.hashed; at <= position; at++) {
      const hash =
        ((window[at] << (2 * hashShift)) ^ (window[at + 1] << hashShift) ^ window[at + 2]) &
        (latest.length - 1);
      earlier[at & mask] = latest[hash];
      latest[hash] = at;
    }
    this.hashed = position + 1;
    const oldest = Math.max(position - (this.windowSize - LOOKAHEAD), 0);
    const enough = Math.min(effort.nice, this.end - position);
    let candidate = earlier[position & mask];
    if (candidate === 0 || candidate < oldest) return toBeat;
    let best = toBeat;
    let tries = toBeat >= effort.good ? effort.chain >> 2 : effort.chain;
    do {
      const length =
        window[candidate + best] === window[position + best] ? this.commonLength(candidate) : 0;
      if (length > best) {
        best = length;
        this.matchStart = candidate;
        if (best >= enough) break;
      }
      candidate = earlier[candidate & mask];
    } while (candidate > oldest && --tries > 0);
    return best;
  }
}
