// Crossing between the languages: output is kept in order, and exceptions change their kind.
import {
  asDeath,
  checkpoint,
  type Death,
  enterNested,
  Exit,
  fail,
  freeTemporaries,
  isOverloaded,
  leave,
  newEvalFrame,
  placeAt,
  raise,
  Referent,
  releaseLater,
  state,
  Unwind,
  unwindTo,
  type Value,
  VOID,
} from "../core/index.ts";
import * as host from "../host/index.ts";
import { flushStreams } from "../io/stream.ts";
import { osState } from "../os/errno.ts";
import { finishProgram } from "../program/main.ts";
import { type Entry, isCallerPosition, positionOfCaller } from "./caller.ts";
import { foreignValues, wrapError } from "./js-objects.ts";
import { PerlError } from "./perl-error.ts";
import { stringToJs, toJs, toPerl } from "./values.ts";

/** A mistake of the JavaScript caller's, which no Perl code has seen. */
export class UsageError extends TypeError {}

/** What `$@` was for each PerlError, should it travel back into Perl. */
const messages = /* @__PURE__ */ new WeakMap<PerlError, Value>();

/** Whether Perl code is waiting, further up the stack, for JavaScript to return. */
let callsFromPerl = 0;

const MAX_FRAMES = 50;

/** The lines of a stack trace for the Perl calls that were running. */
function perlStack({ position, frame: innermost }: Death): string[] {
  const lines: string[] = [];
  const add = (name?: string): void => {
    if (isCallerPosition(position)) return;
    const { pragmas, line } = placeAt(position);
    if (line > 0) lines.push(`    at ${name ?? pragmas.package} (${pragmas.file}:${line}:1)`);
  };
  for (
    let frame = innermost;
    frame !== undefined && lines.length < MAX_FRAMES;
    frame = frame.parent
  ) {
    const isEvalBlock = frame.code === undefined && frame.extras?.eval?.text === undefined;
    if (isEvalBlock || frame.code?.traits.native) continue;
    add(frame.code?.fullName);
    position = frame.position;
  }
  add();
  return lines;
}

function errorFor(value: Value, stack: string[]): unknown {
  releaseLater(value);
  if (value instanceof Referent && foreignValues.has(value)) return foreignValues.get(value);
  const error = new PerlError(describe(value), toJs(value), stack);
  if (!(value instanceof Referent)) messages.set(error, value);
  return error;
}

/** An object that cannot describe itself often keeps its text under `message`. */
function describe(value: Value): string {
  const isMute = value instanceof Referent && value.kind() === "HASH" && !isOverloaded(value);
  const message = isMute
    ? (value as Referent & { get(key: Value): Value }).get("message")
    : undefined;
  return stringToJs(message ?? value).replace(/\n$/, "");
}

/** `exit` ends the process or the Interpreter, unless a Perl program further up the stack is there to do that. */
function exitProcess({ status }: Exit): never {
  osState.childStatus = status;
  host.exitAtOnce(finishProgram());
  throw new PerlError(`Perl exited with status ${status}`, status, []);
}

/** Runs Perl code on behalf of JavaScript. To Perl, its caller is the code that called `entry`. */
export function enterPerl<T>(action: () => T, entry?: Entry): T {
  const scope = enterNested();
  const start = checkpoint();
  try {
    if (callsFromPerl === 0) state.position = positionOfCaller(entry);
    // Perl code can tell, by `$^S`, that its `die` will be caught.
    state.frame = newEvalFrame(VOID);
    return action();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const death = error instanceof Exit ? undefined : asDeath(error);
    // Destructors reuse the frames as they are unwound.
    const stack = death === undefined ? [] : perlStack(death);
    unwindTo(start);
    if (death !== undefined) throw errorFor(death.value, stack);
    const isLast = callsFromPerl === 0 || host.surroundings() !== undefined;
    throw isLast ? exitProcess(error as Exit) : error;
  } finally {
    unwindTo(start);
    freeTemporaries();
    leave(scope);
    flushStreams();
  }
}

/** Runs JavaScript on behalf of Perl code. An exception becomes a `die`. */
export function enterJs<T>(action: () => T): T {
  flushStreams();
  callsFromPerl++;
  try {
    return action();
  } catch (error) {
    if (error instanceof Unwind) throw error;
    if (error instanceof PerlError) raise(messages.get(error) ?? toPerl(error.value));
    if (typeof error !== "object" || error === null) fail(String(error));
    return raise(wrapError(error));
  } finally {
    callsFromPerl--;
  }
}
