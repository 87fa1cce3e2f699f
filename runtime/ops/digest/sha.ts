// SHA-1 and SHA-2, from FIPS 180-4. The constants are computed as that standard defines them.
import type { DigestAlgorithm } from "./algorithm.ts";
import { Hasher } from "./hasher.ts";

function primes(count: number): number[] {
  const found: number[] = [];
  for (let candidate = 2; found.length < count; candidate++) {
    if (found.every((prime) => candidate % prime !== 0)) found.push(candidate);
  }
  return found;
}

/** The first 64 bits of the fraction of a root of each number, as pairs of words. */
function rootFractions(numbers: number[], degree: bigint): Int32Array {
  const words = numbers.flatMap((number) => {
    const scaled = BigInt(number) << (64n * degree);
    let root = BigInt(Math.ceil(number ** (1 / Number(degree)) * 2 ** 32)) << 32n;
    while (root ** degree > scaled)
      root = ((degree - 1n) * root + scaled / root ** (degree - 1n)) / degree;
    return [Number(BigInt.asIntN(32, root >> 32n)), Number(BigInt.asIntN(32, root))];
  });
  return Int32Array.from(words);
}

let cubeRoots: Int32Array | undefined;
let squareRoots: Int32Array | undefined;
const schedule = /* @__PURE__ */ new Int32Array(160);

function roundConstants(): Int32Array {
  return (cubeRoots ??= rootFractions(primes(80), 3n));
}

/** The state made from the first eight primes, or from the next eight. */
function wideState(set: 0 | 1): Int32Array {
  return (squareRoots ??= rootFractions(primes(16), 2n)).slice(set * 16, set * 16 + 16);
}

function rotate(word: number, bits: number): number {
  return (word >>> bits) | (word << (32 - bits));
}

function compressSha1(state: Int32Array, block: DataView): void {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let e = state[4];
  for (let step = 0; step < 80; step++) {
    schedule[step] =
      step < 16
        ? block.getInt32(step * 4)
        : rotate(
            schedule[step - 3] ^ schedule[step - 8] ^ schedule[step - 14] ^ schedule[step - 16],
            31,
          );
    let mixed: number;
    if (step < 20) mixed = ((b & c) | (~b & d)) + 0x5a827999;
    else if (step < 40) mixed = (b ^ c ^ d) + 0x6ed9eba1;
    else if (step < 60) mixed = ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc;
    else mixed = (b ^ c ^ d) + 0xca62c1d6;
    const next = (rotate(a, 27) + mixed + e + schedule[step]) | 0;
    e = d;
    d = c;
    c = rotate(b, 2);
    b = a;
    a = next;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
  state[4] += e;
}

function compressSha256(state: Int32Array, block: DataView): void {
  const constants = roundConstants();
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let e = state[4];
  let f = state[5];
  let g = state[6];
  let h = state[7];
  for (let step = 0; step < 64; step++) {
    if (step < 16) {
      schedule[step] = block.getInt32(step * 4);
    } else {
      const far = schedule[step - 15];
      const near = schedule[step - 2];
      schedule[step] =
        schedule[step - 16] +
        schedule[step - 7] +
        (rotate(far, 7) ^ rotate(far, 18) ^ (far >>> 3)) +
        (rotate(near, 17) ^ rotate(near, 19) ^ (near >>> 10));
    }
    const choice = (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g));
    const first = (h + choice + constants[step * 2] + schedule[step]) | 0;
    const second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g;
    g = f;
    f = e;
    e = (d + first) | 0;
    d = c;
    c = b;
    b = a;
    a = (first + second) | 0;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
  state[4] += e;
  state[5] += f;
  state[6] += g;
  state[7] += h;
}

/** One half of a 64-bit word rotated right by less than 32 bits. Swapping the halves adds 32. */
function rotateHalf(half: number, other: number, bits: number): number {
  return (half >>> bits) | (other << (32 - bits));
}

function mixA(half: number, other: number): number {
  return rotateHalf(half, other, 28) ^ rotateHalf(other, half, 2) ^ rotateHalf(other, half, 7);
}

function mixE(half: number, other: number): number {
  return rotateHalf(half, other, 14) ^ rotateHalf(half, other, 18) ^ rotateHalf(other, half, 9);
}

/** Stores a 64-bit sum whose halves were added separately, the low ones as unsigned. */
function storeSum(words: Int32Array, at: number, high: number, low: number): void {
  words[at] = high + Math.floor(low / 2 ** 32);
  words[at + 1] = low;
}

function extendWideSchedule(at: number): void {
  const farHigh = schedule[at - 30];
  const farLow = schedule[at - 29];
  const nearHigh = schedule[at - 4];
  const nearLow = schedule[at - 3];
  const high =
    (rotateHalf(farHigh, farLow, 1) ^ rotateHalf(farHigh, farLow, 8) ^ (farHigh >>> 7)) +
    (rotateHalf(nearHigh, nearLow, 19) ^ rotateHalf(nearLow, nearHigh, 29) ^ (nearHigh >>> 6));
  const low =
    ((rotateHalf(farLow, farHigh, 1) ^
      rotateHalf(farLow, farHigh, 8) ^
      rotateHalf(farLow, farHigh, 7)) >>>
      0) +
    ((rotateHalf(nearLow, nearHigh, 19) ^
      rotateHalf(nearHigh, nearLow, 29) ^
      rotateHalf(nearLow, nearHigh, 6)) >>>
      0);
  storeSum(
    schedule,
    at,
    high + schedule[at - 32] + schedule[at - 14],
    low + (schedule[at - 31] >>> 0) + (schedule[at - 13] >>> 0),
  );
}

function compressSha512(state: Int32Array, block: DataView): void {
  const constants = roundConstants();
  const work = state.slice();
  for (let at = 0; at < 32; at++) schedule[at] = block.getInt32(at * 4);
  for (let at = 0; at < 160; at += 2) {
    if (at >= 32) extendWideSchedule(at);
    // The eight variables stay in place, and their names move down one each step.
    const a = -at & 15;
    const b = (a + 2) & 15;
    const c = (a + 4) & 15;
    const d = (a + 6) & 15;
    const e = (a + 8) & 15;
    const f = (a + 10) & 15;
    const g = (a + 12) & 15;
    const h = (a + 14) & 15;
    const high =
      work[h] +
      mixE(work[e], work[e + 1]) +
      ((work[e] & work[f]) ^ (~work[e] & work[g])) +
      constants[at] +
      schedule[at];
    const low =
      (work[h + 1] >>> 0) +
      (mixE(work[e + 1], work[e]) >>> 0) +
      (((work[e + 1] & work[f + 1]) ^ (~work[e + 1] & work[g + 1])) >>> 0) +
      (constants[at + 1] >>> 0) +
      (schedule[at + 1] >>> 0);
    const majorityHigh = (work[a] & work[b]) ^ (work[c] & (work[a] ^ work[b]));
    const majorityLow = (work[a + 1] & work[b + 1]) ^ (work[c + 1] & (work[a + 1] ^ work[b + 1]));
    storeSum(work, d, work[d] + high, (work[d + 1] >>> 0) + low);
    storeSum(
      work,
      h,
      high + mixA(work[a], work[a + 1]) + majorityHigh,
      low + (mixA(work[a + 1], work[a]) >>> 0) + (majorityLow >>> 0),
    );
  }
  for (let at = 0; at < 16; at += 2)
    storeSum(state, at, state[at] + work[at], (state[at + 1] >>> 0) + (work[at + 1] >>> 0));
}

function sha2(
  name: string,
  bits: number,
  isWide: boolean,
  makeState: () => Int32Array,
): DigestAlgorithm {
  let initial: Int32Array | undefined;
  return {
    name,
    blockBytes: isWide ? 128 : 64,
    digestBytes: bits / 8,
    littleEndian: false,
    initialState: () => (initial ??= makeState()).slice(),
    compress: isWide ? compressSha512 : compressSha256,
  };
}

/** SHA-512/t starts from a hash of its own name. */
function truncatedState(bits: number): Int32Array {
  const hasher = new Hasher(
    sha2("", 512, true, () => wideState(0).map((word) => word ^ 0xa5a5a5a5)),
  );
  hasher.add(`SHA-512/${bits}`);
  hasher.pad();
  return hasher.state;
}

/** The algorithms under the numbers by which Digest::SHA knows them. */
export function shaAlgorithms(): Map<number, DigestAlgorithm> {
  const sha1: DigestAlgorithm = {
    name: "sha1",
    blockBytes: 64,
    digestBytes: 20,
    littleEndian: false,
    initialState: () => Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0),
    compress: compressSha1,
  };
  return new Map([
    [1, sha1],
    [224, sha2("sha224", 224, false, () => wideState(1).filter((_, at) => at % 2 === 1))],
    [256, sha2("sha256", 256, false, () => wideState(0).filter((_, at) => at % 2 === 0))],
    [384, sha2("sha384", 384, true, () => wideState(1))],
    [512, sha2("sha512", 512, true, () => wideState(0))],
    [512224, sha2("sha512-224", 224, true, () => truncatedState(224))],
    [512256, sha2("sha512-256", 256, true, () => truncatedState(256))],
  ]);
}
