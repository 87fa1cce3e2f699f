// `die`, `exit`, and the handlers in %SIG that see errors and warnings.
import { callCode } from "./call.ts";
import { Code } from "./code.ts";
import { str, stringify } from "./convert.ts";
import { Referent } from "./counted.ts";
import { heldGlob } from "./dereference.ts";
import type { Frame } from "./frame.ts";
import type { Glob } from "./glob.ts";
import { retain } from "./lifetime.ts";
import { findMethod } from "./mro.ts";
import { placeAt, whereAt } from "./position.ts";
import type { Scalar } from "./scalar.ts";
import { abandonSpeculation } from "./speculation.ts";
import { state } from "./state.ts";
import { findGlob, mainGlob, splitName } from "./symbols.ts";
import { charsOf, fromChars, type PerlString, Text } from "./text.ts";
import { SCALAR, type Value, VOID } from "./values.ts";

/** Thrown to leave Perl code. Not an `Error`, because capturing a stack is slow. */
export abstract class Unwind {}

/** A `die` on its way to an `eval`. It owns its value until it is caught. */
export class Death extends Unwind {
  readonly value: Value;
  readonly position: number = state.position;
  /** The calls that were running, for a stack trace in Perl's terms. */
  readonly frame: Frame | undefined = state.frame;

  constructor(value: Value) {
    super();
    retain(value);
    this.value = value;
  }
}

export class Exit extends Unwind {
  readonly status: number;

  constructor(status: number) {
    super();
    this.status = status;
  }
}

let errorGlob: Glob | undefined;

/** `$@` */
export function evalError(): Scalar {
  return (errorGlob ??= mainGlob("@")).scalar;
}

const runningHooks = /* @__PURE__ */ new Set<Code>();

/** The sub that a value of %SIG refers to or names. */
export function handlerFor(handler: Value): Code | undefined {
  if (handler === undefined || handler instanceof Code) return handler;
  const glob = heldGlob(handler) ?? findGlob(splitName(str(handler), "main").join("::"));
  return glob?.code;
}

/** Calls `$SIG{__DIE__}` or `$SIG{__WARN__}`, unless it is running already. */
export function callHook(name: "__DIE__" | "__WARN__", message: Value): boolean {
  if (state.isSpeculating) abandonSpeculation();
  const code = handlerFor(mainGlob("SIG").slots.hash?.get(name));
  if (code === undefined || !code.isDefined || runningHooks.has(code)) return false;
  runningHooks.add(code);
  try {
    callCode(code, [message], VOID);
  } finally {
    runningHooks.delete(code);
  }
  return true;
}

/** Dies with a finished message or an object. */
export function raise(value: Value): never {
  callHook("__DIE__", value);
  throw new Death(value);
}

/** Dies with a message of the runtime's own, to which the place is added. */
export function fail(message: string): never {
  return raise(fromChars(message.endsWith("\n") ? message : message + whereAt()));
}

/** The message that the arguments of `die` or `warn` make, before the place is added. */
export function messageFrom(values: readonly Value[], op: string): PerlString | Referent {
  if (values.length === 1 && values[0] instanceof Referent) return values[0];
  const parts = values.map((value) => stringify(value, op));
  const chars = parts.map(charsOf).join("");
  return parts.some((part) => part instanceof Text) ? new Text(chars) : chars;
}

export function withPlace(message: PerlString): PerlString {
  const chars = charsOf(message);
  if (chars.endsWith("\n")) return message;
  return message instanceof Text ? new Text(chars + whereAt()) : fromChars(chars + whereAt());
}

export function die(values: readonly Value[]): never {
  const message = messageFrom(values, "die");
  if (message instanceof Referent) raise(message);
  if (charsOf(message) !== "") raise(withPlace(message));
  // With nothing to say, die passes on the error in $@.
  const pending = evalError().get();
  if (pending instanceof Referent) {
    const propagate = pending.stash && findMethod(pending.stash, "PROPAGATE");
    const { pragmas, line } = placeAt();
    raise(propagate ? callCode(propagate, [pending, pragmas.file, line], SCALAR) : pending);
  }
  return fail(str(pending) === "" ? "Died" : `${str(pending)}\t...propagated`);
}
