// The checksums of the gzip and zlib formats, which pako does not export. Joining two follows zlib's
// crc32.c and adler32.c.
const POLYNOMIAL = 0xedb88320;
const ADLER_BASE = 65521;
/** How many bytes can be summed before the sums must be reduced to stay small integers. */
const ADLER_RUN = 2048;

let crcTable: Int32Array | undefined;

function timesX(polynomial: number): number {
  return (polynomial >>> 1) ^ (polynomial & 1 ? POLYNOMIAL : 0);
}

export function crc32(bytes: Uint8Array, previous: number = 0): number {
  const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = timesX(remainder);
    return remainder;
  }));
  let crc = ~previous;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function adler32(bytes: Uint8Array, previous: number = 1): number {
  let sum = previous & 0xffff;
  let sumOfSums = previous >>> 16;
  for (let at = 0; at < bytes.length;) {
    for (const end = Math.min(at + ADLER_RUN, bytes.length); at < end; at++) {
      sum += bytes[at];
      sumOfSums += sum;
    }
    sum %= ADLER_BASE;
    sumOfSums %= ADLER_BASE;
  }
  return sumOfSums * 0x10000 + sum;
}

function multiply(left: number, right: number): number {
  let product = 0;
  for (; left !== 0; left <<= 1, right = timesX(right)) if (left < 0) product ^= right;
  return product;
}

/** The CRC of two runs of bytes joined, from the CRC of each. */
export function combineCrc32(first: number, second: number, secondLength: number): number {
  let shifted = first | 0;
  let power = 1 << 23; // x to the eighth: a shift by one byte.
  for (let rest = secondLength; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) shifted = multiply(shifted, power);
    power = multiply(power, power);
  }
  return (shifted ^ second) >>> 0;
}

export function combineAdler32(first: number, second: number, secondLength: number): number {
  const carried = (first & 0xffff) + ADLER_BASE - 1;
  const sumOfSums = (first >>> 16) + (second >>> 16) + (secondLength % ADLER_BASE) * carried;
  return (sumOfSums % ADLER_BASE) * 0x10000 + ((carried + (second & 0xffff)) % ADLER_BASE);
}
