// The operators that remember something from one evaluation to the next.
import { currentPackage, integer, mainGlob, type Scalar, type Value } from "../core/index.ts";

/** A pass on which a flip-flop is true. Gives the pass's number, with "E0" on the last. */
export function advanceFlipFlop(count: Scalar, ends: Value): Value {
  const number = ((count.get() as number | undefined) ?? 0) + 1;
  count.set(ends ? undefined : number);
  return ends ? `${number}E0` : number;
}

/** The `m??` that have matched, by package, for `reset` to clear. */
export const matchedOnce = /* @__PURE__ */ new Map<Scalar, string>();

export function noteMatchedOnce<T extends boolean | Value[]>(matched: Scalar, result: T): T {
  if (result === true || (Array.isArray(result) && result.length > 0)) {
    matched.set(true);
    matchedOnce.set(matched, currentPackage());
  }
  return result;
}

/** A constant keeps its `pos`, so that `while ("abc" =~ /./g)` ends. */
export function constantSubject(cell: Scalar, value: Value): Scalar {
  cell.raw = value;
  return cell;
}

/** A constant operand of a flip-flop. */
export function isInputLine(line: Value, op: string): boolean {
  return integer(line, op) === integer(mainGlob(".").scalar.get(), op, 1);
}
