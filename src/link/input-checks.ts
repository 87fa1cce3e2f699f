// A BEGIN block may check the program's arguments or environment, which a build does not have.
// If such a block dies or exits, the build goes on: the built program runs it again with real input.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { calledName } from "./sketch.ts";

function nodesIn(root: P.Node): P.Node[] {
  const nodes = [root];
  for (const node of nodes) forEachChild(node, (child) => nodes.push(child));
  return nodes;
}

function isInput(node: P.Node): boolean {
  if (node.type === "Global") return /^main::(?:ARGV|ENV)$/.test(node.name);
  if (node.type === "Builtin") return /^(?:shift|pop)$/.test(node.name) && node.args.length === 0;
  // Parsers of options read @ARGV for their caller.
  return (
    (node.type === "Call" || node.type === "MethodCall") && /^get_?opt/i.test(calledName(node))
  );
}

/** `subs` are those of its file that it can call, by their full names. */
export function readsInput(block: P.Node, subs: ReadonlyMap<string, P.Node>): boolean {
  const bodies = new Set([block]);
  for (const body of bodies)
    for (const node of nodesIn(body)) {
      if (isInput(node) && (body === block || node.type !== "Builtin")) return true;
      const sub = node.type === "Global" && node.sigil === "&" ? subs.get(node.name) : undefined;
      if (sub !== undefined) bodies.add(sub);
    }
  return false;
}

/** Whether running only a part of it could change how the rest of the file is read. */
export function mayDefineSubs(block: P.Node): boolean {
  return nodesIn(block).some(
    (node) =>
      node.type === "EvalString" ||
      (node.type === "MethodCall" && node.method === "import") ||
      (node.type === "Assign" && node.target.type === "Glob"),
  );
}
