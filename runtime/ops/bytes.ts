// Between strings and arrays of their code units.

/** Well below the number of arguments that a call can take. */
const CHUNK = 8192;

export function stringOfCodes(
  codes: Uint8Array | Uint16Array,
  length: number = codes.length,
): string {
  let string = "";
  for (let at = 0; at < length; at += CHUNK) {
    const chunk = codes.subarray(at, Math.min(at + CHUNK, length));
    string += String.fromCharCode.apply(null, chunk as unknown as number[]);
  }
  return string;
}

export function copyBytes(string: string, target: Uint8Array, offset: number): void {
  for (let at = 0; at < string.length; at++) target[offset + at] = string.charCodeAt(at);
}
