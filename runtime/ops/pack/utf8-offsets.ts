// Counting characters in the bytes of a UTF-8 string, on which `pack` and `unpack` both work.
import { utf8SequenceLength } from "../../core/index.ts";

export function sequenceLengthAt(bytes: string, at: number): number {
  return utf8SequenceLength(bytes.charCodeAt(at)) || 1;
}

export function charactersBetween(bytes: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at += sequenceLengthAt(bytes, at)) count++;
  return count;
}

/** The offset `count` characters on, or back if negative. Each one beyond an end is a byte. */
export function moveByCharacters(bytes: string, from: number, count: number): number {
  let at = from;
  for (; count > 0 && at < bytes.length; count--) at += sequenceLengthAt(bytes, at);
  for (; count < 0 && at > 0; count++) {
    do at--;
    while (at > 0 && (bytes.charCodeAt(at) & 0xc0) === 0x80);
  }
  return at + count;
}
