// `crypt`, in its traditional form: 25 rounds of DES, with the expansion disturbed by the salt.
// Blocks are arrays of bits, and the tables are those of the standard, which counts bits from 1.
import { ALPHABET } from "./alphabet.ts";

const KEY_CHOICE = [
  57, 49, 41, 33, 25, 17, 9, 1, 58, 50, 42, 34, 26, 18, 10, 2, 59, 51, 43, 35, 27, 19, 11, 3, 60,
  52, 44, 36, 63, 55, 47, 39, 31, 23, 15, 7, 62, 54, 46, 38, 30, 22, 14, 6, 61, 53, 45, 37, 29, 21,
  13, 5, 28, 20, 12, 4,
];
const ROUND_KEY_CHOICE = [
  14, 17, 11, 24, 1, 5, 3, 28, 15, 6, 21, 10, 23, 19, 12, 4, 26, 8, 16, 7, 27, 20, 13, 2, 41, 52,
  31, 37, 47, 55, 30, 40, 51, 45, 33, 48, 44, 49, 39, 56, 34, 53, 46, 42, 50, 36, 29, 32,
];
const KEY_SHIFTS = [1, 1, 2, 2, 2, 2, 2, 2, 1, 2, 2, 2, 2, 2, 2, 1];
const ROUND_PERMUTATION = [
  16, 7, 20, 21, 29, 12, 28, 17, 1, 15, 23, 26, 5, 18, 31, 10, 2, 8, 24, 14, 32, 27, 3, 9, 19, 13,
  30, 6, 22, 11, 4, 25,
];
/** The first row of the final permutation. Each later row is one less. */
const FINAL_ROW = [40, 8, 48, 16, 56, 24, 64, 32];
/** Four rows of sixteen hexadecimal digits each. */
const S_BOXES = [
  "e4d12fb83a6c59070f74e2d1a6cb953841e8d62bfc973a50fc8249175b3ea06d",
  "f18e6b34972dc05a3d47f28ec01a69b50e7ba4d158c6932fd8a13f42b67c05e9",
  "a09e63f51dc7b428d709346a285ecbf1d6498f30b12c5ae71ad069874fe3b52c",
  "7de3069a1285bc4fd8b56f03472c1ae9a690cb7df13e52843f06a1d8945bc72e",
  "2c417ab6853fd0e9eb2c47d150fa3986421bad78f9c5630eb8c71e2d6f09a453",
  "c1af92680d34e75baf427c9561de0b389ef528c3704a1db6432c95fabe17608d",
  "4b2ef08d3c975a61d0b7491ae35c2f8614bdc37eaf6805926bd814a7950fe23c",
  "d2846fb1a93e50c71fd8a374c56b0e927b419ce206adf35821e74a8dfc90356b",
];

function permute(bits: readonly number[], table: readonly number[]): number[] {
  return table.map((position) => bits[position - 1]);
}

function listOf(length: number, element: (index: number) => number): number[] {
  return Array.from({ length }, (_, index) => element(index));
}

function roundKeys(password: string): number[][] {
  // Seven bits of each of the first eight characters.
  const key = listOf(64, (bit) => ((password.charCodeAt(bit >> 3) << 1) >> (7 - (bit & 7))) & 1);
  let halves = permute(key, KEY_CHOICE);
  return KEY_SHIFTS.map((shift) => {
    halves = halves.map((_, bit, old) => old[(bit < 28 ? 0 : 28) + ((bit + shift) % 28)]);
    return permute(halves, ROUND_KEY_CHOICE);
  });
}

function saltedExpansion(salt: string): number[] {
  const table = listOf(48, (bit) => ((Math.floor(bit / 6) * 4 + (bit % 6) + 31) % 32) + 1);
  const swaps = ALPHABET.indexOf(salt[0]) | (ALPHABET.indexOf(salt[1]) << 6);
  return table.map((position, bit) =>
    (swaps >> (bit % 24)) & 1 ? table[(bit + 24) % 48] : position,
  );
}

function scramble(
  half: readonly number[],
  key: readonly number[],
  expansion: readonly number[],
): number[] {
  const mixed = permute(half, expansion).map((bit, index) => bit ^ key[index]);
  const substituted = S_BOXES.flatMap((box, index) => {
    const [a, b, c, d, e, f] = mixed.slice(index * 6, index * 6 + 6);
    const digit = parseInt(box[a * 32 + f * 16 + b * 8 + c * 4 + d * 2 + e], 16);
    return [digit >> 3, (digit >> 2) & 1, (digit >> 1) & 1, digit & 1];
  });
  return permute(substituted, ROUND_PERMUTATION);
}

export function desCrypt(password: string, salt: string): string {
  const keys = roundKeys(password);
  const expansion = saltedExpansion(salt);
  let left = listOf(32, () => 0);
  let right = left;
  for (let pass = 0; pass < 25; pass++) {
    for (const key of keys) {
      const old = left;
      left = right;
      right = scramble(right, key, expansion).map((bit, index) => bit ^ old[index]);
    }
    [left, right] = [right, left];
  }
  const finalPermutation = listOf(64, (bit) => FINAL_ROW[bit & 7] - (bit >> 3));
  const bits = `${permute([...left, ...right], finalPermutation).join("")}00`;
  return salt + bits.replace(/.{6}/g, (group) => ALPHABET[parseInt(group, 2)]);
}
