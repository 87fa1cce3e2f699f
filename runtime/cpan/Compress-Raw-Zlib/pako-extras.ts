// The functions of zlib that pako lacks. They work on its state, whose fields are zlib's own, and
// each follows the function of its name in zlib's deflate.c or inflate.c.
import { Z_DEFAULT_STRATEGY, ZStream, zlibDeflateInit2, zlibInflateReset } from "pako";

export const Z_DEFLATED = 8;
const DEFAULT_LEVEL = 6;
/** `last_flush` before the first call of `deflate`. */
const NOT_STARTED = -2;
/** The inflater's mode between two blocks. */
const AT_BLOCK_TYPE = 16191;
/** The bit of `wrap` that has the trailer's checksum compared. */
const CHECKS_TRAILER = 4;

export function deflateTune(
  { state }: ZStream,
  [good, lazy, nice, chain]: readonly number[],
): void {
  state.good_match = good;
  state.max_lazy_match = lazy;
  state.nice_match = nice;
  state.max_chain_length = chain;
}

function effectiveLevel(level: number): number {
  return level < 0 ? DEFAULT_LEVEL : level;
}

/** Level 0 stores, levels up to 3 take the first match, and the rest look for a better one. */
function searchOf(level: number): number {
  return level === 0 ? 0 : 1 + Number(level > 3);
}

/** Whether the current block must end before `deflateParams`. */
export function changesMethod({ state }: ZStream, level: number, strategy: number): boolean {
  const differs =
    strategy !== state.strategy || searchOf(effectiveLevel(level)) !== searchOf(state.level);
  return differs && state.last_flush !== NOT_STARTED;
}

export function deflateParams(stream: ZStream, level: number, strategy: number): void {
  const { state } = stream;
  state.strategy = strategy;
  if (state.level === effectiveLevel(level)) return;
  // Storing slides the window and leaves the table of matches behind.
  if (state.level === 0 && state.matches !== 0) {
    state.head.fill(0);
    state.matches = 0;
  }
  // A small stream of that level shows how hard it searches.
  const model = new ZStream();
  zlibDeflateInit2(model, level, Z_DEFLATED, 9, 1, Z_DEFAULT_STRATEGY, true);
  const { good_match, max_lazy_match, nice_match, max_chain_length } = model.state;
  deflateTune(stream, [good_match, max_lazy_match, nice_match, max_chain_length]);
  state.level = effectiveLevel(level);
}

/** Starts the output of a new stream with up to seven bits. */
export function deflatePrime({ state }: ZStream, count: number, bits: number): void {
  state.bi_buf = bits & ((1 << count) - 1);
  state.bi_valid = count;
}

/** The whole bytes that the inflater has read ahead. It forgets them. */
export function takeHeldBytes({ state }: ZStream): string {
  let bytes = "";
  for (let hold = state.hold >>> (state.bits & 7); state.bits >= 8; state.bits -= 8, hold >>>= 8)
    bytes += String.fromCharCode(hold & 0xff);
  state.hold = state.bits = 0;
  return bytes;
}

/** The end of `inflateSync`: goes on at a block after a full flush. */
export function resumeAtBlock(stream: ZStream): void {
  const { state, total_in, total_out } = stream;
  const { flags } = state;
  const hasSeenHeader = flags !== -1;
  state.wrap = hasSeenHeader ? state.wrap & ~CHECKS_TRAILER : 0;
  zlibInflateReset(stream);
  Object.assign(stream, { total_in, total_out });
  Object.assign(state, { flags, mode: AT_BLOCK_TYPE });
}
