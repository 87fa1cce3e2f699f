// The C part of IO::Poll, on `select`.
import { type Frame, integer, num, SCALAR, Scalar, str } from "../../core/index.ts";
import { fileAt } from "../../io/descriptors.ts";
import { selectReady } from "../../io/select-ready.ts";
import { enumerate } from "../../native/constant-lists.ts";
import { defineModule } from "../define.ts";

const EVENTS = "IN=1 PRI OUT=4 ERR=8 HUP=16 NVAL=32 RDNORM=64 RDBAND=128 WRNORM=256 WRBAND=512";
const [READABLE, WRITABLE, INVALID] = [1 | 64, 4 | 256, 32];

/** A set as `select` takes it. */
function bitsOf(descriptors: readonly number[]): Scalar {
  const bytes = new Uint8Array((Math.max(0, ...descriptors) >> 3) + 1);
  for (const descriptor of descriptors) bytes[descriptor >> 3] |= 1 << (descriptor & 7);
  return new Scalar(String.fromCharCode(...bytes));
}

function isIn(set: Scalar, descriptor: number): boolean {
  return ((str(set.get()).charCodeAt(descriptor >> 3) >> (descriptor & 7)) & 1) === 1;
}

/** After a time in milliseconds come pairs: a descriptor, and events that the answer replaces. */
function poll(args: Frame): number {
  const asked = Array.from({ length: (args.length - 1) >> 1 }, (_, index) => ({
    descriptor: integer(args.get(2 * index + 1)),
    events: integer(args.get(2 * index + 2)),
  }));
  const open = asked.filter(({ descriptor }) => fileAt(descriptor) !== undefined);
  const [readers, writers] = [READABLE, WRITABLE].map((kind) =>
    bitsOf(open.filter(({ events }) => events & kind).map(({ descriptor }) => descriptor)),
  );
  const wait = open.length < asked.length ? 0 : num(args.get(0));
  if (selectReady(SCALAR, readers, writers, undefined, wait < 0 ? undefined : wait / 1000) === -1)
    return -1;
  const answers = asked.map(({ descriptor, events }) => {
    if (fileAt(descriptor) === undefined) return INVALID;
    return (
      events &
      ((isIn(readers, descriptor) ? READABLE : 0) | (isIn(writers, descriptor) ? WRITABLE : 0))
    );
  });
  answers.forEach((answer, index) => args.set(2 * index + 2, answer));
  return answers.filter(Boolean).length;
}

export function installPoll(): void {
  defineModule("IO::Poll", {
    constants: enumerate("POLL", EVENTS),
    subs: { _poll: { copiesArguments: false, body: poll } },
  });
}
