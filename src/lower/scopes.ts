// Scopes and JavaScript functions: the bookkeeping that goes round lowered statements.
import type * as J from "estree";
import { contains } from "../analyze/effects.ts";
import type { FunctionFacts } from "../analyze/facts.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { hoistStatements } from "./hoist.ts";
import type { Context, JsFunction, Lowerer, Scope, Topic } from "./lowerer.ts";

export interface ScopeOptions {
  /** The code whose matches must not be seen once the scope ends. */
  matchesOf?: P.Node;
  /** It runs in the middle of a statement, whose temporaries must outlive it. */
  isNested?: boolean;
}

/** Whether `$1` and its kin, if the code sets them, might be read after it has ended. */
function mustRestoreMatch(cx: Lowerer, code: P.Node): boolean {
  const { firstCaptureRead, lastCaptureRead } = cx.fn.facts;
  const isReadOutside =
    lastCaptureRead >= code.end || (cx.loopDepth > 0 && firstCaptureRead < code.start);
  return isReadOutside && contains(code, ({ type }) => type === "Match" || type === "Substitute");
}

/** Lowers code in a scope of its own. `enter` and `leave` appear only if it has anything to undo. */
export function inScope(
  cx: Lowerer,
  options: ScopeOptions,
  lower: () => J.Statement[],
): J.Statement[] {
  const scope: Scope = { marker: undefined, pushes: options.isNested === true };
  const mark = cx.names.mark();
  cx.fn.scopes.push(scope);
  const restoresMatch = options.matchesOf !== undefined && mustRestoreMatch(cx, options.matchesOf);
  scope.pushes ||= restoresMatch;
  const body = withDeclarations(cx, lower);
  if (!b.alwaysJumps(body)) body.push(...leaveScopes(cx, cx.fn.scopes.length - 1));
  cx.fn.scopes.pop();
  cx.names.release(mark);
  if (scope.marker === undefined) return body;
  const opening: J.Statement[] = [
    b.declare("const", scope.marker, cx.call(options.isNested ? "enterNested" : "enter")),
  ];
  if (restoresMatch) opening.push(b.statement(cx.call("localMatch")));
  return opening.concat(body);
}

/** Leaves all but the first `depth` scopes of the function. */
export function leaveScopes(cx: Lowerer, depth: number): J.Statement[] {
  const { scopes } = cx.fn;
  const index = scopes.findIndex((scope, at) => at >= depth && scope.pushes);
  if (index < 0) return [];
  const marker = (scopes[index].marker ??= b.id("scope"));
  // A scope further in may have a marker too, which must not hide this one.
  if (index < scopes.length - 1) marker.name = `outer${index}`;
  return [b.statement(cx.call("leave", marker))];
}

/** Lowers code, and puts before it the variables that its expressions declare. */
export function withDeclarations(cx: Lowerer, lower: () => J.Statement[]): J.Statement[] {
  const { fn } = cx;
  const { pending, nextTemporary } = fn;
  fn.pending = [];
  const body = lower();
  const declarations = fn.pending;
  fn.pending = pending;
  fn.nextTemporary = nextTemporary;
  return declarations.length === 0 ? body : declarations.concat(body);
}

export interface FunctionOptions {
  kind: JsFunction["kind"];
  context: Context;
  /** For a sub. Any other function shares the facts, and the topics, of the one around it. */
  facts?: FunctionFacts;
  topics?: Record<string, Topic>;
}

/** Lowers the body of a JavaScript function, whose caller unwinds its outermost scope. */
export function inFunction(
  cx: Lowerer,
  options: FunctionOptions,
  lower: () => J.Statement[],
): J.Statement[] {
  const { fn: parent, pragmas, line, loopDepth } = cx;
  const isSub = options.facts !== undefined;
  const firstTemporary = isSub ? 0 : parent.nextTemporary;
  const inherited = isSub ? new Map<string, Topic>() : parent.topics;
  const fn: JsFunction = {
    kind: options.kind,
    parent,
    facts: options.facts ?? parent.facts,
    context: options.context,
    scopes: [{ marker: undefined, pushes: false }],
    targets: [],
    loop: undefined,
    topics:
      options.topics === undefined
        ? inherited
        : new Map([...inherited, ...Object.entries(options.topics)]),
    pending: [],
    firstTemporary,
    nextTemporary: firstTemporary,
    endOfTemporaries: firstTemporary,
    hasDoExpression: false,
    returnPoint: undefined,
  };
  const mark = cx.names.mark();
  cx.fn = fn;
  if (isSub) cx.loopDepth = 0;
  let body = withDeclarations(cx, lower);
  if (fn.hasDoExpression) body = hoistStatements(body);
  if (fn.returnPoint !== undefined) body = catchingReturn(cx, fn.returnPoint, body);
  if (fn.entering !== undefined) body.unshift(b.declare("let", fn.entering, b.literal("")));
  cx.names.release(mark);
  cx.fn = parent;
  cx.pragmas = pragmas;
  cx.line = line;
  cx.loopDepth = loopDepth;
  const count = fn.endOfTemporaries - firstTemporary;
  if (count > 0)
    body.unshift(
      b.declareAll(
        Array.from({ length: count }, (_, index) => b.id(`t${firstTemporary + index + 1}`)),
      ),
    );
  return body;
}

function catchingReturn(cx: Lowerer, point: J.Identifier, body: J.Statement[]): J.Statement[] {
  const error = b.id("error");
  return [
    b.declare("const", point, cx.call("checkpoint")),
    b.tryCatch(body, error, [b.returns(cx.call("caughtReturn", error, point))]),
  ];
}
