// Waiting. Perl is synchronous, and much of Node is not. So asynchronous objects live on another
// thread, Perl uses them through proxies, and it waits for their promises with `Atomics.wait`.
import type { AsyncHalf } from "../../types.ts";
import { startHelperThread } from "../helper-thread.ts";
import ASYNC_THREAD from "./async-thread.ts?script";
import { PerlPeer } from "./blocking-peer.ts";
import { openChannel } from "./channel.ts";

let started: { pid: number; half: AsyncHalf } | undefined;

export function hasThreads(): boolean {
  // Under `--permission` they need `--allow-worker`.
  return process.permission?.has("worker") ?? true;
}

/** The thread starts at the first call, and a forked child needs one of its own. */
export function asyncHalf(): AsyncHalf {
  if (started?.pid === process.pid) return started.half;
  const [own, end] = openChannel();
  startHelperThread(ASYNC_THREAD, { end, argv: process.argv }, [end.port]);
  started = { pid: process.pid, half: new PerlPeer(own, {}).otherRoot() as AsyncHalf };
  return started.half;
}
