// Records what "Use of uninitialized value" should call each operand.
import { isScalar, sigilOf, unwrap } from "../analyze/shapes.ts";
import { isDefined } from "../analyze/types.ts";
import type * as P from "../parse/ast.ts";
import type { Lowerer } from "./lowerer.ts";

function variableName(node: P.Expression): string | undefined {
  if (node.type === "Lexical") return node.variable.name;
  if (node.type !== "Global") return undefined;
  const bare = /^main::(.*)$/s.exec(node.name)?.[1];
  if (bare === undefined) return node.name;
  const control = bare.replace(
    /^[\0-\x1f]/,
    (letter) => `^${String.fromCharCode(letter.charCodeAt(0) + 64)}`,
  );
  return control !== bare && bare.length > 1 ? `{${control}}` : control;
}

function elementName(node: P.Element): string | undefined {
  const { container } = node;
  const key = unwrap(node.key);
  const isConstant = key.type === "Number" || key.type === "String";
  if (!isConstant && sigilOf(key) !== "$") return undefined;
  const through = container.type === "Deref" ? variableName(unwrap(container.operand)) : undefined;
  const name = through === undefined ? variableName(container) : undefined;
  if (name === undefined)
    return through && isConstant ? subscripted(`$$${through}`, node, key) : undefined;
  return subscripted(`$${name}`, node, key);
}

function subscripted(name: string, node: P.Element, key: P.Expression): string {
  const constant = key.type === "Number" || key.type === "String" ? String(key.value) : undefined;
  if (node.kind === "array") return `${name}[${constant ?? "?"}]`;
  return `${name}{${constant === undefined || /[\t\n]/.test(constant) ? "?" : `"${constant}"`}}`;
}

function operandName(written: P.Expression): string | undefined {
  const node = unwrap(written);
  if (node.type === "Element") return elementName(node);
  if (node.type === "Declaration") return operandName(node.target);
  const name = sigilOf(node) === "$" ? variableName(node) : undefined;
  return name && `$${name}`;
}

const UNINITIALIZED_BIT = 82;

function mayWarn({ warnings }: P.Pragmas): boolean {
  return (
    warnings === undefined ||
    ((warnings.charCodeAt(UNINITIALIZED_BIT >> 3) >> (UNINITIALIZED_BIT & 7)) & 1) === 1
  );
}

/** `op` is perl's name for the operation. Operands after a list have no fixed number, so no name. */
export function nameOperands(
  cx: Lowerer,
  op: string,
  operands: readonly P.Expression[],
  first: number = 0,
): void {
  if (!mayWarn(cx.pragmas)) return;
  for (let index = 0; index < operands.length && isScalar(operands[index]); index++) {
    const operand = operands[index];
    const name = operandName(operand);
    if (name !== undefined && !isDefined(operand, cx.facts))
      cx.regions.nameOperand(cx.pragmas, cx.line, op, first + index, name);
  }
}
