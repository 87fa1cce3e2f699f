// Perl's own, extended UTF-8, between a string of characters and a string of bytes.
import { scratchBytes, scratchCopy, stringOfBytes } from "./bytes.ts";
import { charOf, codePointAt, isAscii, isWide } from "./text.ts";

/** The least code point that needs each number of continuation bytes. */
const LEAST = [0, 0x80, 0x800, 0x10000, 0x200000, 0x4000000, 0x80000000];
const LEAST_OF_LONGEST = 2 ** 36;
const LONGEST = 12;

/** What the host's codec gets wrong: our stand-ins, and its own mark for what it cannot decode. */
const IRREGULAR = /[\udb00-\udb3f\ufffd]/;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

function encodeCharacter(character: string): string {
  const code = codePointAt(character, 0);
  if (code >= LEAST_OF_LONGEST) {
    let bytes = "\xff";
    for (let shift = (LONGEST - 1) * 6; shift >= 0; shift -= 6) {
      bytes += String.fromCharCode(0x80 | Number((BigInt(code) >> BigInt(shift)) & 0x3fn));
    }
    return bytes;
  }
  let rest = Number(code);
  let bytes = "";
  let count = 0;
  do {
    bytes = String.fromCharCode(0x80 | (rest % 64)) + bytes;
    rest = Math.floor(rest / 64);
  } while (code >= LEAST[++count + 1]);
  return String.fromCharCode(((0xff80 >> count) & 0xff) | rest) + bytes;
}

export function encodeUtf8(chars: string): string {
  if (isAscii(chars)) return chars;
  if (chars.length === 1 || IRREGULAR.test(chars))
    return chars.replace(/[^\0-\x7f]/gu, encodeCharacter);
  const bytes = scratchBytes(chars.length * 3);
  return stringOfBytes(bytes, (encoder ??= new TextEncoder()).encodeInto(chars, bytes).written);
}

/** How many bytes the sequence that starts with `lead` has; 0 if none starts so. */
export function utf8SequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xc2) return 0;
  return lead === 0xff ? LONGEST + 1 : Math.clz32(~lead << 24);
}

/** The code point of the sequence at an offset, or undefined where it is malformed. */
export function decodeUtf8At(bytes: string, offset: number): number | bigint | undefined {
  const lead = bytes.charCodeAt(offset);
  const count = utf8SequenceLength(lead) - 1;
  if (count <= 0) return count === 0 ? lead : undefined;
  let code = lead & (0x3f >> count);
  let exact = 0n;
  for (let at = offset + 1; at <= offset + count; at++) {
    const byte = bytes.charCodeAt(at);
    if ((byte & 0xc0) !== 0x80) return undefined;
    code = code * 64 + (byte & 0x3f);
    if (count === LONGEST) exact = (exact << 6n) | BigInt(byte & 0x3f);
  }
  if (code < (LEAST[count] ?? LEAST_OF_LONGEST) || exact >> 63n) return undefined;
  return code < 1e15 ? code : exact;
}

/** The characters that `bytes` encode, or undefined where they are malformed. */
export function decodeUtf8(bytes: string): string | undefined {
  if (isAscii(bytes)) return bytes;
  if (isWide(bytes)) return undefined;
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  const decoded = decoder.decode(scratchCopy(bytes).subarray(0, bytes.length));
  if (!IRREGULAR.test(decoded)) return decoded;
  let chars = "";
  for (let at = 0; at < bytes.length; at += utf8SequenceLength(bytes.charCodeAt(at))) {
    const code = decodeUtf8At(bytes, at);
    if (code === undefined) return undefined;
    chars += charOf(code);
  }
  return chars;
}
