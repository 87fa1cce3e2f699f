import { defineSubs } from "./define.ts";
import { bootstrap } from "./XSLoader.ts";

export function install(): void {
  const stash = defineSubs("DynaLoader", {
    bootstrap,
    bootstrap_inherit: bootstrap,
    dl_load_flags: () => 0,
    // For programs that load C by hand: there is never a file that could be loaded.
    dl_findfile: () => [],
    dl_load_file: () => undefined,
    dl_find_symbol: () => undefined,
    dl_error: () => "pl2js cannot load code that is written in C",
  });
  stash.glob("VERSION").scalar.set("1.52");
}
