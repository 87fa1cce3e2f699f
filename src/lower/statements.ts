// Sends each statement to its lowering, and keeps its line and comments.
import type * as J from "estree";
import { effectsOf } from "../analyze/effects.ts";
import { contains, isCompileTime } from "../analyze/shapes.ts";
import { Effect, NOTICEABLE } from "../operations/effects.ts";
import { mayBeObject, Type } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { deliver, send } from "./blocks.ts";
import { given, ifStatement, whenStatement } from "./branches.ts";
import * as b from "./builders.ts";
import { fieldBinding } from "./classes.ts";
import { declare } from "./declarations.ts";
import { foreach } from "./foreach.ts";
import { hasGotoLabels, withGotoLabels } from "./goto.ts";
import { bareBlock, forLoop, whileLoop } from "./loops.ts";
import { DISCARD, type Lowerer, type Sink } from "./lowerer.ts";
import { withDeclarations } from "./scopes.ts";
import { inSteps } from "./sequencing.ts";
import { lexicalSubDefinition } from "./subs.ts";
import { defer, tryStatement } from "./try.ts";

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
  let comments: string[] = [];
  let hasTemporaries = false;
  const lowerAt = (index: number): J.Statement[] => {
    const node = nodes[index];
    const lowered = statement(cx, node, index === last ? sink : DISCARD, hasTemporaries);
    if (!isCompileTime(node))
      hasTemporaries = (effectsOf(node, cx.facts) & Effect.temporaries) !== 0;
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
  cx.pragmas = pragmas;
  cx.line = line;
  return body;
}

/** Whether anything could ask for the line that an expression is on ("quiet-statements"). */
export function needsLine(cx: Lowerer, node: P.Expression, isTested: boolean = false): boolean {
  if (!cx.optimizes("quiet-statements")) return true;
  return (
    (effectsOf(node, cx.facts) & NOTICEABLE) !== 0 || (isTested && mayBeObject(cx.typeOf(node)))
  );
}

/** Whether a statement starts with an `at`, whatever came before it. */
export function needsPosition(cx: Lowerer, node: P.Statement): boolean {
  switch (node.type) {
    case "ExpressionStatement":
      return needsLine(cx, node.expression);
    case "If": {
      const [{ test, body }] = node.clauses;
      return needsLine(cx, test, true) || (node.modifier && needsPosition(cx, body.statements[0]));
    }
    case "For":
      return node.init !== undefined && needsLine(cx, node.init);
    default:
      return /^(?:Foreach|Given|When|Try|Unimplemented)$/.test(node.type);
  }
}

/** With `freesTemporaries`, the statement before it may have left some. */
function statement(
  cx: Lowerer,
  node: P.Statement,
  sink: Sink,
  freesTemporaries: boolean,
): J.Statement[] {
  cx.pragmas = node.pragmas;
  cx.line = node.line;
  const isPositioned = needsPosition(cx, node) || (freesTemporaries && !isCompileTime(node));
  const position = isPositioned ? cx.atStatement(node.line) : undefined;
  let body = withDeclarations(cx, () => lowerStatement(cx, node, sink));
  if (cx.source !== "") body = body.flatMap(inSteps);
  if (position !== undefined) body.unshift(position);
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
  if (type === Type.number) return b.literal(0);
  return type === Type.boolean || test.type === "Binary" ? b.literal(false) : b.undef();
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
    case "FieldBinding":
      return fieldBinding(cx, node);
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
  return needsLine(cx, node, true) ? b.sequence([cx.at(line), lower()]) : lower();
}
