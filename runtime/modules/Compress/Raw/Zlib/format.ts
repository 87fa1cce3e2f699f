// What RFC 1951 fixes about the deflate format.
export const WINDOW_SIZE = 32768;
export const MIN_MATCH = 3;
export const MAX_MATCH = 258;
export const END_OF_BLOCK = 256;
export const FIRST_LENGTH_SYMBOL = 257;
export const LITERAL_SYMBOLS = 286;
export const DISTANCE_SYMBOLS = 30;
export const MAX_CODE_BITS = 15;

export const STORED_BLOCK = 0;
export const FIXED_BLOCK = 1;
export const DYNAMIC_BLOCK = 2;

/** The order in which a block lists the lengths of the code that its code lengths are written in. */
export const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** What surrounds the compressed data. */
export type Wrapper = "raw" | "zlib" | "gzip";

export function lengthExtraBits(index: number): number {
  return index < 8 || index === 28 ? 0 : (index >> 2) - 1;
}

export function lengthBase(index: number): number {
  if (index === 28) return MAX_MATCH;
  return MIN_MATCH + (index < 8 ? index : (4 + (index & 3)) << lengthExtraBits(index));
}

export function lengthIndex(length: number): number {
  if (length === MAX_MATCH) return 28;
  const offset = length - MIN_MATCH;
  const extra = 29 - Math.clz32(offset);
  return offset < 8 ? offset : extra * 4 + (offset >> extra);
}

export function distanceExtraBits(symbol: number): number {
  return symbol < 4 ? 0 : (symbol >> 1) - 1;
}

export function distanceBase(symbol: number): number {
  return 1 + (symbol < 4 ? symbol : (2 + (symbol & 1)) << distanceExtraBits(symbol));
}

export function distanceSymbol(distance: number): number {
  const offset = distance - 1;
  const extra = 30 - Math.clz32(offset);
  return offset < 4 ? offset : extra * 2 + (offset >> extra);
}

export function fixedLiteralLengths(): Uint8Array {
  return new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280);
}

export function fixedDistanceLengths(): Uint8Array {
  return new Uint8Array(32).fill(5);
}

/** The canonical Huffman codes with these lengths, reversed since streams go low bit first. */
export function codesFor(lengths: Uint8Array): Uint16Array {
  const codes = new Uint16Array(lengths.length);
  const next = new Uint32Array(MAX_CODE_BITS + 2);
  for (const length of lengths) if (length > 0) next[length + 1]++;
  for (let length = 1; length <= MAX_CODE_BITS; length++)
    next[length] = (next[length] + next[length - 1]) << 1;
  lengths.forEach((length, symbol) => {
    const code = next[length]++;
    for (let bit = 0; bit < length; bit++)
      codes[symbol] |= ((code >> bit) & 1) << (length - 1 - bit);
  });
  return codes;
}
