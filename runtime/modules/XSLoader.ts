import { currentPackage, fail, str, type Value } from "../core/index.ts";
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

export function install(): void {
  const stash = defineSubs("XSLoader", { load: (args) => refuseToLoad(args.get(0)) });
  stash.glob("VERSION").scalar.set("0.31");
}
