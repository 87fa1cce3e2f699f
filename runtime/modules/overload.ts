// `use overload`. It only fills the package with subs named "(" and the operator; the operators
// look for those themselves.
import {
  Code,
  codeOf,
  currentPackage,
  describeReference,
  findMethod,
  findStash,
  type Frame,
  type Glob,
  invalidateMethods,
  Referent,
  resolutionOrder,
  type Stash,
  stashNamed,
  str,
  stringify,
  type Value,
} from "../core/index.ts";
import { compiling, hintHash } from "../core/compiling.ts";
import { defineSubs } from "./define.ts";
import { isOverloadable, OVERLOADABLE } from "./overload/operators.ts";
import { registerCategory, warnIfRegistered } from "./warnings/masks.ts";

/** The bit of `$^H` that makes the compiler pass each kind of literal to its handler. */
const CONSTANT_HINTS: ReadonlyMap<string, number> = /* @__PURE__ */ new Map([
  ["integer", 0x1000],
  ["float", 0x2000],
  ["binary", 0x4000],
  ["q", 0x8000],
  ["qr", 0x10000],
]);

/** The sub that marks a glob whose scalar holds the real information. */
function marker(): Code {
  return stashNamed("overload").glob("nil").code!;
}

function globFor(stash: Stash, key: string): Glob {
  if (!isOverloadable(key)) warnIfRegistered("overload", `overload arg '${key}' is invalid`);
  return stash.glob(key === "fallback" ? "()" : `(${key}`);
}

function overload(stash: Stash, pairs: readonly Value[]): void {
  stash.glob("((").setCode(marker());
  for (let index = 0; index < pairs.length; index += 2) {
    const key = str(pairs[index]);
    const handler = pairs[index + 1];
    const glob = globFor(stash, key);
    const isSub = key !== "fallback" && handler instanceof Referent;
    if (!isSub) glob.scalar.set(handler);
    glob.setCode(isSub ? codeOf(handler) : marker());
  }
  invalidateMethods();
}

function removeOverloads(stash: Stash, keys: readonly Value[]): void {
  stash.glob("((").setCode(marker());
  for (const key of keys) stash.delete(globFor(stash, str(key)).name);
}

function classOf(value: Value): Stash | undefined {
  return value instanceof Referent ? value.stash : findStash(str(value));
}

function findDefined(stash: Stash | undefined, name: string): Glob | undefined {
  return (stash === undefined ? [] : resolutionOrder(stash))
    .map((className) => findStash(className)?.globs.get(name))
    .find((glob) => glob?.code?.isDefined);
}

function methodFor(value: Value, operator: string): Code | undefined {
  const stash = classOf(value);
  const glob = findDefined(stash, `(${operator}`);
  return glob?.code === marker() ? findMethod(stash!, str(glob.scalar.get())) : glob?.code;
}

function plainString(args: Frame): Value {
  const value = args.get(0);
  return value instanceof Referent ? describeReference(value) : stringify(value);
}

function overloadConstants(pairs: readonly Value[]): void {
  for (let index = 0; index + 1 < pairs.length; index += 2) {
    const kind = str(pairs[index]);
    const handler = pairs[index + 1];
    const hint = CONSTANT_HINTS.get(kind);
    if (hint === undefined) {
      warnIfRegistered("overload", `'${kind}' is not an overloadable type`);
    } else if (handler instanceof Code) {
      hintHash().set(kind, handler);
      compiling.hints |= hint;
    } else {
      warnIfRegistered("overload", `'${str(handler ?? "undef")}' is not a code reference`);
    }
  }
  if (pairs.length % 2 === 1)
    warnIfRegistered("overload", "Odd number of arguments for overload::constant");
}

function removeConstants(pairs: readonly Value[]): void {
  for (let index = 0; index < pairs.length; index += 2) {
    hintHash().delete(pairs[index]);
    compiling.hints &= ~(CONSTANT_HINTS.get(str(pairs[index])) ?? 0);
  }
}

export function install(): void {
  registerCategory("overload");
  const stash = defineSubs("overload", {
    nil: () => [],
    import: (args) => overload(stashNamed(currentPackage()), args.values(1)),
    unimport: (args) => removeOverloads(stashNamed(currentPackage()), args.values(1)),
    OVERLOAD: (args) => overload(stashNamed(str(args.get(0))), args.values(1)),
    Overloaded(args) {
      const stash = classOf(args.get(0));
      return findDefined(stash, "()") ?? findDefined(stash, "((");
    },
    OverloadedStringify: (args) =>
      ['""', "0+", "bool", "nomethod"].map((key) => methodFor(args.get(0), key)).find(Boolean),
    Method: (args) => methodFor(args.get(0), str(args.get(1))),
    mycan: (args) => findDefined(classOf(args.get(0)), str(args.get(1))),
    StrVal: plainString,
    AddrRef: plainString,
    constant: (args) => overloadConstants(args.values()),
    remove_constant: (args) => removeConstants(args.values()),
  });
  stash.glob("VERSION").scalar.set("1.35");
  stash.glob("ops").hash.assign(Object.entries(OVERLOADABLE).flat());
}
