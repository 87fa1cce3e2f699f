// Scopes and JavaScript functions: the bookkeeping that goes round lowered statements.
import type * as J from "estree";
import { effectsOf, effectsWithin } from "../analyze/effects.ts";
import type { FunctionFacts } from "../analyze/facts.ts";
import { Effect } from "../operations/effects.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { hoistStatements } from "./hoist-statements.ts";
import type { Context, JsFunction, Lowerer, Scope } from "./lowerer.ts";

export interface ScopeOptions {
  /** The code whose matches must not be seen once the scope ends. */
  matchesOf?: P.Node;
  /** It runs in the middle of a statement, whose temporaries must outlive it. */
  isNested?: boolean;
  /** It has no statement after which temporaries would be freed. */
  isOneStatement?: boolean;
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
  const { matchesOf } = options;
  const restoresMatch =
    matchesOf !== undefined && (effectsWithin(matchesOf, cx.facts) & Effect.matches) !== 0;
  const { keepsTemporaries } = cx.fn;
  const isBranch = keepsTemporaries && !options.isNested && !options.isOneStatement;
  scope.pushes ||= restoresMatch || isBranch;
  cx.fn.keepsTemporaries &&= options.isOneStatement === true;
  const body = withDeclarations(cx, lower);
  cx.fn.keepsTemporaries = keepsTemporaries;
  if (!b.alwaysJumps(body)) body.push(...leaveScopes(cx, cx.fn.scopes.length - 1));
  cx.fn.scopes.pop();
  cx.names.release(mark);
  const opening: J.Statement[] = [];
  const entry = options.isNested ? "enterNested" : "enter";
  if (scope.marker !== undefined) opening.push(b.declare("const", scope.marker, cx.call(entry)));
  else if (options.isNested) opening.push(b.statement(cx.call(entry)));
  if (isBranch) opening.push(b.statement(cx.call("keepTemporaries")));
  // Where no way out leaves the scope, the call that is returned from puts the match back.
  if (restoresMatch && scope.marker !== undefined) opening.push(b.statement(cx.call("localMatch")));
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
  const { pending } = fn;
  const inUse = fn.busy.length;
  fn.pending = [];
  const body = lower();
  const declarations = fn.pending;
  fn.pending = pending;
  fn.busy.length = inUse;
  return declarations.length === 0 ? body : declarations.concat(body);
}

export interface FunctionOptions {
  kind: JsFunction["kind"];
  context: Context;
  /** For a sub. Any other function shares the facts of the one around it. */
  facts?: FunctionFacts;
}

/** Lowers the body of a JavaScript function, whose caller unwinds its outermost scope. */
export function inFunction(
  cx: Lowerer,
  options: FunctionOptions,
  lower: () => J.Statement[],
): J.Statement[] {
  const { fn: parent, pragmas, line } = cx;
  const fn: JsFunction = {
    kind: options.kind,
    parent,
    facts: options.facts ?? parent.facts,
    context: options.context,
    scopes: [{ marker: undefined, pushes: false }],
    targets: [],
    loop: undefined,
    keepsTemporaries: false,
    pending: [],
    temporaries: new Map(),
    busy: [],
    hasDoExpression: false,
    returnPoint: undefined,
  };
  const mark = cx.names.mark();
  cx.fn = fn;
  let body = withDeclarations(cx, lower);
  if (fn.hasDoExpression) body = hoistStatements(body);
  if (fn.returnPoint !== undefined) body = catchingReturn(cx, fn.returnPoint, body);
  if (fn.entering !== undefined) body.unshift(b.declare("let", fn.entering, b.literal("")));
  cx.names.release(mark);
  cx.fn = parent;
  cx.pragmas = pragmas;
  cx.line = line;
  const temporaries = [...fn.temporaries.values()].flat();
  if (temporaries.length > 0) body.unshift(b.declareAll(temporaries));
  return body;
}

function catchingReturn(cx: Lowerer, point: J.Identifier, body: J.Statement[]): J.Statement[] {
  const error = b.id("error");
  return [
    b.declare("const", point, cx.call("checkpoint")),
    b.tryCatch(body, error, [b.returns(cx.call("caughtReturn", error, point))]),
  ];
}

/** Lowers what runs after a test. The test's temporaries live until the whole statement ends. */
export function afterTest<T>(cx: Lowerer, test: P.Expression, lower: () => T): T {
  const { fn } = cx;
  const { keepsTemporaries } = fn;
  fn.keepsTemporaries ||= (effectsOf(test, cx.facts) & Effect.temporaries) !== 0;
  const result = lower();
  fn.keepsTemporaries = keepsTemporaries;
  return result;
}
