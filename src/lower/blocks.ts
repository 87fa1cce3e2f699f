// Blocks and their values: `do`, `eval`, and the bodies of subs and callbacks.
import type * as J from "estree";
import { isLvalueSub } from "../analyze/index.ts";
import { soleExpression, unscopedExpression, unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { effect, lower, lvalueResult, scalar } from "./expressions.ts";
import { valueOrList } from "./lists.ts";
import type { Context, JsFunction, Lowerer, Sink } from "./lowerer.ts";
import { inFunction, inScope } from "./scopes.ts";
import { statements } from "./statements.ts";
import { lexical } from "./variables.ts";

/** The sub, eval or sort block that `return` and `wantarray` belong to. */
export function currentFrame(cx: Lowerer): JsFunction {
  let { fn } = cx;
  while (fn.kind === "callback") fn = fn.parent!;
  return fn;
}

/** What `return` gives in a context. */
export function returnedValue(cx: Lowerer, node: P.Expression, context: Context): J.Expression {
  const { node: sub } = cx.fn.facts;
  const isLvalue =
    context === "caller" &&
    currentFrame(cx).kind === "sub" &&
    "attributes" in sub &&
    isLvalueSub(sub);
  return isLvalue ? lvalueResult(cx, node) : lower(cx, node, context);
}

/** The value of a block that gives none. */
export function nothing(context: Context): J.Expression | undefined {
  return context === "list" || context === "caller" ? b.array() : undefined;
}

/** Sends a value that has been evaluated to a sink. */
export function send(cx: Lowerer, value: J.Expression, sink: Sink): J.Statement[] {
  if (sink.kind === "discard") return b.discard(value);
  if (sink.kind === "return") return [b.returns(valueOrList(cx, value))];
  // The block's variables are about to go, and one may be the value's last owner.
  const mayBeOwned = value.type !== "Literal" && cx.fn.scopes.length > 1;
  return [b.statement(b.assign(sink.target, mayBeOwned ? cx.call("keepResult", value) : value))];
}

/** Evaluates the last expression of a block. */
export function deliver(
  cx: Lowerer,
  written: P.Expression,
  sink: Sink,
  isStatement: boolean,
): J.Statement[] {
  const node = unwrap(written);
  const isJump = node.type === "Return" || node.type === "LoopExit" || node.type === "Goto";
  if (sink.context === "void" || isJump) return effect(cx, written, isStatement);
  if (node.type === "DoBlock") return doStatements(cx, node, sink);
  return send(
    cx,
    sink.kind === "return"
      ? returnedValue(cx, written, sink.context)
      : lower(cx, written, sink.context),
    sink,
  );
}

/** A block in a scope of its own, without the braces. */
export function block(cx: Lowerer, node: P.Block, sink: Sink): J.Statement[] {
  const isOneStatement = soleExpression(node) !== undefined;
  return inScope(cx, { matchesOf: node, isOneStatement }, () => statements(cx, node, sink));
}

export function doStatements(cx: Lowerer, node: P.DoBlock, sink: Sink): J.Statement[] {
  return b.enclosed(block(cx, node.body, sink));
}

export function doBlock(cx: Lowerer, node: P.DoBlock, context: Context): J.Expression {
  const sole = unscopedExpression(node);
  if (sole !== undefined) return lower(cx, sole, context);
  const target = cx.temporary("result");
  const body = inScope(cx, { matchesOf: node.body, isNested: true }, () =>
    statements(cx, node.body, { kind: "assign", context, target }),
  );
  cx.keepTemporariesBusy();
  const lastType = node.body.statements.at(-1)?.type;
  const start =
    lastType === "ExpressionStatement"
      ? []
      : [b.statement(b.assign(target, nothing(context) ?? b.undef()))];
  return cx.after([...start, b.block(body)], target);
}

/** The statements of a JavaScript function whose result is that of the block. */
export function functionBody(cx: Lowerer, node: P.Block, context: Context): J.Statement[] {
  const body = statements(cx, node, { kind: "return", context });
  const empty = nothing(context);
  return empty === undefined || b.alwaysJumps(body) ? body : [...body, b.returns(empty)];
}

/** Like `functionBody`. As in perl, a lone expression belongs to the statement around it. */
export function callbackBody(
  cx: Lowerer,
  body: P.Block | P.Expression,
  context: Context,
): J.Statement[] {
  const sole = soleExpression(body);
  const isOnThisLine = body.type !== "Block" || body.statements[0]?.line === cx.line;
  if (sole === undefined || !isOnThisLine) return functionBody(cx, body as P.Block, context);
  return deliver(cx, sole, { kind: "return", context }, false);
}

export function evalBlock(cx: Lowerer, node: P.EvalBlock, context: Context): J.Expression {
  const body = inFunction(cx, { kind: "eval", context }, () =>
    functionBody(cx, node.body, context),
  );
  return cx.call("evalBlock", b.arrow([], body), cx.want(context));
}

/** A string eval gets the variables in its sight by name; for `our`, the package stands in. */
export function variablesInSight(cx: Lowerer, visible: readonly P.Variable[]): J.Expression {
  const entries = visible.map((variable) => [
    variable.sigil + variable.name,
    variable.kind === "our" ? b.literal(variable.package!) : lexical(cx, variable),
  ]);
  return b.object(Object.fromEntries(entries));
}

export function evalString(cx: Lowerer, node: P.EvalString, context: Context): J.Expression {
  return cx.call(
    node.bytes ? "evalBytes" : "evalString",
    scalar(cx, node.source),
    cx.want(context),
    variablesInSight(cx, node.visible),
  );
}
