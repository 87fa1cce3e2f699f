// Taking a given amount of input from a stream.
import { reserveMemory, utf8SequenceLength } from "../core/index.ts";
import type { Stream } from "./stream.ts";

const LARGEST_REQUEST = 1 << 20;

export function takeBytes(stream: Stream, count: number): string {
  let taken = "";
  for (;;) {
    const piece = stream.buffer.slice(stream.offset, stream.offset + count - taken.length);
    stream.offset += piece.length;
    taken += piece;
    if (taken.length >= count) return taken;
    reserveMemory(taken.length);
    // Most files are small, so reads of a whole one start small and grow.
    const wanted = count === Infinity ? taken.length : count - taken.length;
    if (!stream.fill(Math.min(wanted, LARGEST_REQUEST))) return taken;
  }
}

/** The bytes of some UTF-8 characters. */
export function takeCharacters(stream: Stream, count: number): string {
  let taken = "";
  for (let left = count; left > 0;) {
    const piece = takeBytes(stream, left);
    if (piece === "") break;
    let end = 0;
    for (; end < piece.length; left--) end += utf8SequenceLength(piece.charCodeAt(end)) || 1;
    taken += end > piece.length ? piece + takeBytes(stream, end - piece.length) : piece;
  }
  return taken;
}

export function isAtEnd(stream: Stream): boolean {
  stream.startReading();
  return stream.offset >= stream.buffer.length && !stream.fill();
}
