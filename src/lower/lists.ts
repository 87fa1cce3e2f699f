// Expressions in list context. Each gives the elements of a JavaScript array literal.
import type * as J from "estree";
import { isPlainScalar } from "../analyze/facts.ts";
import {
  assignedItems,
  flatten,
  isAggregate,
  isFixedContainer,
  isLiteral,
  isScalar,
  isTemporary,
  isUndef,
  sigilOf,
  unscopedExpression,
  unwrap,
} from "../analyze/shapes.ts";
import { ANYTHING } from "../operations/effects.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { builtin } from "./builtins.ts";
import { callResult, isConstant, isReadOnlyConstant } from "./calls.ts";
import { condition, logical } from "./conditions.ts";
import { container, dereference, onSlice, readable } from "./containers.ts";
import { declareAhead } from "./declarations.ts";
import { onElement } from "./elements.ts";
import { contextual, scalar } from "./expressions.ts";
import { mapOrGrep, sort } from "./iteration.ts";
import { listAssignment } from "./list-assignment.ts";
import type { Lowerer } from "./lowerer.ts";
import { cell, localItems, localized, references } from "./lvalues.ts";
import { nameOperands } from "./operand-names.ts";
import { listValues, mayChange, number, scalars } from "./operands.ts";

/**
 * - "values" are copies.
 * - "arguments" are aliases, and a missing element is made only if it is written to.
 * - "aliases" are aliases, and missing elements are made at once.
 */
export type ListMode = "values" | "arguments" | "aliases";

export function givesAliases(mode: ListMode): boolean {
  return mode !== "values";
}

/** A new JavaScript array. */
export function asArray(cx: Lowerer, elements: b.Argument[]): J.Expression {
  const [first] = elements;
  if (elements.length === 1 && first.type === "SpreadElement") return first.argument;
  if (elements.every(({ type }) => type !== "SpreadElement")) return b.array(elements);
  // Spreading goes through iterators, and leaves room for 16 more elements that a tree would keep.
  const parts = elements.map((element) =>
    element.type === "SpreadElement" ? valueOrList(cx, element.argument) : element,
  );
  return cx.call("flat", b.array(parts));
}

/** A list, for a place where its only value would do as well. */
export function valueOrList(cx: Lowerer, list: J.Expression): J.Expression {
  const isWrapped =
    list.type === "CallExpression" && list.callee === cx.names.imports.get("asList");
  return isWrapped ? (list.arguments[0] as J.Expression) : list;
}

export function items(
  cx: Lowerer,
  nodes: readonly P.Expression[],
  mode: ListMode = "values",
): b.Argument[] {
  const flat = flatten(nodes);
  return givesAliases(mode)
    ? flat.flatMap((node) => itemsOf(cx, node, mode))
    : listValues(cx, flat);
}

export function list(
  cx: Lowerer,
  nodes: readonly P.Expression[],
  mode: ListMode = "values",
): J.Expression {
  return asArray(cx, items(cx, nodes, mode));
}

export function listOf(cx: Lowerer, node: P.Expression, mode: ListMode = "values"): J.Expression {
  return b.from(node, list(cx, [node], mode));
}

/** One scalar as an alias, where it is something that can be written to. */
export function slot(cx: Lowerer, node: P.Expression, mode: ListMode): J.Expression {
  if (!givesAliases(mode)) return scalar(cx, node);
  if (mode === "aliases" && (isLiteral(node) || isUndef(node) || node.type === "Glob"))
    return cell(cx, node);
  const inner =
    node.type === "Builtin" && node.name === "scalar" ? unwrap(node.args[0]) : undefined;
  if (inner?.type === "Call" || inner?.type === "MethodCall")
    return callResult(cx, inner, "scalar", true);
  if (isTemporary(node) || isPlainScalar(node, cx.facts)) return scalar(cx, node);
  switch (node.type) {
    case "Element":
      return mode === "arguments" ? onElement(cx, node, "argument") : cell(cx, node);
    case "Deref":
      return node.sigil === "$" ? dereference(cx, node, true) : cell(cx, node);
    case "Declaration":
      return slot(cx, declareAhead(cx, node), mode);
    case "List":
      return slot(cx, node.items[0], mode);
    case "DoBlock":
      return slot(cx, unscopedExpression(node)!, mode);
    case "Conditional":
      return b.conditional(
        condition(cx, node.test),
        slot(cx, node.consequent, mode),
        slot(cx, node.alternate, mode),
      );
    case "Logical":
      // Perl reads the left side as a plain value, so a missing element is not made.
      return logicalSlot(cx, node, (value) => value, slot(cx, node.right, mode));
    case "Builtin":
      return builtinSlot(cx, node, mode);
    case "Assign":
    case "Update":
      return mayChange(cx, node, ANYTHING) || !isOfLexical(node)
        ? cell(cx, node)
        : scalar(cx, node);
    default:
      return cell(cx, node);
  }
}

function isOfLexical(node: P.Assign | P.Update): boolean {
  const [target] = assignedItems(node.type === "Assign" ? node.target : node.operand);
  return target?.type === "Lexical";
}

function logicalSlot(
  cx: Lowerer,
  node: P.Logical,
  wrap: (left: J.Expression) => J.Expression,
  right: J.Expression,
): J.Expression {
  const isVariable = sigilOf(node.left) === "$" || node.left.type === "Element";
  const [first, again] = cx.share(
    isVariable ? slot(cx, node.left, "arguments") : scalar(cx, node.left),
  );
  return logical(
    cx,
    node.operator,
    isVariable ? cx.call("valueOf", first) : first,
    wrap(again),
    right,
  );
}

function builtinSlot(cx: Lowerer, node: P.Builtin, mode: ListMode): J.Expression {
  const [first] = node.args;
  switch (node.name) {
    case "scalar":
      return isScalar(first) ? slot(cx, first, mode) : scalar(cx, node);
    case "shift": {
      const value = scalar(cx, node);
      return b.methodCalledOn(value, "args") === "shift"
        ? b.method(b.id("args"), "shiftSlot")
        : value;
    }
    default:
      return cell(cx, node);
  }
}

function aggregate(cx: Lowerer, node: P.Expression, mode: ListMode): J.Expression {
  if (sigilOf(node) === "%")
    return b.method(
      container(cx, node, givesAliases(mode)),
      givesAliases(mode) ? "aliasedPairs" : "pairs",
    );
  return b.method(readable(cx, node, givesAliases(mode)), givesAliases(mode) ? "cells" : "values");
}

function slice(cx: Lowerer, node: P.Slice, mode: ListMode): J.Expression {
  if (node.keyValue) return onSlice(cx, node, mode === "aliases" ? "slicePairCells" : "slicePairs");
  if (givesAliases(mode)) return onSlice(cx, node, "sliceCells");
  const [range, ...rest] = flatten(node.keys);
  if (
    node.kind === "array" &&
    range?.type === "Range" &&
    rest.length === 0 &&
    isFixedContainer(node.container)
  ) {
    nameOperands(cx, "range (or flop)", [range.left, range.right]);
    const [from, to] = scalars(cx, [range.left, range.right]);
    return cx.call("sliceRange", from, to, container(cx, node.container, true));
  }
  return onSlice(cx, node, "slice");
}

export function itemsOf(cx: Lowerer, node: P.Expression, mode: ListMode): b.Argument[] {
  if (isScalar(node)) return [slot(cx, node, mode)];
  switch (node.type) {
    case "Declaration":
      return items(cx, [declareAhead(cx, node)], mode);
    case "Local":
      if (isAggregate(node)) break;
      if (node.target.type !== "Slice") return items(cx, localItems(node), mode);
      return [
        b.spread(
          givesAliases(mode)
            ? localized(cx, node.target, false)
            : cx.call("valuesOf", localized(cx, node.target, false)),
        ),
      ];
    case "Reference":
      return references(cx, node);
    case "Call":
      if (mode === "aliases" && isReadOnlyConstant(cx, node))
        return [cx.call("readOnly", scalar(cx, node))];
      if (isConstant(cx, node)) return [scalar(cx, node)];
  }
  return [b.spread(b.from(node, manyOf(cx, node, mode)))];
}

/** The items of a list slice. One that is picked twice must be the same scalar both times. */
function aliasesFor(cx: Lowerer, node: P.ListSlice): J.Expression {
  const keys = flatten(node.keys);
  const places = new Set(
    keys.map((key) => (key.type === "Number" && key.value >= 0 ? key.value : -1)),
  );
  const isEachOnce =
    keys.length === 1 ? isScalar(keys[0]) : places.size === keys.length && !places.has(-1);
  const slots = list(cx, node.items, "arguments");
  return isEachOnce ? slots : cx.call("cellsOf", slots);
}

function manyOf(cx: Lowerer, node: P.Expression, mode: ListMode): J.Expression {
  if (isAggregate(node)) return aggregate(cx, node, mode);
  switch (node.type) {
    case "Slice":
      return slice(cx, node, mode);
    case "ListSlice": {
      // Perl evaluates the subscripts first, which shows only if they are not literals.
      const keys = list(cx, node.keys);
      const [first, again] = flatten(node.keys).every(isLiteral) ? [keys, keys] : cx.share(keys);
      const all = givesAliases(mode) ? aliasesFor(cx, node) : list(cx, node.items);
      const picked = cx.call("listSlice", all, again);
      return first === again ? picked : b.sequence([first, picked]);
    }
    case "Range":
      nameOperands(cx, "range (or flop)", [node.left, node.right]);
      return cx.callWith("range", scalars(cx, [node.left, node.right]));
    case "Binary":
      return cx.call(
        "repeatList",
        givesAliases(mode) &&
          !flatten([node.left]).every((item) => isLiteral(item) || isUndef(item))
          ? cx.call("cellsOf", listOf(cx, node.left, "arguments"))
          : listOf(cx, node.left),
        number(cx, node.right),
      );
    case "Conditional":
      return b.conditional(
        condition(cx, node.test),
        listOf(cx, node.consequent, mode),
        listOf(cx, node.alternate, mode),
      );
    case "Logical": {
      if (givesAliases(mode))
        return logicalSlot(cx, node, (value) => b.array([value]), listOf(cx, node.right, mode));
      const [first, again] = cx.share(scalar(cx, node.left));
      return logical(cx, node.operator, first, b.array([again]), listOf(cx, node.right, mode));
    }
    case "Assign":
      return listAssignment(cx, node, "list", mode);
    case "Call":
    case "MethodCall":
      return callResult(cx, node, "list", givesAliases(mode));
    case "DoBlock": {
      const sole = unscopedExpression(node);
      return sole === undefined ? contextual(cx, node, "list") : listOf(cx, sole, mode);
    }
    case "Builtin":
      return builtin(cx, node, "list", mode);
    case "Sort":
      return sort(cx, node, mode);
    case "MapGrep":
      return mapOrGrep(cx, node, mode);
    default:
      return contextual(cx, node, "list");
  }
}
