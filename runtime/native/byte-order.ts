// Text that starts with a byte order mark, for the modules that read one without Encode.
import { charOf, encodeUtf8, type PerlString } from "../core/index.ts";

/** Each mark, with the bytes in a unit and whether the low byte comes first. */
const MARKS: readonly (readonly [string, number, boolean])[] = [
  ["\xff\xfe\0\0", 4, true],
  ["\0\0\xfe\xff", 4, false],
  ["\xff\xfe", 2, true],
  ["\xfe\xff", 2, false],
];

/** UTF-16 or UTF-32, after its mark. */
export function fromWideUnits(octets: string, size: number, isLittleEndian: boolean): string {
  let chars = "";
  for (let start = size; start + size <= octets.length; start += size) {
    let unit = 0;
    for (let at = 0; at < size; at++)
      unit = unit * 256 + octets.charCodeAt(start + (isLittleEndian ? size - 1 - at : at));
    chars += size === 2 ? String.fromCharCode(unit) : charOf(unit > 0x10ffff ? 0xfffd : unit);
  }
  return chars.replace(/\p{Surrogate}/gu, "\ufffd");
}

/** A text that starts with a byte order mark, as UTF-8 without it. Undefined for any other. */
export function withoutByteOrderMark(input: PerlString): string | undefined {
  if (typeof input !== "string")
    return input.chars[0] === "\ufeff" ? encodeUtf8(input.chars.slice(1)) : undefined;
  const first = input.charCodeAt(0);
  if (input.length < 3 || (first > 0 && first < 0xef)) return undefined;
  if (input.startsWith("\xef\xbb\xbf")) return input.slice(3);
  const found = MARKS.find(([mark]) => input.startsWith(mark));
  return found && encodeUtf8(fromWideUnits(input, found[1], found[2]));
}
