// Sub::Util's functions.
import { prototype } from "../../../builtins/prototype.ts";
import { withUsage } from "../../../builtins/usage.ts";
import {
  Code,
  currentPackage,
  fail,
  fromChars,
  Glob,
  Referent,
  splitName,
  stashNamed,
  str,
  subOrGlobOf,
  type Value,
} from "../../../core/index.ts";
import type { NativeSub } from "../../define.ts";

function subIn(value: Value): Code {
  return value instanceof Code ? value : fail("Not a subroutine reference");
}

function subname(code: Code): Value {
  return fromChars(`${code.packageName || "__ANON__"}::${code.name}`);
}

function setSubname(name: Value, given: Value): Value {
  const target = given instanceof Referent ? given : subOrGlobOf(given, false);
  const code = subIn(target instanceof Glob ? target.code : target);
  // Unlike a variable's, a name that starts with punctuation is not forced into main.
  const text = str(name);
  const isQualified = text.includes("::") || text.includes("'");
  const [packageName, bare] = isQualified ? splitName(text) : [currentPackage(), text];
  code.packageName = stashNamed(packageName).name;
  code.name = bare;
  code.glob = undefined;
  return given;
}

export function setPrototype(text: Value, code: Value): Code {
  if (!(code instanceof Referent)) fail("set_prototype: not a reference");
  if (!(code instanceof Code)) fail("set_prototype: not a subroutine reference");
  code.prototype = text === undefined ? undefined : str(text);
  return code;
}

export function subUtilSubs(): Record<string, NativeSub> {
  return {
    prototype: (args) => prototype(args.get(0)),
    set_prototype: withUsage("proto, code", (args) => setPrototype(args.get(0), args.get(1))),
    subname: withUsage("code", (args) => subname(subIn(args.get(0)))),
    set_subname: withUsage("name, sub", (args) => setSubname(args.get(0), args.get(1))),
  };
}
