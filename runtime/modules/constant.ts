import {
  type Code,
  constantSub,
  currentPackage,
  fail,
  type Frame,
  fromChars,
  integer,
  listConstantSub,
  newArray,
  PerlHash,
  ref,
  Referent,
  splitName,
  stashNamed,
  str,
  type Value,
  warnIfRedefined,
} from "../core/index.ts";
import { defineSubs } from "./define.ts";
import { registerCategory, warnIfRegistered } from "./warnings/masks.ts";

const KEYWORD = /^(BEGIN|INIT|CHECK|END|DESTROY|AUTOLOAD|UNITCHECK)$/;
const IN_MAIN = /^(STDIN|STDOUT|STDERR|ARGV|ARGVOUT|ENV|INC|SIG)$/;

function checkName(name: string, packageName: string, hasValues: boolean): void {
  if (IN_MAIN.test(name) && packageName !== "main")
    fail(`Constant name '${name}' is forced into main::`);
  if (name.startsWith("__")) fail(`Constant name '${name}' begins with '__'`);
  if (KEYWORD.test(name)) warnIfRegistered("constant", `Constant name '${name}' is a Perl keyword`);
  if (IN_MAIN.test(name))
    warnIfRegistered("constant", `Constant name '${name}' is forced into package main::`);
  if (/^[A-Za-z_\x80-\uffff][\w\x80-\uffff]*$/.test(name)) return;
  if (/^[01]?$/.test(name))
    fail(
      hasValues ? `Constant name '${name}' is invalid` : "Constant name looks like boolean value",
    );
  fail(`Constant name '${name}' has invalid characters`);
}

/** In scalar context, a list gives its length, but an empty one gives undef. */
function subFor(values: Value[], packageName: string, name: string): Code {
  if (values.length === 1) return constantSub(values[0], packageName, name);
  const code = listConstantSub(newArray(values), packageName, name);
  if (values.length === 0) code.body = () => [];
  return code;
}

function declare(fullName: Value, values: Value[]): void {
  if (fullName === undefined) fail("Can't use undef as constant name");
  const [packageName, name] = /::|'/.test(str(fullName))
    ? splitName(str(fullName))
    : [currentPackage(), str(fullName)];
  checkName(name, packageName, values.length > 0);
  const code = subFor(values, packageName, name);
  const glob = stashNamed(packageName).glob(name);
  warnIfRedefined(glob.code, code, glob.fullName);
  code.glob = glob;
  glob.setCode(code);
  const declared = stashNamed("constant").glob("declared").hash;
  const key = fromChars(glob.fullName);
  declared.set(key, integer(declared.get(key) ?? 0) + 1);
}

function importConstants(args: Frame): void {
  if (args.length < 2) return;
  const first = args.get(1);
  if (!(first instanceof Referent)) return declare(first, args.values(2));
  if (!(first instanceof PerlHash) || first.stash !== undefined)
    fail(`Invalid reference type '${str(ref(first))}' not 'HASH'`);
  for (const name of first.keys()) declare(name, [first.get(name)]);
}

export function install(): void {
  registerCategory("constant");
  defineSubs("constant", { import: importConstants }).glob("VERSION").scalar.set("1.33");
}
