import {
  Code,
  fail,
  findGlob,
  fromChars,
  heldGlob,
  Referent,
  str,
  subOrGlobOf,
  type Value,
} from "../core/index.ts";
import { corePrototype } from "./core-prototypes.ts";

function prototypeOfKeyword(keyword: string): Value {
  const found = corePrototype(keyword);
  return found === undefined
    ? fail(`Can't find an opnumber for "${keyword}"`)
    : (found ?? undefined);
}

/** `prototype`, of a code reference, a glob or a name. */
export function prototype(value: Value): Value {
  const isName = !(value instanceof Referent) && heldGlob(value) === undefined;
  const name = isName ? str(value, "subroutine prototype") : "";
  if (/^CORE::(?!GLOBAL::)/.test(name)) return prototypeOfKeyword(name.slice("CORE::".length));
  const target = isName ? findGlob(name) : subOrGlobOf(value, true);
  const text = (target instanceof Code ? target : target?.code)?.prototype;
  return text === undefined ? undefined : fromChars(text);
}
