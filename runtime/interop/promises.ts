// Waiting for a promise, and refusing to take one for its result.
import { fail, state } from "../core/index.ts";
import * as host from "../host/index.ts";
import { remoteOf } from "../host/marks.ts";
import { runsWholeProgram } from "../program/main.ts";
import { enterJs } from "./boundary.ts";

/** How many milliseconds pass between looks for a signal. */
const SIGNAL_INTERVAL = 20;

/** A plain import shares the application's thread, whose event loop must not be stopped. */
export function canWait(): boolean {
  return host.hasThreads() && (runsWholeProgram() || host.surroundings() !== undefined);
}

export function isPromise(object: object): boolean {
  return typeof enterJs(() => Reflect.get(object, "then")) === "function";
}

function advice(promise: object): string {
  if (remoteOf(promise) !== undefined) return "wait for it with JS::await";
  if (canWait())
    return 'wait for it with JS::await, and put "use JS::Await;" before the code that makes it';
  return host.hasThreads()
    ? 'Perl cannot wait in a plain import, so load this module with an Interpreter from "pl2js"'
    : "Perl cannot wait on this platform, so use its then method";
}

/** Dies if `object` is a promise. `use` says what Perl was about to take it for. */
export function refusePromise(object: object, use: string): void {
  if (isPromise(object)) fail(`Can't use a JavaScript promise as ${use}: ${advice(object)}`);
}

/** The result of a promise. Anything else is its own result. */
export function waitFor(object: object): unknown {
  const remote = remoteOf(object);
  if (remote === undefined)
    return isPromise(object) ? fail(`Can't wait for this promise: ${advice(object)}`) : object;
  for (;;) {
    const limit = state.betweenStatements === undefined ? Infinity : SIGNAL_INTERVAL;
    const settled = enterJs(() => remote.wait(limit));
    if (settled !== undefined) return settled[0];
    state.betweenStatements?.();
  }
}
