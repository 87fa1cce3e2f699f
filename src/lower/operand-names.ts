// Records what "Use of uninitialized value" should call each operand.
import { isLiteral, isScalar, sigilOf, unwrap } from "../analyze/shapes.ts";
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
  const isConstant = isLiteral(key.type === "Reference" ? key.operand : key);
  // Perl names no element that is reached through a reference.
  const name = variableName(container);
  if (!isConstant && sigilOf(key) !== "$") return name && `within ${sigilOf(container)}${name}`;
  return name && subscripted(`$${name}`, node, key);
}

function subscripted(name: string, node: P.Element, key: P.Expression): string {
  const constant = key.type === "Number" || key.type === "String" ? String(key.value) : undefined;
  if (node.kind === "array") return `${name}[${constant ?? "?"}]`;
  return `${name}{${constant === undefined || /[\t\n]/.test(constant) ? "?" : `"${constant}"`}}`;
}

function operandName(written: P.Expression): string | undefined {
  const node = unwrap(written);
  if (node.type === "Element") return elementName(node);
  // `length` is undefined just when its operand is.
  if (node.type === "Builtin" && node.name === "length") return operandName(node.args[0]);
  if (node.type === "Declaration" || (node.type === "Assign" && !node.list && !node.operator))
    return operandName(node.target);
  const name = sigilOf(node) === "$" ? variableName(node) : undefined;
  return name && `$${name}`;
}

function isWrittenAsLiteral(node: P.Expression): boolean {
  return isLiteral(node) || (node.type === "Lexical" && node.wasLiteral === true);
}

const UNINITIALIZED_BIT = 82;

function mayWarn({ warnings }: P.Pragmas): boolean {
  return (
    warnings === undefined ||
    ((warnings.charCodeAt(UNINITIALIZED_BIT >> 3) >> (UNINITIALIZED_BIT & 7)) & 1) === 1
  );
}

/** The operations that always search their operands for the undefined one. */
const SEARCHING = new Set(["print", "say", "printf"]);

/**
 * `op` is perl's name for the operation. Operands after a list have no fixed number, so no name.
 * Where several could be the undefined one, perl names an element only if it exists: "!" marks those.
 */
export function nameOperands(
  cx: Lowerer,
  op: string,
  operands: readonly P.Expression[],
  first: number = 0,
): void {
  if (!mayWarn(cx.pragmas)) return;
  const note = (index: number, name: string): void =>
    cx.regions.nameOperand(cx.pragmas, cx.line, op, first + index, name);
  for (let index = 0; index < operands.length; index++) {
    const operand = unwrap(operands[index]);
    // A call is one value to an operator with a symbol, such as "addition (+)".
    if (!isScalar(operand) && op.includes("(")) {
      note(index, "");
      continue;
    }
    if (!isScalar(operand)) {
      const array =
        index === operands.length - 1 && sigilOf(operand) === "@" && variableName(operand);
      note(index, array ? `@${array}` : "");
      return;
    }
    const name = operandName(operand);
    if (isDefined(operand, cx.facts)) continue;
    // An operand with no name must not be given that of another operator's on the same line.
    if (name === undefined) {
      note(index, "");
      continue;
    }
    const isSearched =
      operand.type === "Element" &&
      (SEARCHING.has(op) ||
        operands.some((other, at) => at !== index && !isWrittenAsLiteral(unwrap(other))));
    if (!isSearched) note(index, name);
    else note(index, name.startsWith("within ") ? "" : `!${name}`);
  }
}
