import type { Block, Goto, Node } from "../ast.ts";
import { builtinNode, stringNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { forEachChild } from "../walk.ts";

const LOOPS = new Set(["While", "For", "Foreach", "BareBlock"]);

function labelsIn(node: Node, labels: Set<string>): Set<string> {
  if ("labels" in node) node.labels?.forEach((label) => labels.add(label));
  forEachChild(node, (child) => labelsIn(child, labels));
  return labels;
}

function replaceByDie(jump: Node, message: string): void {
  Object.assign(jump, builtinNode("die", [stringNode(message, jump)], jump));
}

/** Turns each jump that would leave a `defer` or `finally` block into the `die` that perl gives it. */
export function forbidJumpsOut(p: Parser, block: Block, kind: "defer" | "finally"): Block {
  const labels = labelsIn(block, new Set());
  p.hasDeferredLabel ||= labels.size > 0;
  const isInside = (label: unknown): boolean => typeof label === "string" && labels.has(label);
  const refuse = (name: string, jump: Node): void =>
    replaceByDie(jump, `Can't "${name}" out of a "${kind}" block`);
  const visit = (node: Node, inLoop: boolean, inEval: boolean): void => {
    if (node.type === "AnonSub" || node.type === "SubDefinition") return;
    if (node.type === "Return" && !inEval) return refuse("return", node);
    if (node.type === "Goto" && !isInside(node.target)) return refuse("goto", node);
    if (node.type === "LoopExit" && !(node.label ? isInside(node.label) : inLoop)) {
      return refuse(node.name, node);
    }
    const isEval = node.type === "EvalBlock";
    forEachChild(node, (child) => visit(child, inLoop || LOOPS.has(node.type), inEval || isEval));
  };
  visit(block, false, false);
  return block;
}

/** Does the same for each `goto` of a sub or a file that leads into such a block. */
export function forbidJumpsIn(p: Parser, body: Block): void {
  if (!p.hasDeferredLabel) return;
  const [deferred, reachable] = [new Set<unknown>(), new Set<unknown>()];
  const jumps: Goto[] = [];
  const visit = (node: Node): void => {
    if (node.type === "AnonSub" || node.type === "SubDefinition") return;
    if (node.type === "Goto") jumps.push(node);
    if ("labels" in node) node.labels?.forEach((label) => reachable.add(label));
    forEachChild(node, (child) => {
      const isDeferred = node.type === "Defer" || (node.type === "Try" && child === node.finally);
      if (isDeferred) labelsIn(child, deferred as Set<string>);
      else visit(child);
    });
  };
  visit(body);
  for (const jump of jumps)
    if (deferred.has(jump.target) && !reachable.has(jump.target))
      replaceByDie(jump, `Can't "goto" into a "defer" block`);
}
