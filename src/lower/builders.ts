// Makes ESTree nodes. Imported as `b`, so that lowering reads like the JavaScript it produces.
import type * as J from "estree";
import type { Range } from "../parse/ast.ts";

export type Argument = J.Expression | J.SpreadElement;

/** Statements inside an expression. hoist-statements.ts moves them out before anything is printed. */
export interface DoExpression {
  type: "DoExpression";
  body: J.Statement[];
  value: J.Expression;
}

declare module "estree" {
  interface ExpressionMap {
    DoExpression: DoExpression & BaseNode;
  }
  interface BaseNodeWithoutComments {
    /** The Perl that the node was lowered from. */
    origin?: Range;
    /** Comment lines to print above a statement, and one to print after it. */
    above?: string[];
    after?: string;
    /** The lines of a doc comment to print above it. */
    documentation?: string[];
    /** It has an empty line above it. */
    isSpaced?: boolean;
    /** The next statement goes on the same line, as it does after `at(line);`. */
    sharesLine?: boolean;
    /** A call that only converts its argument, and can go if its value is not used. */
    isOptional?: boolean;

    // What src/expand/ needs to know.
    /** It puts something on the scope stack. */
    pushes?: boolean;
    /** It makes the cell of a variable that only its own call of its own sub can name. */
    makesPrivateCell?: boolean;
    /** A name that stands for a cell. */
    isCell?: boolean;
    /** A call of a Perl sub: where that sub's arguments start among the call's. */
    argumentsFrom?: number;
    /** A call whose first argument is a reference to a hash, or the cell of one. */
    followsHash?: boolean;
    /** The body of a `sub`. */
    isSub?: boolean;
  }
}

export function id(name: string): J.Identifier {
  return { type: "Identifier", name };
}

export function undef(): J.Identifier {
  return id("undefined");
}

export function literal(value: string | number | bigint | boolean): J.Expression {
  if (typeof value === "string" || typeof value === "boolean") return { type: "Literal", value };
  if (value < 0 || Object.is(value, -0)) return unary("-", literal(-value));
  if (typeof value === "bigint") return { type: "Literal", value, bigint: String(value) };
  return Number.isFinite(value) ? { type: "Literal", value } : id(String(value));
}

export function array(elements: Argument[] = []): J.ArrayExpression {
  return { type: "ArrayExpression", elements };
}

export function spread(argument: J.Expression): J.SpreadElement {
  return { type: "SpreadElement", argument };
}

/** An object literal of the entries that have a value. */
export function object(entries: Record<string, J.Expression | undefined>): J.ObjectExpression {
  const properties: J.Property[] = [];
  for (const [name, value] of Object.entries(entries)) {
    if (value === undefined) continue;
    const key = /^[A-Za-z_$][\w$]*$/.test(name) ? id(name) : literal(name);
    const shorthand =
      value.type === "Identifier" &&
      value.name === name &&
      (name[0] === "$" || name === "operands");
    // Written plainly, this key would set the object's prototype.
    const computed = name === "__proto__";
    properties.push({
      type: "Property",
      kind: "init",
      key: computed ? literal(name) : key,
      value,
      method: false,
      shorthand,
      computed,
    });
  }
  return { type: "ObjectExpression", properties };
}

export function member(object: J.Expression, name: string): J.MemberExpression {
  return { type: "MemberExpression", object, property: id(name), computed: false, optional: false };
}

export function index(object: J.Expression, property: J.Expression): J.MemberExpression {
  return { type: "MemberExpression", object, property, computed: true, optional: false };
}

export function call(callee: J.Expression, args: Argument[] = []): J.SimpleCallExpression {
  return { type: "CallExpression", callee, arguments: args, optional: false };
}

export function method(
  object: J.Expression,
  name: string,
  ...args: Argument[]
): J.SimpleCallExpression {
  return call(member(object, name), args);
}

export function unary(operator: J.UnaryOperator, argument: J.Expression): J.UnaryExpression {
  return { type: "UnaryExpression", operator, prefix: true, argument };
}

const OPPOSITES: Partial<Record<J.BinaryOperator, J.BinaryOperator>> = {
  "===": "!==",
  "!==": "===",
};

export function not(test: J.Expression): J.Expression {
  const opposite = test.type === "BinaryExpression" && OPPOSITES[test.operator];
  return opposite ? { ...test, operator: opposite } : unary("!", test);
}

/** Like `not`, where only the truth of the result matters. */
export function negate(test: J.Expression): J.Expression {
  return test.type === "UnaryExpression" && test.operator === "!" ? test.argument : not(test);
}

export function binary(
  operator: J.BinaryOperator,
  left: J.Expression,
  right: J.Expression,
): J.BinaryExpression {
  return { type: "BinaryExpression", operator, left, right };
}

export function logical(
  operator: J.LogicalOperator,
  left: J.Expression,
  right: J.Expression,
): J.LogicalExpression {
  return { type: "LogicalExpression", operator, left, right };
}

export function conditional(
  test: J.Expression,
  consequent: J.Expression,
  alternate: J.Expression,
): J.ConditionalExpression {
  return { type: "ConditionalExpression", test, consequent, alternate };
}

export function assign(
  left: J.Identifier | J.MemberExpression,
  right: J.Expression,
  operator: J.AssignmentOperator = "=",
): J.AssignmentExpression {
  return { type: "AssignmentExpression", operator, left, right };
}

export function update(
  operator: J.UpdateOperator,
  argument: J.Identifier,
  prefix: boolean = false,
): J.UpdateExpression {
  return { type: "UpdateExpression", operator, argument, prefix };
}

export function sequence(parts: J.Expression[]): J.Expression {
  if (parts.length === 1) return parts[0];
  const expressions = parts.flatMap((part) =>
    part.type === "SequenceExpression" ? part.expressions : [part],
  );
  return { type: "SequenceExpression", expressions };
}

export function func(
  name: string | undefined,
  params: J.Identifier[],
  body: J.Statement[],
): J.FunctionExpression {
  return {
    type: "FunctionExpression",
    id: name === undefined ? null : id(name),
    params,
    body: block(body),
  };
}

export function arrow(params: J.Identifier[], body: J.Statement[]): J.ArrowFunctionExpression {
  const [first] = body;
  const value =
    body.length === 1 && first.type === "ReturnStatement" && !first.above && first.argument;
  return {
    type: "ArrowFunctionExpression",
    params,
    body: value || block(body),
    expression: Boolean(value),
  };
}

export function optional(conversion: J.SimpleCallExpression): J.Expression {
  conversion.isOptional = true;
  return conversion;
}

export function statement(expression: J.Expression): J.ExpressionStatement {
  return { type: "ExpressionStatement", expression };
}

/** Statements that evaluate an expression and drop its value. */
export function discard(expression: J.Expression): J.Statement[] {
  if (expression.type === "CallExpression" && expression.isOptional)
    return discard(expression.arguments[0] as J.Expression);
  switch (expression.type) {
    case "SequenceExpression":
      return expression.expressions.flatMap(discard);
    case "DoExpression":
      return [...expression.body, ...discard(expression.value)];
    case "Identifier":
    case "Literal":
      return [];
    default:
      return [statement(expression)];
  }
}

export function declare(
  kind: "const" | "let",
  name: J.Identifier,
  init?: J.Expression,
): J.VariableDeclaration {
  return {
    type: "VariableDeclaration",
    kind,
    declarations: [{ type: "VariableDeclarator", id: name, init }],
  };
}

export function declareAll(names: J.Identifier[]): J.VariableDeclaration {
  const declarations = names.map((name): J.VariableDeclarator => ({
    type: "VariableDeclarator",
    id: name,
  }));
  return { type: "VariableDeclaration", kind: "let", declarations };
}

export function block(body: J.Statement[]): J.BlockStatement {
  return { type: "BlockStatement", body };
}

/** The statements, in a block of their own if they declare anything. */
export function enclosed(body: J.Statement[]): J.Statement[] {
  return body.some(({ type }) => type === "VariableDeclaration") ? [block(body)] : body;
}

export function when(
  test: J.Expression,
  consequent: J.Statement[],
  alternate: J.Statement[] = [],
): J.IfStatement {
  const isChained =
    alternate.length === 1 && alternate[0].type === "IfStatement" && !alternate[0].above;
  const enclosed = alternate.length > 0 ? block(alternate) : null;
  const otherwise = isChained ? alternate[0] : enclosed;
  return { type: "IfStatement", test, consequent: block(consequent), alternate: otherwise };
}

export function loop(test: J.Expression, body: J.Statement[]): J.WhileStatement {
  return { type: "WhileStatement", test, body: block(body) };
}

export function forLoop(
  init: J.ForStatement["init"],
  test: J.Expression | undefined,
  step: J.Expression | undefined,
  body: J.Statement[],
): J.ForStatement {
  return { type: "ForStatement", init, test, update: step, body: block(body) };
}

export function forOf(
  left: J.VariableDeclaration,
  right: J.Expression,
  body: J.Statement[],
): J.ForOfStatement {
  return { type: "ForOfStatement", left, right, body: block(body), await: false };
}

export function labeled(label: J.Identifier, body: J.Statement): J.LabeledStatement {
  return { type: "LabeledStatement", label, body };
}

export function breakTo(label?: J.Identifier): J.BreakStatement {
  return { type: "BreakStatement", label };
}

export function continueTo(label?: J.Identifier): J.ContinueStatement {
  return { type: "ContinueStatement", label };
}

export function returns(argument?: J.Expression): J.ReturnStatement {
  return { type: "ReturnStatement", argument };
}

export function throws(argument: J.Expression): J.ThrowStatement {
  return { type: "ThrowStatement", argument };
}

export function tryCatch(
  body: J.Statement[],
  error: J.Identifier,
  handler: J.Statement[],
): J.TryStatement {
  return {
    type: "TryStatement",
    block: block(body),
    handler: { type: "CatchClause", param: error, body: block(handler) },
  };
}

/** Whether control never reaches the end of the statements. */
export function alwaysJumps(body: readonly J.Statement[]): boolean {
  let last = body.at(-1);
  while (last?.type === "IfStatement") {
    if (!last.alternate || !alwaysJumps([last.consequent])) return false;
    last = last.alternate;
  }
  if (last?.type === "BlockStatement") return alwaysJumps(last.body);
  return last !== undefined && /^(Return|Throw|Break|Continue)Statement$/.test(last.type);
}

/** Records where a node came from. Identifiers are shared between uses, so are left alone. */
export function from<T extends J.Node>(origin: Range, node: T): T {
  if (node.type !== "Identifier") node.origin ??= origin;
  return node;
}

/** The name of the method, if the expression is a call of one on the variable `owner`. */
export function methodCalledOn(node: J.Expression, owner: string): string | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const { object, property } = node.callee;
  const isOwner = object.type === "Identifier" && object.name === owner;
  return isOwner && property.type === "Identifier" ? property.name : undefined;
}
