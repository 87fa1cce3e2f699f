// `return`, `next`, `last` and `redo`. One that stays in its JavaScript function is a JavaScript jump;
// any other is thrown.
import type * as J from "estree";
import type * as P from "../parse/ast.ts";
import { currentFrame, deliver, nothing, returnedValue } from "./blocks.ts";
import * as b from "./builders.ts";
import { scalar } from "./expressions.ts";
import { goto } from "./goto.ts";
import type { JumpTarget, Landing, Lowerer } from "./lowerer.ts";
import { asIdentifier, isReserved } from "./names.ts";
import { leaveScopes } from "./scopes.ts";

/** A landing outside the scopes that are open now. JavaScript labels may not repeat when nested. */
export function newLanding(
  cx: Lowerer,
  preferred: string,
  loop: object | undefined,
  continues: boolean,
): Landing {
  const { targets, scopes } = cx.fn;
  const plain = asIdentifier(preferred);
  const isTaken = targets.some(({ landings, dispatch }) =>
    [...Object.values(landings), dispatch?.landing].some((other) => other?.label.name === plain),
  );
  const name = isTaken || isReserved(plain) ? `${plain}_${targets.length}` : plain;
  return { label: { name, isUsed: false }, continues, loop, depth: scopes.length };
}

export function labeledIfUsed({ label }: Landing, statement: J.Statement): J.Statement {
  return label.isUsed ? b.labeled(b.id(label.name), statement) : statement;
}

export function withTarget<T>(cx: Lowerer, target: JumpTarget, lower: () => T): T {
  cx.fn.targets.push(target);
  const result = lower();
  cx.fn.targets.pop();
  return result;
}

/** Lowers what goes inside a JavaScript loop or switch. */
export function insideLoop<T>(cx: Lowerer, loop: object, lower: () => T): T {
  const outer = cx.fn.loop;
  cx.fn.loop = loop;
  const result = lower();
  cx.fn.loop = outer;
  return result;
}

export function jumpTo(cx: Lowerer, landing: Landing): J.Statement[] {
  const needsLabel = landing.loop === undefined || landing.loop !== cx.fn.loop;
  landing.label.isUsed ||= needsLabel;
  const label = needsLabel ? b.id(landing.label.name) : undefined;
  return [
    ...leaveScopes(cx, landing.depth),
    landing.continues ? b.continueTo(label) : b.breakTo(label),
  ];
}

function loopExit(cx: Lowerer, { name, label }: P.LoopExit): J.Statement[] {
  if (typeof label !== "object") {
    const target = cx.fn.targets.findLast(
      ({ labels, landings }) =>
        landings.last !== undefined && (label === undefined || labels.includes(label)),
    );
    const landing = target?.landings[name];
    if (landing !== undefined) {
      const steps = jumpTo(cx, landing);
      const match = name === "last" ? undefined : target!.entryMatch?.();
      if (match !== undefined) steps.splice(-1, 0, b.statement(cx.call("revertMatch", match)));
      return steps;
    }
  }
  const labels =
    label === undefined ? [] : [typeof label === "string" ? b.literal(label) : scalar(cx, label)];
  return [b.throws(cx.call("loopExit", b.literal(name), ...labels))];
}

/** Returns from the innermost Perl frame, which may be outside the JavaScript function. */
export function returnWith(cx: Lowerer, value: J.Expression | undefined): J.Statement {
  const frame = currentFrame(cx);
  if (frame === cx.fn) return b.returns(value);
  return b.throws(cx.call("returning", (frame.returnPoint ??= b.id("point0")), value ?? b.undef()));
}

function returnStatement(cx: Lowerer, { value }: P.Return): J.Statement[] {
  const frame = currentFrame(cx);
  const { context } = frame;
  if (frame.kind === "sub" && frame.facts.node.type === "Program" && cx.isScript)
    return [b.statement(cx.fail("Can't return outside a subroutine"))];
  if (value === undefined) return [returnWith(cx, nothing(context))];
  if (frame !== cx.fn) return [returnWith(cx, returnedValue(cx, value, context))];
  const body = deliver(cx, value, { kind: "return", context }, false);
  return b.alwaysJumps(body) ? body : [...body, b.returns(nothing(context))];
}

function jumpStatements(cx: Lowerer, node: P.Return | P.LoopExit | P.Goto): J.Statement[] {
  if (node.type === "Return") return returnStatement(cx, node);
  return node.type === "Goto" ? goto(cx, node) : loopExit(cx, node);
}

export function jump(cx: Lowerer, node: P.Return | P.LoopExit | P.Goto): J.Statement[] {
  const body = jumpStatements(cx, node);
  return body.map((statement) => b.from(node, statement));
}
