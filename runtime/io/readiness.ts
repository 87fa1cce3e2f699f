// Waiting until descriptors are ready, for `select` and IO::Poll.
import { EINTR } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { POLLIN, POLLNVAL, POLLOUT } from "../host/socket-types.ts";
import type { HostFile, Status } from "../host/types.ts";
import { dispatchSignals, patience } from "../os/signal-watch.ts";
import { fileAt } from "./descriptors.ts";

export type Watch = readonly [descriptor: number, events: number];
type FileWatch = readonly [file: HostFile, events: number];

/** Set by the first socket, so that a program which only sleeps in `select` carries none of that. */
export const socketPolling: {
  poll?: (watches: readonly FileWatch[], milliseconds: number) => number[];
} = {};

/** Other files cannot be waited for, so they are asked after pauses that grow between these. */
const [SHORTEST_PAUSE, LONGEST_PAUSE] = [0.1, 10];

/** Every file that is no socket counts as writable. */
function eventsOf(file: HostFile | undefined, wanted: number): number {
  if (file === undefined) return POLLNVAL;
  return (wanted & POLLOUT) | ((wanted & POLLIN) !== 0 && file.isReadable() ? POLLIN : 0);
}

/** Gives each descriptor's events, once one has any or the `performance.now` clock reaches `end`. */
export function awaitEvents(watches: readonly Watch[], end: number): number[] | Status {
  const files = watches.map(([descriptor]) => fileAt(descriptor));
  const isSocket = files.map((file) => file?.isSocket);
  const sockets = watches.flatMap(([, events], at): FileWatch[] =>
    isSocket[at] ? [[files[at]!, events]] : [],
  );
  let pause = sockets.length < watches.length ? SHORTEST_PAUSE : Infinity;
  for (; ; pause = pause < LONGEST_PAUSE ? pause * 2 : pause) {
    const found = watches.map(([, events], at) => (isSocket[at] ? 0 : eventsOf(files[at], events)));
    const left = found.some(Boolean) ? 0 : Math.max(end - performance.now(), 0);
    const wait = Math.min(left, pause, patience());
    if (sockets.length > 0) {
      const polled = socketPolling.poll!(sockets, wait).values();
      isSocket.forEach((is, at) => is && (found[at] = polled.next().value!));
    } else if (wait > 0) host.sleep(wait);
    if (found.some(Boolean) || left === 0) return found;
    if (dispatchSignals()) return -EINTR;
  }
}
