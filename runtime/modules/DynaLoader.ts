import { defineSubs } from "./define.ts";
import { refuseToLoad } from "./XSLoader.ts";

export function install(): void {
  const stash = defineSubs("DynaLoader", {
    bootstrap: (args) => refuseToLoad(args.get(0)),
    bootstrap_inherit: (args) => refuseToLoad(args.get(0)),
    dl_load_flags: () => 0,
  });
  stash.glob("VERSION").scalar.set("1.52");
}
