// Room to read or write JSON in. A callback may use JSON itself, so the room is lent, not shared.

const SMALLEST = 4096;
const LARGEST_KEPT = 1 << 20;

let spare: Uint8Array<ArrayBuffer> | undefined;

export function borrowBytes(length: number): Uint8Array<ArrayBuffer> {
  const bytes = spare;
  if (bytes === undefined || bytes.length < length)
    return new Uint8Array(Math.max(length, SMALLEST));
  spare = undefined;
  return bytes;
}

export function returnBytes(bytes: Uint8Array<ArrayBuffer>): void {
  if (bytes.length <= LARGEST_KEPT) spare = bytes;
}
