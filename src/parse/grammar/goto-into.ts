/**
 * `goto` may lead into a `do` block in the middle of an expression, where nothing that comes before the
 * block is needed. Such a jump goes to the statement instead, with the label in a hidden variable that
 * steers each test on the way to the block, and then takes it to the label.
 */
import type * as ast from "../ast.ts";
import type { Block, Expression, Node, Range } from "../ast.ts";
import { builtinNode, globalNode, listNode, stringNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { forEachChild } from "../walk.ts";

const HIDDEN = "main::\x07OING_TO";

/** The nodes from a statement down to the statement with a label. */
type Path = Node[];

function isSub({ type }: Node): boolean {
  return type === "AnonSub" || type === "SubDefinition" || type === "PhaseBlock";
}

function pathTo(node: Node, isWanted: (node: Node) => boolean): Path | undefined {
  if (isWanted(node)) return [node];
  let path: Path | undefined;
  forEachChild(node, (child) => (path ??= isSub(child) ? undefined : pathTo(child, isWanted)));
  return path && [node, ...path];
}

function setHidden(label: string, range: Range): Expression {
  const [target, value] = [globalNode("$", HIDDEN, range), stringNode(label, range)];
  return { type: "Assign", start: range.start, end: range.end, list: false, target, value };
}

function isGoingTo(label: string, { start, end }: Range): Expression {
  const range = { start, end };
  const [hidden, empty] = [globalNode("$", HIDDEN, range), stringNode("", range)];
  const left: Expression = {
    type: "Logical",
    ...range,
    operator: "//",
    left: hidden,
    right: empty,
  };
  return { type: "Binary", ...range, operator: "eq", left, right: stringNode(label, range) };
}

/** A test that gives `forced`, without being evaluated, on the way to the label. */
function steered(test: Expression, label: string, forced: string | undefined): Expression {
  const { start, end } = test;
  return {
    type: "Conditional",
    start,
    end,
    test: isGoingTo(label, test),
    consequent: forced === undefined ? builtinNode("undef", [], test) : stringNode(forced, test),
    alternate: test,
  };
}

/** Whether control can reach a child without the values of those before it. */
function canEnter(node: Node, child: Node): boolean {
  if (node.type === "Logical" || node.type === "Conditional") return true;
  let first: Node | undefined;
  forEachChild(node, (each) => (first ??= each));
  return first === child;
}

function steer(node: Node, child: Node, label: string): void {
  if (node.type === "Logical" && child === node.right)
    node.left = steered(node.left, label, node.operator === "&&" ? "1" : undefined);
  if (node.type === "Conditional" && child !== node.test)
    node.test = steered(node.test, label, child === node.consequent ? "1" : undefined);
}

function statementLike({ start, line, pragmas }: ast.StatementBase): ast.StatementBase {
  return { start, end: start, line, pragmas };
}

/** Makes the statement at the top of `path` lead to the label, and gives the label of its own entrance. */
function makeEntrance(block: Block, path: Path, label: string): string {
  const statement = path[0] as ast.ExpressionStatement;
  const entrance = `${label} at ${statement.start}`;
  if (pathTo(block, (node) => "labels" in node && node.labels?.[0] === entrance)) return entrance;
  path.forEach((node, at) => steer(node, path[at + 1], label));
  const base = statementLike(statement);
  const jump: Expression = { type: "Goto", start: base.start, end: base.end, target: label };
  const expression: Expression = {
    type: "Logical",
    start: base.start,
    end: base.end,
    operator: "&&",
    left: isGoingTo(label, base),
    right: listNode([setHidden("", base), jump], true, base),
  };
  (path.at(-1) as ast.DoBlock).body.statements.unshift({
    type: "ExpressionStatement",
    ...base,
    expression,
  });
  statement.isFlat = false;
  // The entrance is inside a block, so that the jump draws perl's warning.
  const statements: ast.Statement[] = [{ type: "Empty", ...base, labels: [entrance] }];
  const body: Block = { type: "Block", ...base, statements, endLine: base.line };
  block.statements.splice(block.statements.indexOf(statement), 0, {
    type: "BareBlock",
    ...base,
    body,
  });
  return entrance;
}

/** Leads a jump into the outermost expression on the way to its label that it is not in itself. */
function redirect(jump: ast.Goto, label: string, body: Block): void {
  const from = pathTo(body, (node) => node === jump) ?? [];
  const hasLabel = (node: Node): boolean => "labels" in node && !!node.labels?.includes(label);
  // The search starts at the jump, and widens.
  let path: Path | undefined;
  for (const around of from.toReversed()) path ??= pathTo(around, hasLabel);
  const first = path?.findIndex(
    (node, at) => node.type === "ExpressionStatement" && at > 0 && !hasLabel(node),
  );
  if (path === undefined || first! < 0 || path[first! + 1].type === "DoBlock") return;
  const last = path.findIndex((node, at) => at > first! && node.type === "Block") - 1;
  const inside = path.slice(first, last + 1);
  const isModified = path.slice(0, first).some((node) => "modifier" in node && node.modifier);
  if (inside.at(-1)?.type !== "DoBlock" || isModified) return;
  if (!inside.slice(0, -1).every((node, at) => canEnter(node, inside[at + 1]))) {
    const message = stringNode('Can\'t "goto" into a binary or list expression', jump);
    return void Object.assign(jump, builtinNode("die", [message], jump));
  }
  const target = makeEntrance(path[first! - 1] as Block, inside, label);
  Object.assign(jump, listNode([setHidden(label, jump), { ...jump, target }], true, jump));
}

export function leadJumpsIntoExpressions(p: Parser, body: Block): void {
  if (!p.hasLabelInDoBlock) return;
  const jumps: ast.Goto[] = [];
  pathTo(body, (node) => {
    if (node.type === "Goto") jumps.push(node);
    return false;
  });
  for (const jump of jumps) if (typeof jump.target === "string") redirect(jump, jump.target, body);
}
