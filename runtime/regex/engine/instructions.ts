/** The backtracking machine's instructions and registers. */
import { type CharSet, NO_CHARS } from "../../unicode/charset.ts";
import type { Machine } from "./machine.ts";

export const enum Op {
  /** Matches the code unit `value`. */
  Char,
  /** Matches a member of `set`. */
  Set,
  /** Match `min` to `max` members of `set`. `value` is the code unit that must follow, or -1. */
  Greedy,
  Lazy,
  Possessive,
  /** Goes on, or failing that goes to `target`. */
  Split,
  Jump,
  /** Records the position in `register`. */
  Save,
  /** Finishes the group `value`. */
  Close,
  /** Head a loop whose count is in `register` and whose last start is in the next. */
  GreedyLoop,
  LazyLoop,
  /** Records the stack's height in `register` and the position in the next. */
  Mark,
  /** Forgets the choices made since that mark. */
  Cut,
  /** Steps back by `max` characters, or failing that by fewer, down to `min`. */
  Behind,
  /** Calls the group `value`, which starts at `target`. */
  Call,
  /** Returns, if the group `value` is the one being called. */
  Return,
  /** Runs `action`, and on backtracking `retry`. */
  Act,
  /** Goes to `target` unless `action` succeeds. */
  Test,
  Succeed,
}

/** Gives the position at which to go on, or FAILED. */
export type Action = (machine: Machine, at: number) => number;
export const FAILED = -1;

const proceed: Action = (_machine, at) => at;

/** One class for all instructions keeps the machine's inner loop monomorphic. */
export class Instruction {
  target = 0;
  value = 0;
  register = 0;
  min = 0;
  max = 0;
  set: CharSet = NO_CHARS;
  /** `set` below 256; for a split or loop, the characters that make it worth entering. */
  table: Uint8Array | undefined = undefined;
  /** For a loop, its number among those that remember their failures, or -1. */
  memo = -1;
  action: Action = proceed;
  retry: Action | undefined = undefined;

  constructor(readonly op: Op) {}
}

// Registers. Those from FIRST_LOCAL on are put back when a call returns.
/** The index in the machine's records of the running call, or -1. */
export const FRAME = 0;
export const RECORD_COUNT = 1;
/** The host's token for the effects of the code blocks run so far. */
export const EFFECTS = 2;
/** The index in the machine's records of the last named verb, or -1. */
export const LAST_MARK = 3;
export const MATCH_START = 4;
export const FIRST_LOCAL = 5;
export const LAST_CLOSED = 5;

/** A group has three registers: its start, its end, and the start of the pass under way. */
export function groupRegister(group: number): number {
  return LAST_CLOSED + 1 + (group - 1) * 3;
}
