// Perl's stack holds a variable and not its value, so an operator sees what later operands did to it.
// The general translation therefore keeps each operand as an alias until its operator runs. Where no
// later operand can change it, it is read at once ("early-operands").
import type * as J from "estree";
import { effectsOf, effectsOfOperand } from "../analyze/effects.ts";
import { isPlainScalar, isPrivate } from "../analyze/facts.ts";
import {
  flatten,
  isAggregate,
  isAliasingTarget,
  isLiteral,
  isMatchVariable,
  isScalar,
  sigilOf,
  unwrap,
} from "../analyze/shapes.ts";
import { ANYTHING, CHANGING, Effect, type Effects } from "../operations/effects.ts";
import type * as P from "../parse/ast.ts";
import { listNode } from "../parse/nodes.ts";
import * as b from "./builders.ts";
import { condition, logical } from "./conditions.ts";
import { container, dereference, readable } from "./containers.ts";
import { declareAhead } from "./declarations.ts";
import { elementOperand, onElement } from "./elements.ts";
import { scalar } from "./expressions.ts";
import { asArray, itemsOf, list, type ListMode } from "./lists.ts";
import type { Lowerer } from "./lowerer.ts";
import { cell, onChosen } from "./lvalues.ts";
import { lexical } from "./variables.ts";

const RUNS_CODE = Effect.ties | Effect.hooks | CHANGING;

/** For each operand, what those after it may do. */
export function laterEffects(cx: Lowerer, nodes: readonly P.Expression[]): Effects[] {
  const later = new Array<Effects>(nodes.length);
  let effects: Effects = Effect.none;
  for (let index = nodes.length - 1; index >= 0; index--) {
    later[index] = effects;
    if (index === 0 || isLiteral(nodes[index])) continue;
    effects |= cx.optimizes("early-operands")
      ? effectsOfOperand(nodes[index], cx.facts)
      : ANYTHING | Effect.matches;
  }
  // Once an element waits for its operator, those after it must too, in case they are tied.
  const first = nodes.findIndex(
    (node, index) => node.type === "Element" && mayChange(cx, node, later[index]),
  );
  for (let index = first; index >= 0 && index < nodes.length; index++)
    if (nodes[index].type === "Element") later[index] |= Effect.ties;
  return later;
}

/** Whether the expression gives a variable or element itself, which `later` may change. */
export function mayChange(cx: Lowerer, node: P.Expression, later: Effects): boolean {
  if ((later & (RUNS_CODE | Effect.matches)) === 0) return false;
  switch (node.type) {
    case "Lexical":
      if (node.variable.sigil === "&" || isPlainScalar(node, cx.facts)) return false;
      return (later & (isPrivate(node.variable, cx.facts) ? Effect.writes : RUNS_CODE)) !== 0;
    case "Global":
      if (node.sigil === "&") return false;
      return (later & (isMatchVariable(node) ? Effect.matches : RUNS_CODE)) !== 0;
    case "Deref":
      return node.sigil !== "&" && node.sigil !== "*" && (later & RUNS_CODE) !== 0;
    case "Element":
      return mayChange(cx, node.container, later);
    case "Slice":
      return !node.keyValue && mayChange(cx, node.container, later);
    case "Declaration":
      return mayChange(cx, node.target, later);
    case "Assign":
      return (
        !node.list &&
        !isAliasingTarget(node.target) &&
        isScalar(node) &&
        mayChange(cx, node.target, later)
      );
    case "Update":
      return node.prefix && mayChange(cx, node.operand, later);
    case "List":
      return node.items.some((item) => mayChange(cx, item, later));
    case "Logical":
      return mayChange(cx, node.left, later) || mayChange(cx, node.right, later);
    case "Conditional":
      return mayChange(cx, node.consequent, later) || mayChange(cx, node.alternate, later);
    case "Builtin":
      if (node.name === "scalar")
        return isScalar(node.args[0]) && mayChange(cx, node.args[0], later);
      return node.name === "reverse" && passesOn(cx, node.args, later);
    case "Call":
      return (later & CHANGING) !== 0 && isLvalueCall(cx, node);
    case "MapGrep":
      return node.name === "grep" && passesOn(cx, node.args, later);
    case "ListSlice":
      return passesOn(cx, node.items, later);
    default:
      return false;
  }
}

function isLvalueCall(cx: Lowerer, node: P.Expression): boolean {
  if (node.type !== "Call" || node.callee.type !== "Global") return false;
  return cx.facts.lookUpSub(node.callee.name)?.lvalue === true;
}

/** For the operators that give some of their operands themselves, such as `reverse`. */
function passesOn(cx: Lowerer, items: readonly P.Expression[], later: Effects): boolean {
  return (later & CHANGING) !== 0 && items.some((item) => mayChange(cx, item, later));
}

/** The cell of a scalar variable, which costs nothing to pass. */
function variableCell(cx: Lowerer, node: P.Expression): J.Expression | undefined {
  if (sigilOf(node) !== "$") return undefined;
  if (node.type === "Lexical") return isPlainScalar(node, cx.facts) ? undefined : cell(cx, node);
  if (node.type === "Global") return isMatchVariable(node) ? undefined : cell(cx, node);
  return node.type === "Deref" ? dereference(cx, node, false) : undefined;
}

/** The value of an operand that is read as a number, which a string remembers. */
export function number(cx: Lowerer, written: P.Expression): J.Expression {
  const node = unwrap(written);
  if (isPlainScalar(node, cx.facts)) return lexical(cx, node.variable, node);
  if (node.type === "Element") return onElement(cx, node, "number");
  if (node.type === "Conditional") return onChosen(cx, node, (chosen) => number(cx, chosen));
  const variable = variableCell(cx, node);
  return variable === undefined ? scalar(cx, node) : b.from(node, b.method(variable, "number"));
}

/** An operand in scalar context, for an operator that takes a cell as well as a value. */
export function operand(
  cx: Lowerer,
  written: P.Expression,
  later: Effects = Effect.none,
  isNumber: boolean = false,
): J.Expression {
  const node = unwrap(written);
  const variable = variableCell(cx, node);
  if (variable !== undefined) return variable;
  // The result of an assignment is the variable, which is read again if it is tied.
  const isStore = node.type === "Assign" || node.type === "Update";
  if (
    !(isScalar(node) || isLvalueCall(cx, node)) ||
    !mayChange(cx, node, isStore ? later | Effect.ties : later)
  )
    return isNumber ? number(cx, node) : scalar(cx, node);
  switch (node.type) {
    case "Element":
      if ((later & CHANGING) !== 0) return onElement(cx, node, "existing");
      return elementOperand(cx, node, later, isNumber);
    case "Declaration":
      return operand(cx, declareAhead(cx, node), later, isNumber);
    case "Builtin":
      return operand(cx, node.args[0], later, isNumber);
    case "Conditional":
      return onChosen(cx, node, (chosen) => operand(cx, chosen, later, isNumber));
    case "Logical": {
      const [first, again] = cx.share(operand(cx, node.left, later, isNumber));
      const tested = node.operator === "//" ? cx.call("valueOf", first) : first;
      return logical(cx, node.operator, tested, again, operand(cx, node.right, later, isNumber));
    }
    default:
      return cell(cx, node);
  }
}

/** The operands of an operator that takes cells. `isNumber` tells which it reads as numbers. */
export function operands(
  cx: Lowerer,
  nodes: readonly P.Expression[],
  isNumber: (index: number) => boolean = () => false,
): J.Expression[] {
  const later = laterEffects(cx, nodes);
  return nodes.map((node, index) => operand(cx, node, later[index], isNumber(index)));
}

/** The same for an operator that takes only values. */
export function scalars(
  cx: Lowerer,
  nodes: readonly P.Expression[],
  isNumber: (index: number) => boolean = () => false,
): J.Expression[] {
  const value = (node: P.Expression, index: number): J.Expression =>
    isNumber(index) ? number(cx, node) : scalar(cx, node);
  const later = laterEffects(cx, nodes);
  const isLate = nodes.map(
    (node, index) =>
      (isScalar(node) || isLvalueCall(cx, node)) && mayChange(cx, node, later[index]),
  );
  if (!isLate.includes(true)) return nodes.map(value);
  const before: J.Statement[] = [];
  const save = (saved: J.Expression): J.Expression => {
    if (saved.type === "Literal" || saved.type === "Identifier") return saved;
    const name = cx.temporary();
    before.push(b.statement(b.assign(name, saved)));
    return name;
  };
  const values = nodes.map((node, index) => {
    const isVariable = node.type === "Lexical" && sigilOf(node) === "$";
    if (isVariable) return value(node, index);
    if (!isLate[index]) return save(value(node, index));
    const alias = save(operand(cx, node, later[index], isNumber(index)));
    return cx.call(isNumber(index) ? "numberIn" : "valueOf", alias);
  });
  values[0] = cx.after(before, values[0]);
  return values;
}

/** One item of a list, as aliases if `later` may change it. */
export function listOperand(cx: Lowerer, node: P.Expression, later: Effects): b.Argument[] {
  if (isScalar(node)) return [operand(cx, node, later)];
  if (!mayChange(cx, node, later)) return itemsOf(cx, node, "values");
  const isSure = (later & CHANGING) === 0 ? [] : ([b.literal(true)] as const);
  const all = (side: P.Expression): J.Expression =>
    asArray(
      cx,
      flatten([side]).flatMap((item) => listOperand(cx, item, later | effectsOf(side, cx.facts))),
    );
  if (node.type === "Conditional")
    return [
      b.spread(b.conditional(condition(cx, node.test), all(node.consequent), all(node.alternate))),
    ];
  if (node.type === "Builtin")
    return [b.spread(b.method(all(listNode(node.args, true, node)), "reverse"))];
  if (node.type === "ListSlice") {
    const [first, keys] = cx.share(list(cx, node.keys));
    const picked = cx.call("listSlice", all(listNode(node.items, true, node)), keys);
    return [b.spread(b.sequence([first, picked]))];
  }
  if (node.type === "MapGrep" || node.type === "Call") return itemsOf(cx, node, "arguments");
  if (node.type === "Logical") {
    const [first, again] = cx.share(operand(cx, node.left, later));
    const tested = node.operator === "//" ? cx.call("valueOf", first) : first;
    return [b.spread(logical(cx, node.operator, tested, b.array([again]), all(node.right)))];
  }
  if (node.type === "Slice")
    return [
      b.spread(
        cx.call(
          "sliceOperands",
          list(cx, node.keys),
          container(cx, node.container, true),
          ...isSure,
        ),
      ),
    ];
  if (!isAggregate(node)) return itemsOf(cx, node, "values");
  return [b.spread(b.method(readable(cx, node, false), "operands", ...isSure))];
}

/** The operands of an operator that passes on aliases, but brings no missing element to life. */
export function existingAliases(
  cx: Lowerer,
  nodes: readonly P.Expression[],
  mode: ListMode,
): J.Expression {
  const aliases = flatten(nodes).flatMap((node) =>
    node.type === "Slice" || node.type === "Element"
      ? listOperand(cx, node, CHANGING)
      : itemsOf(cx, node, mode),
  );
  return asArray(cx, aliases);
}

/** A flattened list for an operator that reads each item in turn, and may run code between them. */
export function listOperands(cx: Lowerer, nodes: readonly P.Expression[]): J.Expression {
  const later = laterEffects(cx, nodes);
  return asArray(
    cx,
    nodes.flatMap((node, index) => listOperand(cx, node, later[index])),
  );
}

/** The values of a flattened list. */
export function listValues(cx: Lowerer, nodes: readonly P.Expression[]): b.Argument[] {
  const later = laterEffects(cx, nodes);
  const items: b.Argument[] = [];
  const isLate = nodes.some((node, index) => mayChange(cx, node, later[index]));
  // `flatMap` is several times slower.
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    for (const item of isLate ? listOperand(cx, node, later[index]) : itemsOf(cx, node, "values"))
      items.push(item);
  }
  return isLate ? [b.spread(cx.call("readAll", asArray(cx, items)))] : items;
}
