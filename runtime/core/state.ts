import type { Counted } from "./counted.ts";
import type { Frame } from "./frame.ts";
import type { Loan } from "./loans.ts";
import type { Value } from "./values.ts";

export type Phase = "START" | "CHECK" | "INIT" | "RUN" | "END" | "DESTRUCT";

/** The running calls by depth, from 1. Those beyond `state.depth` have returned, and await reuse. */
export const frames: (Frame | undefined)[] = [undefined];

/** Owns values until the end of the statement that made them. */
export const temporaries: Counted[] = [];

/** The interpreter's registers. */
class State {
  /** Whether references are counted. A program that cannot notice what is freed turns it off. */
  declare counts: boolean;
  /** Whether any class overloads dereferencing. */
  declare overloadsDereference: boolean;
  /** Whether `betweenStatements` has ever been set. */
  declare watchesSignals: boolean;

  // Each of these switches changes once at most, by being hidden. V8 takes a property that was never
  // overwritten for a constant, and leaves the test and the branch not taken out of optimized code.
  static {
    this.prototype.counts = true;
    this.prototype.overloadsDereference = false;
    this.prototype.watchesSignals = false;
  }

  /** The running statement: see position.ts. */
  position = 0;
  /** How many subs and evals are running. */
  depth = 0;
  /** `temporariesFloor`, for the code that keeps `isUnsettled` true itself. */
  floor = 0;
  /** Set if the next statement may have to free temporaries or look for signals first. */
  isUnsettled: true | undefined = undefined;
  /** The cells that the call which has just returned made of its caller's variables: see loans.ts. */
  loans: Loan[] | undefined = undefined;
  /** The last successful match in scope. Only the regex operators look inside. */
  lastMatch: object | undefined = undefined;
  /** Changes whenever a sub is made. */
  subGeneration = 0;
  /** Changes whenever a method lookup might give another answer. */
  methodGeneration = 1;
  /** The subscript of the element last found missing, to name it in a warning. */
  missingSubscript: Value = undefined;
  /** The array or hash that it was sought in. */
  missingFrom: { exists(subscript: Value): boolean } | undefined = undefined;
  /** The furthest that hidden code could reach: see late-operands.ts. */
  hazard = 0;
  /** Set while a sort works out keys ahead, which must not be noticed: see `speculate`. */
  isSpeculating = false;
  /** Set by anything loaded that could notice what is freed. */
  needsCounts = false;
  phase: Phase = "START";
  /** Gives the ", <FH> line 3" that `die` and `warn` append. Set by the first read. */
  describeInput: (() => string) | undefined = undefined;
  /** Looks for signals. Set only while a handler or an alarm is waiting for one. */
  betweenStatements: (() => void) | undefined = undefined;

  /** Temporaries below this index belong to statements that are still running. */
  get temporariesFloor(): number {
    return this.floor;
  }

  set temporariesFloor(floor: number) {
    this.floor = floor;
    if (temporaries.length > floor) this.isUnsettled = true;
  }

  /** The innermost sub or eval. Undefined in the main program. */
  get frame(): Frame | undefined {
    return frames[this.depth];
  }

  set frame(frame: Frame | undefined) {
    this.depth = frame === undefined ? 0 : frame.depth;
    frames[this.depth] = frame;
  }
}

export const state = /* @__PURE__ */ new State();
