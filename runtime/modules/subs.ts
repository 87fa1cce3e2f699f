import { currentPackage, globNamed, str } from "../core/index.ts";
import { defineSubs } from "./define.ts";
import { importSlot } from "./Exporter/exporting.ts";

export function install(): void {
  const stash = defineSubs("subs", {
    import(args) {
      for (const name of args.values(1)) {
        const glob = globNamed(`${currentPackage()}::${str(name)}`);
        importSlot(glob, glob, "&");
      }
    },
  });
  stash.glob("VERSION").scalar.set("1.04");
}
