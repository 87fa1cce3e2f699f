// Whether a sub reads `@_` after it may have changed, by another name, something that it was passed.
// Such a sub must be given aliases even though it never writes to them.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { changedBy, isCall } from "./effects.ts";
import { concatenatedOperands, isArguments, unwrap } from "./shapes.ts";
import type { Walker } from "./walker.ts";

const REPEATING = new Set(["While", "For", "Foreach", "MapGrep", "Sort", "Substitute"]);

/** These set `$1`, `$.` or `$@`. */
const SETTING_GLOBALS = new Set(["Match", "Substitute", "Readline", "EvalBlock"]);

function readsArguments(node: P.Node): boolean {
  if (node.type === "Global") return isArguments(node);
  return node.type === "Builtin" && node.args.length === 0 && /^(?:shift|pop)$/.test(node.name);
}

/** Whether the target is part of one of the sub's own variables, which no caller can have passed. */
function isOwn(walker: Walker, written: P.Expression): boolean {
  const target = unwrap(written);
  if (target.type === "Declaration") return target.kind === "my";
  if (target.type === "Element" || target.type === "Slice") return isOwn(walker, target.container);
  if (target.type !== "Lexical") return isArguments(target);
  const { variable } = target;
  return (
    variable.kind === "my" &&
    walker.factsOf(variable).owner === walker.current &&
    !walker.loopVariables.has(variable)
  );
}

function disturbs(walker: Walker, node: P.Node): boolean {
  return (
    SETTING_GLOBALS.has(node.type) ||
    isCall(node, walker.facts.lookUpSub) ||
    changedBy(node).some((target) => !isOwn(walker, target))
  );
}

/** For the sub that has just been walked. */
export function readsArgumentsLate(walker: Walker, body: P.Block): boolean {
  let isDisturbed = false;
  let isLate = false;
  let reads = 0;
  const visit = (node: P.Node): void => {
    if (isLate || node.type === "AnonSub" || node.type === "SubDefinition") return;
    const readsBefore = reads;
    if (readsArguments(node)) {
      reads++;
      isLate = isDisturbed;
    }
    if (node.type === "Binary" && node.operator === ".") concatenatedOperands(node).forEach(visit);
    else forEachChild(node, visit);
    // The next pass of a loop comes after this one's changes.
    if (REPEATING.has(node.type)) isLate ||= isDisturbed && reads > readsBefore;
    isDisturbed ||= disturbs(walker, node);
  };
  for (const statement of body.statements)
    if (statement.start <= walker.current.lastArgumentUse) visit(statement);
  return isLate;
}
