// The builtins that look into the interpreter, and the packages that perl has without a `use`.
import { defineSpecialVariables, findGlob } from "../core/index.ts";
import { installUtf8Functions } from "../ops/utf8-functions.ts";
import { signalVariable } from "../os/signal-hash.ts";
import { subAttributes } from "../core/compiling.ts";
import { installRegexFunctions } from "../regex/functions.ts";
import { applyAttributes } from "./attributes.ts";
import { installBuiltinPackage } from "./builtin.ts";
import { installCoreSubs } from "./core-subs.ts";
import { hookVariable } from "./hooks.ts";
import { installInternals } from "./internals.ts";
import { installUniversal } from "./universal.ts";
import { installVersionClass } from "./version-class.ts";

export { applyAttributes };
export { attributedSub } from "./attributes.ts";
export { caller } from "./caller.ts";
export { coreSub } from "./core-subs.ts";
export { lock } from "./sharing.ts";
export { prototype } from "./prototype.ts";
export { reset } from "./reset.ts";

export function installBuiltinPackages(): void {
  if (findGlob("UNIVERSAL::DOES")?.code !== undefined) return;
  installUniversal();
  installInternals();
  installUtf8Functions();
  installRegexFunctions();
  installVersionClass();
  installBuiltinPackage();
  installCoreSubs();
  defineSpecialVariables(signalVariable);
  defineSpecialVariables(hookVariable);
  subAttributes.apply = applyAttributes;
}
