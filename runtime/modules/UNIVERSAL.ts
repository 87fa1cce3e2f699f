// The methods are always there: see runtime/builtins/universal.ts.
import { fail } from "../core/index.ts";
import { defineSubs } from "./define.ts";

export function install(): void {
  const stash = defineSubs("UNIVERSAL", {
    import(args) {
      // Every class inherits this, and for those it must do nothing.
      if (args.get(0) === "UNIVERSAL" && args.length > 1)
        fail("UNIVERSAL does not export anything");
    },
  });
  stash.glob("VERSION").scalar.set("1.14");
}
