// MD5, from RFC 1321.
import type { DigestAlgorithm } from "./algorithm.ts";

let sines: Int32Array | undefined;
/** For each step, its word of the block plus its constant. */
const inputs = /* @__PURE__ */ new Int32Array(64);

function sineTable(): Int32Array {
  return Int32Array.from({ length: 64 }, (_, step) => Math.abs(Math.sin(step + 1)) * 2 ** 32);
}

function turn(sum: number, bits: number, base: number): number {
  return (base + ((sum << bits) | (sum >>> (32 - bits)))) | 0;
}

function compress(state: Int32Array, block: DataView): void {
  const added = (sines ??= sineTable());
  for (let step = 0; step < 16; step++) {
    inputs[step] = added[step] + block.getInt32(step * 4, true);
    inputs[step + 16] = added[step + 16] + block.getInt32(((5 * step + 1) & 15) * 4, true);
    inputs[step + 32] = added[step + 32] + block.getInt32(((3 * step + 5) & 15) * 4, true);
    inputs[step + 48] = added[step + 48] + block.getInt32(((7 * step) & 15) * 4, true);
  }
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  for (let step = 0; step < 16; step += 4) {
    a = turn(a + (d ^ (b & (c ^ d))) + inputs[step], 7, b);
    d = turn(d + (c ^ (a & (b ^ c))) + inputs[step + 1], 12, a);
    c = turn(c + (b ^ (d & (a ^ b))) + inputs[step + 2], 17, d);
    b = turn(b + (a ^ (c & (d ^ a))) + inputs[step + 3], 22, c);
  }
  for (let step = 16; step < 32; step += 4) {
    a = turn(a + (c ^ (d & (b ^ c))) + inputs[step], 5, b);
    d = turn(d + (b ^ (c & (a ^ b))) + inputs[step + 1], 9, a);
    c = turn(c + (a ^ (b & (d ^ a))) + inputs[step + 2], 14, d);
    b = turn(b + (d ^ (a & (c ^ d))) + inputs[step + 3], 20, c);
  }
  for (let step = 32; step < 48; step += 4) {
    a = turn(a + (b ^ c ^ d) + inputs[step], 4, b);
    d = turn(d + (a ^ b ^ c) + inputs[step + 1], 11, a);
    c = turn(c + (d ^ a ^ b) + inputs[step + 2], 16, d);
    b = turn(b + (c ^ d ^ a) + inputs[step + 3], 23, c);
  }
  for (let step = 48; step < 64; step += 4) {
    a = turn(a + (c ^ (b | ~d)) + inputs[step], 6, b);
    d = turn(d + (b ^ (a | ~c)) + inputs[step + 1], 10, a);
    c = turn(c + (a ^ (d | ~b)) + inputs[step + 2], 15, d);
    b = turn(b + (d ^ (c | ~a)) + inputs[step + 3], 21, c);
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
}

export const MD5: DigestAlgorithm = {
  name: "md5",
  blockBytes: 64,
  digestBytes: 16,
  littleEndian: true,
  initialState: () => Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476),
  compress,
};
