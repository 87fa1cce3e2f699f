// How the threads, and the copies of the runtime that bundles bring, know each other's objects.

/** On a PerlError. */
export const PERL_ERROR = /* @__PURE__ */ Symbol.for("pl2js.PerlError");
/** On a handle or a package: the name of its class, or of its kind of reference. */
export const PERL_CLASS = /* @__PURE__ */ Symbol.for("pl2js.class");
/** On a handle: counts the other threads that have it. The last to let go disposes of it. */
export const SHARE = /* @__PURE__ */ Symbol.for("pl2js.share");
/** On a handle: gives a `Snapshot` of its contents. */
export const SNAPSHOT = /* @__PURE__ */ Symbol.for("pl2js.snapshot");
/** On the proxy for an object of another thread: its `Remote`. */
export const REMOTE = /* @__PURE__ */ Symbol.for("pl2js.remote");

/** A deep copy of a Perl object as plain data, and the class of each part of it that has one. */
export interface Snapshot {
  contents: object;
  classes: [part: object, name: string][];
}

export interface Remote {
  /** Counts the Perl values that stand for the object. Without any, its thread soon forgets it. */
  hold(change: 1 | -1): void;
  /** Waits for the object as `await` does. Undefined if that takes longer than `milliseconds`. */
  wait(milliseconds: number): [result: unknown] | undefined;
}

export function remoteOf(value: unknown): Remote | undefined {
  return Object(value) === value ? (value as { [REMOTE]?: Remote })[REMOTE] : undefined;
}

/** By its shape, so that an object from another realm, such as a test runner's, counts. */
export function isPlainObject(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  if (Symbol.toStringTag in object) return false;
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isBytes(object: object): object is Uint8Array {
  return ArrayBuffer.isView(object) && Reflect.get(object, Symbol.toStringTag) === "Uint8Array";
}
