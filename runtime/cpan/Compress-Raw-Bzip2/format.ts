// What reading and writing bzip2 share. No library on npm does both, in pieces, under a licence like ours.

export const SIGNATURE = "BZh";
/** The 48 bits that start a block and the trailer, in halves. */
export const BLOCK_MARK = [0x314159, 0x265359];
export const END_MARK = [0x177245, 0x385090];
/** The digit in the header counts these. */
export const BLOCK_UNIT = 100_000;
/** So many symbols share one of a block's Huffman tables. */
export const GROUP_SIZE = 50;
/** Four equal bytes are followed by the count of further ones. */
export const SHORTEST_RUN = 4;

export const STATUS = {
  OK: 0,
  RUN_OK: 1,
  FLUSH_OK: 2,
  FINISH_OK: 3,
  STREAM_END: 4,
  SEQUENCE_ERROR: -1,
  PARAM_ERROR: -2,
  MEM_ERROR: -3,
  DATA_ERROR: -4,
  DATA_ERROR_MAGIC: -5,
  IO_ERROR: -6,
  UNEXPECTED_EOF: -7,
  OUTBUFF_FULL: -8,
  CONFIG_ERROR: -9,
} as const;

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte << 24;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder < 0 ? 0x04c11db7 : 0);
  return remainder;
});

/** A block's checksum starts as -1, and is inverted at the end. */
export function updateCrc(crc: number, byte: number): number {
  return (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ byte];
}

export function addBlockCrc(streamCrc: number, blockCrc: number): number {
  return ((streamCrc << 1) | (streamCrc >>> 31)) ^ blockCrc;
}
