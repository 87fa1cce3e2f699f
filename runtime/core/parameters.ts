// Subs that start by copying their arguments into variables ("parameters"). The call makes the copies,
// with a place on the scope stack for each, and passes them as JavaScript's own arguments.
import type { Returned, SubBody } from "./code.ts";
import type { Frame } from "./frame.ts";
import { addOwner, scopeStack } from "./lifetime.ts";
import { Scalar } from "./scalar.ts";
import { state } from "./state.ts";
import type { Value, Want } from "./values.ts";

export interface ParameterList {
  /** For each, the position of the statement that copies it. */
  readonly positions: readonly number[];
  /** How many places the sub wants on the scope stack, those of its parameters first. */
  readonly places: number;
}

/** No sub has more than this many. It copies any further arguments itself. */
export const MOST_PARAMETERS = 6;

/** `first` is the first of its places. */
type Body = (args: Frame, want: Want, first: number, ...values: Value[]) => Returned;

export function withParameters(body: Body, parameters: ParameterList): SubBody {
  (body as SubBody).parameters = parameters;
  return body as SubBody;
}

/** A tied argument must see the statement that copies it as its caller. */
function readSlowly(frame: Frame, index: number, { positions }: ParameterList): Value {
  state.position = positions[index];
  return frame.get(index);
}

function take(frame: Frame, index: number, parameters: ParameterList): Value {
  const at = frame.start + index;
  let value = at < frame.end ? frame.items[at] : undefined;
  if (value instanceof Scalar)
    value = value.extras === undefined ? value.raw : readSlowly(frame, index, parameters);
  else if (frame.built !== undefined) value = readSlowly(frame, index, parameters);
  if (state.counts && typeof value === "object") {
    addOwner(value);
    scopeStack.push(value);
  } else {
    scopeStack.push(undefined);
  }
  return value;
}

export function callWithParameters(body: Body, frame: Frame, parameters: ParameterList): Returned {
  const { places } = parameters;
  const count = parameters.positions.length;
  const place = scopeStack.length;
  let first: Value, second: Value, third: Value, fourth: Value, fifth: Value, sixth: Value;
  for (let index = 0; index < count; index++) {
    const value = take(frame, index, parameters);
    if (index === 0) first = value;
    else if (index === 1) second = value;
    else if (index === 2) third = value;
    else if (index === 3) fourth = value;
    else if (index === 4) fifth = value;
    else sixth = value;
  }
  for (let index = count; index < places; index++) scopeStack.push(undefined);
  return body(frame, frame.want, place, first, second, third, fourth, fifth, sixth);
}

/** Calls a body of either kind, in a frame that has been opened for it. */
export function callBody(body: SubBody, frame: Frame, want: Want): Returned {
  const { parameters } = body;
  // Called directly, the first sub to run hot would be inlined here, and all undone for the second.
  if (parameters === undefined) return body.call(undefined, frame, want);
  return callWithParameters(body, frame, parameters);
}
