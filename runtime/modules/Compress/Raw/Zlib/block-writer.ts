// Writes literals and matches as deflate blocks, each in whichever of the three forms is shortest.
import {
  CODE_LENGTH_ORDER,
  codesFor,
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceExtraBits,
  distanceSymbol,
  DYNAMIC_BLOCK,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_BLOCK,
  fixedDistanceLengths,
  fixedLiteralLengths,
  lengthBase,
  lengthExtraBits,
  lengthIndex,
  LITERAL_SYMBOLS,
  MAX_CODE_BITS,
  STORED_BLOCK,
} from "./format.ts";
import { codeLengths } from "./huffman.ts";
import { withRoom } from "../../../../native/octets.ts";

export const MAX_STORED = 0xffff;

/** A symbol of the code-length alphabet, with its extra bits. */
type LengthRun = [symbol: number, extra: number, extraBits: number];

function runsOf(lengths: Uint8Array): LengthRun[] {
  const runs: LengthRun[] = [];
  for (let at = 0; at < lengths.length;) {
    const length = lengths[at];
    const repeatsLast = at > 0 && lengths[at - 1] === length;
    if (length > 0 && !repeatsLast) {
      runs.push([length, 0, 0]);
      at++;
      continue;
    }
    let count = 1;
    while (count < (length === 0 ? 138 : 6) && lengths[at + count] === length) count++;
    if (count < 3) for (let index = 0; index < count; index++) runs.push([length, 0, 0]);
    else if (length > 0) runs.push([16, count - 3, 2]);
    else runs.push(count <= 10 ? [17, count - 3, 3] : [18, count - 11, 7]);
    at += count;
  }
  return runs;
}

function cost(counts: Uint32Array, lengths: Uint8Array): number {
  return counts.reduce(
    (sum, count, symbol) => (count === 0 ? sum : sum + count * lengths[symbol]),
    0,
  );
}

/** The codes made for one block, and the description of them that opens it. */
class DynamicCodes {
  readonly literals: Uint8Array;
  readonly distances: Uint8Array;
  readonly headerBits: number;
  private readonly runs: LengthRun[];
  private readonly runLengths: Uint8Array;
  private readonly listed: number[];

  constructor(literalCounts: Uint32Array, distanceCounts: Uint32Array) {
    this.literals = codeLengths(literalCounts, MAX_CODE_BITS);
    this.distances = codeLengths(distanceCounts, MAX_CODE_BITS);
    this.runs = [...runsOf(this.literals), ...runsOf(this.distances)];
    const counts = new Uint32Array(CODE_LENGTH_ORDER.length);
    for (const [symbol] of this.runs) counts[symbol]++;
    this.runLengths = codeLengths(counts, 7);
    const inOrder = CODE_LENGTH_ORDER.map((symbol) => this.runLengths[symbol] ?? 0);
    this.listed = inOrder.slice(0, Math.max(4, inOrder.findLastIndex((length) => length > 0) + 1));
    this.headerBits =
      14 +
      3 * this.listed.length +
      cost(counts, this.runLengths) +
      this.runs.reduce((sum, run) => sum + run[2], 0);
  }

  describe(writer: BlockWriter): void {
    writer.bits(this.literals.length - FIRST_LENGTH_SYMBOL, 5);
    writer.bits(this.distances.length - 1, 5);
    writer.bits(this.listed.length - 4, 4);
    for (const length of this.listed) writer.bits(length, 3);
    const codes = codesFor(this.runLengths);
    for (const [symbol, extra, extraBits] of this.runs) {
      writer.bits(codes[symbol], this.runLengths[symbol]);
      writer.bits(extra, extraBits);
    }
  }
}

export class BlockWriter {
  private output = new Uint8Array(256);
  private end = 0;
  private pendingBits = 0;
  private pendingCount = 0;
  /** A literal, or a match as its distance times 512 plus its length. */
  private readonly tokens: Uint32Array;
  private tokenCount = 0;
  private extraBits = 0;
  private readonly literalCounts = new Uint32Array(LITERAL_SYMBOLS);
  private readonly distanceCounts = new Uint32Array(DISTANCE_SYMBOLS);

  constructor(tokensPerBlock: number) {
    this.tokens = new Uint32Array(tokensPerBlock);
  }

  get isFull(): boolean {
    return this.tokenCount === this.tokens.length;
  }

  get isEmpty(): boolean {
    return this.tokenCount === 0;
  }

  literal(byte: number): void {
    this.tokens[this.tokenCount++] = byte;
    this.literalCounts[byte]++;
  }

  match(distance: number, length: number): void {
    const index = lengthIndex(length);
    const symbol = distanceSymbol(distance);
    this.tokens[this.tokenCount++] = distance * 512 + length;
    this.literalCounts[FIRST_LENGTH_SYMBOL + index]++;
    this.distanceCounts[symbol]++;
    this.extraBits += lengthExtraBits(index) + distanceExtraBits(symbol);
  }

  bits(value: number, count: number): void {
    this.pendingBits |= value << this.pendingCount;
    for (this.pendingCount += count; this.pendingCount >= 8; this.pendingCount -= 8) {
      if (this.end === this.output.length) this.reserve(1);
      this.output[this.end++] = this.pendingBits;
      this.pendingBits >>>= 8;
    }
  }

  /** Whole bytes, from the next byte boundary. */
  bytes(bytes: ArrayLike<number>): void {
    this.bits(0, -this.pendingCount & 7);
    this.reserve(bytes.length);
    this.output.set(bytes, this.end);
    this.end += bytes.length;
  }

  private reserve(count: number): void {
    this.output = withRoom(this.output, this.end + count);
  }

  /** The bytes written since the last call, valid until the next write. */
  take(): Uint8Array {
    const written = this.output.subarray(0, this.end);
    this.end = 0;
    return written;
  }

  storedBlock(bytes: Uint8Array, isLast: boolean): void {
    const { length } = bytes;
    this.bits(STORED_BLOCK * 2 + Number(isLast), 3);
    this.bytes([length, length >> 8, ~length, ~length >> 8]);
    this.bytes(bytes);
  }

  /** Ends a block. `source` is what it stands for, if that is still at hand. */
  endBlock(source: Uint8Array | undefined, isLast: boolean, forceFixed: boolean): void {
    this.literalCounts[END_OF_BLOCK]++;
    const dynamic = new DynamicCodes(this.literalCounts, this.distanceCounts);
    const dynamicSize = this.sizeWith(dynamic.literals, dynamic.distances, dynamic.headerBits);
    const fixedSize = this.sizeWith(fixedLiteralLengths(), fixedDistanceLengths(), 0);
    const usesFixed = forceFixed || fixedSize <= dynamicSize;
    if (
      source !== undefined &&
      source.length <= MAX_STORED &&
      source.length + 4 <= (usesFixed ? fixedSize : dynamicSize)
    ) {
      this.storedBlock(source, isLast);
    } else if (usesFixed) {
      this.bits(FIXED_BLOCK * 2 + Number(isLast), 3);
      this.writeTokens(fixedLiteralLengths(), fixedDistanceLengths());
    } else {
      this.bits(DYNAMIC_BLOCK * 2 + Number(isLast), 3);
      dynamic.describe(this);
      this.writeTokens(dynamic.literals, dynamic.distances);
    }
    this.tokenCount = this.extraBits = 0;
    this.literalCounts.fill(0);
    this.distanceCounts.fill(0);
  }

  private sizeWith(literals: Uint8Array, distances: Uint8Array, headerBits: number): number {
    return Math.ceil(
      (3 +
        headerBits +
        this.extraBits +
        cost(this.literalCounts, literals) +
        cost(this.distanceCounts, distances)) /
        8,
    );
  }

  private writeTokens(literalLengths: Uint8Array, distanceLengths: Uint8Array): void {
    const literalCodes = codesFor(literalLengths);
    const distanceCodes = codesFor(distanceLengths);
    for (let at = 0; at < this.tokenCount; at++) {
      const distance = this.tokens[at] >> 9;
      const value = this.tokens[at] & 511;
      if (distance === 0) {
        this.bits(literalCodes[value], literalLengths[value]);
        continue;
      }
      const index = lengthIndex(value);
      this.bits(
        literalCodes[FIRST_LENGTH_SYMBOL + index],
        literalLengths[FIRST_LENGTH_SYMBOL + index],
      );
      this.bits(value - lengthBase(index), lengthExtraBits(index));
      const symbol = distanceSymbol(distance);
      this.bits(distanceCodes[symbol], distanceLengths[symbol]);
      this.bits(distance - distanceBase(symbol), distanceExtraBits(symbol));
    }
    this.bits(literalCodes[END_OF_BLOCK], literalLengths[END_OF_BLOCK]);
  }
}
