import { currentPackage, fail, str, type Value } from "../core/index.ts";
import { defineSubs } from "./define.ts";

/** Starts as perl's own message does, which libraries look for before they fall back to pure Perl. */
export function refuseToLoad(moduleName: Value): never {
  const name = str(moduleName ?? currentPackage());
  return fail(
    `Can't locate loadable object for module ${name} in @INC: it is written in C, which pl2js cannot load`,
  );
}

export function install(): void {
  const stash = defineSubs("XSLoader", { load: (args) => refuseToLoad(args.get(0)) });
  stash.glob("VERSION").scalar.set("0.31");
}
