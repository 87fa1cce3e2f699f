// Hashes that behave as `%+` does, or with `all => 1` as `%-` does.
import {
  blessInto,
  failReadOnly,
  type Frame,
  newHash,
  newScalarRef,
  scalarOf,
  stashNamed,
  str,
  truthy,
  type Value,
} from "../../../core/index.ts";
import { NamedCaptures } from "../../../regex/variables.ts";
import { defineSubs } from "../../define.ts";

const ONE = 0x100;
const ALL = 0x200;

function captures(args: Frame): NamedCaptures {
  return new NamedCaptures(scalarOf(args.get(0)).get() === ALL);
}

function construct(args: Frame): Value {
  const flag = truthy(newHash(args.values(1)).get("all")) ? ALL : ONE;
  return blessInto(newScalarRef(flag), stashNamed(str(args.get(0))));
}

function keyAfter(args: Frame): Value {
  const keys = captures(args).keys();
  return keys[keys.findIndex((key) => str(key) === str(args.get(1))) + 1];
}

export function install(): void {
  const stash = defineSubs("Tie::Hash::NamedCapture", {
    TIEHASH: construct,
    FETCH: (args) => captures(args).get(args.get(1)),
    EXISTS: (args) => captures(args).exists(args.get(1)),
    FIRSTKEY: (args) => captures(args).keys()[0],
    NEXTKEY: keyAfter,
    SCALAR: (args) => captures(args).size,
    STORE: failReadOnly,
    DELETE: failReadOnly,
    CLEAR: failReadOnly,
    flags: () => [ONE, ALL],
  });
  stash.glob("VERSION").scalar.set("0.13");
}
