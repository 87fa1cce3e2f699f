// Where `sprintf` and `pack` put a short result together. Neither calls out while it does, so one
// array serves; and V8 writes to a constant array the fastest. Each function gives the next offset.
import { copyBytes, stringOfBytes } from "../core/index.ts";

/** A writer checks its offset against this before each piece, which is at most as long again. */
export const OUTPUT_LIMIT = 1024;

const room = /* @__PURE__ */ new ArrayBuffer(OUTPUT_LIMIT * 4);
export const output = /* @__PURE__ */ new Uint8Array(room);
const view = /* @__PURE__ */ new DataView(room);

/** A byte string that is written often, in the form that `putWords` takes. */
export function wordsOf(string: string): number[] {
  const words: number[] = [];
  for (let at = 0; at < string.length; at += 4) {
    let word = 0;
    for (let from = Math.min(at + 4, string.length) - 1; from >= at; from--)
      word = (word << 8) | string.charCodeAt(from);
    words.push(word);
  }
  return words;
}

export function putWords(at: number, words: readonly number[], length: number): number {
  for (let index = 0; index < words.length; index++)
    view.setInt32(at + index * 4, words[index], true);
  return at + length;
}

export function putString(at: number, string: string): number {
  const { length } = string;
  if (length > 20) copyBytes(string, output, at);
  else for (let from = 0; from < length; from++) output[at + from] = string.charCodeAt(from);
  return at + length;
}

export function putRepeated(at: number, byte: number, count: number): number {
  let to = at | 0;
  for (const end = to + count; to < end; to++) output[to] = byte;
  return to;
}

export function outputString(length: number): string {
  return stringOfBytes(output, length);
}
