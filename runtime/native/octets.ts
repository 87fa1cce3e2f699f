// Strings of bytes, as the modules that work on binary data take and give them.
import { fail, isWide, stringify, type Value } from "../core/index.ts";
import * as host from "../host/index.ts";

/** The bytes of a value. Text that has none is the caller's mistake. */
export function octetsOf(
  value: Value,
  complaint: string = "Wide character in subroutine entry",
): string {
  const string = stringify(value, "subroutine entry");
  if (typeof string === "string") return string;
  return isWide(string.chars) ? fail(complaint) : string.chars;
}

/** Node's `Buffer`, for data that is long enough to gain by it. */
export function bufferClassFor(length: number): BufferConstructor | undefined {
  return length < 256 ? undefined : host.nodeModule<typeof import("node:buffer")>("buffer")?.Buffer;
}

export function toByteArray(octets: string): Uint8Array {
  const buffer = bufferClassFor(octets.length)?.from(octets, "latin1");
  if (buffer !== undefined && buffer.byteLength === buffer.buffer.byteLength)
    return new Uint8Array(buffer.buffer);
  const bytes = new Uint8Array(octets.length);
  for (let at = 0; at < octets.length; at++) bytes[at] = octets.charCodeAt(at);
  return bytes;
}

/** Few enough to be the arguments of one call. */
const PIECE = 8192;

export function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  const buffer = bufferClassFor(units.length)?.from(
    units.buffer,
    units.byteOffset,
    units.byteLength,
  );
  if (buffer !== undefined)
    return buffer.toString(units instanceof Uint8Array ? "latin1" : "utf16le");
  let string = "";
  for (let at = 0; at < units.length; at += PIECE)
    string += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + PIECE));
  return string;
}

export function hexDigits(number: number | bigint, width: number): string {
  return number.toString(16).padStart(width, "0");
}

/** Each byte as a prefix and two capital hex digits. */
export function escapeOctets(octets: string, prefix: string): string {
  return octets.replace(/[^]/g, (byte) => prefix + hexDigits(byte.charCodeAt(0), 2).toUpperCase());
}

/** `bytes`, or if it is shorter than `length`, a copy with room to spare. */
export function withRoom(bytes: Uint8Array<ArrayBuffer>, length: number): Uint8Array<ArrayBuffer> {
  if (length <= bytes.length) return bytes;
  const larger = new Uint8Array(length * 2);
  larger.set(bytes);
  return larger;
}
