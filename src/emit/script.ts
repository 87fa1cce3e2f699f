// A unit as the text of a function, for running at once.
import { generate, type State } from "astring";
import type * as J from "estree";
import * as b from "../lower/builders.ts";
import { generator, literalText, type Printers } from "./generator.ts";

/** With no source map to keep up, the commonest nodes can be put together without astring. */
function textOf(node: J.Node, state: State): string {
  const { type } = node;
  if (type === "Identifier") return node.name;
  if (type === "Literal") return node.raw ?? literalText(node);
  if (type === "CallExpression") {
    const { callee } = node;
    const name = callee.type === "Identifier" ? callee.name : operandText(callee, state);
    return `${name}(${listText(node.arguments, state)})`;
  }
  if (type === "MemberExpression" && !node.computed)
    return `${operandText(node.object, state)}.${(node.property as J.Identifier).name}`;
  if (type === "ArrayExpression") return `[${listText(node.elements as J.Node[], state)}]`;
  const { output } = state;
  state.output = "";
  printers[type](node, state);
  const text = state.output;
  state.output = output;
  return text;
}

function operandText(node: J.Node, state: State): string {
  const { type } = node;
  const bindsTightly =
    type === "Identifier" || type === "CallExpression" || type === "MemberExpression";
  return bindsTightly ? textOf(node, state) : `(${textOf(node, state)})`;
}

function listText(nodes: readonly J.Node[], state: State): string {
  let text = nodes.length > 0 ? textOf(nodes[0], state) : "";
  for (let index = 1; index < nodes.length; index++) text += `,${textOf(nodes[index], state)}`;
  return text;
}

function printText(node: J.Node, state: State): void {
  state.write(textOf(node, state));
}

const printers: Printers = {
  ...(generator as unknown as Printers),
  CallExpression: printText,
  ArrayExpression: printText,
};

/** V8 compiles a function in parentheses at once. Any other it skims, to parse it again when called. */
function withEagerMain({ params, body }: J.FunctionExpression): J.FunctionExpression {
  const eager = (node: J.Node): J.Node => {
    if (node.type === "CallExpression")
      return { ...node, arguments: node.arguments.map(eager) as J.Expression[] };
    return node.type === "FunctionExpression"
      ? { type: "SequenceExpression", expressions: [node] }
      : node;
  };
  const statements = body.body.map((node) =>
    node.type === "ReturnStatement" ? b.returns(eager(node.argument!) as J.Expression) : node,
  );
  return b.func(undefined, params as J.Identifier[], statements);
}

export interface Script {
  body: J.FunctionExpression;
  /** The local name of each export of the runtime that it uses. */
  imports: ReadonlyMap<string, J.Identifier>;
}

/** The body of a function of `runtime`, which gives the unit's function. */
export function emitScript({ body, imports }: Script): string {
  const names = [...imports].map(([name, local]) =>
    name === local.name ? name : `${name}: ${local.name}`,
  );
  const unit = generate(withEagerMain(body), { generator: printers as never, indent: "" });
  return `"use strict"; const { ${names.join(", ")} } = runtime;\nreturn (${unit});`;
}
