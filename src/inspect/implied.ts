// The nodes that the parser adds for what Perl leaves unsaid. Each has the range of a written one.
import type * as P from "../parse/ast.ts";

const WRITTEN_TOPIC = /^\$[\s{]*(?:(?:main)?::)?_[\s}]*$/;

export function sameRange(first: P.Range, second: P.Range): boolean {
  return first.start === second.start && first.end === second.end;
}

function operandOf(node: P.Node): P.Node | undefined {
  switch (node.type) {
    case "Builtin":
      return /^(?:scalar|defined|join)$/.test(node.name) ? node.args.at(-1) : undefined;
    case "Unary":
      // `!~` is written, though it too has the range of its operand.
      return "target" in node.operand && node.operand.type !== "Assign" && node.operand.target
        ? undefined
        : node.operand;
    case "Reference":
    case "Deref":
      return node.operand;
    case "Assign":
      return node.value;
    case "Binary":
      return node.right;
    case "AnonArray":
      return node.items[0];
    case "ExpressionStatement":
      return node.expression;
    default:
      return undefined;
  }
}

/** What an added node was put around, as a prototype's `scalar` is around an argument. */
export function wrappedBy(node: P.Node, source: string): P.Node | undefined {
  const operand = operandOf(node);
  if (operand === undefined || !sameRange(node, operand)) return undefined;
  // A bare `defined` is written, and its `$_` is not.
  const isWritten = node.type === "Builtin" && source.startsWith(node.name, node.start);
  return isWritten ? undefined : operand;
}

/** Whether an expression stands in the source. The `$_` of a bare `print` does not. */
export function isWritten(node: P.Node, parent: P.Node, source: string): boolean {
  if (wrappedBy(node, source) !== undefined) return false;
  if (node.type === "Global" && node.sigil === "$" && node.name === "main::_")
    return WRITTEN_TOPIC.test(source.slice(node.start, node.end));
  return !sameRange(node, parent) || wrappedBy(parent, source) === node;
}
