import { charOf } from "../../../runtime/core/text.ts";

/** Perl's UTF-8 goes past Unicode and admits surrogates, so the platform's decoder will not do. */
const SEQUENCE = /[\xc0-\xff][\x80-\xbf]*|[\x80-\xbf]/g;
const SMALLEST_BY_LENGTH = [0, 0, 0x80, 0x800, 0x10000, 0x200000, 0x4000000, 0x80000000];

/** The number of bytes in the sequence that starts with this one. */
export function sequenceLength(lead: number): number {
  return lead < 0xc0 ? 1 : Math.min(Math.clz32(~(lead << 24)), 7);
}

/** Undefined if the bytes are malformed. */
export function decodeUtf8(bytes: string): string | undefined {
  let malformed = false;
  const text = bytes.replace(SEQUENCE, (sequence) => {
    const length = sequenceLength(sequence.charCodeAt(0));
    let codePoint = sequence.charCodeAt(0) & (0x7f >> length);
    for (let i = 1; i < length; i++) codePoint = codePoint * 64 + (sequence.charCodeAt(i) & 0x3f);
    malformed ||=
      length < 2 || length !== sequence.length || codePoint < SMALLEST_BY_LENGTH[length];
    return malformed ? "" : charOf(codePoint);
  });
  return malformed ? undefined : text;
}

function utf16ByteOrder(bytes: string): "utf-16le" | "utf-16be" | undefined {
  if (/^(?:\xff\xfe|[^\0]\0[^\0]\0)/.test(bytes)) return "utf-16le";
  return /^(?:\xfe\xff|\0[^\0]\0[^\0])/.test(bytes) ? "utf-16be" : undefined;
}

/** A UTF-16 file, with or without a byte order mark, as UTF-8 bytes; undefined for any other. */
export function transcodeUtf16(bytes: string): string | undefined {
  const encoding = utf16ByteOrder(bytes);
  if (!encoding) return undefined;
  const text = new TextDecoder(encoding).decode(Uint8Array.from(bytes, (c) => c.charCodeAt(0)));
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}
