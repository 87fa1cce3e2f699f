// The start and the end of a call: running a body in its frame, and fitting what it returns.
import { type Code, type Returned, TailCall } from "./code.ts";
import { Referent } from "./counted.ts";
import { type Frame, openFrame } from "./frame.ts";
import {
  addOwner,
  freeTemporaries,
  hold,
  leave,
  letGo,
  pushTemporary,
  release,
  releaseLater,
  retain,
  scopeStack,
} from "./lifetime.ts";
import { FIRST_LENT_BIT } from "./loans.ts";
import { callBody, callWithParameters } from "./parameters.ts";
import { Scalar, valueOf, valuesOf } from "./scalar.ts";
import { abandonSpeculation } from "./speculation.ts";
import { state, temporaries } from "./state.ts";
import { LIST, type Slot, VOID, type Want } from "./values.ts";
import { warnIf } from "./warnings.ts";

/** In list context, a new JS array or the only value. In the others, a value. */
export type Outcome = Slot | Slot[];

export function pushFrame(frame: Frame): void {
  state.frame = frame;
  state.temporariesFloor = temporaries.length;
}

export function popFrame(frame: Frame): void {
  if (frame.code !== undefined) frame.code.depth--;
  state.depth = frame.depth - 1;
  state.position = frame.position;
  if (state.counts) state.temporariesFloor = frame.temporariesFloor;
  if (state.lastMatch !== frame.lastMatch) state.lastMatch = frame.lastMatch;
}

/** Pops the frame of a call that has returned. */
function endCall(frame: Frame): void {
  popFrame(frame);
  if (frame.extras !== undefined) state.loans = frame.extras.loans;
}

const DEEP_RECURSION = 100;

function warnOfRecursion(code: Code): void {
  if (code.traits.native) return;
  warnIf(
    "recursion",
    `Deep recursion on ${code.name === "__ANON__" ? "anonymous subroutine" : `subroutine "${code.fullName}"`}`,
  );
}

/** Runs a sub with a list of arguments. */
export function runWithList(code: Code, items: Slot[], want: Want, literals: number): Outcome {
  if (state.isSpeculating) abandonSpeculation();
  const waiting = temporaries.length;
  const outcome = run(
    code,
    want,
    literals,
    items,
    items.length,
    undefined,
    undefined,
    undefined,
    undefined,
  );
  // The runtime's own calls have no statement to leave temporaries to.
  if (want === VOID) while (temporaries.length > waiting) letGo(temporaries.pop()!);
  return outcome;
}

/**
 * Runs a sub with `count` arguments: those of `list`, or else up to four that come one by one.
 * Every call of compiled code comes through here, so the common steps are spelled out. V8 then makes
 * one piece of machine code of them, whatever it decides to inline elsewhere.
 */
export function run(
  code: Code,
  wantAndLent: number,
  literals: number,
  list: Slot[] | undefined,
  count: number,
  first: Slot,
  second: Slot,
  third: Slot,
  fourth: Slot,
): Outcome {
  if (code.depth === DEEP_RECURSION - 1) warnOfRecursion(code);
  const { depth, position, lastMatch, floor } = state;
  const want = (wantAndLent & 3) as Want;
  const frame = openFrame(code, want, literals);
  frame.lent = wantAndLent >> FIRST_LENT_BIT;
  const { scope } = frame;
  const items = list ?? frame.spare;
  if (frame.items !== items) frame.items = items;
  frame.end = count;
  if (list === undefined && count > 0) {
    items[0] = first;
    if (count > 1) items[1] = second;
    if (count > 2) items[2] = third;
    if (count > 3) items[3] = fourth;
  }
  code.depth++;
  // A closure must outlive its own call, even if that drops the last reference to it.
  if (state.counts && code.captures !== undefined) hold(code);
  const { body, parameters } = code;
  const returned =
    parameters === undefined ? body(frame, want) : callWithParameters(body, frame, parameters);
  let kept: Referent | undefined;
  if (typeof returned === "object") {
    if (!(returned instanceof Referent) || want === VOID) return closeWithObject(frame, returned);
    if (state.counts) addOwner((kept = returned));
  }
  if (scopeStack.length > scope) leave(scope);
  if (state.counts) {
    if (frame.built !== undefined || frame.extras !== undefined) frame.releaseContents();
    if (temporaries.length > state.floor && want !== VOID) freeTemporaries();
    state.floor = floor;
    if (kept !== undefined) temporaries.push(kept);
    if (temporaries.length > floor) state.isUnsettled = true;
  }
  code.depth--;
  state.depth = depth;
  state.position = position;
  if (state.lastMatch !== lastMatch) state.lastMatch = lastMatch;
  if (frame.extras !== undefined) state.loans = frame.extras.loans;
  return returned as Slot;
}

/** Runs a sub in a frame that the caller has made. */
export function runFrame(frame: Frame, code: Code): Slot | Slot[] {
  if (code.depth === DEEP_RECURSION - 1) warnOfRecursion(code);
  pushFrame(frame);
  return wrapped(runBody(frame, code), frame.want);
}

/** Runs a sub whose frame has been opened. */
export function runBody(frame: Frame, code: Code): Outcome {
  code.depth++;
  // A closure must outlive its own call, even if that drops the last reference to it.
  if (state.counts && code.captures !== undefined) hold(code);
  return closeFrame(frame, callBody(code.body, frame, frame.want));
}

/** In list context, always an array. */
export function wrapped(outcome: Outcome, want: Want): Slot | Slot[] {
  return want === LIST && !Array.isArray(outcome) ? [outcome] : outcome;
}

/** Like `closeFrame`, but in list context it always gives an array. */
export function finishFrame(frame: Frame, returned: Returned): Slot | Slot[] {
  const { want } = frame;
  return wrapped(closeFrame(frame, returned), want);
}

/** Leaves a frame's scope, and fits what its body returned to its context. */
export function closeFrame(frame: Frame, returned: Returned): Outcome {
  // V8 tells a number much faster than it tells an object.
  const isObject = typeof returned !== "number" && typeof returned === "object";
  if (isObject && (state.counts || !(returned instanceof Referent)))
    return closeWithObject(frame, returned);
  cleanUp(frame);
  endCall(frame);
  return returned as Slot;
}

function cleanUp(frame: Frame): void {
  if (scopeStack.length > frame.scope) leave(frame.scope);
  if (!state.counts) return;
  if (frame.built !== undefined || frame.extras !== undefined) frame.releaseContents();
  // A sub that is called in void context leaves its temporaries to its caller's statement.
  const leavesThem = frame.want === VOID && frame.code !== undefined;
  if (temporaries.length > state.floor && !leavesThem) freeTemporaries();
}

function closeWithObject(frame: Frame, returned: Extract<Returned, object>): Outcome {
  if (Array.isArray(returned)) {
    if (frame.code?.isLvalue === true) return closeWithSlots(frame, returned);
    if (frame.want === LIST) return closeWithList(frame, returned);
    return closeFrame(frame, returned.length === 0 ? undefined : returned[returned.length - 1]);
  }
  if (returned instanceof Referent) return closeWithReference(frame, returned);
  if (returned instanceof TailCall) return continueWith(frame, returned.code);
  return closeWithSlots(frame, returned);
}

function closeWithReference(frame: Frame, referent: Referent): Outcome {
  if (frame.want === VOID) return closeFrame(frame, undefined);
  addOwner(referent);
  cleanUp(frame);
  endCall(frame);
  pushTemporary(referent);
  return referent;
}

/** The slots are owned while the sub's scope is left, and then by the caller's statement. */
function closeWithList(frame: Frame, slots: Slot[]): Slot[] {
  let objects = 0;
  for (let index = state.counts ? 0 : slots.length; index < slots.length; index++) {
    if (typeof slots[index] !== "object") continue;
    protect(slots[index]);
    objects++;
  }
  cleanUp(frame);
  endCall(frame);
  for (let index = 0; objects > 0; index++) {
    const slot = slots[index];
    if (typeof slot !== "object") continue;
    pushTemporary(slot);
    objects--;
  }
  return slots;
}

function protect(slot: Slot): void {
  if (slot instanceof Scalar) slot.own();
  else retain(slot);
}

/** For what may be cells, as an lvalue sub returns. */
function closeWithSlots(frame: Frame, returned: Slot | Slot[]): Outcome {
  const keepsCells = frame.extras?.wantsCells === true;
  if (frame.want !== LIST) {
    const last = Array.isArray(returned) ? returned[returned.length - 1] : returned;
    const wanted = frame.want === VOID ? undefined : last;
    const slot = keepsCells ? wanted : valueOf(wanted);
    protect(slot);
    cleanUp(frame);
    endCall(frame);
    releaseLater(slot);
    return slot;
  }
  const slots = Array.isArray(returned) ? returned : [returned];
  return closeWithList(frame, keepsCells ? slots : valuesOf(slots));
}

/** `goto &sub`: the new sub takes over the frame and its `@_`. A loop, so that chains stay flat. */
function continueWith(frame: Frame, first: Code): Outcome {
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
    // An argument may be the caller's `$1`, which an AUTOLOAD's own match must not hide.
    state.lastMatch = frame.lastMatch;
    returned = callBody(code.body, frame, frame.want);
  }
  return closeFrame(frame, returned);
}
