// A line between two threads. Either end may wait for a message without returning to its event loop.
import type { MessagePort } from "node:worker_threads";
import { builtin } from "../builtins.ts";

type Threads = typeof import("node:worker_threads");

export const LEFT_BEHIND =
  "A connection or JavaScript object that was made before a fork or a thread began cannot be used in it";

/** One end. Its port must be in the transfer list of the message that carries it. */
export interface ChannelEnd {
  port: MessagePort;
  /** How many messages have been sent to this end, and from it. */
  received: Int32Array;
  sent: Int32Array;
}

export function openChannel(): [ChannelEnd, ChannelEnd] {
  const { port1, port2 } = new (builtin<Threads>("worker_threads").MessageChannel)();
  const [first, second] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
  return [
    { port: port1, received: first, sent: second },
    { port: port2, received: second, sent: first },
  ];
}

export class Channel<Message> {
  readonly port: MessagePort;
  private readonly take = builtin<Threads>("worker_threads").receiveMessageOnPort;
  private readonly pid = process.pid;

  constructor(private readonly end: ChannelEnd) {
    this.port = end.port;
  }

  /** Whether the other thread stayed behind in a process that has forked this one. */
  isLeftBehind(): boolean {
    return this.pid !== process.pid;
  }

  send(message: Message): void {
    if (this.isLeftBehind()) throw new Error(LEFT_BEHIND);
    this.port.postMessage(message);
    Atomics.add(this.end.sent, 0, 1);
    Atomics.notify(this.end.sent, 0);
  }

  /** Blocks the thread. Undefined if no message comes in time. */
  receive(milliseconds: number = Infinity): Message | undefined {
    for (;;) {
      const seen = Atomics.load(this.end.received, 0);
      const next = this.take(this.port);
      if (next !== undefined) return next.message;
      if (Atomics.wait(this.end.received, 0, seen, milliseconds) === "timed-out") return undefined;
    }
  }
}
