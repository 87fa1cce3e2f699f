// Calling subs. In list context every call gives a new JS array, in the others a value.
import { Code, type Returned, TailCall } from "./code.ts";
import { Referent } from "./counted.ts";
import { subOrGlobOf } from "./dereference.ts";
import { fail } from "./errors.ts";
import { currentArguments, Frame } from "./frame.ts";
import type { Glob } from "./glob.ts";
import {
  freeTemporaries,
  hold,
  keep,
  leave,
  release,
  releaseLater,
  retain,
  scopeStack,
  temporaries,
} from "./lifetime.ts";
import { findMethod } from "./mro.ts";
import { Scalar, valueOf, valuesOf } from "./scalar.ts";
import { state } from "./state.ts";
import { findStash, stashNamed } from "./symbols.ts";
import { fromChars } from "./text.ts";
import { LIST, SCALAR, type Slot, type Value, VOID, type Want } from "./values.ts";
import { warnIf } from "./warnings.ts";

export type Result<W extends Want> = W extends typeof LIST ? Value[] : Value;

/** Calls a sub. `literals` has a bit set for each argument that is a literal. */
export function callCode<W extends Want>(
  code: Code,
  items: Slot[],
  want: W,
  literals: number = 0,
): Result<W> {
  return runFrame(new Frame(code, items, want, literals), code) as Result<W>;
}

export function pushFrame(frame: Frame): void {
  state.frame = frame;
  state.temporariesFloor = temporaries.length;
}

export function popFrame(frame: Frame): void {
  if (frame.code !== undefined) frame.code.depth--;
  state.frame = frame.parent;
  state.position = frame.position;
  state.temporariesFloor = frame.temporariesFloor;
  state.lastMatch = frame.lastMatch;
}

const DEEP_RECURSION = 100;

function warnOfRecursion(code: Code): void {
  if (code.traits.native) return;
  warnIf(
    "recursion",
    `Deep recursion on ${code.name === "__ANON__" ? "anonymous subroutine" : `subroutine "${code.fullName}"`}`,
  );
}

export function runFrame(frame: Frame, code: Code): Slot | Slot[] {
  if (code.depth === DEEP_RECURSION - 1) warnOfRecursion(code);
  code.depth++;
  pushFrame(frame);
  // A closure must outlive its own call, even if that drops the last reference to it.
  if (code.captures !== undefined) hold(code);
  return finishFrame(frame, code.body(frame, frame.want));
}

/** Leaves a frame's scope, and fits what its body returned to its context. */
export function finishFrame(frame: Frame, returned: Returned): Slot | Slot[] {
  if (typeof returned === "object") {
    if (Array.isArray(returned) && frame.code?.traits.lvalue !== true) {
      if (frame.want === LIST) return finishWithList(frame, returned);
      return finishFrame(frame, returned.length === 0 ? undefined : returned[returned.length - 1]);
    }
    if (!(returned instanceof Referent)) return finishWithObject(frame, returned);
    if (state.counts) return finishWithReference(frame, returned);
  }
  cleanUp(frame);
  popFrame(frame);
  if (frame.want !== LIST) return returned as Value;
  return [returned as Value];
}

function cleanUp(frame: Frame): void {
  if (scopeStack.length > frame.scope) leave(frame.scope);
  if (frame.built !== undefined || frame.extras !== undefined) frame.releaseContents();
  if (temporaries.length > state.temporariesFloor) freeTemporaries();
}

function finishWithReference(frame: Frame, referent: Referent): Value | Value[] {
  if (frame.want === VOID) return finishFrame(frame, undefined) as undefined;
  referent.owners++;
  cleanUp(frame);
  popFrame(frame);
  temporaries.push(referent);
  return frame.want === LIST ? [referent] : referent;
}

/** The slots are owned while the sub's scope is left, and then by the caller's statement. */
function finishWithList(frame: Frame, slots: Slot[]): Slot[] {
  let objects = 0;
  for (let index = state.counts ? 0 : slots.length; index < slots.length; index++) {
    if (typeof slots[index] !== "object") continue;
    protect(slots[index]);
    objects++;
  }
  cleanUp(frame);
  popFrame(frame);
  for (let index = 0; objects > 0; index++) {
    const slot = slots[index];
    if (typeof slot !== "object") continue;
    temporaries.push(slot);
    objects--;
  }
  return slots;
}

function protect(slot: Slot): void {
  if (slot instanceof Scalar) slot.own();
  else retain(slot);
}

function finishWithObject(frame: Frame, returned: Extract<Returned, object>): Slot | Slot[] {
  if (returned instanceof TailCall) return continueWith(frame, returned.code);
  const keepsCells = frame.extras?.wantsCells === true;
  if (frame.want !== LIST) {
    const last = Array.isArray(returned) ? returned[returned.length - 1] : returned;
    const slot = frame.want === VOID ? undefined : keepsCells ? last : valueOf(last);
    protect(slot);
    cleanUp(frame);
    popFrame(frame);
    releaseLater(slot);
    return slot;
  }
  const slots = Array.isArray(returned) ? returned : [returned];
  return finishWithList(frame, keepsCells ? slots : valuesOf(slots));
}

/** `goto &sub`: the new sub takes over the frame and its `@_`. A loop, so that chains stay flat. */
function continueWith(frame: Frame, first: Code): Slot | Slot[] {
  let returned: Returned = new TailCall(first);
  while (returned instanceof TailCall) {
    const code: Code = returned.code;
    // The new sub gets `@_` as it is now, even where leaving the scope undoes a `local @_`.
    const args = frame.array();
    retain(args);
    retain(code);
    leave(frame.scope);
    frame.replace(args);
    release(args);
    freeTemporaries();
    scopeStack.push(code);
    frame.code!.depth--;
    code.depth++;
    frame.code = code;
    state.position = frame.position;
    returned = code.body(frame, frame.want);
  }
  return finishFrame(frame, returned);
}

/** Tells an AUTOLOAD which sub it stands in for. */
export function prepareAutoload(autoload: Code, fullName: string): Code {
  stashNamed(autoload.packageName).glob("AUTOLOAD").scalar.set(fromChars(fullName));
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
  // The error belongs to the caller: this call never began.
  state.frame = frame.parent;
  if (code.name === "__ANON__") fail("Undefined subroutine called");
  const autoload =
    code.packageName === "" ? undefined : findAutoload(code.packageName, code.name, true);
  if (autoload === undefined) fail(`Undefined subroutine &${code.fullName} called`);
  state.frame = frame;
  return new TailCall(autoload);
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

/**
 * `name(...)`, where the compiler saw that the sub only copies its arguments, and so passed values.
 * Should a replacement write to them, that is an error rather than a write that is silently lost.
 */
export function callByValue<W extends Want>(glob: Glob, items: Value[], want: W): Result<W> {
  return callCode(subIn(glob), items, want, -1);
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
  const frame = new Frame(code, items, want, 0);
  if (code.traits.lvalue || !code.isDefined) frame.extras = { wantsCells: true, isAssigned };
  return runFrame(frame, code);
}

/** A call that is assigned to. */
export function callLvalue(
  code: Code,
  items: Slot[],
  want: typeof SCALAR | typeof LIST,
): Slot | Slot[] {
  if (code.isDefined && !code.traits.lvalue)
    fail(`Can't modify non-lvalue subroutine call of &${code.fullName}`);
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
  const code = subIn(glob);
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
