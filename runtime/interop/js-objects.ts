// JavaScript's functions, objects and exceptions as Perl sees them.
import {
  closure,
  type Code,
  fail,
  findStash,
  type Frame,
  IMMORTAL,
  keep,
  LIST,
  num,
  Referent,
  type Stash,
  stashNamed,
  str,
  temporary,
  type Value,
  VirtualHash,
  VOID,
  type Want,
  whereAt,
} from "../core/index.ts";
import { defineSubs } from "../core/native-subs.ts";
import { remoteOf } from "../host/marks.ts";
import { enterJs } from "./boundary.ts";
import { refusePromise } from "./promises.ts";
import { listToJs, stringToJs, stringToPerl, toJs, toPerl } from "./values.ts";

type JsFunction = (...args: unknown[]) => unknown;

/** The JavaScript value that each stand-in stands for. */
export const foreignValues = /* @__PURE__ */ new WeakMap<Referent, object>();
const standIns = /* @__PURE__ */ new WeakMap<object, Referent>();

/** An object, whose properties are the elements of the hash. */
class JsObject extends VirtualHash {
  private readonly object: object;

  constructor(object: object) {
    super();
    this.object = object;
  }

  get(key: Value): Value {
    const value: unknown = enterJs(() => Reflect.get(this.object, stringToJs(key)));
    if (value === undefined) refusePromise(this.object, "a hash");
    return propertyToPerl(value);
  }

  set<T extends Value>(key: Value, value: T): T {
    const [name, converted] = [stringToJs(key), toJs(value)];
    if (!enterJs(() => Reflect.set(this.object, name, converted)))
      fail(`Can't set the JavaScript property "${name}"`);
    return value;
  }

  exists(key: Value): boolean {
    return stringToJs(key) in this.object;
  }

  delete(key: Value): Value {
    const value = this.get(key);
    Reflect.deleteProperty(this.object, stringToJs(key));
    return value;
  }

  protected listKeys(): Value[] {
    refusePromise(this.object, "a hash");
    return Object.keys(this.object).map(stringToPerl);
  }
}

export function resultToPerl(result: unknown, want: Want): Value | Value[] {
  if (want === VOID) return undefined;
  return want === LIST && result === undefined ? [] : toPerl(result);
}

/** A function that is reached as a property may be a class, so it gets methods too. */
function propertyToPerl(value: unknown): Value {
  return typeof value === "function" ? wrapObject(value) : toPerl(value);
}

function receiver(args: Frame, name: string): object {
  const invocant = args.get(0);
  const object = invocant instanceof Referent ? foreignValues.get(invocant) : undefined;
  return object ?? fail(`Can't call JavaScript method "${name}" without an object`);
}

/** `$object->name(...)` calls a method, or reads a property that is no function. */
function callMember(args: Frame, name: string, want: Want): Value | Value[] {
  const object = receiver(args, name);
  const member: unknown = enterJs(() => Reflect.get(object, name));
  // Another thread's answer may release handles, so those of the arguments are made after it.
  const values = listToJs(args.values(1));
  if (typeof member === "function")
    return resultToPerl(
      enterJs(() => member.apply(object, values)),
      want,
    );
  if (name === "new" && typeof object === "function")
    return wrapObject(enterJs(() => Reflect.construct(object, values)));
  if (!(name in object)) {
    refusePromise(object, `an object with the method "${name}"`);
    fail(`Can't locate JavaScript method or property "${name}"`);
  }
  if (values.length > 0) fail(`The JavaScript property "${name}" is not a function`);
  return toPerl(member);
}

/** An object converts to its address, as any reference does. A promise's address is never what was meant. */
function conversionTo(use: string): (args: Frame) => Value {
  return (args) => {
    refusePromise(receiver(args, "valueOf"), use);
    return args.get(0);
  };
}

/** Two references may be compared, even if they are promises. */
function isSame(args: Frame): boolean {
  const [own, other] = args.values();
  const isPair = other instanceof Referent && foreignValues.has(other);
  return isPair ? own === other : num(own) === num(other);
}

function objectClass(): Stash {
  const known = findStash("JS::Object");
  if (known?.globs.get("AUTOLOAD")?.code !== undefined) return known;
  stashNamed("JS::Object").glob("()").scalar.set(1);
  return defineSubs("JS::Object", {
    "((": () => {},
    "()": () => {},
    "(0+": conversionTo("a number"),
    '(""': conversionTo("a string"),
    "(@{}": conversionTo("an array"),
    "(bool": () => true,
    "(==": isSame,
    "(!=": (args) => !isSame(args),
    AUTOLOAD(args, want) {
      const fullName = str(stashNamed("JS::Object").glob("AUTOLOAD").scalar.get());
      return callMember(args, fullName.replace(/^JS::\w+::/, ""), want);
    },
    DESTROY: () => {},
  });
}

/** Where Perl code called the JavaScript that threw. */
const places = /* @__PURE__ */ new WeakMap<object, string>();

function describeError(args: Frame): Value {
  const error = receiver(args, "toString");
  const { message } = error as { message?: unknown };
  const text = typeof message === "string" ? message : JSON.stringify(error);
  return stringToPerl(text + (places.get(error) ?? ""));
}

function errorClass(): Stash {
  const stash = stashNamed("JS::Error");
  if (stash.globs.has("()")) return stash;
  stash.glob("ISA").array.push(objectClass().name);
  stash.glob("()").scalar.set(1);
  return defineSubs("JS::Error", { "((": () => {}, "()": () => {}, '(""': describeError });
}

function remember<T extends Referent>(standIn: T, original: object): T {
  foreignValues.set(standIn, original);
  const remote = remoteOf(original);
  if (remote === undefined) return standIn;
  remote.hold(1);
  (standIn.identify().onFree ??= []).push(() => {
    if (standIns.get(original) === standIn) standIns.delete(original);
    remote.hold(-1);
  });
  return standIn;
}

/** A function as a code reference. */
export function wrapFunction(original: JsFunction): Code {
  const body = (args: Frame, want: Want): Value | Value[] => {
    const values = listToJs(args.values());
    return resultToPerl(
      enterJs(() => original(...values)),
      want,
    );
  };
  return remember(closure(body, undefined, { native: true }), original);
}

/** Any object as a JS::Object. The same object always gives the same reference. */
export function wrapObject(object: object): Referent {
  const known = standIns.get(object);
  if (known !== undefined) return keep(known);
  const standIn =
    typeof object === "function"
      ? wrapFunction(object as JsFunction)
      : remember(temporary(new JsObject(object)), object);
  // JavaScript's collector frees it with its object, unless that is on another thread.
  if (remoteOf(object) === undefined) standIn.owners = IMMORTAL;
  standIn.stash = objectClass();
  standIns.set(object, standIn);
  return standIn;
}

/** An exception as a JS::Error, which reads as its message. */
export function wrapError(error: object): Referent {
  if (!places.has(error)) places.set(error, whereAt());
  const standIn = remember(temporary(new JsObject(error)), error);
  standIn.stash = errorClass();
  return standIn;
}
