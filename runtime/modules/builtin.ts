// The functions are always there: see runtime/builtins/builtin.ts.
import { globNamed } from "../core/index.ts";

export function install(): void {
  globNamed("builtin::VERSION").scalar.set("0.006");
}
