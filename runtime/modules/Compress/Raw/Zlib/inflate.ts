// A streaming inflater. Node's own cannot be fed piece by piece without waiting, and browsers have
// none that is synchronous. Input is read in steps; one that runs out of bytes is taken again later.
import { adler32, crc32 } from "./checksums.ts";
import {
  CODE_LENGTH_ORDER,
  codesFor,
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceExtraBits,
  DYNAMIC_BLOCK,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_BLOCK,
  fixedDistanceLengths,
  fixedLiteralLengths,
  lengthBase,
  lengthExtraBits,
  LITERAL_SYMBOLS,
  MAX_MATCH,
  STORED_BLOCK,
  WINDOW_SIZE,
  type Wrapper,
} from "./format.ts";
import { withRoom } from "../../../../native/octets.ts";

export type InflateOutcome =
  "needs-input" | "output-full" | "needs-dictionary" | "finished" | "corrupt";

export interface Inflated {
  outcome: InflateOutcome;
  /** Valid until the next call. */
  output: Uint8Array;
  /** How many bytes of the input were used. */
  consumed: number;
}

type Stage =
  "header" | "dictionary" | "block" | "stored" | "symbols" | "trailer" | "finished" | "corrupt";

/** Thrown to abandon a step. */
const STARVED = "starved";
const CORRUPT = "corrupt";

const GZIP_FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

/** Maps the next bits of input to a symbol times 16 plus the length of its code; 0 for no code. */
type DecodingTable = Uint16Array;

function decodingTable(lengths: Uint8Array): DecodingTable | undefined {
  const longest = lengths.reduce((most, length) => Math.max(most, length), 1);
  const table = new Uint16Array(1 << longest);
  const filled = lengths.reduce(
    (sum, length) => sum + (length === 0 ? 0 : table.length >> length),
    0,
  );
  if (filled > table.length || (filled < table.length && longest > 1)) return undefined;
  codesFor(lengths).forEach((code, symbol) => {
    const length = lengths[symbol];
    if (length > 0)
      for (let at = code; at < table.length; at += 1 << length) table[at] = symbol * 16 + length;
  });
  return table;
}

let fixedTables: DecodingTable[] | undefined;

export class Inflater {
  /** zlib's words for what is wrong with the stream. */
  message: string | undefined = undefined;
  /** The Adler-32 of the dictionary that the stream asks for. */
  dictionaryId = 0;
  totalIn = 0;
  totalOut = 0;
  private wrapper: Wrapper | "detect";
  private stage: Stage = "header";
  private checksum = 0;
  private isLastBlock = false;
  private storedLeft = 0;
  private literals: DecodingTable = new Uint16Array(0);
  private distances: DecodingTable = this.literals;
  private input: Uint8Array = new Uint8Array(0);
  /** In bits: where reading has reached, and where the unfinished step began. */
  private position = 0;
  private stepStart = 0;
  /** Recent output, which matches copy from, and then the new output. */
  private window = new Uint8Array(1024);
  private end = 0;
  private checksummed = 0;

  constructor(wrapper: Wrapper | "detect") {
    this.wrapper = wrapper;
  }

  /** Gives false if the stream asks for another dictionary. */
  setDictionary(dictionary: Uint8Array): boolean {
    if (this.stage === "dictionary") {
      if (adler32(dictionary) !== this.dictionaryId) return false;
      this.stage = "block";
    }
    this.reserve(dictionary.length);
    this.window.set(dictionary, this.end);
    this.end += dictionary.length;
    return true;
  }

  /** Goes on from a full flush point, after damage. The checksum can no longer be right. */
  resynchronize(): void {
    this.stage = "block";
    this.wrapper = "raw";
    this.message = undefined;
    this.input = new Uint8Array(0);
    this.stepStart = 0;
  }

  /** Stops soon after `limit` bytes of output. */
  inflate(bytes: Uint8Array, limit: number = Infinity): Inflated {
    const held = this.input.length;
    this.takeInput(bytes);
    if (this.end > 4 * WINDOW_SIZE) {
      this.window.copyWithin(0, this.end - WINDOW_SIZE, this.end);
      this.end = WINDOW_SIZE;
    }
    const start = (this.checksummed = this.end);
    const outcome = this.run(start + limit);
    this.updateChecksum();
    const used =
      outcome === "needs-input" ? this.input.length : Math.max(Math.ceil(this.position / 8), held);
    if (outcome !== "needs-input") this.stepStart = this.position;
    this.input = this.input.slice(Math.floor(this.stepStart / 8), used);
    this.stepStart %= 8;
    this.totalIn += used - held;
    return { outcome, output: this.window.subarray(start, this.end), consumed: used - held };
  }

  private takeInput(bytes: Uint8Array): void {
    const held = this.input;
    this.position = this.stepStart;
    if (held.length === 0) {
      this.input = bytes;
      return;
    }
    this.input = new Uint8Array(held.length + bytes.length);
    this.input.set(held);
    this.input.set(bytes, held.length);
  }

  private run(stopAt: number): InflateOutcome {
    try {
      for (;;) {
        this.stepStart = this.position;
        if (this.stage === "finished" || this.stage === "corrupt") return this.stage;
        if (this.stage === "dictionary") return "needs-dictionary";
        if (this.end >= stopAt) return "output-full";
        if (this.stage === "header") this.readHeader();
        else if (this.stage === "block") this.readBlockHeader();
        else if (this.stage === "stored") this.copyStored(stopAt);
        else if (this.stage === "symbols") this.readSymbols(stopAt);
        else this.readTrailer();
      }
    } catch (signal) {
      if (signal === STARVED) return "needs-input";
      if (signal === CORRUPT) return "corrupt";
      throw signal;
    }
  }

  private reject(message: string): never {
    this.message = message;
    this.stage = "corrupt";
    throw CORRUPT;
  }

  /** At least the next 17 bits, with zeros past the end of the input. */
  private peek(): number {
    const { input, position } = this;
    const at = Math.floor(position / 8);
    const word =
      at + 2 < input.length
        ? input[at] | (input[at + 1] << 8) | (input[at + 2] << 16)
        : (input[at] ?? 0) | ((input[at + 1] ?? 0) << 8);
    return word >> (position & 7);
  }

  private skip(count: number): void {
    this.position += count;
    if (this.position > this.input.length * 8) throw STARVED;
  }

  private bits(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.skip(count);
    return value;
  }

  private word(bigEndian: boolean): number {
    const bytes = Uint8Array.from({ length: 4 }, () => this.bits(8));
    return new DataView(bytes.buffer).getUint32(0, !bigEndian);
  }

  /** The next symbol; a number above any symbol where the bits are no code. */
  private symbol(table: DecodingTable): number {
    const entry = table[this.peek() & (table.length - 1)];
    this.skip(entry === 0 ? 1 : entry & 15);
    return entry === 0 ? 0xfff : entry >> 4;
  }

  private readHeader(): void {
    this.stage = this.wrapper === "raw" ? "block" : this.readWrapperHeader();
  }

  private readWrapperHeader(): Stage {
    const first = this.bits(8);
    const second = this.bits(8);
    if (this.wrapper !== "zlib" && first === 0x1f && second === 0x8b) return this.readGzipHeader();
    if (this.wrapper === "gzip" || (first * 256 + second) % 31 !== 0)
      this.reject("incorrect header check");
    if ((first & 15) !== 8) this.reject("unknown compression method");
    if (first >> 4 > 7) this.reject("invalid window size");
    this.wrapper = "zlib";
    this.checksum = 1;
    if ((second & 0x20) === 0) return "block";
    this.dictionaryId = this.word(true);
    return "dictionary";
  }

  private readGzipHeader(): Stage {
    if (this.bits(8) !== 8) this.reject("unknown compression method");
    const flags = this.bits(8);
    if (flags & GZIP_FLAGS.reserved) this.reject("unknown header flags set");
    this.skip(6 * 8);
    if (flags & GZIP_FLAGS.extra) this.skip(this.bits(16) * 8);
    if (flags & GZIP_FLAGS.name) while (this.bits(8) !== 0);
    if (flags & GZIP_FLAGS.comment) while (this.bits(8) !== 0);
    if (flags & GZIP_FLAGS.headerCrc) {
      const expected = crc32(this.input.subarray(0, this.position / 8)) & 0xffff;
      if (this.bits(16) !== expected) this.reject("header crc mismatch");
    }
    this.wrapper = "gzip";
    return "block";
  }

  private readBlockHeader(): void {
    this.isLastBlock = this.bits(1) === 1;
    const type = this.bits(2);
    if (type === STORED_BLOCK) {
      this.skip(-this.position & 7);
      this.storedLeft = this.bits(16);
      if ((this.bits(16) ^ 0xffff) !== this.storedLeft) this.reject("invalid stored block lengths");
    } else if (type === FIXED_BLOCK) {
      [this.literals, this.distances] = fixedTables ??= [
        decodingTable(fixedLiteralLengths())!,
        decodingTable(fixedDistanceLengths())!,
      ];
    } else if (type === DYNAMIC_BLOCK) {
      this.readCodes();
    } else {
      this.reject("invalid block type");
    }
    this.stage = type === STORED_BLOCK ? "stored" : "symbols";
  }

  private readCodes(): void {
    const literalCount = this.bits(5) + FIRST_LENGTH_SYMBOL;
    const distanceCount = this.bits(5) + 1;
    const listed = this.bits(4) + 4;
    if (literalCount > LITERAL_SYMBOLS || distanceCount > DISTANCE_SYMBOLS)
      this.reject("too many length or distance symbols");
    const lengthLengths = new Uint8Array(CODE_LENGTH_ORDER.length);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, listed)) lengthLengths[symbol] = this.bits(3);
    const lengthTable = decodingTable(lengthLengths) ?? this.reject("invalid code lengths set");
    const lengths = new Uint8Array(literalCount + distanceCount);
    for (let at = 0; at < lengths.length;) {
      const symbol = this.symbol(lengthTable);
      if (symbol < 16) {
        lengths[at++] = symbol;
        continue;
      }
      if (symbol > 18) this.reject("invalid code lengths set");
      const count = symbol === 18 ? 11 + this.bits(7) : 3 + this.bits(symbol - 14);
      if ((symbol === 16 && at === 0) || at + count > lengths.length)
        this.reject("invalid bit length repeat");
      lengths.fill(symbol === 16 ? lengths[at - 1] : 0, at, at + count);
      at += count;
    }
    if (lengths[END_OF_BLOCK] === 0) this.reject("invalid code -- missing end-of-block");
    this.literals =
      decodingTable(lengths.subarray(0, literalCount)) ??
      this.reject("invalid literal/lengths set");
    this.distances =
      decodingTable(lengths.subarray(literalCount)) ?? this.reject("invalid distances set");
  }

  private reserve(count: number): void {
    this.window = withRoom(this.window, this.end + count);
  }

  private endBlock(): void {
    this.stage = this.isLastBlock ? "trailer" : "block";
  }

  private copyStored(stopAt: number): void {
    if (this.storedLeft === 0) return this.endBlock();
    const from = this.position / 8;
    const count = Math.min(this.storedLeft, this.input.length - from, stopAt - this.end);
    if (count === 0) throw STARVED;
    this.reserve(count);
    this.window.set(this.input.subarray(from, from + count), this.end);
    this.end += count;
    this.storedLeft -= count;
    this.skip(count * 8);
  }

  private readSymbols(stopAt: number): void {
    while (this.end < stopAt) {
      this.stepStart = this.position;
      this.reserve(MAX_MATCH);
      const symbol = this.symbol(this.literals);
      if (symbol < END_OF_BLOCK) this.window[this.end++] = symbol;
      else if (symbol === END_OF_BLOCK) return this.endBlock();
      else this.copyMatch(symbol);
    }
  }

  private copyMatch(lengthSymbol: number): void {
    if (lengthSymbol >= LITERAL_SYMBOLS) this.reject("invalid literal/length code");
    const index = lengthSymbol - FIRST_LENGTH_SYMBOL;
    const length = lengthBase(index) + this.bits(lengthExtraBits(index));
    const symbol = this.symbol(this.distances);
    if (symbol >= DISTANCE_SYMBOLS) this.reject("invalid distance code");
    const distance = distanceBase(symbol) + this.bits(distanceExtraBits(symbol));
    const { window, end } = this;
    if (distance > end) this.reject("invalid distance too far back");
    for (let at = end; at < end + length; at++) window[at] = window[at - distance];
    this.end += length;
  }

  private updateChecksum(): void {
    const fresh = this.window.subarray(this.checksummed, this.end);
    if (this.wrapper === "gzip") this.checksum = crc32(fresh, this.checksum);
    else if (this.wrapper === "zlib") this.checksum = adler32(fresh, this.checksum);
    this.totalOut += fresh.length;
    this.checksummed = this.end;
  }

  private readTrailer(): void {
    this.updateChecksum();
    this.skip(-this.position & 7);
    if (this.wrapper !== "raw" && this.word(this.wrapper === "zlib") !== this.checksum)
      this.reject("incorrect data check");
    if (this.wrapper === "gzip" && this.word(false) !== this.totalOut >>> 0)
      this.reject("incorrect length check");
    this.stage = "finished";
  }
}
