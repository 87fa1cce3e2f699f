// Reading an element, by the shortest of the runtime's ways that fits.
import type * as J from "estree";
import { isFieldName } from "../analyze/accessors.ts";
import { contains } from "../analyze/effects.ts";
import { unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { isListCall } from "./calls.ts";
import { container, definedReference, onElement, subscript } from "./containers.ts";
import type { Lowerer } from "./lowerer.ts";
import { cell } from "./lvalues.ts";
import { isPlainScalar, privateTopic } from "./variables.ts";

/** The scalar variable that an element is reached through, as `fieldOf` and `elementOf` take it. */
function referenceTo(cx: Lowerer, { container: owner }: P.Element): J.Expression | undefined {
  const operand = owner.type === "Deref" ? unwrap(owner.operand) : undefined;
  if (operand?.type !== "Lexical" && operand?.type !== "Global") return undefined;
  if ((operand.type === "Lexical" ? operand.variable : operand).sigil !== "$") return undefined;
  if (isPlainScalar(cx, operand)) return definedReference(cx, operand, owner as P.Deref);
  return privateTopic(cx, operand) ?? cell(cx, operand);
}

/** Whether a subscript cannot tell that it was evaluated before the reference was followed. */
function isIndifferent(cx: Lowerer, key: P.Expression): boolean {
  return !contains(key, (node) =>
    node.type === "Call"
      ? isListCall(cx, node)
      : !/^(?:Number|Lexical|Global|Binary|Unary|List)$/.test(node.type),
  );
}

export function elementValue(cx: Lowerer, node: P.Element): J.Expression {
  const { key } = node;
  const isField = node.kind === "hash" && isFieldName(key);
  const mayGoThrough = isField || (node.kind === "array" && isIndifferent(cx, key));
  const reference = mayGoThrough ? referenceTo(cx, node) : undefined;
  if (reference !== undefined)
    return cx.call(isField ? "fieldOf" : "elementOf", reference, subscript(cx, node));
  return isField
    ? b.method(container(cx, node.container, true), "field", subscript(cx, node))
    : onElement(cx, node, "get");
}
