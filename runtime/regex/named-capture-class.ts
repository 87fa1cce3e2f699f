// Tie::Hash::NamedCapture, which perl has built in: hashes that behave as `%+` does, or with `all => 1` as `%-` does.
import {
  blessInto,
  fail,
  failReadOnly,
  type SubBody,
  type Frame,
  newHash,
  newScalarRef,
  scalarOf,
  stashNamed,
  str,
  truthy,
  type Value,
} from "../core/index.ts";
import { NamedCaptures } from "./variables.ts";
import { defineSubs } from "../core/native-subs.ts";

const CLASS = "Tie::Hash::NamedCapture";
const ONE_CAPTURE = 0x100;
const ALL_CAPTURES = 0x200;

function captures(args: Frame): NamedCaptures | undefined {
  const object = args.get(0);
  return object === undefined
    ? undefined
    : new NamedCaptures(scalarOf(object).get() === ALL_CAPTURES);
}

function construct(args: Frame): Value {
  return tieObject(truthy(newHash(args.values(1)).get("all")), str(args.get(0)));
}

export function tieObject(hasAll: boolean, className: string = CLASS): Value {
  return blessInto(newScalarRef(hasAll ? ALL_CAPTURES : ONE_CAPTURE), stashNamed(className));
}

function keyAfter(args: Frame): Value {
  const keys = captures(args)?.keys() ?? [];
  return keys[keys.findIndex((key) => str(key) === str(args.get(1))) + 1];
}

/** Each method's parameters, after the object, and its body. */
const METHODS: Record<string, [parameters: string[], body: SubBody]> = {
  FETCH: [["$key"], (args) => captures(args)?.get(args.get(1))],
  EXISTS: [["$key"], (args) => captures(args)?.exists(args.get(1))],
  FIRSTKEY: [[], (args) => captures(args)?.keys()[0]],
  NEXTKEY: [["$lastkey"], keyAfter],
  SCALAR: [[], (args) => captures(args)?.size],
  STORE: [["$key", "$value"], failReadOnly],
  DELETE: [["$key"], failReadOnly],
  CLEAR: [[], failReadOnly],
};

export function installNamedCapture(): void {
  const stash = defineSubs(CLASS, { TIEHASH: construct, flags: () => [ONE_CAPTURE, ALL_CAPTURES] });
  for (const [name, [parameters, body]] of Object.entries(METHODS)) {
    defineSubs(CLASS, {
      [name]: (args, want) =>
        args.length === parameters.length + 1
          ? body(args, want)
          : fail(`Usage: ${CLASS}::${name}(${parameters.join(", ")})`),
    });
  }
  stash.glob("VERSION").scalar.set("0.13");
}
