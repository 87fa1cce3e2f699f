// Checking UTF-8 that comes from outside.
import { decodeUtf8At, utf8SequenceLength } from "../core/index.ts";

/** A run of everyday characters. It is bounded, since V8 keeps a record of each repeat. */
const PLAINLY_VALID = /(?:[\0-\x7f]+|[\xc2-\xdf][\x80-\xbf]|[\xe1-\xec][\x80-\xbf]{2}){0,1000}/y;

/** Whether Unicode allows a code point to be interchanged. */
export function isInterchangeable(code: number | bigint): boolean {
  if (typeof code === "bigint" || code > 0x10ffff) return false;
  const isNonCharacter = (code & 0xfffe) === 0xfffe || (code >= 0xfdd0 && code <= 0xfdef);
  return !isNonCharacter && (code < 0xd800 || code > 0xdfff);
}

/** Replaces each malformed sequence and, if `strict`, each that is not a Unicode character. */
export function replaceMalformed(
  bytes: string,
  strict: boolean,
  replace: (malformed: string) => string,
): string {
  let result = "";
  let copied = 0;
  for (let at = 0; at < bytes.length; at++) {
    PLAINLY_VALID.lastIndex = at;
    PLAINLY_VALID.test(bytes);
    at = PLAINLY_VALID.lastIndex;
    if (at === bytes.length) break;
    const lead = bytes.charCodeAt(at);
    const code = decodeUtf8At(bytes, at);
    const longest = at + utf8SequenceLength(lead);
    let end = at + 1;
    while (end < longest && (bytes.charCodeAt(end) & 0xc0) === 0x80) end++;
    if (code === undefined || (strict && !isInterchangeable(code))) {
      result += bytes.slice(copied, at) + replace(bytes.slice(at, end));
      copied = end;
    }
    at = end - 1;
  }
  return result + bytes.slice(copied);
}

/** Where a sequence starts that the end of `bytes` cuts short; the length if none does. */
export function endOfWholeSequences(bytes: string): number {
  let start = bytes.length - 1;
  while (start > 0 && bytes.length - start < 4 && (bytes.charCodeAt(start) & 0xc0) === 0x80)
    start--;
  const isCut = start >= 0 && start + utf8SequenceLength(bytes.charCodeAt(start)) > bytes.length;
  return isCut ? start : bytes.length;
}
