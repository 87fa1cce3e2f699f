import type { Block, Expression, Node, Statement } from "../ast.ts";
import { warn } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { forEachChild } from "../walk.ts";
import { describe } from "./describe.ts";

/** The operation that reads `@_` without naming it, if this is one. */
function implicitUse(node: Node): string | undefined {
  if (node.type === "Call") return node.sharesArguments ? "subroutine entry" : undefined;
  if (node.type === "Goto") return typeof node.target === "object" ? "goto" : undefined;
  const takesOne = node.type === "Builtin" && (node.name === "shift" || node.name === "pop");
  return takesOne && node.args.length === 0 ? node.name : undefined;
}

/** Warns of each use of `@_` in a sub that has a signature. */
export function checkArgumentsUse(p: Parser, body: Block): void {
  const complain = (how: string, operation: string, place: Statement): void => {
    const text = `${how} of @_ in ${operation} with signatured subroutine is experimental`;
    warn(p, "experimental::args_array_with_signatures", text, { place, byDefault: true });
  };
  const pending: [node: Node, user: Expression | undefined, place: Statement][] = [];
  for (const statement of body.statements.toReversed())
    pending.push([statement, undefined, statement]);
  while (pending.length > 0) {
    const [node, user, outer] = pending.pop()!;
    if (node.type === "AnonSub" || node.type === "SubDefinition") continue;
    const isStatement = "line" in node;
    const place = isStatement ? node : outer;
    const implicit = implicitUse(node);
    if (implicit) complain("Implicit use", implicit, place);
    if (node.type === "Global" && node.sigil === "@" && node.name === "main::_") {
      complain("Use", user ? describe(user).replace(" iterator", "") : "subroutine exit", place);
    }
    const operation = isStatement || node.type === "List" ? user : (node as Expression);
    const children: Node[] = [];
    forEachChild(node, (child) => children.push(child));
    for (const child of children.reverse()) {
      pending.push([child, node.type === "Block" ? undefined : operation, place]);
    }
  }
}
