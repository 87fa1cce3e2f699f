// The walk over statements and functions.
import type * as J from "estree";
import * as b from "../lower/builders.ts";
import type { Expander } from "./expander.ts";
import { expression } from "./expressions.ts";
import { type Opening, takeParameters } from "./parameters.ts";
import { declareSlot, endVariables } from "./slots.ts";

function declaration(ex: Expander, node: J.VariableDeclaration): J.VariableDeclaration {
  let { kind } = node;
  const declarations = node.declarations.flatMap((declarator): J.VariableDeclarator[] => {
    const { init } = declarator;
    if (!init?.makesPrivateCell || !ex.optimizes("slot-variables")) {
      const value = init && expression(ex, init);
      ex.declare(declarator.id as J.Identifier);
      return [{ ...declarator, init: value }];
    }
    kind = "let";
    return declareSlot(ex, declarator.id as J.Identifier, init as J.CallExpression);
  });
  return { ...node, kind, declarations };
}

function opensScope(ex: Expander, node: J.Statement | undefined): boolean {
  const init = node?.type === "VariableDeclaration" && node.declarations[0].init;
  return init ? /^enter(?:Nested)?$/.test(ex.calledBy(init) ?? "") : false;
}

/** Expands code whose variables end with it. With `isScope`, it takes what it pushes off again. */
export function inBlock<T>(ex: Expander, isScope: boolean, expandBody: () => T): T {
  const { segment, pushes } = ex;
  const outer = ex.declared.length;
  ex.segment = undefined;
  const result = expandBody();
  endVariables(ex, outer);
  if (isScope) ex.pushes = pushes;
  ex.segment = ex.pushes === pushes ? segment : undefined;
  return result;
}

export function statements(ex: Expander, nodes: readonly J.Statement[]): J.Statement[] {
  return nodes.map((node) => statement(ex, node));
}

function block(ex: Expander, node: J.BlockStatement): J.BlockStatement {
  const body = inBlock(ex, opensScope(ex, node.body[0]), () => statements(ex, node.body));
  return { ...node, body };
}

function inLoop<T>(ex: Expander, expandLoop: () => T): T {
  const { isHot } = ex;
  ex.isHot = true;
  const result = inBlock(ex, false, expandLoop);
  ex.isHot = isHot;
  return result;
}

export function whileCatching<T>(ex: Expander, expandBody: () => T): T {
  ex.catchers++;
  const result = expandBody();
  ex.catchers--;
  return result;
}

function forLoop(ex: Expander, node: J.ForStatement): J.ForStatement {
  const { init, test, update } = node;
  return {
    ...node,
    init:
      init && (init.type === "VariableDeclaration" ? declaration(ex, init) : expression(ex, init)),
    test: test && expression(ex, test),
    body: statement(ex, node.body),
    update: update && expression(ex, update, false),
  };
}

function statement(ex: Expander, node: J.Statement): J.Statement {
  ex.height = 0;
  switch (node.type) {
    case "ExpressionStatement":
      return { ...node, expression: expression(ex, node.expression, false) };
    case "VariableDeclaration":
      return declaration(ex, node);
    case "ReturnStatement":
    case "ThrowStatement":
      return node.argument ? { ...node, argument: expression(ex, node.argument) } : node;
    case "BlockStatement":
      return block(ex, node);
    case "IfStatement":
      return {
        ...node,
        test: expression(ex, node.test),
        consequent: statement(ex, node.consequent),
        alternate: node.alternate && statement(ex, node.alternate),
      };
    case "WhileStatement":
    case "DoWhileStatement":
      return inLoop(ex, () => ({
        ...node,
        test: expression(ex, node.test),
        body: statement(ex, node.body),
      }));
    case "ForStatement":
      return inLoop(ex, () => forLoop(ex, node));
    case "ForOfStatement": {
      const right = expression(ex, node.right);
      return inLoop(ex, () => {
        const left = declaration(ex, node.left as J.VariableDeclaration);
        return { ...node, left, right, body: statement(ex, node.body) };
      });
    }
    case "LabeledStatement":
      return { ...node, body: statement(ex, node.body) };
    case "SwitchStatement":
      return {
        ...node,
        cases: node.cases.map((each) => ({ ...each, consequent: statements(ex, each.consequent) })),
      };
    case "TryStatement":
      return {
        ...node,
        block: whileCatching(ex, () => block(ex, node.block)),
        handler: { ...node.handler!, body: block(ex, node.handler!.body) },
      };
    default:
      return node;
  }
}

/** A callback belongs to the sub around it, and sees its variables. */
export function callback(ex: Expander, node: J.ArrowFunctionExpression): J.Expression {
  const nodes = node.body.type === "BlockStatement" ? node.body.body : [b.returns(node.body)];
  const body = ex.inFunction(true, () => inBlock(ex, true, () => statements(ex, nodes)));
  return { ...b.arrow(node.params as J.Identifier[], body), origin: node.origin };
}

export function subBody(ex: Expander, node: J.FunctionExpression): J.Expression {
  let opening: Opening | undefined;
  const body = ex.inFunction(node.isSub === true, () =>
    inBlock(ex, true, () => {
      opening =
        node.isSub && ex.optimizes("parameters") ? takeParameters(ex, node.body.body) : undefined;
      return [...(opening?.statements ?? []), ...statements(ex, opening?.rest ?? node.body.body)];
    }),
  );
  const params = [...node.params, ...(opening?.params ?? [])];
  const expanded = { ...node, params, body: b.block(body) };
  return opening === undefined ? expanded : ex.call("withParameters", expanded, opening.list);
}
