// The jumps that leave a JavaScript function, and so are thrown: a `return` from a `map` block, a
// `next` from a sub or an eval, a `goto` to a label further out.
import {
  checkpoint,
  Code,
  Counted,
  enterNested,
  fail,
  type Frame,
  isInPlainLoop,
  leave,
  onLeave,
  pragmasAt,
  releaseLater,
  retain,
  scopeStack,
  state,
  str,
  type TailCall,
  tailCall,
  Unwind,
  unwindTo,
  type Value,
  warnIf,
} from "../core/index.ts";
import { PseudoBlock } from "../ops/sort.ts";
import { TieBarrier } from "../tie/calls.ts";
import { asList } from "./lists.ts";

class Jump extends Unwind {
  constructor(
    readonly point: Frame,
    readonly value: Value | Value[],
  ) {
    super();
  }
}

function arrive(error: unknown, point: Frame): Value | Value[] {
  if (!(error instanceof Jump) || error.point !== point) throw error;
  unwindTo(point);
  return error.value;
}

export function returning(point: Frame, value: Value | Value[]): Unwind {
  asList(value).forEach(retain);
  return new Jump(point, value);
}

export function caughtReturn(error: unknown, point: Frame): Value | Value[] {
  const value = arrive(error, point);
  asList(value).forEach(releaseLater);
  return value;
}

/** Sits on the scope stack while a loop, or a block with labels, can be jumped to. */
class Landing extends Counted {
  point!: Frame;

  constructor(
    readonly isLoop: boolean,
    readonly labels: readonly string[],
  ) {
    super();
  }
}

function land(landing: Landing): Frame {
  scopeStack.push(landing);
  return (landing.point = checkpoint());
}

export function enterLoop(labels: readonly string[]): Frame {
  return land(new Landing(true, labels));
}

export function enterLabels(labels: readonly string[]): Frame {
  return land(new Landing(false, labels));
}

function findLanding(isLoop: boolean, label: string | undefined): Landing | undefined {
  const found = scopeStack.findLast(
    (entry) =>
      entry instanceof PseudoBlock ||
      entry instanceof TieBarrier ||
      (entry instanceof Landing &&
        entry.isLoop === isLoop &&
        (label === undefined || entry.labels.includes(label))),
  );
  if (found instanceof PseudoBlock && !isLoop) fail(`Can't "goto" out of a pseudo block`);
  return found instanceof Landing ? found : undefined;
}

export function loopExit(name: string, ...operands: Value[]): Unwind {
  const label = operands.length === 0 ? undefined : str(operands[0]);
  const landing = findLanding(true, label);
  for (
    let frame = state.frame;
    frame !== undefined && frame !== landing?.point.parent;
    frame = frame.parent
  ) {
    if (
      label === undefined &&
      pragmasAt(frame.position).file !== pragmasAt().file &&
      isInPlainLoop(frame.position)
    )
      fail(
        `Can't "${name}" out of a sub into a loop of another file, unless the loop has a label or pl2js is run with --no-optimize`,
      );
    if (!frame.code?.traits.native)
      warnIf("exiting", `Exiting ${frame.code === undefined ? "eval" : "subroutine"} via ${name}`);
  }
  if (landing !== undefined) return new Jump(landing.point, name);
  return fail(
    label === undefined
      ? `Can't "${name}" outside a loop block`
      : `Label not found for "${name} ${label}"`,
  );
}

/** Gives "next", "last" or "redo". */
export const caughtLoopExit = arrive;

/** Gives the label. */
export const caughtGoto = arrive;

export function gotoLabel(label: string): Unwind {
  if (label === "") fail("goto must have label");
  return new Jump((findLanding(false, label) ?? fail(`Can't find label ${label}`)).point, label);
}

/** `goto EXPR`, which gives either a sub or a label. */
export function gotoValue(target: Value): TailCall {
  if (target instanceof Code) return tailCall(target);
  throw gotoLabel(str(target));
}

/** `defer` and `finally`. */
export function defer(action: () => void): void {
  onLeave(() => {
    const scope = enterNested();
    action();
    leave(scope);
  });
}

export function currentMatch(): object | undefined {
  return state.lastMatch;
}

/** `next` and `redo` put `$1` back as it was before the loop. Reaching the end of its body does not. */
export function revertMatch(match: object | undefined): void {
  state.lastMatch = match;
}
