// Perl's subs, packages and objects as JavaScript sees them.
import {
  callCode,
  callMethodNamed,
  type Code,
  findMethod,
  findStash,
  fromChars,
  isOverloaded,
  LIST,
  num,
  type Referent,
  release,
  retain,
  SCALAR,
  type Stash,
  type Value,
  type Want,
} from "../core/index.ts";
import { describe } from "../program/debugging.ts";
import { enterPerl, UsageError } from "./boundary.ts";
import type { PerlSub } from "./types.ts";
import { listToJs, listToPerl, stringToJs, toJs } from "./values.ts";

/** A handle's ownership of its referent, which ends when it is disposed of or collected. */
interface Lease {
  referent: Referent | undefined;
  handle?: WeakRef<object>;
}

const leaseOfHandle = /* @__PURE__ */ new WeakMap<object, Lease>();
const leaseOfReferent = /* @__PURE__ */ new WeakMap<Referent, Lease>();
const collected = /* @__PURE__ */ new FinalizationRegistry<Lease>(endLease);

/** What JavaScript looks for on any object, which an AUTOLOAD must not seem to provide. */
const PROBED = /^(?:then|toJSON|constructor|inspect|nodeType|tagName|asymmetricMatch)$|^[$@_]{2}/;

function endLease(lease: Lease): void {
  const { referent } = lease;
  if (referent === undefined) return;
  lease.referent = undefined;
  if (leaseOfReferent.get(referent) === lease) leaseOfReferent.delete(referent);
  enterPerl(() => release(referent));
}

function leased({ referent }: Lease): Referent {
  if (referent === undefined) throw new UsageError("This Perl object has been disposed of");
  return referent;
}

/** The Perl value behind a handle; undefined for any other object. */
export function referentOf(object: object): Referent | undefined {
  const lease = leaseOfHandle.get(object);
  return lease && leased(lease);
}

/** A function that calls in scalar context, with a `list` that calls in list context. */
export function callable(invoke: (args: Value[], want: Want) => Value | Value[]): PerlSub {
  const scalar = (...args: unknown[]): unknown =>
    enterPerl(() => toJs(invoke(listToPerl(args), SCALAR) as Value), scalar);
  const list = (...args: unknown[]): unknown[] =>
    enterPerl(() => listToJs(invoke(listToPerl(args), LIST) as Value[]), list);
  return Object.assign(scalar, { list }) as PerlSub;
}

function hasMethod(stash: Stash | undefined, name: string): boolean {
  if (stash === undefined) return false;
  if (findMethod(stash, name) !== undefined) return true;
  return !PROBED.test(name) && findMethod(stash, "AUTOLOAD") !== undefined;
}

/** Gives `target` the methods of a class, looked up as they are asked for. */
function withMethods(
  target: object,
  stash: () => Stash | undefined,
  invocant: () => Value,
): object {
  const isMethod = (name: string | symbol): name is string =>
    typeof name === "string" && hasMethod(stash(), name);
  return new Proxy(target, {
    has: (_, name) => isMethod(name) || name in target,
    get: (_, name) =>
      isMethod(name)
        ? callable((args, want) => callMethodNamed(fromChars(name), [invocant(), ...args], want))
        : Reflect.get(target, name),
  });
}

export function packageHandle(name: string): object {
  const target = { [Symbol.toStringTag]: name, toString: () => name };
  return withMethods(
    target,
    () => findStash(name),
    () => fromChars(name),
  );
}

function newHandle(lease: Lease, isCode: boolean): object {
  const { stash } = leased(lease);
  const dispose = (): void => endLease(lease);
  const toPrimitive = (hint?: string): unknown =>
    enterPerl(() => {
      const referent = leased(lease);
      return hint === "number" && isOverloaded(referent) ? num(referent) : stringToJs(referent);
    });
  const members = {
    dispose,
    [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: dispose,
    [Symbol.toPrimitive]: toPrimitive,
    [Symbol.toStringTag]: stash?.name ?? leased(lease).kind(),
    toString: () => toPrimitive(),
    [Symbol.for("nodejs.util.inspect.custom")]: () =>
      lease.referent === undefined ? "(a Perl object, disposed of)" : describe(lease.referent),
  };
  const base = isCode ? callable((args, want) => callCode(leased(lease) as Code, args, want)) : {};
  const target = Object.setPrototypeOf(
    base,
    Object.assign(Object.create(Object.getPrototypeOf(base)), members),
  );
  if (isCode && stash === undefined) return target;
  return withMethods(
    target,
    () => lease.referent?.stash ?? stash,
    () => leased(lease),
  );
}

/** The one handle of an object, a sub, or a reference that JavaScript has no counterpart for. */
export function handleFor(referent: Referent, isCode: boolean): object {
  const known = leaseOfReferent.get(referent)?.handle?.deref();
  if (known !== undefined) return known;
  const lease: Lease = { referent };
  const handle = newHandle(lease, isCode);
  retain(referent);
  lease.handle = new WeakRef(handle);
  leaseOfHandle.set(handle, lease);
  leaseOfReferent.set(referent, lease);
  collected.register(handle, lease);
  return handle;
}
