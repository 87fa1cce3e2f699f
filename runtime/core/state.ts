import type { Frame } from "./frame.ts";
import type { Value } from "./values.ts";

export type Phase = "START" | "CHECK" | "INIT" | "RUN" | "END" | "DESTRUCT";

/** The interpreter's registers. */
class State {
  /** The running statement: see position.ts. */
  position = 0;
  /** The innermost sub or eval. Undefined in the main program. */
  frame: Frame | undefined = undefined;
  /** Temporaries below this index belong to statements that are still running. */
  temporariesFloor = 0;
  /** The last successful match in scope. Only the regex operators look inside. */
  lastMatch: object | undefined = undefined;
  /** Changes whenever a sub is made. */
  subGeneration = 0;
  /** Changes whenever a method lookup might give another answer. */
  methodGeneration = 1;
  /** Whether any class overloads dereferencing. */
  overloadsDereference = false;
  /** The subscript of the element last found missing, to name it in a warning. */
  missingSubscript: Value = undefined;
  /** The array or hash that it was sought in. */
  missingFrom: { exists(subscript: Value): boolean } | undefined = undefined;
  /** Whether references are counted. A program that cannot notice what is freed turns it off. */
  counts = true;
  /** Set by anything loaded that could notice. */
  needsCounts = false;
  phase: Phase = "START";
  /** Gives the ", <FH> line 3" that `die` and `warn` append. Set by the first read. */
  describeInput: (() => string) | undefined = undefined;
  /** Looks for signals. Set only while a handler or an alarm is waiting for one. */
  betweenStatements: (() => void) | undefined = undefined;
}

export const state = /* @__PURE__ */ new State();
