// Between byte strings and arrays of bytes. A `TextDecoder` for "latin1" decodes Windows-1252.

/** Well below the number of arguments that a call can take. */
const CHUNK = 8192;

export function readLatin1(bytes: Uint8Array, length: number, start: number = 0): string {
  const end = start + length;
  let string = "";
  for (let at = start; at < end; at += CHUNK) {
    const chunk = bytes.subarray(at, Math.min(at + CHUNK, end));
    string += String.fromCharCode.apply(null, chunk as unknown as number[]);
  }
  return string;
}

export function writeLatin1(string: string, target: Uint8Array, offset: number): void {
  for (let at = 0; at < string.length; at++) target[offset + at] = string.charCodeAt(at);
}
