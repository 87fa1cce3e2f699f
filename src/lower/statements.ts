// Sends each statement to its lowering, and keeps its line and comments.
import type * as J from "estree";
import { surelyDereferenced } from "../analyze/dereferences.ts";
import { contains } from "../analyze/effects.ts";
import type * as P from "../parse/ast.ts";
import { deliver, send } from "./blocks.ts";
import { given, ifStatement, whenStatement } from "./branches.ts";
import * as b from "./builders.ts";
import { declare } from "./declarations.ts";
import { foreach } from "./foreach.ts";
import { hasGotoLabels, withGotoLabels } from "./goto.ts";
import { defer, tryStatement } from "./guards.ts";
import { bareBlock, forLoop, whileLoop } from "./loops.ts";
import { DISCARD, type Lowerer, type Sink } from "./lowerer.ts";
import { isQuiet, isQuietCondition } from "./quiet.ts";
import { withDeclarations } from "./scopes.ts";
import { lexicalSubDefinition } from "./subs.ts";

/** Whether the statement has done all that it does by the time its block runs. */
function isCompileTime(node: P.Statement): boolean {
  if (node.type === "ExpressionStatement" || node.type === "If") return false;
  if (node.type === "Package") return node.body === undefined;
  // A body for a lexical sub of another block is given when control passes it.
  if (node.type === "SubDefinition" && node.variable) return node.variable.start >= node.start;
  // A label is a statement, though one without a value.
  if (node.type === "Empty") return node.labels === undefined;
  return /^(?:SubDefinition|SubDeclaration|PhaseBlock|Use|Format)$/.test(node.type);
}

/** A lexical sub exists from the top of its block. */
function lexicalSubs(cx: Lowerer, nodes: readonly P.Statement[]): J.Statement[] {
  const declarations: J.Statement[] = [];
  for (const node of nodes) {
    if (node.type !== "SubDefinition" && node.type !== "SubDeclaration") continue;
    const { variable } = node;
    if (variable !== undefined && variable.start >= node.start && variable.start < node.end)
      declarations.push(...declare(cx, variable));
  }
  return declarations;
}

export function statements(cx: Lowerer, block: P.Block, sink: Sink): J.Statement[] {
  const { pragmas, line } = cx;
  const nodes = block.statements;
  const last = nodes.findLastIndex((node) => !isCompileTime(node));
  const body = lexicalSubs(cx, nodes);
  const hasLabels = hasGotoLabels(cx, nodes);
  const dereferenced: P.Variable[] = [];
  let comments: string[] = [];
  const lowerAt = (index: number): J.Statement[] => {
    const node = nodes[index];
    const lowered = statement(cx, node, index === last ? sink : DISCARD);
    const isFollowed = !hasLabels && index < nodes.length - 1;
    for (const variable of isFollowed ? surelyDereferenced(node) : []) {
      if (cx.dereferenced.has(variable) || cx.factsOf(variable).changed) continue;
      cx.dereferenced.add(variable);
      dereferenced.push(variable);
    }
    // Code that is run at once has no use for comments or layout.
    if (cx.source === "") return lowered;
    // What takes effect at compile time is at the top of the unit, with its comments.
    if (node.comments !== undefined && !isCompileTime(node)) comments.push(...node.comments);
    if (lowered.length === 0) return lowered;
    if (comments.length > 0) lowered[0].above = [...comments, ...(lowered[0].above ?? [])];
    comments = [];
    if (index > 0)
      lowered[0].isSpaced = /\n[ \t]*\r?\n/.test(cx.source.slice(nodes[index - 1].end, node.start));
    lowered[lowered.length - 1].after ??= node.trailingComment;
    return lowered;
  };
  if (hasLabels) body.push(...withGotoLabels(cx, nodes, lowerAt));
  else
    for (let index = 0; index < nodes.length; index++)
      for (const lowered of lowerAt(index)) body.push(lowered);
  for (const variable of dereferenced) cx.dereferenced.delete(variable);
  cx.pragmas = pragmas;
  cx.line = line;
  return body;
}

function needsPosition(cx: Lowerer, node: P.Statement): boolean {
  switch (node.type) {
    case "ExpressionStatement":
      return !isQuiet(cx, node.expression);
    case "If": {
      const [{ test, body }] = node.clauses;
      return (
        !isQuietCondition(cx, test) || (node.modifier && needsPosition(cx, body.statements[0]))
      );
    }
    case "For":
      return node.init !== undefined && !isQuiet(cx, node.init);
    case "Foreach":
    case "Given":
    case "When":
    case "Try":
    case "Unimplemented":
      return true;
    default:
      return false;
  }
}

export function statement(cx: Lowerer, node: P.Statement, sink: Sink): J.Statement[] {
  cx.pragmas = node.pragmas;
  cx.line = node.line;
  const position = needsPosition(cx, node) ? cx.atStatement(node.line) : undefined;
  const body = withDeclarations(cx, () => lowerStatement(cx, node, sink));
  if (position !== undefined && body.length > 0) body.unshift(position);
  for (const lowered of body) b.from(node, lowered);
  return body;
}

/** A loop that runs to its end gives the false value that ended it, and one that is left gives none. */
function loopValue(cx: Lowerer, node: P.While | P.For | P.Foreach, sink: Sink): J.Statement[] {
  if (
    sink.context === "void" ||
    contains(node, (inner) => inner.type === "LoopExit" && inner.name === "last")
  )
    return [];

  const value = node.type === "Foreach" ? b.literal(false) : falseValueOf(cx, node.test);
  return send(cx, sink.context === "list" ? b.array([value]) : value, sink);
}

function falseValueOf(cx: Lowerer, test: P.Expression | undefined): J.Expression {
  if (test === undefined) return b.undef();
  const type = cx.typeOf(test);
  if (type === "numeric") return b.literal(0);
  return type === "boolean" || test.type === "Binary" ? b.literal(false) : b.undef();
}

function lowerStatement(cx: Lowerer, node: P.Statement, sink: Sink): J.Statement[] {
  switch (node.type) {
    case "ExpressionStatement":
      return deliver(cx, node.expression, sink, true);
    case "If":
      return ifStatement(cx, node, sink);
    case "BareBlock":
      return bareBlock(cx, node, node.body, sink);
    case "Package":
      return node.body === undefined ? [] : bareBlock(cx, node, node.body, sink);
    case "While":
      return [...whileLoop(cx, node), ...loopValue(cx, node, sink)];
    case "For":
      return [...forLoop(cx, node), ...loopValue(cx, node, sink)];
    case "Foreach":
      return [...foreach(cx, node), ...loopValue(cx, node, sink)];
    case "Try":
      return tryStatement(cx, node, sink);
    case "Defer":
      return defer(cx, node.body);
    case "Given":
      return given(cx, node, sink);
    case "When":
      return whenStatement(cx, node);
    case "SubDefinition":
      return node.variable === undefined ? [] : lexicalSubDefinition(cx, node, node.variable);
    case "Unimplemented":
      return [b.statement(cx.fail("Unimplemented"))];
    default:
      return [];
  }
}

/** A test that is evaluated after other statements have run, and so sets its line again. */
export function positioned(
  cx: Lowerer,
  line: number,
  node: P.Expression,
  lower: () => J.Expression,
): J.Expression {
  cx.line = line;
  const isQuietTest = !cx.facts.awaitsSignals && isQuietCondition(cx, node);
  return isQuietTest ? lower() : b.sequence([cx.at(line), lower()]);
}
