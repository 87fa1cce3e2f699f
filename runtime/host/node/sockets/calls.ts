// Calls from Perl's thread to the one that holds the sockets. Unlike that of `JS::await`, its event
// loop turns all the time, since output must drain and connections arrive while Perl computes.
import { startHelperThread } from "../helper-thread.ts";
import { Channel, openChannel } from "../waiting/channel.ts";
import type { Reply, Request, Services } from "./thread/main.ts";
import SOCKET_THREAD from "./thread/main.ts?script";

/** What a method of the other thread gives to this one. */
export type Outcome<Method> = Method extends (...args: never[]) => infer R ? Awaited<R> : never;
export type Arguments<Method> = Method extends (...args: infer A) => unknown ? A : never;

let thread: Channel<Request | Reply> | undefined;

function start(): Channel<Request | Reply> {
  const [own, end] = openChannel();
  startHelperThread(SOCKET_THREAD, end, [end.port]);
  process.on("exit", () => callService("finish"));
  return new Channel(own);
}

/** Calls a method of the object with that number, and waits for its result. */
export function callObject<T>(id: number, method: string, args: unknown[]): T {
  if (thread === undefined || thread.isLeftBehind()) thread = start();
  thread.send([id, method, args]);
  const [result, fault] = thread.receive() as Reply;
  if (fault !== undefined) throw new Error(fault);
  return result as T;
}

export function callService<Name extends keyof Services>(
  name: Name,
  ...args: Arguments<Services[Name]>
): Outcome<Services[Name]> {
  return callObject(0, name, args);
}
