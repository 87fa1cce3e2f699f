// Perl's packages, objects and subs as the application sees them across the thread.
import type { Snapshot } from "../../runtime/host/marks.ts";
import type { Description, Operation } from "../../runtime/host/node/waiting/peer.ts";
import {
  CONTENTS,
  contentsTraps,
  DISPOSE,
  INSPECT,
  isProbe,
  prototypeNamed,
  withClasses,
} from "../../runtime/interop/appearance.ts";
import { ASYNC_DISPOSE } from "./dispose.ts";
import type { AsyncPerlSub } from "./types.ts";

/** What a handle needs of its interpreter. `keep` is the handle, which must outlive the call. */
export interface Caller {
  call(operation: Operation, operands: unknown[], keep?: object): Promise<unknown>;
  /** For what JavaScript cannot wait for, such as `toString`. */
  callNow(operation: Operation, operands: unknown[]): unknown;
  /** Why `callNow` would block or fail, if it would. */
  obstacle(): "busy" | "ended" | undefined;
}

/** Node's `inspect` goes past a proxy's traps to find this method, and then calls it on the proxy. */
const INSPECTED = {
  [INSPECT](this: Record<symbol, () => unknown>): unknown {
    return this[PRINTED]?.() ?? this;
  },
};
const PRINTED = /* @__PURE__ */ Symbol();

export function newHandle(caller: Caller, { id, isFunction, perlClass }: Description): object {
  const className = perlClass ?? "JS::Object";
  const method = (name: string | undefined): AsyncPerlSub => {
    const scalar = (...args: unknown[]): Promise<unknown> =>
      caller.call("call", [id, name, ...args], handle);
    scalar.list = (...args: unknown[]) =>
      caller.call("callList", [id, name, ...args], handle) as Promise<unknown[]>;
    return scalar;
  };
  const contents = (): object => withClasses(caller.callNow("snapshot", [id]) as Snapshot);
  // An interpreter that has ended has nothing left to dispose of.
  const dispose = async (): Promise<unknown> =>
    caller.obstacle() === "ended" ? undefined : method("dispose")();

  function member(key: string | symbol): unknown {
    switch (key) {
      case "dispose":
      case ASYNC_DISPOSE:
        return dispose;
      case DISPOSE:
        return () => void dispose().catch(() => {});
      case "toString":
        return () => caller.callNow("string", [id]);
      case Symbol.toPrimitive:
        return (hint: string) =>
          caller.callNow(hint === "number" && perlClass ? "number" : "string", [id]);
      case "toJSON":
        return isFunction ? undefined : () => caller.callNow("call", [id, "toJSON"]);
      case Symbol.toStringTag:
        return className;
      case CONTENTS:
        return isFunction ? undefined : contents();
      case PRINTED:
        return () => (caller.obstacle() ? `${className} { <${caller.obstacle()}> }` : contents());
      default:
        return undefined;
    }
  }

  const target = isFunction
    ? method(undefined)
    : Object.create(prototypeNamed(className, INSPECTED));
  const hasMethods = !isFunction || (perlClass !== undefined && perlClass !== "CODE");
  const isMethod = (key: string | symbol): key is string =>
    hasMethods &&
    typeof key === "string" &&
    !isProbe(key) &&
    !(key in Object.prototype) &&
    !(isFunction && /^(?:call|apply|bind|list)$/.test(key));
  const handle: object = new Proxy(target, {
    ...(isFunction ? {} : contentsTraps(contents)),
    has: (_, key) => (key === CONTENTS ? !isFunction : key === Symbol.toStringTag || key in target),
    get: (_, key) => member(key) ?? (isMethod(key) ? method(key) : Reflect.get(target, key)),
  });
  return handle;
}
