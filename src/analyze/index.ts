// Walks a unit, then settles what depends on having seen all of it.
import type * as P from "../parse/ast.ts";
import type { Facts, FunctionNode, SubLookup } from "./facts.ts";
import { mentionsLifetimes } from "./lifetimes.ts";
import {
  settleCallees,
  settleCaptures,
  settleLoops,
  settleRanges,
  settleStatics,
  settleTypes,
} from "./settle.ts";
import { walkFunction } from "./structure.ts";
import { Walker } from "./walker.ts";

export { isConstantSub, isLvalueSub } from "./shapes.ts";

/**
 * `root` is a whole file, or one sub or BEGIN block that must run before its file has been parsed.
 * `forcedCells` are scalars that must be cells whatever the walk finds.
 */
export function analyze(
  root: FunctionNode,
  lookUpSub: SubLookup,
  forcedCells: Iterable<P.Variable> = [],
): Facts {
  const walker = new Walker(lookUpSub);
  walkFunction(walker, root, true);
  for (const variable of forcedCells)
    walker.factsOf(variable).cellReason ??= "something aliases it";
  if (root.type === "Program") walker.facts.observesLifetimes ||= mentionsLifetimes(root.source);
  settleCallees(walker);
  settleStatics(walker);
  settleCaptures(walker);
  settleTypes(walker);
  settleRanges(walker);
  settleLoops(walker);
  return walker.facts;
}
