import {
  currentPackage,
  fail,
  findGlob,
  findStash,
  type Frame,
  stashNamed,
  str,
  type Value,
} from "../core/index.ts";
import { hasLibrary, MissingLibrary } from "../host/libraries.ts";
import { defineSubs } from "./define.ts";
import { describeVersions, findPort, fitsVersion } from "../program/ports.ts";

/**
 * Before they fall back to pure Perl, libraries look for "Can't locate" and the file, for
 * "loadable object" or for "object version". The message has all three.
 */
function refuseToLoad(name: string): never {
  return fail(
    `Can't locate ${name.replaceAll("::", "/")}.pm in pure Perl: ${name} needs its loadable object version, which is written in C and which pl2js cannot load`,
  );
}

/** Defines the subs of a module's port. False if it has none. */
function bootPort(name: string, wanted: Value): boolean {
  const found = findPort(name);
  if (found === undefined) return false;
  const variable = (bare: string): Value => findGlob(`${name}::${bare}`)?.scalar.get();
  const version = wanted ?? variable("XS_VERSION") ?? variable("VERSION");
  if (version !== undefined && !fitsVersion(found.port, str(version)))
    fail(
      `${name} object version ${describeVersions(found.port)}, which pl2js has ported, does not match bootstrap parameter ${str(version)}`,
    );
  // An addon may be needed for only a part of the work, so its absence is reported there.
  const missing = found.port.libraries?.find((each) => !each.isAddon && !hasLibrary(each));
  if (missing !== undefined)
    fail(`Can't load ${name}: its loadable object needs ${new MissingLibrary(missing).message}`);
  found.boot();
  return true;
}

/** DynaLoader's `bootstrap`. */
export function bootstrap(args: Frame): Value {
  const name = str(args.get(0) ?? currentPackage());
  return bootPort(name, args.get(1)) || refuseToLoad(name);
}

/**
 * A module that has loaded its `::PP` twin, and has no `eval` ready for the refusal, gets the
 * twin's subs in place of its C.
 */
function load(args: Frame): Value {
  const name = str(args.get(0) ?? currentPackage());
  if (bootPort(name, args.get(1))) return true;
  const twin = findStash(`${name}::PP`);
  if (!args.parent?.extras?.eval?.isRequire || twin === undefined || twin.globs.size === 0)
    refuseToLoad(name);
  for (const [subName, { code }] of twin.globs) {
    const glob = stashNamed(name).glob(subName);
    if (code?.packageName === twin.name && glob.code === undefined) glob.setCode(code);
  }
  return true;
}

export function install(): void {
  const stash = defineSubs("XSLoader", { load, bootstrap_inherit: bootstrap });
  stash.glob("VERSION").scalar.set("0.31");
}
