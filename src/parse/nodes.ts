/** Builders and tests for the nodes that the grammar makes in more than one place. */
import type * as ast from "./ast.ts";
import type { Expression, Range } from "./ast.ts";
import { qualify } from "./names.ts";

export function stringNode(value: string, { start, end }: Range, utf8 = false): ast.StringLiteral {
  return { type: "String", start, end, value, utf8 };
}

export function globalNode(sigil: ast.Sigil, name: string, { start, end }: Range): ast.Global {
  return { type: "Global", start, end, sigil, name };
}

export function globNode(name: string, { start, end }: Range): ast.Glob {
  return { type: "Glob", start, end, name, bareword: true };
}

/** `$_`. */
export function topic(range: Range): ast.Global {
  return globalNode("$", "main::_", range);
}

export function variableNode(
  variable: ast.Variable,
  { start, end }: Range,
): ast.Lexical | ast.Global {
  if (variable.kind !== "our") return { type: "Lexical", start, end, variable };
  const name = qualify(variable.name, variable.package ?? "main");
  return { type: "Global", start, end, sigil: variable.sigil, name, our: variable };
}

export function builtinNode(name: string, args: Expression[], { start, end }: Range): ast.Builtin {
  return { type: "Builtin", start, end, name, args };
}

export function callNode(
  callee: ast.Container,
  args: Expression[],
  { start, end }: Range,
): ast.Call {
  return { type: "Call", start, end, callee, args, ampersand: false, sharesArguments: false };
}

export function derefNode(sigil: ast.Deref["sigil"], operand: Expression, range: Range): ast.Deref {
  return { type: "Deref", start: range.start, end: range.end, sigil, operand };
}

export function referenceTo(operand: Expression): ast.Reference {
  return { type: "Reference", start: operand.start, end: operand.end, operand };
}

export function negation(operand: Expression): ast.Unary {
  return { type: "Unary", start: operand.start, end: operand.end, operator: "!", operand };
}

export function listNode(items: Expression[], parenthesized: boolean, range: Range): ast.List {
  return { type: "List", start: range.start, end: range.end, items, parenthesized };
}

export function spanning(first: Range, last: Range): Range {
  return { start: first.start, end: last.end };
}

/** The operands of a comma expression, or the expression alone. */
export function itemsOf(node: Expression | undefined): Expression[] {
  if (!node) return [];
  return node.type === "List" && !node.parenthesized ? node.items : [node];
}

export function withoutParentheses(node: Expression): Expression {
  while (node.type === "List" && node.items.length === 1) node = node.items[0];
  return node;
}

/** Where one variable is wanted, as in `open my ($in), ...`, no parentheses make a list. */
export function soleVariable(written: Expression): Expression {
  const node = withoutParentheses(written);
  if (node.type !== "Declaration" && node.type !== "Local") return node;
  return { ...node, target: withoutParentheses(node.target) };
}

/** The sigil of a whole variable, declared here or not, or of a dereference. */
export function sigilOf(node: Expression): ast.Sigil | "*" | undefined {
  switch (node.type) {
    case "Lexical":
      return node.variable.sigil;
    case "Global":
    case "Deref":
      return node.sigil;
    case "Glob":
      return "*";
    case "Declaration":
    case "Local":
      return sigilOf(node.target);
    default:
      return undefined;
  }
}

export function isAggregate(node: Expression): boolean {
  const sigil = sigilOf(node);
  return sigil === "@" || sigil === "%";
}

export function isLiteral(node: Expression): node is ast.NumberLiteral | ast.StringLiteral {
  return node.type === "Number" || node.type === "String";
}

export function isBareword(node: Expression): node is ast.StringLiteral & { bareword: true } {
  return node.type === "String" && node.bareword === true;
}

/** Under `\`, `defined` and the like, `&name` without parentheses is the sub and not a call. */
export function subNotCall(node: Expression): Expression {
  if (node.type === "Call" && node.sharesArguments) return node.callee;
  return node.type === "List" ? { ...node, items: node.items.map(subNotCall) } : node;
}

/** The value of a block, which is just its expression if it holds nothing else. */
export function blockValue(body: ast.Block): Expression {
  const [only] = body.statements;
  const simple = body.statements.length === 1 && only.type === "ExpressionStatement";
  return simple ? only.expression : { type: "DoBlock", start: body.start, end: body.end, body };
}

/** An array or slice in a string: its items, with `$"` between them. */
export function joinedForString(list: Expression): ast.Builtin {
  return builtinNode("join", [globalNode("$", 'main::"', list), list], list);
}

export function attributeText({ name, argument }: ast.Attribute): string {
  return argument === undefined ? name : `${name}(${argument})`;
}
