// Expressions as places: the cell of a scalar, `local`, and references.
import type * as J from "estree";
import {
  flatten,
  isAggregate,
  isLiteral,
  isScalar,
  isUndef,
  sigilOf,
  unscopedExpression,
  unwrap,
} from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import { assignedCell } from "./assignment.ts";
import * as b from "./builders.ts";
import { callResult, isConstant, lvalueCall, subItself } from "./calls.ts";
import { condition, logical } from "./conditions.ts";
import { shiftedArray } from "./container-builtins.ts";
import { container, dereference, globItself, onSlice } from "./containers.ts";
import { declareAhead } from "./declarations.ts";
import { onElement, subscript } from "./elements.ts";
import { effect, scalar } from "./expressions.ts";
import { list, listOf } from "./lists.ts";
import type { Lowerer } from "./lowerer.ts";
import { scalars } from "./operands.ts";
import { glob, globalCell, isPlain, lexical } from "./variables.ts";

/** The `Scalar` that an expression names, made if need be. Anything else gets a new one. */
export function cell(cx: Lowerer, node: P.Expression): J.Expression {
  return b.from(
    node,
    place(cx, node) ??
      cx.call(isLiteral(node) || isUndef(node) ? "readOnly" : "cellOf", scalar(cx, node)),
  );
}

function place(cx: Lowerer, node: P.Expression): J.Expression | undefined {
  if (isAggregate(node)) return undefined;
  if (sigilOf(node) === "*") return cx.call("scalarOf", globItself(cx, node));
  switch (node.type) {
    case "Lexical":
      if (isPlain(cx, node.variable)) throw cx.bug(`made no cell for $${node.variable.name}`);
      return lexical(cx, node.variable, node);
    case "Global":
      return globalCell(cx, node);
    case "Deref":
      return dereference(cx, node, true);
    case "Element":
      return onElement(cx, node, "cell");
    case "LastIndex":
      return cx.call("lastIndexCell", container(cx, node.container, true));
    case "Declaration":
      return cell(cx, declareAhead(cx, node));
    case "Local":
      return isScalar(node) ? localized(cx, node.target, false) : lastCell(cx, node);
    case "List":
      if (node.items.length === 0) return undefined;
      return cx.after(
        node.items.slice(0, -1).flatMap((item) => effect(cx, item)),
        cell(cx, node.items[node.items.length - 1]),
      );
    case "Conditional":
      return b.conditional(
        condition(cx, node.test),
        cell(cx, node.consequent),
        cell(cx, node.alternate),
      );
    case "Logical": {
      const [first, again] = cx.share(cell(cx, node.left));
      return logical(cx, node.operator, b.method(first, "get"), again, cell(cx, node.right));
    }
    case "Assign":
    case "Update":
      return assignedCell(cx, node);
    case "Slice":
      return lastCell(cx, node);
    case "Call":
    case "MethodCall":
      return isConstant(cx, node)
        ? undefined
        : cx.call("cellOf", callResult(cx, node, "scalar", true));
    case "DoBlock": {
      const sole = unscopedExpression(node);
      return sole && cell(cx, sole);
    }
    case "Builtin":
      return builtinPlace(cx, node);
    default:
      return undefined;
  }
}

function lastCell(cx: Lowerer, node: P.Expression): J.Expression {
  return cx.call("cellOf", cx.call("lastOf", list(cx, [node], "aliases")));
}

/** Like `cell`, for the target of an assignment, which a sub must have declared that it can be. */
export function target(cx: Lowerer, written: P.Expression): J.Expression {
  const node = unwrap(written);
  if (node.type === "Call" || node.type === "MethodCall")
    return lvalueCall(cx, node, "callLvalue", "scalar");
  return node.type === "Local" && sigilOf(node) !== "*"
    ? localized(cx, node.target, true)
    : cell(cx, node);
}

function builtinPlace(cx: Lowerer, node: P.Builtin): J.Expression | undefined {
  const { name, args } = node;
  const rest = (): J.Expression[] => scalars(cx, args.slice(1), () => true);
  switch (name) {
    case "substr":
      return args.length === 4
        ? undefined
        : cx.callWith("substrCell", [cell(cx, args[0]), ...rest()]);
    case "vec":
      return cx.callWith("vecCell", [cell(cx, args[0]), ...rest()]);
    case "pos":
      return cx.call("positionCell", cell(cx, args[0]));
    case "keys":
      return sigilOf(args[0]) === "%"
        ? cx.call("keysCell", container(cx, args[0], true))
        : undefined;
    case "shift":
    case "pop":
      return cx.call("removedCell", shiftedArray(cx, node), b.literal(name));
    case "delete": {
      const element = unwrap(args[0]);
      return element.type === "Element"
        ? cx.call("deletedCell", container(cx, element.container, true), subscript(cx, element))
        : undefined;
    }
    case "scalar":
      return cell(cx, args[0]);
    default:
      return undefined;
  }
}

const LOCALIZERS = {
  $: "localScalar",
  "@": "localArray",
  "%": "localHash",
  "&": "localCode",
  "*": "localGlob",
} as const;

/** `local TARGET`: gives the new cell, array, hash or glob, or a list of cells for a slice. */
export function localized(cx: Lowerer, written: P.Expression, willAssign: boolean): J.Expression {
  const node = unwrap(written);
  const flag: [] | [J.Expression] = willAssign ? [b.literal(true)] : [];
  switch (node.type) {
    case "Declaration":
      return localized(cx, declareAhead(cx, node), willAssign);
    case "Local":
      return localized(cx, node.target, willAssign);
    case "Element":
      return cx.pushing(
        cx.call("localElement", container(cx, node.container, true), subscript(cx, node), ...flag),
      );
    case "Slice":
      return cx.pushing(onSlice(cx, node, "localSlice"));
    case "Conditional":
      return onChosen(cx, node, (chosen) => localized(cx, chosen, willAssign));
    case "Glob":
    case "Global":
    case "Deref": {
      const sigil = sigilOf(node) as keyof typeof LOCALIZERS;
      const symbol =
        node.type !== "Deref"
          ? glob(cx, node.name, node.start)
          : cx.call(sigil === "*" ? "globOf" : "globToLocalize", scalar(cx, node.operand));
      return cx.pushing(cx.callWith(LOCALIZERS[sigil], [symbol, ...(sigil === "$" ? flag : [])]));
    }
    case "LastIndex":
      return cx.fail("Can't localize through a reference");
    default:
      return cell(cx, node);
  }
}

/** The items of `local (...)`, each with a `local` of its own. */
export function localItems(node: P.Local): P.Expression[] {
  const inner = node.target.type === "Declaration" ? node.target.target : node.target;
  const withLocal = (item: P.Expression): P.Expression => {
    if (item.type !== "Conditional") return isUndef(item) ? item : { ...node, target: item };
    return {
      ...item,
      consequent: withLocal(item.consequent),
      alternate: withLocal(item.alternate),
    };
  };
  return flatten([inner]).map(withLocal);
}

/** For an operator that works on whichever variable `?:` chooses, whatever its kind. */
export function onChosen(
  cx: Lowerer,
  written: P.Expression,
  lowerOne: (node: P.Expression) => J.Expression,
): J.Expression {
  const node = unwrap(written);
  if (node.type !== "Conditional") return lowerOne(node);
  return b.conditional(
    condition(cx, node.test),
    onChosen(cx, node.consequent, lowerOne),
    onChosen(cx, node.alternate, lowerOne),
  );
}

function isOneThing(node: P.Expression): boolean {
  const inner = unwrap(node);
  if (inner.type === "Conditional")
    return isOneThing(inner.consequent) && isOneThing(inner.alternate);
  return sigilOf(node) !== undefined || isScalar(node);
}

/** `\OPERAND` in scalar context. */
export function reference(cx: Lowerer, node: P.Reference): J.Expression {
  const { operand } = node;
  if (operand.type === "Declaration")
    return reference(cx, { ...node, operand: declareAhead(cx, operand) });
  if (!isOneThing(operand)) return cx.call("lastOf", b.array(references(cx, node)));
  return onChosen(cx, operand, (chosen) => referenceToOne(cx, chosen));
}

function referenceToOne(cx: Lowerer, inner: P.Expression): J.Expression {
  // A literal lives as long as its code, so the reference is the same each time, and may be weakened.
  if (isLiteral(inner))
    return cx.hoist(inner, "literal", inner.start, () =>
      b.method(b.method(cell(cx, inner), "own"), "reference"),
    );
  switch (sigilOf(inner)) {
    case "@":
    case "%":
      return container(cx, inner, true);
    case "&":
      return subItself(cx, inner as P.Container);
    case "*":
      return globItself(cx, inner);
    default:
      return b.method(cell(cx, inner), "reference");
  }
}

/** `\(@a)` refers to each element, but `\(@a, @b)` to each array. */
export function references(cx: Lowerer, node: P.Reference): b.Argument[] {
  const operand =
    node.operand.type === "Declaration" ? declareAhead(cx, node.operand) : node.operand;
  if (isOneThing(operand)) return [reference(cx, { ...node, operand })];
  if (operand.type === "List" && !(operand.items.length === 1 && isAggregate(operand.items[0]))) {
    return operand.items.flatMap((item) => references(cx, { ...node, operand: item }));
  }
  return [b.spread(cx.call("referencesTo", listOf(cx, operand, "aliases")))];
}
