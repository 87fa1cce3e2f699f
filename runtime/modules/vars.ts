import {
  currentPackage,
  fail,
  globNamed,
  hasHint,
  HINT_STRICT_VARS,
  stashNamed,
  str,
} from "../core/index.ts";
import { defineSubs } from "./define.ts";
import { importSlot } from "./Exporter/exporting.ts";
import { registerCategory, warnIfRegistered } from "./warnings/masks.ts";

function declare(variable: string): void {
  const [sigil, name] = [variable[0], variable.slice(1)];
  if (!/^[$@%&*]/.test(variable)) fail(`'${variable}' is not a valid variable name`);
  if (/^\w+[[{].*[\]}]$/.test(name)) fail("Can't declare individual elements of hash or array");
  if (/^[^\w\x80-\uffff]$/.test(name)) warnIfRegistered("vars", `No need to declare built-in vars`);
  else if (/[^\w:'\x80-\uffff]/.test(name) && hasHint(HINT_STRICT_VARS))
    fail(`'${variable}' is not a valid variable name under strict vars`);
  const glob = name.includes("::") ? globNamed(name) : stashNamed(currentPackage()).glob(name);
  importSlot(glob, glob, sigil);
}

export function install(): void {
  registerCategory("vars");
  const stash = defineSubs("vars", {
    import: (args) => args.values(1).forEach((name) => declare(str(name))),
  });
  stash.glob("VERSION").scalar.set("1.05");
}
