import { currentPackage, str } from "../../core/index.ts";
import { loadNative } from "../../program/registry.ts";
import { defineSubs } from "../define.ts";
import { registerCategory } from "./masks.ts";
import { install as installWarnings } from "../warnings.ts";

export function install(): void {
  loadNative("warnings.pm", installWarnings);
  const stash = defineSubs("warnings::register", {
    import(args) {
      registerCategory(currentPackage());
      for (const name of args.values(1)) registerCategory(`${currentPackage()}::${str(name)}`);
    },
  });
  stash.glob("VERSION").scalar.set("1.04");
}
