// Package `builtin`.
import {
  charsOf,
  currentPackage,
  fail,
  type Frame,
  LIST,
  num,
  type Returned,
  stashNamed,
  str,
  stringify,
  type SubBody,
  Text,
  type Value,
  VOID,
  VString,
  type Want,
  warnIf,
  WholeFloat,
} from "../core/index.ts";
import { hintHash } from "../core/compiling.ts";
import { moduleHook } from "../core/module-hook.ts";
import { defineSubs, type NativeSub } from "../core/native-subs.ts";
import { exportLexically } from "./lexical-exports.ts";
import {
  BUILTIN_BUNDLE_HINT,
  FIRST_WITH_BUILTINS,
  isNewerRelease,
  STABLE_BUILTINS,
} from "./newer-perl.ts";
import { blessed, isWeak, refaddr, reftype, unweaken, weaken } from "./references.ts";
import { directSub, withUsage } from "./usage.ts";

const SPACE = /[\t-\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

function trim(value: Value): Value {
  const string = stringify(value, "subroutine entry");
  const chars = charsOf(string);
  let [from, to] = [0, chars.length];
  while (from < to && SPACE.test(chars[from])) from++;
  while (from < to && SPACE.test(chars[to - 1])) to--;
  return string instanceof Text ? new Text(chars.slice(from, to)) : chars.slice(from, to);
}

function indexed(args: Frame, want: Want): Returned {
  if (want === LIST) return args.values().flatMap((value, index) => [index, value]);
  if (want === VOID) warnIf("void", "Useless use of builtin::indexed in void context");
  else
    warnIf(
      "scalar",
      "Useless use of builtin::indexed in scalar context; use 2 * scalar(@_) instead",
    );
  return args.length * 2;
}

/** The functions of a bundle such as `:5.40`. */
function bundleNamed(name: string): readonly string[] {
  const minor = Number(/^:5\.(\d+)(?:\.\d+)?$/.exec(name)?.[1]);
  if (Number.isNaN(minor)) fail(`Invalid version bundle "${name.slice(1)}"`);
  if (minor < FIRST_WITH_BUILTINS || !isNewerRelease(minor))
    fail(`Builtin version bundle "${name.slice(1)}" is not supported: only "5.40" is`);
  hintHash().set(BUILTIN_BUNDLE_HINT, minor);
  return STABLE_BUILTINS;
}

function loadModule(name: Value): Value {
  if (name === undefined) fail("Usage: builtin::load_module(defined string)");
  if (!/^[^\0/.:']+(?:::[^\0/.:']+)*$/.test(str(name)))
    fail(`"${str(name)}" is not the name of a module`);
  moduleHook.require!(`${str(name).replaceAll("::", "/")}.pm`);
  return name;
}

function importFunctions(args: Frame): void {
  const functions = stashNamed("builtin").globs;
  const given = args.values(1).map((value) => str(value));
  for (const name of given.flatMap((each) => (each[0] === ":" ? bundleNamed(each) : each))) {
    const code = name === "import" ? undefined : functions.get(name)?.code;
    if (code === undefined) fail(`'${name}' is not recognised as a builtin function`);
    stashNamed(currentPackage()).glob(name).setCode(code);
  }
}

function ofValue(body: (value: Value) => Value): NativeSub {
  return { prototype: "$", ...directSub("arg", body) };
}

function ofVariable(body: SubBody): NativeSub {
  return { prototype: "$", copiesArguments: false, body: withUsage("arg", body) };
}

export function installBuiltinPackage(): void {
  defineSubs("builtin", {
    import: importFunctions,
    true: { prototype: "", constant: true, body: () => true },
    false: { prototype: "", constant: true, body: () => false },
    is_bool: ofValue((value) => typeof value === "boolean"),
    weaken: ofVariable((args) => weaken(args.cell(0))),
    unweaken: ofVariable((args) => unweaken(args.cell(0))),
    is_weak: ofVariable((args) => isWeak(args.cell(0))),
    blessed: ofValue(blessed),
    refaddr: ofValue(refaddr),
    reftype: ofValue(reftype),
    created_as_string: ofValue(
      (value) => typeof value === "string" || value instanceof Text || value instanceof VString,
    ),
    created_as_number: ofValue(
      (value) =>
        typeof value === "number" || typeof value === "bigint" || value instanceof WholeFloat,
    ),
    ceil: ofValue((value) => Math.ceil(num(value, "ceil"))),
    floor: ofValue((value) => Math.floor(num(value, "floor"))),
    trim: withUsage("string", (args) => trim(args.get(0))),
    indexed,
    inf: { prototype: "", constant: true, body: () => Infinity },
    nan: { prototype: "", constant: true, body: () => NaN },
    stringify: ofValue((value) => stringify(value, "string")),
    // There is no taint mode.
    is_tainted: ofValue(() => false),
    load_module: ofValue(loadModule),
    export_lexically: exportLexically,
  });
}
