// The builtins that look into the interpreter, and the packages that perl has without a `use`.
import { findGlob } from "../core/index.ts";
import { installUtf8Functions } from "../ops/utf8-functions.ts";
import { installRegexFunctions } from "../regex/functions.ts";
import { installBuiltinPackage } from "./builtin.ts";
import { installCoreSubs } from "./core-subs.ts";
import { installInternals } from "./internals.ts";
import { installUniversal } from "./universal.ts";
import { installVersionClass } from "./version-class.ts";

export { applyAttributes } from "./attributes.ts";
export { caller } from "./caller.ts";
export { coreSub } from "./core-subs.ts";
export { prototype } from "./prototype.ts";
export { reset } from "./reset.ts";

export function installBuiltins(): void {
  if (findGlob("UNIVERSAL::DOES")?.code !== undefined) return;
  installUniversal();
  installInternals();
  installUtf8Functions();
  installRegexFunctions();
  installVersionClass();
  installBuiltinPackage();
  installCoreSubs();
}
