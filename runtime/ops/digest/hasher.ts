import * as host from "../../host/index.ts";
import type { DigestAlgorithm } from "./algorithm.ts";

/** Below this many bytes, calling the host costs more than it saves. */
const WORTH_THE_HOST = 512;
/** Input waits, so that the host can hash it in one call, until there is this much. */
const MOST_WAITING = 1 << 26;

function digestOnHost(algorithm: DigestAlgorithm, octets: string): string | undefined {
  const crypto = host.nodeModule<typeof import("node:crypto")>("crypto");
  return crypto?.createHash(algorithm.name).update(octets, "latin1").digest("binary");
}

/** A running hash. Unlike the host's, it takes single bits, and its state can be read and set. */
export class Hasher {
  readonly algorithm: DigestAlgorithm;
  state: Int32Array;
  readonly block: Uint8Array;
  /** How many bits are in `state` and `block`. */
  bitCount = 0;
  private readonly view: DataView;
  private readonly initialState: Int32Array;
  private waiting = "";

  constructor(algorithm: DigestAlgorithm) {
    this.algorithm = algorithm;
    this.initialState = algorithm.initialState();
    this.state = this.initialState.slice();
    this.block = new Uint8Array(algorithm.blockBytes);
    this.view = new DataView(this.block.buffer);
  }

  get bitsInBlock(): number {
    return this.bitCount % (this.block.length * 8);
  }

  add(octets: string): this {
    this.waiting += octets;
    return this.waiting.length > MOST_WAITING ? this.settle() : this;
  }

  /** Adds the first `count` bits of `octets`. */
  addBits(octets: string, count: number): void {
    const whole = Math.floor(count / 8);
    this.add(octets.slice(0, whole)).settle();
    this.addHighBits(octets.charCodeAt(whole), count % 8);
  }

  private addHighBits(byte: number, count: number): void {
    for (let bit = 0; bit < count; bit++) {
      const at = this.bitsInBlock;
      const kept = this.block[at >> 3] & (0xff00 >> (at & 7));
      this.block[at >> 3] = kept | (((byte << bit) & 0x80) >> (at & 7));
      this.bitCount++;
      if (this.bitsInBlock === 0) this.algorithm.compress(this.state, this.view);
    }
  }

  /** Takes in the input that waits. */
  settle(): this {
    const { waiting, block } = this;
    this.waiting = "";
    if (this.bitCount % 8 !== 0) {
      for (let at = 0; at < waiting.length; at++) this.addHighBits(waiting.charCodeAt(at), 8);
      return this;
    }
    let filled = this.bitsInBlock >> 3;
    for (let at = 0; at < waiting.length; at++) {
      block[filled++] = waiting.charCodeAt(at);
      if (filled < block.length) continue;
      this.algorithm.compress(this.state, this.view);
      filled = 0;
    }
    this.bitCount += waiting.length * 8;
    return this;
  }

  /** Ends the message with a one bit, zeros and its length. */
  pad(): void {
    const { algorithm, block, view } = this;
    const length = this.settle().bitCount;
    const last = this.bitsInBlock >> 3;
    block[last] = (block[last] & (0xff00 >> (length % 8))) | (0x80 >> (length % 8));
    this.clearBlock(last + 1);
    if (last >= block.length - block.length / 8) {
      algorithm.compress(this.state, view);
      this.clearBlock(0);
    }
    const { littleEndian } = algorithm;
    view.setUint32(block.length - (littleEndian ? 8 : 4), length, littleEndian);
    view.setUint32(block.length - (littleEndian ? 4 : 8), length / 2 ** 32, littleEndian);
    algorithm.compress(this.state, view);
  }

  /** For so few bytes, a loop is faster than `fill`. */
  private clearBlock(from: number): void {
    for (let at = from; at < this.block.length; at++) this.block[at] = 0;
  }

  stateOctets(length: number = this.state.length * 4): string {
    const codes = new Array<number>(length);
    const order = this.algorithm.littleEndian ? 0 : 3;
    for (let at = 0; at < length; at++)
      codes[at] = (this.state[at >> 2] >> (((at & 3) ^ order) * 8)) & 255;
    return String.fromCharCode.apply(null, codes);
  }

  /** Gives the digest, and starts afresh. */
  finish(): string {
    const { algorithm, waiting } = this;
    const suitsHost = this.bitCount === 0 && waiting.length >= WORTH_THE_HOST;
    let digest = suitsHost ? digestOnHost(algorithm, waiting) : undefined;
    if (digest === undefined) {
      this.pad();
      digest = this.stateOctets(algorithm.digestBytes);
    }
    this.reset();
    return digest;
  }

  reset(): void {
    for (let at = 0; at < this.state.length; at++) this.state[at] = this.initialState[at];
    this.clearBlock(0);
    this.bitCount = 0;
    this.waiting = "";
  }

  clone(): Hasher {
    const copy = new Hasher(this.settle().algorithm);
    copy.state.set(this.state);
    copy.block.set(this.block);
    copy.bitCount = this.bitCount;
    return copy;
  }
}
