// Perl's stack holds a variable and not its value, so an operator sees what later operands did to it:
// `$i + $i++` is 3 when `$i` was 1. Where that can happen, the variable is read last.
import type * as J from "estree";
import { changedBy, contains, isCall, isSameVariable } from "../analyze/effects.ts";
import { isMatchVariable, sigilOf, unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { effect, scalar } from "./expressions.ts";
import type { Lowerer } from "./lowerer.ts";
import { privateTopic } from "./variables.ts";

/** The variable or simple element that is the expression's result, as `$i` is that of `++$i`. */
function resultVariable(written: P.Expression): P.Expression | undefined {
  const node = unwrap(written);
  switch (node.type) {
    case "Lexical":
    case "Global":
      return sigilOf(node) === "$" ? node : undefined;
    case "Element":
      return node.container.type !== "Deref" &&
        (node.key.type === "Number" || node.key.type === "String")
        ? node
        : undefined;
    case "Update":
      return node.prefix ? resultVariable(node.operand) : undefined;
    case "Assign":
      return node.list ? undefined : resultVariable(node.target);
    default:
      return undefined;
  }
}

/** Whether a sub that is called from here could change the variable. */
export function isShared(cx: Lowerer, variable: P.Expression): boolean {
  if (variable.type === "Global")
    return !isMatchVariable(variable) && privateTopic(cx, variable) === undefined;
  if (variable.type !== "Lexical") return false;
  const { captured, isStatic, isOnlyStatic, cellReason, changed } = cx.factsOf(variable.variable);
  return (captured || isStatic) && (changed || (cellReason !== undefined && !isOnlyStatic));
}

function isSamePlace(a: P.Expression, other: P.Expression): boolean {
  if (a.type !== "Element") return isSameVariable(a, other);
  return other.type === "Element" && isSameVariable(a.container, other.container);
}

/** What some operands can do to those before them. */
class Disturbance {
  private readonly changed: P.Expression[] = [];
  private calls = false;
  private matches = false;

  add(cx: Lowerer, operand: P.Expression): void {
    if (operand.type === "Lexical" || operand.type === "String" || operand.type === "Number")
      return;
    contains(operand, (node) => {
      const changed = changedBy(node);
      if (changed.length > 0) this.changed.push(...changed.map(unwrap));
      this.calls ||= isCall(node, cx.facts.lookUpSub);
      this.matches ||= node.type === "Match" || node.type === "Substitute";
      return false;
    });
  }

  reaches(cx: Lowerer, variable: P.Expression): boolean {
    if (this.calls && isShared(cx, variable)) return true;
    if (this.matches && variable.type === "Global" && isMatchVariable(variable)) return true;
    return this.changed.some((target) => isSamePlace(variable, target));
  }
}

/** Whether evaluating `later` may change the variable. */
export function disturbs(cx: Lowerer, later: P.Expression, variable: P.Expression): boolean {
  const disturbance = new Disturbance();
  disturbance.add(cx, later);
  return disturbance.reaches(cx, variable);
}

function lateReads(
  cx: Lowerer,
  nodes: readonly P.Expression[],
): Map<number, P.Expression> | undefined {
  if (nodes.length < 2) return undefined;
  const first = nodes.findIndex((node) => resultVariable(node) !== undefined);
  if (first < 0 || first === nodes.length - 1) return undefined;
  const disturbance = new Disturbance();
  let late: Map<number, P.Expression> | undefined;
  for (let index = nodes.length - 2; index >= first; index--) {
    disturbance.add(cx, nodes[index + 1]);
    const variable = resultVariable(nodes[index]);
    if (variable !== undefined && disturbance.reaches(cx, variable))
      (late ??= new Map()).set(index, variable);
  }
  return late;
}

/** `flatMap`, which V8 does several times more slowly. */
function lowerAll(
  nodes: readonly P.Expression[],
  lower: (node: P.Expression) => b.Argument[],
): b.Argument[] {
  const all: b.Argument[] = [];
  for (let index = 0; index < nodes.length; index++) {
    const lowered = lower(nodes[index]);
    for (let at = 0; at < lowered.length; at++) all.push(lowered[at]);
  }
  return all;
}

/** Lowers the operands of one operator, which must evaluate the results in order. */
export function inOrder(
  cx: Lowerer,
  nodes: readonly P.Expression[],
  lower: (node: P.Expression) => b.Argument[],
): b.Argument[] {
  const late = lateReads(cx, nodes);
  if (late === undefined) return nodes.length === 1 ? lower(nodes[0]) : lowerAll(nodes, lower);
  const before: J.Statement[] = [];
  const save = (value: J.Expression): J.Expression => {
    if (value.type === "Literal") return value;
    const name = cx.temporary();
    before.push(b.statement(b.assign(name, value)));
    return name;
  };
  const results = nodes.flatMap((node, index): b.Argument[] => {
    const variable = late.get(index);
    if (variable === undefined)
      return lower(node).map((item) =>
        item.type === "SpreadElement" ? b.spread(save(item.argument)) : save(item),
      );
    if (variable !== unwrap(node)) before.push(...effect(cx, node));
    return [scalar(cx, variable)];
  });
  const [first] = results;
  results[0] =
    first.type === "SpreadElement"
      ? b.spread(cx.after(before, first.argument))
      : cx.after(before, first);
  return results;
}

export function scalars(cx: Lowerer, nodes: readonly P.Expression[]): J.Expression[] {
  return inOrder(cx, nodes, (node) => [scalar(cx, node)]) as J.Expression[];
}
