// The methods are always there: see runtime/builtins/universal.ts.
import { globNamed } from "../core/index.ts";

export function install(): void {
  globNamed("UNIVERSAL::VERSION").scalar.set("1.14");
}
