// Where `sprintf` and `pack` put a short result together. Neither calls out while it does, so one
// array serves; and V8 writes to a constant array the fastest. Each function gives the next offset.
import { copyBytes, stringOfBytes } from "../core/index.ts";

/** A writer checks its offset against this before each piece, which is at most as long again. */
export const OUTPUT_LIMIT = 1024;

export const output = /* @__PURE__ */ new Uint8Array(OUTPUT_LIMIT * 3);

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
