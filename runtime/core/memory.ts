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

/** How many more items may be made before the heap is looked at. A short program never looks. */
const growth = { allowed: 4000 };
const FEWEST_BETWEEN_LOOKS = 100;
const MOST_BETWEEN_LOOKS = 1 << 20;
/** With less room than this, collecting garbage would be all that the program did. */
const WORKING_ROOM = 64 * LARGE;

function lookAtHeap(): void {
  // An item that is larger has asked for its room.
  const fitting = Math.min(host.heapRoom() / LARGE, MOST_BETWEEN_LOOKS);
  growth.allowed = Math.max(fitting, FEWEST_BETWEEN_LOOKS) | 0;
  if (fitting < 0) reserveMemory(WORKING_ROOM);
}

/** Small things fill the heap too. Whatever makes a referent, an element or a key says so. */
export function noteGrowth(items: number): void {
  if ((growth.allowed -= items) < 0) lookAtHeap();
}

/** The same for a string that is a new copy, rather than parts that V8 has merely linked. */
export function noteString(string: string): string {
  noteGrowth(string.length < LARGE ? 1 : MOST_BETWEEN_LOOKS + 1);
  return string;
}
