// `try`, `catch`, `finally` and `defer`.
import type * as J from "estree";
import type * as P from "../parse/ast.ts";
import { block } from "./blocks.ts";
import * as b from "./builders.ts";
import { declare } from "./declarations.ts";
import { DISCARD, type Lowerer, type Sink } from "./lowerer.ts";
import { inFunction, inScope } from "./scopes.ts";
import { statements } from "./statements.ts";
import { glob } from "./variables.ts";

export function defer(cx: Lowerer, body: P.Block): J.Statement[] {
  const action = inFunction(cx, { kind: "callback", context: "void" }, () =>
    statements(cx, body, DISCARD),
  );
  return [b.statement(cx.pushing(cx.call("defer", b.arrow([], action))))];
}

export function tryStatement(cx: Lowerer, node: P.Try, sink: Sink): J.Statement[] {
  const lowerTry = (): J.Statement[] => {
    const opening = node.finally === undefined ? [] : defer(cx, node.finally);
    const handler = node.catch;
    if (handler === undefined) return [...opening, b.block(block(cx, node.body, sink))];
    const [point, error] = [b.id("point"), b.id("error")];
    // The caller's `$@` is left as it was.
    const clearError = cx.pushing(cx.call("localScalar", glob(cx, "main::@", node.start)));
    opening.push(
      b.statement(b.method(clearError, "set", b.literal(""))),
      b.declare("const", point, cx.call("checkpoint")),
    );
    const body = block(cx, node.body, sink);
    // This unwinds the scopes that died, so it comes before the handler opens its own.
    const unwinding = b.statement(b.assign(error, cx.call("caught", error, point)));
    const handling = inScope(cx, { matchesOf: handler.body }, () => [
      ...declare(cx, handler.variable, error),
      ...statements(cx, handler.body, sink),
    ]);
    return [...opening, b.tryCatch(body, error, [unwinding, ...handling])];
  };
  return b.enclosed(inScope(cx, {}, lowerTry));
}
