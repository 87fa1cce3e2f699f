import type { Block, Node } from "../ast.ts";
import { builtinNode, stringNode } from "../nodes.ts";
import { forEachChild } from "../walk.ts";

const LOOPS = new Set(["While", "For", "Foreach", "BareBlock"]);

function labelsIn(node: Node, labels: Set<string>): Set<string> {
  if ("labels" in node) node.labels?.forEach((label) => labels.add(label));
  forEachChild(node, (child) => labelsIn(child, labels));
  return labels;
}

/** Turns each jump that would leave a `defer` or `finally` block into the `die` that perl gives it. */
export function forbidJumpsOut(block: Block, kind: "defer" | "finally"): Block {
  const labels = labelsIn(block, new Set());
  const isInside = (label: unknown): boolean => typeof label === "string" && labels.has(label);
  const refuse = (name: string, jump: Node): void => {
    const message = stringNode(`Can't "${name}" out of a "${kind}" block`, jump);
    Object.assign(jump, builtinNode("die", [message], jump));
  };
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
