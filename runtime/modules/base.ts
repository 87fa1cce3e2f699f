import {
  callMethodNamed,
  catchDie,
  currentPackage,
  emitWarning,
  enter,
  fail,
  findGlob,
  findStash,
  type Frame,
  integer,
  keep,
  leave,
  localElement,
  mainGlob,
  type PerlArray,
  raise,
  SCALAR,
  type Stash,
  stashNamed,
  str,
  truthy,
  type Value,
  warnText,
  whereAt,
} from "../core/index.ts";
import { systemBytes } from "../os/errno.ts";
import { requireFile } from "../program/require.ts";
import { defineSubs } from "./define.ts";
import { fileOfModule } from "./parent.ts";
import * as host from "../host/index.ts";

/** Bits with which `fields` describes a field. */
const PRIVATE = 2;
const INHERITED = 4;

function hasSymbols(packageName: Value): boolean {
  const names = [...(findStash(str(packageName))?.globs.keys() ?? [])];
  return names.some((name) => !name.endsWith("::"));
}

/** A class that needs no file must not get one from a "." at the end of `@INC`, which anyone may write to. */
function refuseFromDot(base: Value, file: Value): void {
  const path = mainGlob("INC").array.values();
  if (path.at(-1) !== "." || !hasSymbols(base) || mainGlob("INC").hash.exists(file)) return;
  const name = systemBytes(file);
  const holder = path.findIndex(
    (directory) => typeof host.stat(`${systemBytes(directory)}/${name}`) !== "number",
  );
  if (holder !== path.length - 1) return;
  fail(
    `Base class package "${str(base)}" is not empty but "${name}" exists in the current directory.\n    A file there is loaded only if "." is not the last entry of @INC: add "use lib '.'".\n` +
      whereAt(),
  );
}

/** Loads a base class. One with no file will do if something else has filled its package. */
function load(base: Value): void {
  const file = fileOfModule(base);
  refuseFromDot(base, file);
  const death = catchDie(() => void requireFile(file));
  if (death === undefined) return;
  if (!str(death.value).startsWith(`Can't locate ${systemBytes(file)} in @INC`)) raise(death.value);
  if (hasSymbols(base)) return;
  const path = mainGlob("INC")
    .array.values()
    .map((entry) => str(entry));
  fail(
    `Base class package "${str(base)}" is empty.\n    (Perhaps you need to 'use' the module which defines that package first,\n    or make that module available in @INC (@INC contains: ${path.join(" ")}).\n` +
      whereAt(),
  );
}

/** `$SIG{__DIE__}` must not see a missing file, but one that the base class sets stays. */
function withoutDieHook(action: () => void): void {
  const handlers = mainGlob("SIG").hash;
  const scope = enter();
  localElement(handlers, "__DIE__");
  action();
  const installed = keep(handlers.get("__DIE__"));
  leave(scope);
  if (truthy(installed)) handlers.set("__DIE__", installed);
}

function fieldAttributes(stash: Stash): PerlArray {
  return stashNamed("fields").glob("attr").hash.arrayAt(stash.nameValue);
}

function hasFields(stash: Stash): boolean {
  const hasAttributes = findGlob("fields::attr")?.hash.exists(stash.nameValue) ?? false;
  return hasAttributes || (stash.globs.get("FIELDS")?.slots.hash?.size ?? 0) > 0;
}

/** Gives a class the fields of its base, apart from the private ones, which keep their places. */
function inheritFields(derived: Stash, base: Stash): void {
  const [own, inherited] = [derived.glob("FIELDS").hash, base.glob("FIELDS").hash];
  const [ownAttributes, baseAttributes] = [fieldAttributes(derived), fieldAttributes(base)];
  if (own.size > 0)
    warnText(
      `${derived.name} is inheriting from ${base.name} but already has its own fields!\nThis will cause problems.\nBe sure you use base BEFORE declaring fields.\n`,
    );
  ownAttributes.set(0, baseAttributes.length);
  for (let index = 1; index < baseAttributes.length; index++) {
    const bits = integer(baseAttributes.get(index));
    ownAttributes.set(index, (bits & PRIVATE ? PRIVATE : bits) | INHERITED);
  }
  for (const name of inherited.keys()) {
    const index = inherited.get(name);
    if (own.exists(name)) fail("Inherited fields can't override existing fields");
    if ((integer(baseAttributes.get(index)) & PRIVATE) === 0) own.set(name, index);
  }
}

function inherit(args: Frame): void {
  const derived = stashNamed(currentPackage());
  const bases: Value[] = [];
  for (const base of args.values(1)) {
    if (str(base) === derived.name)
      emitWarning(`Class '${derived.name}' tried to inherit from itself\n`);
    if (
      [derived.nameValue, ...bases].some((name) =>
        truthy(callMethodNamed("isa", [name, base], SCALAR)),
      )
    )
      continue;
    withoutDieHook(() => load(base));
    bases.push(base);
  }
  const withFields = bases.map((base) => stashNamed(str(base))).filter(hasFields);
  if (withFields.length > 1) fail("Can't multiply inherit fields");
  derived.glob("ISA").array.pushAll(bases);
  if (withFields.length === 1) inheritFields(derived, withFields[0]);
}

export function install(): void {
  const stash = defineSubs("base", {
    import: inherit,
    inherit_fields: (args) =>
      inheritFields(stashNamed(str(args.get(0))), stashNamed(str(args.get(1)))),
  });
  stash.glob("VERSION").scalar.set("2.27");
}
