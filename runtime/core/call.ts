// Calling subs. In list context every call gives a new JS array, in the others a value.
import { Code, type Returned, TailCall } from "./code.ts";
import { Referent } from "./counted.ts";
import { subOrGlobOf } from "./dereference.ts";
import { fail } from "./errors.ts";
import { currentArguments, Frame } from "./frame.ts";
import type { Glob } from "./glob.ts";
import { keep } from "./lifetime.ts";
import { findMethod } from "./mro.ts";
import { runFrame, runWithList, wrapped } from "./running.ts";
import { Scalar } from "./scalar.ts";
import { state } from "./state.ts";
import { findStash, splitName, stashNamed } from "./symbols.ts";
import { fromChars } from "./text.ts";
import { LIST, SCALAR, type Slot, type Value, type Want } from "./values.ts";

export type Result<W extends Want> = W extends typeof LIST ? Value[] : Value;

/** Calls a sub. `literals` has a bit set for each argument that is a literal. */
export function callCode<W extends Want>(
  code: Code,
  items: Slot[],
  want: W,
  literals: number = 0,
): Result<W> {
  return wrapped(runWithList(code, items, want, literals), want) as Result<W>;
}

/** Tells an AUTOLOAD which sub it stands in for. */
export function prepareAutoload(autoload: Code, fullName: string): Code {
  // A lexical sub has no package of its own.
  const home = autoload.packageName || splitName(fullName)[0];
  stashNamed(home).glob("AUTOLOAD").scalar.set(fromChars(fullName));
  return autoload;
}

function findAutoload(packageName: string, name: string, inherits: boolean): Code | undefined {
  const stash = findStash(packageName);
  const autoload = stash === undefined ? undefined : findMethod(stash, "AUTOLOAD");
  if (autoload === undefined || !autoload.isDefined) return undefined;
  if (!inherits && stash!.globs.get("AUTOLOAD")?.code !== autoload) {
    fail(`Use of inherited AUTOLOAD for non-method ${packageName}::${name}() is no longer allowed`);
  }
  return prepareAutoload(autoload, `${packageName}::${name}`);
}

/** The body of a sub that is declared but not defined. */
export function callUndefined(frame: Frame): Returned {
  const code = frame.code!;
  const current = code.glob?.code;
  if (current !== undefined && current.isDefined) return new TailCall(current);
  const isAnonymous = code.name === "__ANON__";
  const mayAutoload = !isAnonymous && code.packageName !== "";
  const autoload = mayAutoload ? findAutoload(code.packageName, code.name, true) : undefined;
  if (autoload !== undefined) return new TailCall(autoload);
  // The error belongs to the caller: this call never began.
  state.frame = frame.parent;
  return fail(`Undefined subroutine ${isAnonymous ? "" : `&${code.fullName} `}called`);
}

/** The sub that a call by name reaches. */
export function subIn(glob: Glob): Code {
  return (
    glob.slots.code ??
    findAutoload(glob.packageName, glob.name, false) ??
    fail(`Undefined subroutine &${glob.fullName} called`)
  );
}

/** The sub that `$value->()` reaches. */
export function subFor(value: Value): Code {
  if (value instanceof Code && !state.overloadsDereference) return value;
  const target = subOrGlobOf(value, false);
  return target instanceof Code ? target : subIn(target);
}

/** `name(...)` */
export function call<W extends Want>(
  glob: Glob,
  items: Slot[],
  want: W,
  literals: number = 0,
): Result<W> {
  return callCode(subIn(glob), items, want, literals);
}

/** `$value->(...)` */
export function callRef<W extends Want>(
  value: Value,
  items: Slot[],
  want: W,
  literals: number = 0,
): Result<W> {
  return callCode(subFor(value), items, want, literals);
}

/** `&name;`, which shares the caller's `@_`. */
export function callSharing<W extends Want>(code: Code, want: W): Result<W> {
  const frame = new Frame(code, [], want, 0);
  frame.replace(currentArguments().array());
  frame.extend().sharesArguments = true;
  return runFrame(frame, code) as Result<W>;
}

/** A call whose result may be aliased: an lvalue sub gives its cells, any other its values. */
export function callForSlots(
  code: Code,
  items: Slot[],
  want: Want,
  isAssigned: boolean = false,
): Slot | Slot[] {
  if (code.isDefined && !code.traits.lvalue) return callCode(code, items, want);
  const frame = new Frame(code, items, want, 0);
  frame.extras = { wantsCells: true, isAssigned };
  return runFrame(frame, code);
}

function refuseUnlessLvalue(code: Code): void {
  if (code.isDefined && !code.traits.lvalue)
    fail(`Can't modify non-lvalue subroutine call of &${code.fullName}`);
}

/** A call that is the result of an lvalue sub, and so is assigned to if that is. */
export function passOnSlots(code: Code, items: Slot[], want: Want): Slot | Slot[] {
  const isAssigned = state.frame?.extras?.isAssigned;
  if (isAssigned && code.traits.constant)
    fail("Can't return a readonly value from lvalue subroutine");
  if (isAssigned) refuseUnlessLvalue(code);
  return callForSlots(code, items, want, isAssigned);
}

/** A call that is assigned to. */
export function callLvalue(
  code: Code,
  items: Slot[],
  want: typeof SCALAR | typeof LIST,
): Slot | Slot[] {
  refuseUnlessLvalue(code);
  const result = callForSlots(code, items, want, true);
  if (result === undefined) fail("Can't return undef from lvalue subroutine");
  for (const slot of Array.isArray(result) ? result : [result]) {
    // In a list, undef skips a value, and an array or hash takes the rest.
    if (want === LIST && (slot === undefined || slot instanceof Referent)) continue;
    if (!(slot instanceof Scalar)) fail("Can't return a temporary from lvalue subroutine");
    if (slot.extras?.readOnly) fail("Can't return a readonly value from lvalue subroutine");
  }
  return result;
}

/** The value of a sub with an empty prototype; a constant needs no frame. */
export function constant(glob: Glob): Value {
  return constantOf(subIn(glob));
}

export function constantOf(code: Code): Value {
  return code.traits.constant
    ? (code.body(undefined as never, SCALAR) as Value)
    : callCode(code, [], SCALAR);
}

/** `goto &sub`, for the body to return. */
export function tailCall(code: Code): TailCall {
  if (
    !code.isDefined &&
    !code.glob?.code?.isDefined &&
    findAutoload(code.packageName, code.name, true) === undefined
  ) {
    fail(`Goto undefined subroutine &${code.fullName}`);
  }
  if (state.frame?.code === undefined) {
    const details = state.frame?.extras?.eval;
    if (details === undefined) fail("Can't goto subroutine outside a subroutine");
    fail(`Can't goto subroutine from an eval-${details.text === undefined ? "block" : "string"}`);
  }
  if (state.frame.extras?.isComparator)
    fail("Can't goto subroutine from a sort sub (or similar callback)");
  return new TailCall(keep(code));
}
