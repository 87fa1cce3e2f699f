// How a handle looks to `console.log`, `JSON.stringify` and the assertions of test runners.
import type { Snapshot } from "../host/marks.ts";

/** A handle's one own property, by which it is compared. No method can have this name. */
export const CONTENTS = "(contents)";

export const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** Node 20.3 and earlier lack the symbol, and compilers then use this one. */
export const DISPOSE: typeof Symbol.dispose =
  Symbol.dispose ?? /* @__PURE__ */ Symbol.for("Symbol.dispose");

/** What JavaScript looks for on any object, which an AUTOLOAD must not seem to provide. */
const PROBED =
  /^(?:then|toJSON|constructor|inspect|nodeType|tagName|asymmetricMatch|href|\(contents\))$|^[$@_]{2}/;

export function isProbe(name: string): boolean {
  return PROBED.test(name);
}

const prototypes = /* @__PURE__ */ new WeakMap<object, Map<string, object>>();

/** A prototype below `parent` whose constructor has the name of a Perl class. */
export function prototypeNamed(name: string, parent: object): object {
  if (!prototypes.has(parent)) prototypes.set(parent, new Map());
  const known = prototypes.get(parent)!;
  if (!known.has(name)) {
    const { prototype } = Object.defineProperty(class {}, "name", { value: name });
    Object.defineProperty(prototype, Symbol.toStringTag, { value: name });
    known.set(name, Object.setPrototypeOf(prototype, parent));
  }
  return known.get(name)!;
}

/** The contents of a snapshot, each part with a prototype that is named for its class. */
export function withClasses({ contents, classes }: Snapshot): object {
  for (const [part, name] of classes)
    Object.setPrototypeOf(part, prototypeNamed(name, Object.getPrototypeOf(part)));
  return contents;
}

/** The traps that give a proxy the property `CONTENTS`, to go with a `get` that reads it. */
export function contentsTraps(read: () => object): ProxyHandler<object> {
  return {
    ownKeys: (target) => [...Reflect.ownKeys(target), CONTENTS],
    getOwnPropertyDescriptor: (target, key) =>
      key === CONTENTS
        ? { get: read, enumerable: true, configurable: true }
        : Reflect.getOwnPropertyDescriptor(target, key),
  };
}
