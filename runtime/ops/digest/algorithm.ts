/** A hash function of the Merkle-Damgård kind, as MD5 and the SHA family are. */
export interface DigestAlgorithm {
  /** The name by which a host knows it. */
  readonly name: string;
  readonly blockBytes: 64 | 128;
  readonly digestBytes: number;
  readonly littleEndian: boolean;
  /** The state as 32-bit words. A 64-bit word is its high half, then its low half. */
  initialState(): Int32Array;
  compress(state: Int32Array, block: DataView): void;
}
