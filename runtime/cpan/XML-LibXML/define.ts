// How the methods are declared.
import { splitSignature, withUsage } from "../../builtins/usage.ts";
import {
  fail,
  type Frame,
  type Returned,
  ScalarRef,
  type SubBody,
  type Want,
} from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import type { Pointer } from "../../native/c-library.ts";
import type { OpaqueObjects } from "../../native/opaque-objects.ts";
import { collectIfDue, nodeIn } from "./handles.ts";

export type Method<Self> = (self: Self, args: Frame, want: Want) => Returned;

/**
 * Each key has a sub's names and then its parameters, as in `void setData Attr::setValue(self, value)`.
 * One that starts with `void` returns the empty list.
 */
export function defineAll(className: string, subs: Record<string, SubBody>): void {
  for (const [signature, sub] of Object.entries(subs)) {
    const [head, parameters] = splitSignature(signature);
    const isVoid = head.startsWith("void ");
    const body = withUsage(parameters, (args, want) => {
      collectIfDue();
      const result = sub(args, want);
      return isVoid ? [] : result;
    });
    for (const name of head.split(" ").slice(isVoid ? 1 : 0)) {
      const [own, owner = className] = name.split("::").reverse();
      defineSubs(owner === "" ? "XML::LibXML" : `XML::LibXML::${owner}`, { [own]: body });
    }
  }
}

function defineOn<Self>(
  className: string,
  methods: Record<string, Method<Self>>,
  selfIn: (args: Frame) => Self,
): void {
  for (const [signature, method] of Object.entries(methods))
    defineAll(className, { [signature]: (args, want) => method(selfIn(args), args, want) });
}

/** `name` is what a message calls the argument. */
export function nodeArgument(args: Frame, index: number, name: string): Pointer {
  const value = args.get(index);
  const node = nodeIn(value);
  if (node !== 0) return node;
  const isObject = value instanceof ScalarRef && value.stash !== undefined;
  return fail(
    `${args.code!.fullName}() -- ${name} ${isObject ? "contains no data" : "is not a blessed SV reference"}`,
  );
}

export function defineNodeMethods(
  className: string,
  methods: Record<string, Method<Pointer>>,
): void {
  defineOn(className, methods, (args) => nodeArgument(args, 0, "self"));
}

export function defineObjectMethods<State>(
  className: string,
  objects: OpaqueObjects<State>,
  methods: Record<string, Method<State>>,
): void {
  defineOn(
    className,
    methods,
    (args) =>
      objects.find(args.get(0)) ??
      fail(`${args.code!.fullName}() -- self is not a blessed SV reference`),
  );
}
