// What is wrong with bytes that are not UTF-8, in perl's words.
import { charOf, encodeUtf8 } from "../../core/index.ts";

function shown(bytes: string): string {
  return bytes.replace(/./gs, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function hexOf(byte: string): string {
  return `0${shown(byte).slice(1)}`;
}

/** The code point of a sequence, with `filler` for the bits of each byte that is missing. */
function codeOf(sequence: string, needed: number, filler: number): bigint {
  let code = BigInt(sequence.charCodeAt(0) & (0x7f >> needed));
  for (let at = 1; at < needed; at++)
    code = (code << 6n) | BigInt(at < sequence.length ? sequence.charCodeAt(at) & 0x3f : filler);
  return code;
}

/** How many bits a sequence holds that is one step shorter than each length. */
const BITS_OF_SHORTER: Record<number, number> = { 2: 7, 3: 11, 4: 16, 5: 21, 6: 26, 7: 31, 13: 36 };

function describeOverlong(sequence: string, window: string, needed: number): string {
  if (sequence.length < needed) {
    return `${shown(window)} (any UTF-8 sequence that starts with "${shown(sequence)}" is overlong which can and should be represented with a different, shorter sequence)`;
  }
  const code = Number(codeOf(sequence, needed, 0));
  const digits = code
    .toString(16)
    .toUpperCase()
    .padStart(code < 256 ? 2 : 4, "0");
  const name = code > 0x10ffff ? `0x${digits}` : `U+${digits}`;
  return `${shown(sequence)} (overlong; instead use ${shown(encodeUtf8(charOf(code)))} to represent ${name})`;
}

function faultsOf(sequence: string, window: string, needed: number): string[] {
  const faults: string[] = [];
  if (codeOf(sequence, needed, 0) >> 63n) faults.push(`${shown(sequence)} (overflows)`);
  if (window.length < needed) {
    const available = `${window.length} byte${window.length === 1 ? "" : "s"} available`;
    faults.push(`${shown(window)} (too short; ${available}, need ${needed})`);
  }
  if (sequence.length < window.length) {
    const got = sequence.length;
    const where = `${got === 1 ? "immediately" : `${got} bytes`} after start byte ${hexOf(window[0])}`;
    faults.push(
      `${shown(window)} (unexpected non-continuation byte ${hexOf(window[got])}, ${where}; need ${needed} bytes, got ${got})`,
    );
  }
  if (codeOf(sequence, needed, 0x3f) < 2 ** BITS_OF_SHORTER[needed])
    faults.push(describeOverlong(sequence, window, needed));
  return faults;
}

/** For a malformed sequence: how many bytes to pass over, and the warnings that it earns. */
export function describeMalformed(bytes: string, at: number): { size: number; faults: string[] } {
  const lead = bytes.charCodeAt(at);
  const needed = lead === 0xff ? 13 : Math.clz32(~lead << 24);
  const window = bytes.slice(at, at + needed);
  const [sequence] = /^.[\x80-\xbf]*/s.exec(window)!;
  const faults =
    needed === 1
      ? [
          `${shown(window)} (unexpected continuation byte ${hexOf(window)}, with no preceding start byte)`,
        ]
      : faultsOf(sequence, window, needed);
  return {
    size: sequence.length,
    faults: faults.map((fault) => `Malformed UTF-8 character: ${fault}`),
  };
}
