// The C part of IO::Poll.
import { type Frame, integer } from "../../core/index.ts";
import { POLLERR, POLLHUP, POLLIN, POLLNVAL, POLLOUT } from "../../host/socket-types.ts";
import { awaitEvents, type Watch } from "../../io/readiness.ts";
import { enumerate } from "../../native/constant-lists.ts";
import { succeeded } from "../../os/errno.ts";
import { defineModule } from "../define.ts";

const EVENTS = "IN=1 PRI OUT=4 ERR=8 HUP=16 NVAL=32 RDNORM=64 RDBAND=128 WRNORM=256 WRBAND=512";
/** POLLRDNORM and POLLWRNORM are this many bits above the events that they are other names for. */
const SYNONYM_SHIFT = 6;
const PLAIN = POLLIN | POLLOUT;
const UNASKED = POLLERR | POLLHUP | POLLNVAL;

/** After a time in milliseconds come pairs: a descriptor, and events that the answer replaces. */
function poll(args: Frame): number {
  const asked = Array.from({ length: (args.length - 1) >> 1 }, (_, index) => ({
    descriptor: integer(args.get(2 * index + 1)),
    events: integer(args.get(2 * index + 2)),
    answer: 0,
  }));
  const heeded = asked.filter(({ descriptor }) => descriptor >= 0);
  const wait = integer(args.get(0));
  const found = awaitEvents(
    heeded.map(({ descriptor, events }): Watch => [
      descriptor,
      (events | (events >> SYNONYM_SHIFT)) & PLAIN,
    ]),
    wait < 0 ? Infinity : performance.now() + wait,
  );
  if (!succeeded(found)) return -1;
  found.forEach((events, at) => {
    const withSynonyms = events | ((events & PLAIN) << SYNONYM_SHIFT);
    heeded[at].answer = withSynonyms & (heeded[at].events | UNASKED);
  });
  asked.forEach(({ answer }, index) => args.set(2 * index + 2, answer));
  return asked.filter(({ answer }) => answer !== 0).length;
}

export function installPoll(): void {
  defineModule("IO::Poll", {
    constants: enumerate("POLL", EVENTS),
    subs: { _poll: { copiesArguments: false, body: poll } },
  });
}
