// Between byte strings and arrays of bytes.

/** Well below the number of arguments that a call can take. */
const CHUNK = 8192;

/** Up to this length, appending one character at a time is quickest. */
const SHORT = 8;

/** From this length, a decoder repays the cost of calling it. */
const LONG = 512;

let decoder: { decode(bytes: Uint8Array): string } | undefined;
let scratch: Uint8Array | undefined;

function areAscii(bytes: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (bytes[at] > 127) return false;
  return true;
}

export function stringOfBytes(bytes: Uint8Array, length: number = bytes.length): string {
  let string = "";
  if (length <= SHORT) {
    for (let at = 0; at < length; at++) string += String.fromCharCode(bytes[at]);
    return string;
  }
  if (length >= LONG && areAscii(bytes, length))
    return (decoder ??= new TextDecoder()).decode(bytes.subarray(0, length));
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
