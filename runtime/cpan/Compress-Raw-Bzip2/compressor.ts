// Writing bzip2: runs are shortened, a block's rotations sorted, their last bytes moved to the front
// of a list, and the places in that list given Huffman codes.
import { fromCodeUnits, withRoom } from "../../native/octets.ts";
import {
  addBlockCrc,
  BLOCK_MARK,
  BLOCK_UNIT,
  END_MARK,
  GROUP_SIZE,
  SHORTEST_RUN,
  SIGNATURE,
  updateCrc,
} from "./format.ts";
import { sortRotations } from "./rotations.ts";
import { chooseTables, type Tables } from "./tables.ts";

const LONGEST_RUN = 255;
/** A block ends this far short of its size, as in bzip2. */
const SLACK = 19;

class BitWriter {
  private bytes = new Uint8Array(0);
  private length = 0;
  private bits = 0;
  private count = 0;

  /** `width` is at most 24. */
  put(width: number, value: number): void {
    this.bytes = withRoom(this.bytes, this.length + 4);
    this.bits = (this.bits << width) | value;
    for (this.count += width; this.count >= 8; this.count -= 8)
      this.bytes[this.length++] = this.bits >> (this.count - 8);
  }

  putMark(mark: readonly number[], crc: number): void {
    for (const half of mark) this.put(24, half);
    this.put(16, crc >>> 16);
    this.put(16, crc & 0xffff);
  }

  pad(): void {
    this.put(-this.count & 7, 0);
  }

  /** The whole bytes that have been written since the last call. */
  take(): string {
    const octets = fromCodeUnits(this.bytes.subarray(0, this.length));
    this.length = 0;
    return octets;
  }
}

/** Gives the place that `item` had. */
function moveToFront(list: Uint8Array, item: number): number {
  const place = list.indexOf(item);
  list.copyWithin(1, 0, place)[0] = item;
  return place;
}

/** Symbols 0 and 1 are the digits of a count of zeros, and the last symbol ends the block. */
function toSymbols(block: Uint8Array, order: Int32Array, used: Uint8Array): Uint16Array {
  const symbols = new Uint16Array(block.length + 1);
  const list = used.slice();
  let [length, zeros] = [0, 0];
  function endZeros(): void {
    for (; zeros > 0; zeros = (zeros - 1) >> 1) symbols[length++] = (zeros - 1) & 1;
  }
  for (const start of order) {
    const byte = block[(start || block.length) - 1];
    if (byte === list[0]) {
      zeros++;
    } else {
      endZeros();
      symbols[length++] = moveToFront(list, byte) + 1;
    }
  }
  endZeros();
  symbols[length++] = used.length + 1;
  return symbols.subarray(0, length);
}

function canonicalCodes(lengths: readonly number[]): number[] {
  const codes = lengths.map(() => 0);
  for (let width = 1, next = 0; width <= Math.max(...lengths); width++, next *= 2)
    for (const [symbol, length] of lengths.entries()) if (length === width) codes[symbol] = next++;
  return codes;
}

export class Compressor {
  private readonly output = new BitWriter();
  private readonly level: number;
  private readonly block: Uint8Array;
  private length = 0;
  private run = { byte: 0, length: 0 };
  private crc = -1;
  private streamCrc = 0;
  private hasHeader = false;

  constructor(level: number) {
    this.level = level;
    this.block = new Uint8Array(level * BLOCK_UNIT);
  }

  add(octets: string): string {
    const { run } = this;
    for (let at = 0; at < octets.length; at++) {
      const byte = octets.charCodeAt(at);
      if (byte !== run.byte || run.length === LONGEST_RUN) this.endRun();
      run.byte = byte;
      run.length++;
      if (this.length >= this.block.length - SLACK) this.endBlock();
    }
    return this.output.take();
  }

  flush(): string {
    this.endRun();
    this.endBlock();
    return this.output.take();
  }

  finish(): string {
    const blocks = this.flush();
    this.output.putMark(END_MARK, this.streamCrc);
    this.output.pad();
    return blocks + this.output.take();
  }

  private endRun(): void {
    const { byte, length } = this.run;
    for (let count = 0; count < length; count++) {
      this.crc = updateCrc(this.crc, byte);
      if (count < SHORTEST_RUN) this.block[this.length++] = byte;
    }
    if (length >= SHORTEST_RUN) this.block[this.length++] = length - SHORTEST_RUN;
    this.run.length = 0;
  }

  private endBlock(): void {
    const { output } = this;
    if (!this.hasHeader)
      for (const letter of SIGNATURE + this.level) output.put(8, letter.charCodeAt(0));
    this.hasHeader = true;
    if (this.length === 0) return;
    const block = this.block.subarray(0, this.length);
    const order = sortRotations(block);
    output.putMark(BLOCK_MARK, ~this.crc);
    output.put(1, 0);
    output.put(24, order.indexOf(0));
    const used = this.writeBytesInUse(block);
    const symbols = toSymbols(block, order, used);
    const tables = chooseTables(symbols, used.length + 2);
    this.writeTables(tables);
    const codes = tables.lengths.map(canonicalCodes);
    symbols.forEach((symbol, at) => {
      const table = tables.selectors[Math.floor(at / GROUP_SIZE)];
      output.put(tables.lengths[table][symbol], codes[table][symbol]);
    });
    this.streamCrc = addBlockCrc(this.streamCrc, ~this.crc);
    this.crc = -1;
    this.length = 0;
  }

  private writeBytesInUse(block: Uint8Array): Uint8Array {
    const rows = new Uint16Array(16);
    for (const byte of block) rows[byte >> 4] |= 0x8000 >> (byte & 15);
    for (const row of rows) this.output.put(1, Number(row !== 0));
    for (const row of rows) if (row !== 0) this.output.put(16, row);
    const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    return all.filter((byte) => rows[byte >> 4] & (0x8000 >> (byte & 15)));
  }

  private writeTables({ lengths, selectors }: Tables): void {
    const { output } = this;
    output.put(3, lengths.length);
    output.put(15, selectors.length);
    const recent = Uint8Array.from(lengths.keys());
    for (const selector of selectors) {
      const place = moveToFront(recent, selector);
      output.put(place + 1, (2 << place) - 2);
    }
    for (const table of lengths) {
      let current = table[0];
      output.put(5, current);
      for (const length of table) {
        for (; current < length; current++) output.put(2, 0b10);
        for (; current > length; current--) output.put(2, 0b11);
        output.put(1, 0);
      }
    }
  }
}
