// `select` with four arguments.
import {
  LIST,
  num,
  Scalar,
  type Slot,
  str,
  type Value,
  valueOf,
  valuesOf,
  type Want,
} from "../core/index.ts";
import { EBADF, EINTR } from "../host/errno.ts";
import { POLLERR, POLLHUP, POLLIN, POLLOUT, POLLPRI } from "../host/socket-types.ts";
import { setErrno, succeeded } from "../os/errno.ts";
import { pause } from "../os/signal-watch.ts";
import { fileAt } from "./descriptors.ts";
import { awaitEvents } from "./readiness.ts";

function descriptorsIn(bits: string): number[] {
  const descriptors: number[] = [];
  for (let each = 0; each < bits.length * 8; each++)
    if ((bits.charCodeAt(each >> 3) >> (each & 7)) & 1) descriptors.push(each);
  return descriptors;
}

function storeBits(slot: Slot, given: Value, descriptors: number[]): void {
  if (!(slot instanceof Scalar) || !given) return;
  const bytes = new Uint8Array(str(given).length);
  for (const descriptor of descriptors) bytes[descriptor >> 3] |= 1 << (descriptor & 7);
  slot.set(String.fromCharCode(...bytes));
}

/** The events that put a descriptor in each of the three sets. */
const MEANINGS = [POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI];
const ASKED = [POLLIN, POLLOUT, POLLPRI];
/** How long to rest when a descriptor has only events that nobody asked about, in milliseconds. */
const REST = 1;

/** Waits until one of `sets` has a descriptor that is ready. */
function awaitReady(sets: Slot[], end: number): number {
  const given = valuesOf(sets);
  const members = given.map((bits) => descriptorsIn(str(bits)));
  const wanted = new Map<number, number>();
  members.forEach((descriptors, set) => {
    for (const each of descriptors) wanted.set(each, (wanted.get(each) ?? 0) | ASKED[set]);
  });
  const watches = [...wanted];
  if (watches.some(([descriptor]) => !fileAt(descriptor))) return setErrno(EBADF) ?? -1;
  for (;;) {
    const events = awaitEvents(watches, end);
    if (!succeeded(events)) return -1;
    const found = new Map(watches.map(([descriptor], at) => [descriptor, events[at]]));
    const ready = members.map((descriptors, set) =>
      descriptors.filter((descriptor) => (found.get(descriptor)! & MEANINGS[set]) !== 0),
    );
    const count = ready.flat().length;
    if (count > 0 || performance.now() >= end) {
      ready.forEach((descriptors, set) => storeBits(sets[set], given[set], descriptors));
      return count;
    }
    if (!pause(REST)) return setErrno(EINTR) ?? -1;
  }
}

/** A set that is passed as a cell gets the answer. */
export function selectReady(
  want: Want,
  readers: Slot,
  writers: Slot,
  errors: Slot,
  timeout: Slot,
): Value | Value[] {
  const seconds = valueOf(timeout);
  const end = seconds === undefined ? Infinity : performance.now() + num(seconds) * 1000;
  const count = awaitReady([readers, writers, errors], end);
  if (want !== LIST) return count;
  return seconds === undefined ? [count] : [count, Math.max(end - performance.now(), 0) / 1000];
}
