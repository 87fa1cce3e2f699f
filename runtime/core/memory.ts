// V8 ends the whole process when a large allocation passes the limit of its heap, so room is asked for first.
import * as host from "../host/index.ts";
import { fail } from "./errors.ts";

/** Less than this is not worth asking about. */
const LARGE = 1 << 20;

export function reserveMemory(bytes: number): void {
  if (bytes >= LARGE && !host.hasRoomFor(bytes)) fail("Out of memory");
}

/** The same for a list that is to grow to this length: V8 copies it to a place half again as large. */
export function reserveList(length: number): void {
  reserveMemory(length * 12);
}
