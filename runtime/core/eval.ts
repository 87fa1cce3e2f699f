// Catching `die`: eval blocks, `try`, and the unwinding that both need.
import type { Result } from "./call.ts";
import type { Code, Returned } from "./code.ts";
import { Death, evalError, Unwind } from "./errors.ts";
import { type EvalDetails, Frame, type FrameExtras, openFrame } from "./frame.ts";
import { freeTemporaries, leave, release, releaseLater } from "./lifetime.ts";
import { whereAt } from "./position.ts";
import { finishFrame, popFrame, run } from "./running.ts";
import { state, temporaries } from "./state.ts";
import { fromChars } from "./text.ts";
import { LIST, type Slot, type Value, VOID, type Want } from "./values.ts";

const BLOCK: EvalDetails = {};
// Nothing writes to the arguments or the extras of an eval's frame, so all can share these.
const BLOCK_EXTRAS = { eval: BLOCK };
const NO_ARGUMENTS: Value[] = [];

/** Turns a JavaScript exception into the value for `$@`. Interop replaces it to keep the object. */
export const foreignErrors: { toValue: (error: unknown) => Value } = {
  toValue(error: unknown): Value {
    const message = error instanceof Error ? error.message : String(error);
    if (/call stack size|too much recursion/.test(message))
      return `Deep recursion limit exceeded${whereAt()}`;
    if (/^Invalid (string|array|typed array) length/.test(message))
      return `Out of memory${whereAt()}`;
    return fromChars(message + whereAt());
  },
};

/** The `die` that an exception amounts to. `exit` and loop exits are thrown on. */
export function asDeath(error: unknown): Death {
  if (error instanceof Death) return error;
  if (error instanceof Unwind) throw error;
  return new Death(foreignErrors.toValue(error));
}

/** Leaves every call and scope that an exception skipped, down to and including `target`'s. */
export function unwindFrames(target: Frame | undefined): void {
  while (state.depth >= (target?.depth ?? 1)) {
    const frame = state.frame!;
    leave(frame.scope);
    popFrame(frame);
    const loans = frame.extras?.loans;
    frame.releaseContents();
    loans?.forEach(({ cell }) => release(cell));
  }
}

/** Unwinds to an eval's frame. A `defer` block or a tied `local` may die on the way. */
function recover(frame: Frame, floor: number, error: unknown): Death {
  let death = asDeath(error);
  for (;;) {
    try {
      unwindFrames(frame);
      break;
    } catch (another) {
      release(death.value);
      death = asDeath(another);
    }
  }
  const outerFloor = state.temporariesFloor;
  state.temporariesFloor = floor;
  freeTemporaries();
  state.temporariesFloor = outerFloor;
  releaseLater(death.value);
  return death;
}

export function newEvalFrame(want: Want, details: EvalDetails = BLOCK): Frame {
  const frame = new Frame(undefined, NO_ARGUMENTS, want, 0);
  frame.extras = extrasFor(details);
  return frame;
}

function extrasFor(details: EvalDetails): FrameExtras {
  return details === BLOCK ? BLOCK_EXTRAS : { eval: details };
}

function openEval(want: Want, details: EvalDetails = BLOCK): Frame {
  const frame = openFrame(undefined, want, 0);
  frame.items = NO_ARGUMENTS;
  frame.end = 0;
  frame.extras = extrasFor(details);
  return frame;
}

/** `eval {...}`; with `details`, also the frame of a string eval or `do FILE`. */
export function evalBlock<W extends Want>(
  body: (want: Want) => Returned,
  want: W,
  details?: EvalDetails,
): Result<W> {
  const frame = openEval(want, details);
  const floor = temporaries.length;
  let result: Slot | Slot[];
  try {
    evalError().set("");
    result = finishFrame(frame, body(want));
  } catch (error) {
    const death = asDeath(error);
    // Destructors that run on the way out see the error, but cannot change it.
    if (!evalError().extras?.readOnly) evalError().set(death.value);
    const { value } = recover(frame, floor, death);
    // Only now, as unwinding may have undone a `local $@`.
    evalError().set(value);
    return (want === LIST ? [] : undefined) as Result<W>;
  }
  evalError().set("");
  return result as Result<W>;
}

/** Runs `action` as if in an eval, but leaves `$@` alone. Gives the `die`, if there was one. */
export function catchDie(action: () => void, details?: EvalDetails): Death | undefined {
  const frame = openEval(VOID, details);
  const floor = temporaries.length;
  state.temporariesFloor = frame.temporariesFloor;
  try {
    action();
    state.depth = frame.depth - 1;
    return undefined;
  } catch (error) {
    return recover(frame, floor, error);
  }
}

/** Calls a destructor as if in an eval. Gives the `die`, if there was one. */
export function callDestructor(code: Code, object: Value): Death | undefined {
  const frame = openEval(VOID);
  const floor = temporaries.length;
  try {
    run(code, VOID, 1, undefined, 1, object, undefined, undefined, undefined);
    freeTemporaries();
    popFrame(frame);
    return undefined;
  } catch (error) {
    return recover(frame, floor, error);
  }
}

/** The registers at the start of a `try`, or of a loop that an exception may leave. */
export function checkpoint(): Frame {
  return new Frame(undefined, NO_ARGUMENTS, VOID, 0);
}

/** Returns to a checkpoint after an exception. */
export function unwindTo(point: Frame): void {
  unwindFrames(point);
  leave(point.scope);
  popFrame(point);
}

/** The value for the variable of a `catch`. */
export function caught(error: unknown, point: Frame): Value {
  const { value } = asDeath(error);
  unwindTo(point);
  releaseLater(value);
  return value;
}
