import type { Block, Node } from "../ast.ts";
import { fail } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { forEachChild } from "../walk.ts";

const LOOPS = new Set(["While", "For", "Foreach", "BareBlock"]);

function labelsIn(node: Node, labels: Set<string>): Set<string> {
  if ("labels" in node) node.labels?.forEach((label) => labels.add(label));
  forEachChild(node, (child) => labelsIn(child, labels));
  return labels;
}

/** Nothing may jump out of a `defer` or `finally` block. */
export function checkNoJumpsOut(p: Parser, block: Block, kind: "defer" | "finally"): Block {
  const labels = labelsIn(block, new Set());
  const isInside = (label: unknown): boolean => typeof label === "string" && labels.has(label);
  const refuse = (name: string, at: Node): never =>
    fail(p, "jump-out", `Can't "${name}" out of a "${kind}" block`, { at });
  const visit = (node: Node, inLoop: boolean): void => {
    if (node.type === "AnonSub" || node.type === "SubDefinition") return;
    if (node.type === "Return") refuse("return", node);
    if (node.type === "Goto" && !isInside(node.target)) refuse("goto", node);
    if (node.type === "LoopExit" && !(node.label ? isInside(node.label) : inLoop))
      refuse(node.name, node);
    forEachChild(node, (child) => visit(child, inLoop || LOOPS.has(node.type)));
  };
  visit(block, false);
  return block;
}
