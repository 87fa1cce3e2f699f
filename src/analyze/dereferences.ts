// Finds the variables that a statement is sure to reach an element through. That makes an undefined
// variable a reference, so the statements after it need not allow for one.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { concatenatedOperands } from "./shapes.ts";

/** The operators that evaluate all their operands. */
const UNCONDITIONAL = new Set(
  "Element Deref List Binary Unary Update Interpolation AnonArray AnonHash Call MethodCall Builtin Print".split(
    " ",
  ),
);

function collect(node: P.Node, found: P.Variable[]): void {
  if (node.type === "Lexical" || node.type === "String") return;
  if (node.type === "Logical") return collect(node.left, found);
  if (node.type === "Conditional") return collect(node.test, found);
  if (node.type === "Assign") {
    collect(node.target, found);
    if (
      node.operator === undefined &&
      !(node.target.type === "Declaration" && node.target.kind === "state")
    )
      collect(node.value, found);
  } else if (node.type === "Binary" && node.operator === ".") {
    for (const operand of concatenatedOperands(node)) collect(operand, found);
  } else if (UNCONDITIONAL.has(node.type)) {
    const through =
      node.type === "Element" && node.container.type === "Deref"
        ? node.container.operand
        : undefined;
    if (through?.type === "Lexical") found.push(through.variable);
    forEachChild(node, (child) => collect(child, found));
  }
}

export function surelyDereferenced(statement: P.Statement): P.Variable[] {
  const found: P.Variable[] = [];
  if (statement.type === "ExpressionStatement") collect(statement.expression, found);
  else if (statement.type === "If") collect(statement.clauses[0].test, found);
  return found;
}
