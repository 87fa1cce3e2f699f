// The special variables that describe the interpreter and the compilation under way.
import { Dual, fail, type Glob, integer, state, str, truthy, type Value } from "../core/index.ts";
import { makeMagic } from "../os/variables.ts";
import { compiling } from "../core/compiling.ts";

/** `$^S`: undefined while compiling, otherwise whether an eval would catch a `die`. */
function exceptionsBeingCaught(): Value {
  for (let frame = state.frame; frame !== undefined; frame = frame.parent) {
    if (frame.code?.name === "BEGIN") return undefined;
    if (frame.code === undefined && !frame.extras?.eval?.isRequire) return 1;
  }
  return state.phase === "START" ? undefined : 0;
}

export function defineConstant(glob: Glob, value: Value): void {
  glob.scalar.set(value);
  glob.scalar.extend().readOnly = true;
}

function defineWarningSwitch(glob: Glob): void {
  let isOn = truthy(glob.scalar.get());
  makeMagic(
    glob,
    () => Number(isOn),
    (value) => (isOn = (integer(value) & 1) === 1),
  );
}

function refuseArrayBase(value: Value): void {
  if (integer(value) !== 0) fail("Assigning non-zero to $[ is no longer possible");
}

export function interpreterVariables(glob: Glob): void {
  switch (glob.name) {
    case "]":
      return defineConstant(glob, new Dual(5.036, "5.036000"));
    case ";":
      return void glob.scalar.set("\x1c");
    case '"':
      return void glob.scalar.set(" ");
    case "\x17":
      return defineWarningSwitch(glob);
    case "\x13":
      return makeMagic(glob, exceptionsBeingCaught);
    case "\x07LOBAL_PHASE":
      return makeMagic(glob, () => state.phase);
    case "\b":
      return makeMagic(
        glob,
        () => compiling.hints,
        (value) => (compiling.hints = integer(value)),
      );
    case "\x17ARNING_BITS":
      return makeMagic(
        glob,
        () => compiling.warnings,
        (value) => (compiling.warnings = value === undefined ? undefined : str(value)),
      );
    case "\x14AINT":
      return defineConstant(glob, 0);
    case "\x13AFE_LOCALES":
      return defineConstant(glob, 1);
    case "\x15TF8CACHE":
      return void glob.scalar.set(1);
    case "[":
      return makeMagic(glob, () => 0, refuseArrayBase);
    case "\x03":
    case "\x04":
    case "\x10":
    case "\x15NICODE":
      return void glob.scalar.set(glob.scalar.get() ?? 0);
  }
}
