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
import { setErrno } from "../os/errno.ts";
import { pause } from "../os/signal-watch.ts";
import { fileAt } from "./descriptors.ts";

function descriptorsIn(bits: string): number[] {
  const all = Array.from({ length: bits.length * 8 }, (_, descriptor) => descriptor);
  return all.filter((descriptor) => (bits.charCodeAt(descriptor >> 3) >> (descriptor & 7)) & 1);
}

function storeBits(slot: Slot, given: Value, descriptors: number[]): void {
  if (!(slot instanceof Scalar) || !given) return;
  const bytes = new Uint8Array(str(given).length);
  for (const descriptor of descriptors) bytes[descriptor >> 3] |= 1 << (descriptor & 7);
  slot.set(String.fromCharCode(...bytes));
}

/** Waits until one of `sets` has a descriptor that is ready. Every file counts as writable. */
function awaitReady(sets: Slot[], end: number): number {
  const given = valuesOf(sets);
  const [readers, writers, others] = given.map((bits) => descriptorsIn(str(bits)));
  if ([...readers, ...writers, ...others].some((descriptor) => !fileAt(descriptor)))
    return setErrno(EBADF) ?? -1;
  for (let interval = 0.1; ; interval = Math.min(interval * 2, 10)) {
    const readable = readers.filter((descriptor) => fileAt(descriptor)?.isReadable());
    const left = end - performance.now();
    if (readable.length + writers.length > 0 || left <= 0) {
      [readable, writers, []].forEach((ready, index) =>
        storeBits(sets[index], given[index], ready),
      );
      return readable.length + writers.length;
    }
    if (!pause(readers.length === 0 ? left : Math.min(left, interval)))
      return setErrno(EINTR) ?? -1;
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
