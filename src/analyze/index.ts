// Walks a unit, then settles what depends on having seen all of it.
import type { Optimizations } from "../operations/optimizations.ts";
import type { Facts, FunctionNode, SubLookup } from "./facts.ts";
import {
  settleCallees,
  settleCaptures,
  settleCells,
  settleCounters,
  settleLoops,
  settleStatics,
  settleTypes,
} from "./settle.ts";
import { walkFunction } from "./structure.ts";
import { Walker } from "./walker.ts";

export { isConstantSub, isLvalueSub } from "./shapes.ts";

/** `root` is a whole file, or one sub or BEGIN block that must run before its file has been parsed. */
export function analyze(
  root: FunctionNode,
  lookUpSub: SubLookup,
  optimizations: Optimizations,
): Facts {
  const walker = new Walker(lookUpSub, optimizations);
  if ("pragmas" in root && "line" in root) walker.place = root;
  walkFunction(walker, root, true);
  settleCallees(walker);
  settleStatics(walker);
  settleCaptures(walker);
  settleCells(walker);
  settleTypes(walker);
  settleCounters(walker);
  settleLoops(walker);
  return walker.facts;
}
