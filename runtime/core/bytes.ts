// Between byte strings and arrays of bytes.
import * as host from "../host/index.ts";

/** Up to this length, a loop is quicker than a call to the host. */
const SHORT = 20;
const LARGEST_KEPT = 1 << 20;

const shortLists: number[][] = [];
let scratch = /* @__PURE__ */ new Uint8Array(0);

export function stringOfBytes(bytes: Uint8Array, length: number = bytes.length): string {
  if (length > SHORT) return host.readLatin1(bytes, length);
  const { fromCharCode } = String;
  if (length === 1) return fromCharCode(bytes[0]);
  if (length === 2) return fromCharCode(bytes[0], bytes[1]);
  if (length === 3) return fromCharCode(bytes[0], bytes[1], bytes[2]);
  if (length === 4) return fromCharCode(bytes[0], bytes[1], bytes[2], bytes[3]);
  if (length === 5) return fromCharCode(bytes[0], bytes[1], bytes[2], bytes[3], bytes[4]);
  if (length === 6) return fromCharCode(bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], bytes[5]);
  // An array of just that length is the quickest way to a string.
  const codes = (shortLists[length] ??= Array.from({ length }, () => 0));
  for (let at = 0; at < length; at++) codes[at] = bytes[at];
  return String.fromCharCode.apply(null, codes);
}

/** Room for at least `length` bytes, good only until the next call. */
export function scratchBytes(length: number): Uint8Array {
  if (length <= scratch.length) return scratch;
  return length > LARGEST_KEPT ? new Uint8Array(length) : (scratch = new Uint8Array(length * 2));
}

export function copyBytes(string: string, target: Uint8Array, offset: number): void {
  if (string.length > SHORT) return host.writeLatin1(string, target, offset);
  for (let at = 0; at < string.length; at++) target[offset + at] = string.charCodeAt(at);
}

/** A byte string in the scratch room, where a loop reads it several times as fast. */
export function scratchCopy(string: string): Uint8Array {
  const bytes = scratchBytes(string.length);
  copyBytes(string, bytes, 0);
  return bytes;
}
