// The calls of output 1. In list context those that take a list give an array, and the others an array
// or the only value.
import {
  callCode,
  type Code,
  type Glob,
  type Method,
  type Outcome,
  type Result,
  runWithList,
  type Slot,
  subFor,
  subIn,
  type Value,
  type Want,
} from "../core/index.ts";

/** Joined to a context with `|`, marks the arguments that are literals, and so read-only. */
export function literals(bits: number): number {
  return bits << 2;
}

/** Marks every argument as read-only, so that a write to a value is an error and not silently lost. */
const BY_VALUE = -1;

function run(code: Code, mode: number, items: Slot[]): Outcome {
  return runWithList(code, items, (mode & 3) as Want, mode >> 2);
}

export function invoke(glob: Glob, want: Want, ...values: Value[]): Outcome {
  return run(subIn(glob), want | literals(BY_VALUE), values);
}

export function invokeWithAliases(glob: Glob, mode: number, ...items: Slot[]): Outcome {
  return run(subIn(glob), mode, items);
}

export function invokeRef(value: Value, mode: number, ...items: Slot[]): Outcome {
  return run(subFor(value), mode, items);
}

export function invokeMethod(name: Method, mode: number, ...items: Slot[]): Outcome {
  return run(name.resolve(items), mode, items);
}

export function callByValue<W extends Want>(glob: Glob, items: Value[], want: W): Result<W> {
  return callCode(subIn(glob), items, want, BY_VALUE);
}

/** Runs a sub with `count` arguments, four at most. */
export function runWithFew(code: Code, mode: number, count: number, ...items: Slot[]): Outcome {
  return run(code, mode, items.slice(0, count));
}
