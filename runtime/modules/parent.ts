import {
  currentPackage,
  type Frame,
  fromChars,
  stashNamed,
  str,
  type Value,
} from "../core/index.ts";
import { requireFile } from "../program/require.ts";
import { defineSubs } from "./define.ts";

/** `A/B.pm` for `A::B`. */
export function fileOfModule(name: Value): Value {
  return fromChars(`${str(name).replace(/::|'/g, "/")}.pm`);
}

function inherit(args: Frame): void {
  const loads = args.get(1) !== "-norequire";
  const parents = args.values(loads ? 1 : 2);
  if (loads) for (const parent of parents) requireFile(fileOfModule(parent));
  stashNamed(currentPackage()).glob("ISA").array.pushAll(parents);
}

export function install(): void {
  defineSubs("parent", { import: inherit }).glob("VERSION").scalar.set("0.238");
}
