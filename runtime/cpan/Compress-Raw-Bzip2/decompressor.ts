// Reading bzip2. The reader is a generator, which pauses when it lacks input or has a block's output.
import { fromCodeUnits, withRoom } from "../../native/octets.ts";
import { unsupported } from "../../os/unsupported.ts";
import {
  addBlockCrc,
  BLOCK_MARK,
  BLOCK_UNIT,
  END_MARK,
  GROUP_SIZE,
  SHORTEST_RUN,
  SIGNATURE,
  STATUS,
  updateCrc,
} from "./format.ts";

const LONGEST_CODE = 20;

/** Yields "" for more input, or else output. */
type Reading<Result> = Generator<string, Result, void>;

class Corrupt extends Error {}

function check(condition: boolean): void {
  if (!condition) throw new Corrupt();
}

interface Table {
  /** How many codes have each length. */
  counts: number[];
  /** In the order of their codes. */
  symbols: number[];
}

function tableOf(lengths: readonly number[]): Table {
  const counts = new Array<number>(LONGEST_CODE + 1).fill(0);
  for (const length of lengths) counts[length]++;
  return {
    counts,
    symbols: [...lengths.keys()].sort((left, right) => lengths[left] - lengths[right]),
  };
}

/** Undoes the sorting of rotations and the shortening of runs. */
function restore(lastBytes: Uint8Array, origin: number): Uint8Array {
  const starts = new Int32Array(257);
  for (const byte of lastBytes) starts[byte + 1]++;
  for (let byte = 0; byte < 256; byte++) starts[byte + 1] += starts[byte];
  const next = new Int32Array(lastBytes.length);
  lastBytes.forEach((byte, at) => (next[starts[byte]++] = at));
  let output = new Uint8Array(lastBytes.length);
  let [length, run] = [0, 0];
  for (let left = lastBytes.length, at = next[origin]; left > 0; left--, at = next[at]) {
    const byte = lastBytes[at];
    output = withRoom(output, length + 256);
    if (run === SHORTEST_RUN) {
      output.fill(output[length - 1], length, length + byte);
      length += byte;
      run = 0;
    } else {
      run = run > 0 && byte === output[length - 1] ? run + 1 : 1;
      output[length++] = byte;
    }
  }
  return output.subarray(0, length);
}

export class Decompressor {
  input = "";
  /** How much of `input` has been taken. */
  position = 0;
  /** Set once the stream has ended, well or badly. */
  status: number | undefined = undefined;
  private bits = 0;
  private count = 0;
  private readonly reading = this.readStream();

  /** The next block's output. Empty if more input is needed, or if `status` is set. */
  next(): string {
    if (this.status !== undefined) return "";
    try {
      const step = this.reading.next();
      if (!step.done) return step.value;
      this.status = step.value;
    } catch (error) {
      if (!(error instanceof Corrupt)) throw error;
      this.status = STATUS.DATA_ERROR;
    }
    return "";
  }

  /** Takes only the bytes that it needs, since other data may follow the stream. */
  private has(width: number): boolean {
    for (; this.count < width && this.position < this.input.length; this.count += 8)
      this.bits = (this.bits << 8) | this.input.charCodeAt(this.position++);
    return this.count >= width;
  }

  private *read(width: number): Reading<number> {
    while (!this.has(width)) yield "";
    this.count -= width;
    return (this.bits >>> this.count) & ((1 << width) - 1);
  }

  private *readStream(): Reading<number> {
    for (const letter of SIGNATURE)
      if ((yield* this.read(8)) !== letter.charCodeAt(0)) return STATUS.DATA_ERROR_MAGIC;
    const level = (yield* this.read(8)) - "0".charCodeAt(0);
    if (level < 1 || level > 9) return STATUS.DATA_ERROR_MAGIC;
    for (let streamCrc = 0; ;) {
      const first = yield* this.read(24);
      const mark = first === END_MARK[0] ? END_MARK : BLOCK_MARK;
      check(first === mark[0] && (yield* this.read(24)) === mark[1]);
      const crc = ((yield* this.read(16)) << 16) | (yield* this.read(16));
      if (mark === END_MARK) return crc === streamCrc ? STATUS.STREAM_END : STATUS.DATA_ERROR;
      const output = yield* this.readBlock(level * BLOCK_UNIT);
      check(~output.reduce(updateCrc, -1) === crc);
      streamCrc = addBlockCrc(streamCrc, crc);
      yield fromCodeUnits(output);
    }
  }

  private *readBlock(size: number): Reading<Uint8Array> {
    if ((yield* this.read(1)) === 1)
      unsupported("A randomised block, as bzip2 wrote before 0.9.5,");
    const origin = yield* this.read(24);
    const used: number[] = [];
    const rows = yield* this.read(16);
    for (let row = 0; row < 16; row++) {
      const columns = rows & (0x8000 >> row) ? yield* this.read(16) : 0;
      for (let column = 0; column < 16; column++)
        if (columns & (0x8000 >> column)) used.push(row * 16 + column);
    }
    check(used.length > 0);
    const tables = yield* this.readTables(used.length + 2);
    const lastBytes = yield* this.readSymbols(tables, Uint8Array.from(used), new Uint8Array(size));
    check(origin < lastBytes.length);
    return restore(lastBytes, origin);
  }

  /** Gives the table of each group of symbols. */
  private *readTables(alphabetSize: number): Reading<Table[]> {
    const [tableCount, groupCount] = [yield* this.read(3), yield* this.read(15)];
    check(tableCount >= 2 && tableCount <= 6);
    const recent = Array.from({ length: tableCount }, (_, index) => index);
    const selectors: number[] = [];
    while (selectors.length < groupCount) {
      let place = 0;
      while ((yield* this.read(1)) === 1) check(++place < tableCount);
      recent.unshift(...recent.splice(place, 1));
      selectors.push(recent[0]);
    }
    const tables: Table[] = [];
    while (tables.length < tableCount) {
      const lengths: number[] = [];
      for (let length = yield* this.read(5); lengths.length < alphabetSize;) {
        check(length >= 1 && length <= LONGEST_CODE);
        if ((yield* this.read(1)) === 0) lengths.push(length);
        else length += (yield* this.read(1)) === 0 ? 1 : -1;
      }
      tables.push(tableOf(lengths));
    }
    return selectors.map((selector) => tables[selector]);
  }

  private decodeSymbol({ counts, symbols }: Table): number {
    for (let width = 1, code = 0, index = 0; width <= LONGEST_CODE; index += counts[width++]) {
      code = code * 2 + ((this.bits >>> --this.count) & 1);
      if (code < counts[width]) return symbols[index + code];
      code -= counts[width];
    }
    throw new Corrupt();
  }

  private *readSymbols(
    tables: readonly Table[],
    list: Uint8Array,
    bytes: Uint8Array,
  ): Reading<Uint8Array> {
    for (let seen = 0, length = 0, weight = 1; ; seen++) {
      // The trailer is longer than any code, so this never reads past the stream.
      while (!this.has(LONGEST_CODE)) yield "";
      check(seen < tables.length * GROUP_SIZE);
      const symbol = this.decodeSymbol(tables[Math.floor(seen / GROUP_SIZE)]);
      if (symbol > list.length) return bytes.subarray(0, length);
      const repeats = symbol < 2 ? weight * (symbol + 1) : 1;
      weight = symbol < 2 ? weight * 2 : 1;
      const place = Math.max(symbol - 1, 0);
      const byte = list[place];
      for (let at = place; at > 0; at--) list[at] = list[at - 1];
      list[0] = byte;
      check(length + repeats <= bytes.length);
      for (const end = length + repeats; length < end;) bytes[length++] = byte;
    }
  }
}
