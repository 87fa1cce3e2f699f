// Breaks the expressions that do not fit on a line. Code that nobody reads is printed without this.
import type { State } from "astring";
import type * as J from "estree";
import { literalText, type Printers } from "./generator.ts";

/** Closing brackets and a comma may follow what is measured, so this leaves room under 120. */
const WIDTH = 110;

const widths = new WeakMap<J.Node, number>();

function sumOf(nodes: readonly (J.Node | null | undefined)[], gap: number): number {
  return nodes.reduce((sum, node) => sum + (node ? widthOf(node) + gap : 0), 0);
}

function measure(node: J.Node): number {
  switch (node.type) {
    case "CallExpression":
      return widthOf(node.callee) + Math.max(sumOf(node.arguments, 2), 2);
    case "MemberExpression":
      return sumOf([node.object, node.property], 1);
    case "ArrayExpression":
      return Math.max(sumOf(node.elements, 2), 2);
    case "ObjectExpression":
    case "ObjectPattern":
      return sumOf(node.properties, 2) + 2;
    case "Property":
      return node.shorthand ? widthOf(node.key) : sumOf([node.key, node.value], 1);
    case "ExportSpecifier":
      return sumOf([node.local, node.exported], 2);
    case "SequenceExpression":
      return sumOf(node.expressions, 2);
    case "ConditionalExpression":
      return sumOf([node.test, node.consequent, node.alternate], 3);
    case "AssignmentExpression":
    case "BinaryExpression":
    case "LogicalExpression":
      return sumOf([node.left, node.right], 2) + node.operator.length;
    case "SpreadElement":
    case "UnaryExpression":
    case "UpdateExpression":
      return widthOf(node.argument) + 3;
    case "ArrowFunctionExpression":
      return sumOf(node.params, 2) + widthOf(node.body) + 6;
    default:
      return Infinity;
  }
}

/** How wide a node is on one line. One with statements in it never is. */
function widthOf(node: J.Node): number {
  if (node.type === "Identifier") return node.name.length;
  if (node.type === "Literal") return (node.raw ?? literalText(node)).length;
  let width = widths.get(node);
  if (width === undefined) widths.set(node, (width = measure(node)));
  return width;
}

function fits(width: number, state: State): boolean {
  return state.column! + width <= WIDTH;
}

function newLine(state: State): void {
  state.write(state.lineEnd);
  state.write(state.indent.repeat(state.indentLevel));
}

function print(printer: Printers, node: J.Node, state: State): void {
  printer[node.type](node, state);
}

function isAtom(node: J.Node): boolean {
  if (node.type === "Property") return node.shorthand;
  return node.type === "Literal" || node.type === "Identifier" || node.type === "UnaryExpression";
}

/** A short string is most often a hash's key, which stays on the line of its value. */
function isKey(node: J.Node, next: J.Node | undefined): boolean {
  return node.type === "Literal" && widthOf(node) < 40 && next !== undefined && !isAtom(next);
}

function printInline(printer: Printers, items: readonly J.Node[], state: State): void {
  items.forEach((item, index) => {
    if (index > 0) state.write(", ");
    print(printer, item, state);
  });
}

/** An item a line, but names and literals share one. */
function printBroken(printer: Printers, items: J.Node[], hasKeys: boolean, state: State): void {
  const startsPair = (index: number): boolean => hasKeys && isKey(items[index], items[index + 1]);
  state.indentLevel++;
  items.forEach((item, index) => {
    const previous = items[index - 1];
    if (index > 0) state.write(",");
    const isRun = index > 0 && isAtom(previous) && isAtom(item) && !startsPair(index);
    const follows = isRun ? fits(widthOf(item), state) : index > 0 && startsPair(index - 1);
    if (follows) state.write(" ");
    else newLine(state);
    print(printer, item, state);
  });
  state.indentLevel--;
  newLine(state);
}

function printList(printer: Printers, items: J.Node[], brackets: string, state: State): void {
  const padding = brackets === "{}" && items.length > 0 ? " " : "";
  const isInline = fits(sumOf(items, 2), state);
  state.write(brackets[0] + (isInline ? padding : ""));
  if (isInline) printInline(printer, items, state);
  else printBroken(printer, items, brackets === "[]", state);
  state.write((isInline ? padding : "") + brackets[1]);
}

/** The width up to the bracket at which a node can go on to more lines. Infinity if it has none. */
function headWidth(node: J.Node): number {
  if (node.type === "ArrayExpression" || node.type === "ObjectExpression") return 1;
  if (node.type === "FunctionExpression") return sumOf([node.id, ...node.params], 2) + 12;
  if (node.type === "ArrowFunctionExpression")
    return node.expression ? headWidth(node.body) + 6 : 8;
  const isWrapper = node.type === "CallExpression" && node.arguments.length === 1;
  return isWrapper ? widthOf(node.callee) + 1 + headWidth(node.arguments[0]) : Infinity;
}

/** Whether one argument can break by itself, with the others on its first and last lines. */
function hugs(args: readonly J.Node[], state: State): boolean {
  const widest = args.reduce(
    (best, arg, index) => (widthOf(arg) > widthOf(args[best]) ? index : best),
    0,
  );
  const head = sumOf(args.slice(0, widest), 2) + headWidth(args[widest]);
  const isFunction = args[widest].type === "FunctionExpression";
  return fits(head, state) && (isFunction || sumOf(args.slice(widest + 1), 2) < 40);
}

function printOperand(printer: Printers, node: J.Node, isBare: boolean, state: State): void {
  if (!isBare) state.write("(");
  print(printer, node, state);
  if (!isBare) state.write(")");
}

const LOOSE = /^(?:Conditional|Assignment|Logical|ArrowFunction)Expression$/;

/** The printers that break lines. Each falls back on that of `plain` where its node fits. */
export function breaking(plain: Printers): Printers {
  const printers = {
    CallExpression(this: Printers, node: J.CallExpression, state: State): void {
      const { callee, arguments: args } = node;
      if (fits(widthOf(node), state)) return plain.CallExpression.call(this, node, state);
      printOperand(
        this,
        callee,
        /^(?:Identifier|(?:Member|Call)Expression)$/.test(callee.type),
        state,
      );
      if (args.length === 0 || !hugs(args, state)) return printList(this, args, "()", state);
      state.write("(");
      printInline(this, args, state);
      state.write(")");
    },
    ArrayExpression(this: Printers, node: J.ArrayExpression, state: State): void {
      printList(this, node.elements as J.Node[], "[]", state);
    },
    ObjectExpression(this: Printers, node: J.ObjectExpression, state: State): void {
      printList(this, node.properties, "{}", state);
    },
    ObjectPattern(this: Printers, node: J.ObjectPattern, state: State): void {
      printList(this, node.properties, "{}", state);
    },
    ExportNamedDeclaration(this: Printers, node: J.ExportNamedDeclaration, state: State): void {
      if (node.declaration || node.source)
        return plain.ExportNamedDeclaration.call(this, node, state);
      state.write("export ");
      printList(this, node.specifiers, "{}", state);
      state.write(";");
    },
    ExportSpecifier(this: Printers, { local, exported }: J.ExportSpecifier, state: State): void {
      print(this, local, state);
      if ("name" in local && "name" in exported && local.name === exported.name) return;
      state.write(" as ");
      print(this, exported, state);
    },
    SequenceExpression(this: Printers, node: J.SequenceExpression, state: State): void {
      printList(this, node.expressions, "()", state);
    },
    ConditionalExpression(this: Printers, node: J.ConditionalExpression, state: State): void {
      if (fits(widthOf(node), state)) return plain.ConditionalExpression.call(this, node, state);
      const { test } = node;
      printOperand(this, test, test.type === "LogicalExpression" || !LOOSE.test(test.type), state);
      // A chain of conditions stays at one depth.
      state.indentLevel++;
      newLine(state);
      state.write("? ");
      print(this, node.consequent, state);
      newLine(state);
      state.write(": ");
      const isChained = node.alternate.type === "ConditionalExpression";
      if (isChained) state.indentLevel--;
      print(this, node.alternate, state);
      if (!isChained) state.indentLevel--;
    },
    LogicalExpression(this: Printers, node: J.LogicalExpression, state: State): void {
      if (fits(widthOf(node), state)) return plain.LogicalExpression.call(this, node, state);
      const { left, operator, right } = node;
      const isChained = left.type === "LogicalExpression" && left.operator === operator;
      printOperand(this, left, isChained || !LOOSE.test(left.type), state);
      state.write(` ${operator}`);
      state.indentLevel++;
      newLine(state);
      printOperand(this, right, !LOOSE.test(right.type), state);
      state.indentLevel--;
    },
  };
  return { ...plain, ...(printers as unknown as Printers) };
}
