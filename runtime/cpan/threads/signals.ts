// `$thread->kill`. As in perl these are no signals of the system's, so even KILL can have a handler.
import { fail, integer, mainGlob, str, type Value } from "../../core/index.ts";
import * as host from "../../host/index.ts";
import { hostFor } from "../../modules/Internals/Fork.ts";
import { signalNamed, signalNames } from "../../os/signal-delivery.ts";
import { type Address, locked } from "./heap.ts";
import { Field, State } from "./table.ts";

/** Those that have a bit in a word. */
const SIGNALS = /* @__PURE__ */ Array.from({ length: 31 }, (_, index) => index + 1);

export function handledSignals(): number {
  const isHandled = (signal: number): boolean =>
    mainGlob("SIG").hash.get(signalNames()[signal]) !== undefined;
  return SIGNALS.filter(isHandled).reduce((bits, signal) => bits | (1 << signal), 0);
}

/** For a thread that has just begun. */
export function receiveSignals(thread: Address): void {
  hostFor("threads").receiveThreadSignals({
    noteHandler: (signal) => void locked((words) => (words[thread + Field.handled] |= 1 << signal)),
    take(): number[] {
      const bits = locked((words) => Atomics.exchange(words, thread + Field.pending, 0));
      return SIGNALS.filter((signal) => (bits & (1 << signal)) !== 0);
    },
  });
  // One may have been sent already.
  hostFor("threads").ringBellOf(host.processId());
}

export function signalThread(thread: Address, name: Value): void {
  const isNamed = /^[A-Za-z]/.test(str(name));
  const signal = isNamed ? signalNamed(str(name).replace(/^SIG/, "")) : integer(name);
  if (signal < 0) fail(`Unrecognized signal name: ${str(name).replace(/^SIG/, "")}`);
  const bit = SIGNALS.includes(signal) ? 1 << signal : 0;
  const [state, handled, id, pid] = locked((words) => {
    words[thread + Field.pending] |= bit & words[thread + Field.handled];
    return [Field.state, Field.handled, Field.id, Field.pid].map((field) => words[thread + field]);
  });
  if ((state & State.finished) !== 0) return;
  if ((handled & bit) === 0)
    fail(`Signal ${signalNames()[signal]} received in thread ${id}, but no signal handler set.`);
  hostFor("threads").ringBellOf(pid);
}
