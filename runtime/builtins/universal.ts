// The methods that every class inherits.
import {
  callMethodNamed,
  fail,
  findGlob,
  findNamed,
  findStash,
  type Frame,
  globNamed,
  heldGlob,
  inheritsFrom,
  keep,
  Referent,
  SCALAR,
  type Stash,
  state,
  str,
  truthy,
  type Value,
} from "../core/index.ts";
import { defineSubs } from "../core/native-subs.ts";
import { directSub } from "./usage.ts";
import { compareVersions, dottedForm, isVersionObject, versionOf, writtenForm } from "./version.ts";

function isNameless(invocant: Value): boolean {
  return invocant === undefined || invocant === "";
}

let universal: { stash: Stash; generation: number } | undefined;

function universalClass(): Stash {
  if (universal?.generation !== state.methodGeneration)
    universal = { stash: findStash("UNIVERSAL")!, generation: state.methodGeneration };
  return universal.stash;
}

function isa(invocant: Value, className: Value): Value {
  if (isNameless(invocant)) return undefined;
  const name = str(className, "subroutine entry");
  const isReference = invocant instanceof Referent;
  if (isReference && invocant.kind() === name) return true;
  const stash = isReference ? invocant.stash : findStash(str(invocant));
  if (isReference && stash === undefined) return false;
  return (stash !== undefined && inheritsFrom(stash, name)) || inheritsFrom(universalClass(), name);
}

function classToSearch(invocant: Value): Stash | undefined {
  if (invocant instanceof Referent) return invocant.stash ?? heldGlob(invocant)?.io?.stash;
  const name = str(invocant);
  const handle = heldGlob(invocant) ?? findGlob(name);
  return handle?.io?.stash ?? findStash(name) ?? findStash("UNIVERSAL");
}

function can(invocant: Value, name: Value): Value {
  const stash = isNameless(invocant) ? undefined : classToSearch(invocant);
  return stash && keep(findNamed(stash, str(name, "subroutine entry")));
}

function does(args: Frame): boolean {
  if (args.length !== 2) fail("Usage: invocant->DOES(kind)");
  const [invocant, role] = args.values();
  if (isNameless(invocant)) fail("Can't invoke DOES() on non-instance");
  if (invocant instanceof Referent && invocant.stash === undefined)
    fail(`Can't call method "DOES" on unblessed reference`);
  const className = invocant instanceof Referent ? invocant.stash!.name : str(invocant);
  return className === str(role) || truthy(callMethodNamed("isa", [invocant, role], SCALAR));
}

function checkVersion(className: string, declared: Value, wanted: Value): void {
  const [actual, required] = [versionOf(declared), versionOf(wanted)];
  if (compareVersions(required, actual) <= 0) return;
  const show = required.isDotted ? dottedForm : writtenForm;
  fail(`${className} version ${show(required)} required--this is only version ${show(actual)}`);
}

function version(args: Frame): Value {
  if (args.length === 0) fail("Usage: UNIVERSAL::VERSION(sv, ...)");
  const invocant = args.get(0);
  if (invocant instanceof Referent && invocant.stash === undefined)
    fail("Cannot find version of an unblessed reference");
  const stash = invocant instanceof Referent ? invocant.stash : findStash(str(invocant));
  const declared = stash?.globs.get("VERSION")?.scalar.get();
  if (args.length > 1) {
    if (stash === undefined)
      fail(`${str(invocant)} defines neither package nor VERSION--version check failed`);
    if (declared === undefined)
      fail(`${stash.name} does not define $${stash.name}::VERSION--version check failed`);
    checkVersion(stash.name, declared, args.get(1));
  }
  const parsed = declared === undefined ? undefined : versionOf(declared);
  return isVersionObject(declared) ? writtenForm(parsed!) : declared;
}

export function installUniversal(): void {
  defineSubs("UNIVERSAL", {
    isa: directSub("reference, kind", isa),
    can: directSub("object-ref, method", can),
    DOES: does,
    VERSION: version,
  });
  globNamed("IO::File::ISA").array.assign(["IO::Handle", "IO::Seekable", "Exporter"]);
}
