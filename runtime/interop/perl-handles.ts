// Perl's subs, packages and objects as JavaScript sees them.
import {
  callCode,
  callMethodNamed,
  Code,
  findMethod,
  findOverload,
  findStash,
  fromChars,
  isOverloaded,
  LIST,
  num,
  type Referent,
  SCALAR,
  type Stash,
  type Value,
  type Want,
} from "../core/index.ts";
import { PERL_CLASS, SHARE, type Snapshot, SNAPSHOT } from "../host/marks.ts";
import {
  CONTENTS,
  contentsTraps,
  DISPOSE,
  INSPECT,
  isProbe,
  prototypeNamed,
  withClasses,
} from "./appearance.ts";
import { enterPerl } from "./boundary.ts";
import { endLease, type Lease, leased, leaseOut } from "./leases.ts";
import { jsonOf, snapshotOf } from "./snapshots.ts";
import type { PerlSub } from "./types.ts";
import { listToJs, listToPerl, stringToJs, toJs } from "./values.ts";

const leaseOfHandle = /* @__PURE__ */ new WeakMap<object, Lease>();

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
  scalar.list = list;
  return scalar;
}

function isMethod(stash: Stash | undefined, name: string): boolean {
  if (stash === undefined) return false;
  if (findMethod(stash, name) !== undefined) return true;
  return !isProbe(name) && findMethod(stash, "AUTOLOAD") !== undefined;
}

function methodOf(invocant: () => Value, name: string): PerlSub {
  return callable((args, want) => callMethodNamed(fromChars(name), [invocant(), ...args], want));
}

export function packageHandle(name: string): object {
  const members = { [Symbol.toStringTag]: name, [PERL_CLASS]: name, toString: () => name };
  return new Proxy(members, {
    has: (_, key) => (typeof key === "string" && isMethod(findStash(name), key)) || key in members,
    get: (_, key) =>
      typeof key === "string" && isMethod(findStash(name), key)
        ? methodOf(() => fromChars(name), key)
        : Reflect.get(members, key),
  });
}

/** The traps of one handle, whose methods are looked up as they are asked for. */
class Handle implements ProxyHandler<object> {
  private readonly lease: Lease;
  private readonly className: string;
  private readonly firstStash: Stash | undefined;
  private shares = 0;

  constructor(lease: Lease) {
    const referent = leased(lease);
    this.lease = lease;
    this.firstStash = referent.stash;
    this.className = referent.stash?.name ?? referent.kind();
  }

  newProxy(): object {
    const { lease } = this;
    if (!(lease.referent instanceof Code))
      return new Proxy(Object.create(prototypeNamed(this.className, inspected())), this);
    const call = callable((args, want) => callCode(leased(lease) as Code, args, want));
    return new Proxy(Object.defineProperty(call, "name", { value: this.className }), this);
  }

  has(target: object, key: string | symbol): boolean {
    return key === CONTENTS ? typeof target !== "function" : this.get(target, key) !== undefined;
  }

  get(target: object, key: string | symbol): unknown {
    if (typeof key === "string" && isMethod(this.lease.referent?.stash ?? this.firstStash, key))
      return methodOf(() => leased(this.lease), key);
    if (key === CONTENTS && typeof target !== "function") return this.contents();
    return this.member(key) ?? Reflect.get(target, key);
  }

  ownKeys(target: object): ArrayLike<string | symbol> {
    return this.trapsFor(target).ownKeys!(target);
  }

  getOwnPropertyDescriptor(target: object, key: string | symbol): PropertyDescriptor | undefined {
    return this.trapsFor(target).getOwnPropertyDescriptor!(target, key);
  }

  /** A sub has no contents, and is equal only to itself. */
  private trapsFor(target: object): ProxyHandler<object> {
    return typeof target === "function" ? Reflect : contentsTraps(() => this.contents());
  }

  private member(key: string | symbol): unknown {
    switch (key) {
      case "dispose":
      case DISPOSE:
        return () => endLease(this.lease);
      case "toString":
        return () => this.toPrimitive();
      case Symbol.toPrimitive:
        return (hint: string) => this.toPrimitive(hint);
      case "toJSON":
        return () => enterPerl(() => jsonOf(leased(this.lease)));
      case Symbol.toStringTag:
      case PERL_CLASS:
        return this.className;
      case SNAPSHOT:
        return () => this.snapshot();
      case SHARE:
        return (change: number) => (this.shares += change) === 0 && endLease(this.lease);
      default:
        return undefined;
    }
  }

  private toPrimitive(hint?: string): unknown {
    return enterPerl(() => {
      const referent = leased(this.lease);
      const isNumber =
        hint === "number" && isOverloaded(referent) && findOverload(referent.stash, "0+");
      return isNumber ? num(referent) : stringToJs(referent);
    });
  }

  private snapshot(): Snapshot {
    const { referent } = this.lease;
    if (referent !== undefined) return enterPerl(() => snapshotOf(referent));
    const contents = { disposed: true };
    return { contents, classes: [[contents, this.className]] };
  }

  private contents(): object {
    return withClasses(this.snapshot());
  }
}

let handlePrototype: object | undefined;

/** Node's `inspect` goes past a proxy's traps to find this method, and then calls it on the proxy. */
function inspected(): object {
  return (handlePrototype ??= {
    [INSPECT](this: Record<string, unknown>): unknown {
      return this[CONTENTS] ?? this;
    },
  });
}

/** The one handle of an object, a sub, or a reference that JavaScript has no counterpart for. */
export function handleFor(referent: Referent): object {
  return leaseOut(referent, (lease) => {
    const handle = new Handle(lease).newProxy();
    leaseOfHandle.set(handle, lease);
    return handle;
  });
}
