// Between byte strings and arrays of bytes.

/** Well below the number of arguments that a call can take. */
const CHUNK = 8192;

/** Below this length, an array of just that length is the quickest way to a string. */
const SHORT = 64;

const shortLists: number[][] = [];
let decoder: { decode(bytes: Uint8Array): string } | undefined;
let scratch: Uint8Array | undefined;

function areAscii(bytes: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (bytes[at] > 127) return false;
  return true;
}

export function stringOfBytes(bytes: Uint8Array, length: number = bytes.length): string {
  if (length < SHORT) {
    const codes = (shortLists[length] ??= Array.from({ length }, () => 0));
    for (let at = 0; at < length; at++) codes[at] = bytes[at];
    return String.fromCharCode.apply(null, codes);
  }
  if (areAscii(bytes, length))
    return (decoder ??= new TextDecoder()).decode(bytes.subarray(0, length));
  let string = "";
  for (let at = 0; at < length; at += CHUNK) {
    const chunk = bytes.subarray(at, Math.min(at + CHUNK, length));
    string += String.fromCharCode.apply(null, chunk as unknown as number[]);
  }
  return string;
}

/** Room for at least `length` bytes, good only until the next call. */
export function scratchBytes(length: number): Uint8Array {
  return length <= CHUNK ? (scratch ??= new Uint8Array(CHUNK)) : new Uint8Array(length);
}

export function copyBytes(string: string, target: Uint8Array, offset: number): void {
  for (let at = 0; at < string.length; at++) target[offset + at] = string.charCodeAt(at);
}
