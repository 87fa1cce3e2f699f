// `require` and `do FILE`.
import {
  currentArguments,
  currentPackage,
  decodeUtf8,
  evalBlock,
  evalError,
  fail,
  type Frame,
  fromChars,
  LIST,
  mainGlob,
  type PerlString,
  type Result,
  SCALAR,
  state,
  str,
  type SubBody,
  truthy,
  type Value,
  VString,
  type Want,
  warnByDefault,
  warnIf,
} from "../core/index.ts";
import { ENOENT } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { isAbsolutePath } from "../host/paths.ts";
import { setErrno, systemBytes } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { compilerHook } from "../core/compiler-hook.ts";
import { moduleHook } from "../core/module-hook.ts";
import { requireVersion } from "./perl-version.ts";
import { findUnit, loadNative } from "./registry.ts";
import { findSource, isExplicitPath } from "./search.ts";

interface Loadable {
  /** Its value in %INC. */
  entry: Value;
  load(): SubBody;
}

const STARTS_WITH_PACKAGE =
  /^(?:\s|#.*\n|use (?:strict|warnings);|(?:use|require) v?5[\d._]*;)*package\s/;

function locate(name: string, operand: Value, isRequire: boolean): Loadable | undefined {
  const unit = findUnit(name);
  if (unit !== undefined) return { entry: unit.file, load: unit.load };
  const found = findSource(name, operand, isRequire);
  if (found === undefined) return undefined;
  const { file, entry } = found;
  // The search may end at a file that a bundle has compiled in under another name.
  const placed = isAbsolutePath(file) ? findUnit(file) : undefined;
  if (placed !== undefined) return { entry, load: placed.load };
  const load = (): SubBody => {
    const compiler =
      compilerHook.compiler ??
      fail(`Can't load ${file}: this program was built without it (bundle it with --include)`);
    const source = found.read();
    // A file starts in the package that loads it. Where that cannot matter, it compiles alike for all.
    const start = STARTS_WITH_PACKAGE.test(source) ? undefined : currentPackage();
    return compiler.compile({ source, file, kind: "file", package: start });
  };
  return { entry, load };
}

/** Runs a file as an eval does. Undefined if it died, with the error in `$@`. */
function runFile<W extends Want>(
  name: string,
  file: Loadable,
  want: W,
  isRequire: boolean,
): { result: Result<W> } | undefined {
  setErrno(0);
  mainGlob("INC").hash.set(name, file.entry);
  let finished = false;
  const result = evalBlock(
    () => {
      const returned = file.load()(currentArguments(), want);
      finished = true;
      return (trueRuns.delete(state.frame!) && isRequire) || returned;
    },
    want,
    { text: name, isRequire },
  );
  return finished ? { result } : undefined;
}

/** No literal, as V8 would build its classes when it loads any program. */
const MODULE_FILE = "^[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_]*(/[\\p{L}\\p{M}\\p{Nd}_]+)*\\.pm$";

function hintFor(name: string): string {
  if (name.endsWith(".h")) return " (change .h to .ph maybe?) (did you run h2ph?)";
  if (name.endsWith(".ph")) return " (did you run h2ph?)";
  if (!new RegExp(MODULE_FILE, "u").test(decodeUtf8(name) ?? name)) return "";
  return ` (you may need to install the ${name.slice(0, -3).replaceAll("/", "::")} module)`;
}

function failToLocate(name: string): never {
  if (isExplicitPath(name)) fail(`Can't locate ${name}`);
  const directories = mainGlob("INC")
    .array.values()
    .map((entry) => ` ${str(entry)}`);
  return fail(
    `Can't locate ${name} in @INC${hintFor(name)} (@INC contains:${directories.join("")})`,
  );
}

function withVisibleNuls(name: string): string {
  return name.replaceAll("\0", "\\0");
}

/** The file's name. Undefined, after a warning, if a NUL makes it one that cannot exist. */
function fileName(value: Value, op: string): string | undefined {
  const name = value === undefined ? "" : systemBytes(value);
  if (name === "") fail(`Missing or undefined argument to ${op === "do" ? "do FILE" : op}`);
  if (!name.slice(0, -1).includes("\0")) return name;
  const shown = withVisibleNuls(name.split("\0", 2).join("\0"));
  warnIf("syscalls", `Invalid \\0 character in pathname for ${op}: ${shown}`);
  return setErrno(ENOENT);
}

/** `require A::B`, given `A/B.pm`. */
export function requireModule(name: PerlString): Value {
  return requireNamed(systemBytes(typeof name === "string" ? fromChars(name) : name), name);
}

/** `operand` is what the program wrote, which a hook in `@INC` is given as it is. */
function requireNamed(name: string, operand: Value): Value {
  if (moduleHook.aroundRequire === undefined) return loadOnce(name, operand);
  return moduleHook.aroundRequire(operand, (file) =>
    loadOnce(file === operand ? name : systemBytes(file), file),
  );
}

/** The runs of files under the feature `module_true`. */
const trueRuns = /* @__PURE__ */ new WeakSet<Frame>();

export function returnsTrue(): undefined {
  trueRuns.add(state.frame!);
}

function loadOnce(name: string, operand: Value): Value {
  const loaded = mainGlob("INC").hash;
  if (loaded.get(name) !== undefined) return true;
  if (loaded.exists(name))
    fail(`Attempt to reload ${name} aborted.\nCompilation failed in require`);
  if (loadNative(name)) return 1;
  const outcome = runFile(name, locate(name, operand, true) ?? failToLocate(name), SCALAR, true);
  if (outcome === undefined) {
    mainGlob("INC").hash.set(name, undefined);
    fail(`${str(evalError().get())}Compilation failed in require`);
  }
  if (truthy(outcome.result)) return outcome.result;
  mainGlob("INC").hash.delete(name);
  return fail(`${name} did not return a true value`);
}

/** `require EXPR`, where a number or a v-string asks for a version of Perl. */
export function requireFile(value: Value): Value {
  const isNumber = typeof value === "number" || typeof value === "bigint";
  if (isNumber || value instanceof VString) return requireVersion(value);
  const name = fileName(value, "require");
  if (name !== undefined) return requireNamed(name, value);
  return fail(`Can't locate ${withVisibleNuls(str(value))}:   ${errorMessage(ENOENT)}`);
}

function warnIfInCurrentDirectory(name: string): void {
  if (isExplicitPath(name) || typeof host.stat(name) === "number") return;
  warnByDefault(
    "deprecated",
    `do "${name}" failed, '.' is no longer in @INC; did you mean do "./${name}"?`,
  );
}

/** `do FILE` */
export function doFile<W extends Want>(value: Value, want: W): Result<W> {
  const { aroundRequire } = moduleHook;
  return aroundRequire
    ? aroundRequire(value, (file) => findAndRun(file, want))
    : findAndRun(value, want);
}

function findAndRun<W extends Want>(value: Value, want: W): Result<W> {
  const name = fileName(value, "do");
  const file = name === undefined ? undefined : locate(name, value, false);
  if (name === undefined || file === undefined) {
    if (name === undefined) evalError().set("");
    else warnIfInCurrentDirectory(name);
    return (want === LIST ? [undefined] : undefined) as Result<W>;
  }
  const outcome = runFile(name, file, want, false);
  return outcome?.result ?? ((want === LIST ? [] : undefined) as Result<W>);
}
