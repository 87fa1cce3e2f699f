import {
  currentPackage,
  fail,
  findStash,
  type Frame,
  stashNamed,
  str,
  type Value,
} from "../core/index.ts";
import { defineSubs } from "./define.ts";

/**
 * Before they fall back to pure Perl, libraries look for "Can't locate" and the file, for
 * "loadable object" or for "object version". The message has all three.
 */
export function refuseToLoad(moduleName: Value): never {
  const name = str(moduleName ?? currentPackage());
  return fail(
    `Can't locate ${name.replaceAll("::", "/")}.pm in pure Perl: ${name} needs its loadable object version, which is written in C and which pl2js cannot load`,
  );
}

/**
 * A module that has loaded its `::PP` twin, and has no `eval` ready for the refusal, gets the
 * twin's subs in place of its C.
 */
function load(args: Frame): Value {
  const name = str(args.get(0) ?? currentPackage());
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
  const stash = defineSubs("XSLoader", { load });
  stash.glob("VERSION").scalar.set("0.31");
}
