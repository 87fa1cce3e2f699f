// For code that people read: `return (a = f(), g(a))` becomes `a = f(); return g(a)`, so that the steps
// of a chain stand on lines of their own, in the order in which they run.
import type * as J from "estree";
import * as b from "./builders.ts";

/** Whether evaluating the expression does nothing, and gives the same a moment later. */
function isInert(node: J.Node): boolean {
  return node.type === "Identifier" || node.type === "Literal";
}

/** Takes the steps of the sequence that an expression starts with into `steps`, and gives the rest. */
function withoutFirstSteps(node: J.Expression, steps: J.Statement[]): J.Expression {
  const inner = (child: J.Node): J.Expression => withoutFirstSteps(child as J.Expression, steps);
  const inFirst = (items: (J.Node | null)[]): void => {
    const index = items.findIndex((item) => !isInert(item!));
    if (index >= 0) items[index] = inner(items[index]!);
  };
  switch (node.type) {
    case "SequenceExpression":
      for (const step of node.expressions.slice(0, -1)) steps.push(...b.discard(inner(step)));
      return inner(node.expressions.at(-1)!);
    case "CallExpression":
      if (node.callee.type === "MemberExpression" && !isInert(node.callee.object))
        node.callee.object = inner(node.callee.object);
      else inFirst(node.arguments);
      break;
    case "ArrayExpression":
      inFirst(node.elements);
      break;
    case "AssignmentExpression":
      node.right = inner(node.right);
      break;
    case "UnaryExpression":
      node.argument = inner(node.argument);
      break;
    case "LogicalExpression":
    case "BinaryExpression":
      node.left = inner(node.left);
      break;
    case "ConditionalExpression":
      node.test = inner(node.test);
  }
  return node;
}

export function inSteps(statement: J.Statement): J.Statement[] {
  const steps: J.Statement[] = [];
  if (statement.type === "ExpressionStatement") {
    statement.expression = withoutFirstSteps(statement.expression, steps);
  } else if (statement.type === "ReturnStatement" && statement.argument) {
    statement.argument = withoutFirstSteps(statement.argument, steps);
  } else if (statement.type === "IfStatement") {
    statement.test = withoutFirstSteps(statement.test, steps);
  } else if (statement.type === "VariableDeclaration") {
    const [first] = statement.declarations;
    first.init &&= withoutFirstSteps(first.init, steps);
  }
  return [...steps, statement];
}
