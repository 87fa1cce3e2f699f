// The bytes, words and counted strings that Storable's items are made of.
import { fromCodeUnits, withRoom } from "../../native/octets.ts";

/** Thrown where the data ends too soon. */
export const TRUNCATED = "truncated";

/** The most that a count of one byte can say. */
export const MOST_SHORT = 255;

export class WireWriter {
  private output = new Uint8Array(64);
  private end = 0;

  constructor(readonly isNetworkOrder: boolean) {}

  get written(): string {
    return fromCodeUnits(this.output.subarray(0, this.end));
  }

  byte(byte: number): void {
    if (this.end === this.output.length) this.output = withRoom(this.output, this.end + 1);
    this.output[this.end++] = byte;
  }

  pair(first: number, second: number): void {
    this.byte(first);
    this.byte(second);
  }

  octets(octets: string): void {
    for (let at = 0; at < octets.length; at++) this.byte(octets.charCodeAt(at));
  }

  word(word: number, isBigEndian: boolean = this.isNetworkOrder): void {
    for (let shift = 0; shift < 32; shift += 8)
      this.byte(word >>> (isBigEndian ? 24 - shift : shift));
  }

  count(count: number, isLong: boolean): void {
    if (isLong) this.word(count);
    else this.byte(count);
  }

  counted(octets: string, isLong: boolean): void {
    this.count(octets.length, isLong);
    this.octets(octets);
  }

  /** An item that has a short and a long form. */
  string(octets: string, shortItem: number, longItem: number): void {
    const isLong = octets.length > MOST_SHORT;
    this.byte(isLong ? longItem : shortItem);
    this.counted(octets, isLong);
  }
}

export class WireReader {
  /** The header says which. */
  isNetworkOrder = false;

  /** `source` gives the next bytes, or fewer at the end. */
  constructor(private readonly source: (count: number) => string) {}

  take(count: number): string {
    const octets = this.source(count);
    if (octets.length < count) throw TRUNCATED;
    return octets;
  }

  byte(): number {
    return this.take(1).charCodeAt(0);
  }

  word(isBigEndian: boolean = this.isNetworkOrder): number {
    const octets = this.take(4);
    let word = 0;
    for (let at = 0; at < 4; at++) word = word * 256 + octets.charCodeAt(isBigEndian ? at : 3 - at);
    return word;
  }

  /** `isLong` may be a masked flag. */
  count(isLong: boolean | number): number {
    return isLong ? this.word() : this.byte();
  }

  counted(isLong: boolean | number): string {
    return this.take(this.count(isLong));
  }
}
