// The class `version`, which perl has without `use version`.
import {
  blessInto,
  defineSpecialVariables,
  fail,
  type Frame,
  type Glob,
  isa,
  newArray,
  newHash,
  type PerlHash,
  Referent,
  type Stash,
  stashNamed,
  str,
  type SubBody,
  truthy,
  type Value,
  warnIf,
} from "../core/index.ts";
import { packageVersions } from "../core/compiling.ts";
import { defineSubs } from "../core/native-subs.ts";
import { defineConstant } from "./variables.ts";
import {
  compareVersions,
  decimalForm,
  dottedForm,
  isVersionObject,
  parseVersion,
  type Version,
  versionOf,
  writtenForm,
} from "./version.ts";

function versionObject(version: Version, stash: Stash = stashNamed("version")): PerlHash {
  const object = newHash(["original", version.original]);
  if (version.isDotted) object.set("qv", true);
  if (version.isAlpha) object.set("alpha", true);
  object.set("version", newArray([...version.parts]));
  return blessInto(object, stash);
}

function classOf(invocant: Value): Stash {
  return (invocant instanceof Referent && invocant.stash) || stashNamed(str(invocant));
}

function construct(args: Frame): Value {
  if (args.length === 0 || args.length > 3) fail("Usage: version::new(class, version)");
  // The three arguments are what a CVS `qw$Revision: 1.2 $` gives.
  const version = args.length === 3 ? parseVersion(`v${str(args.get(2))}`) : versionOf(args.get(1));
  return versionObject(version, classOf(args.get(0)));
}

function declare(args: Frame): Value {
  if (args.length === 0 || args.length > 2) fail("Usage: version::qv(ver)");
  if (args.length === 1) return versionObject(versionOf(args.get(0), true));
  if (args.get(1) === undefined) fail("Invalid version format (version required)");
  return versionObject(versionOf(args.get(1), true), classOf(args.get(0)));
}

function versionMethod(body: (version: Version, args: Frame) => Value): SubBody {
  return (args) =>
    isVersionObject(args.get(0))
      ? body(versionOf(args.get(0)), args)
      : fail(
          isa(args.get(0), "version") ? "Invalid version object" : "lobj is not of type version",
        );
}

function numify(version: Version): string {
  if (version.isAlpha) warnIf("numeric", "alpha->numify() is lossy");
  return decimalForm(version);
}

function compare(version: Version, args: Frame): number {
  if (args.length < 2) fail("Usage: version::vcmp(lobj, robj, ...)");
  const other = versionOf(args.get(1));
  return truthy(args.get(2)) ? compareVersions(other, version) : compareVersions(version, other);
}

/** `$^V` */
function perlVersionVariable(glob: Glob): void {
  if (glob.name === "\x16") defineConstant(glob, versionObject(parseVersion("v5.36.0")));
}

export function installVersionClass(): void {
  defineSpecialVariables(perlVersionVariable);
  packageVersions.parse = (text): Value => versionObject(parseVersion(text));
  const stringify = versionMethod(writtenForm);
  const vcmp = versionMethod(compare);
  const boolean = versionMethod(({ parts }) => Number(parts.some((part) => part !== 0)));
  const noop = versionMethod(() => fail("operation not supported with version object"));
  const stash = defineSubs("version", {
    new: construct,
    parse: construct,
    qv: declare,
    declare,
    stringify,
    numify: versionMethod(numify),
    normal: versionMethod(dottedForm),
    is_alpha: versionMethod(({ isAlpha }) => isAlpha),
    is_qv: versionMethod(({ isDotted }) => isDotted),
    vcmp,
    boolean,
    noop,
    "()": noop,
    '(""': stringify,
    "(0+": versionMethod(numify),
    "(cmp": vcmp,
    "(<=>": vcmp,
    "(bool": boolean,
    ...Object.fromEntries(
      "+ - * / += -= *= /= abs nomethod".split(" ").map((operator) => [`(${operator}`, noop]),
    ),
  });
  stash.glob("()").scalar.set(true);
}
