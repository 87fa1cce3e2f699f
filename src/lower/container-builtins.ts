// The builtins that work on an array or a hash.
import type * as J from "estree";
import { flatten, isScalar, sigilOf, unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { existingSub } from "./calls.ts";
import { container, onSlice } from "./containers.ts";
import { onElement, subscript } from "./elements.ts";
import { eitherContext, scalar } from "./expressions.ts";
import { givesAliases, list, type ListMode } from "./lists.ts";
import type { Context, Lowerer } from "./lowerer.ts";
import { scalars } from "./operands.ts";
import { glob } from "./variables.ts";

/** Outside a sub, `shift` and `pop` take from @ARGV. */
export function shiftedArray(cx: Lowerer, { args: [array], start }: P.Builtin): J.Expression {
  const { type } = cx.fn.facts.node;
  if (array !== undefined) return container(cx, array, true);
  return type === "Program" || type === "PhaseBlock" || type === "Use"
    ? b.member(glob(cx, "main::ARGV", start), "array")
    : b.method(b.id("args"), "array");
}

function removeOne(cx: Lowerer, node: P.Builtin): J.Expression {
  const array = shiftedArray(cx, node);
  // The frame can shift an argument without building `@_`.
  const isFrame = node.name === "shift" && b.methodCalledOn(array, "args") === "array";
  return b.method(isFrame ? b.id("args") : array, node.name);
}

function add(cx: Lowerer, { name, args }: P.Builtin, array: J.Expression): J.Expression {
  const values = flatten(args.slice(1));
  if (name === "push" && values.length === 1 && isScalar(values[0]))
    return b.method(array, "push", scalar(cx, values[0]));
  return b.method(array, `${name}All`, list(cx, values));
}

function splice(cx: Lowerer, { args }: P.Builtin): J.Expression {
  const array = container(cx, args[0], true);
  const bounds = scalars(cx, args.slice(1, 3), () => true);
  return cx.callWith("splice", [
    array,
    ...bounds,
    ...(args.length > 3 ? [list(cx, args.slice(3))] : []),
  ]);
}

function remove(cx: Lowerer, written: P.Expression): J.Expression {
  const isLocal = written.type === "Local";
  const target = unwrap(isLocal ? written.target : written) as P.Element | P.Slice;
  if (target.type === "Slice")
    return isLocal
      ? cx.pushing(onSlice(cx, target, "deleteLocalSlice"))
      : onSlice(cx, target, target.keyValue ? "deleteSlicePairs" : "deleteSlice");
  return isLocal
    ? cx.pushing(
        cx.call("deleteLocal", container(cx, target.container, true), subscript(cx, target)),
      )
    : onElement(cx, target, "delete");
}

function hashMethod(builtin: string, isList: boolean, aliases: boolean): string {
  if (builtin === "each") return isList ? "nextPair" : "nextKey";
  if (!isList) return "countKeys";
  return builtin === "values" && aliases ? "cells" : builtin;
}

function iterate(
  cx: Lowerer,
  { name, args: [operand] }: P.Builtin,
  isList: boolean,
  mode: ListMode,
): J.Expression {
  const aliases = givesAliases(mode);
  if (sigilOf(unwrap(operand)) === "%") {
    const method = hashMethod(name, isList, aliases);
    return b.method(container(cx, operand, true), method);
  }
  const array = container(cx, operand, true);
  if (name === "each") return cx.call(isList ? "arrayEach" : "arrayEachKey", array);
  if (name === "keys" && isList) return cx.call("arrayKeys", array);
  const restarted = cx.call("restarted", array);
  return isList ? b.method(restarted, aliases ? "cells" : "values") : b.member(restarted, "length");
}

function lastUnlessList(cx: Lowerer, values: J.Expression, context: Context): J.Expression {
  return context === "scalar" ? cx.call("lastOf", values) : values;
}

/** Undefined for any other builtin. */
export function containerBuiltin(
  cx: Lowerer,
  node: P.Builtin,
  context: Context,
  mode: ListMode,
): J.Expression | undefined {
  const first = node.args[0] && unwrap(node.args[0]);
  switch (node.name) {
    case "shift":
    case "pop":
      return removeOne(cx, node);
    case "push":
    case "unshift": {
      const array = container(cx, node.args[0], true);
      if (context === "void") return add(cx, node, array);
      const [evaluated, again] = cx.share(array);
      return cx.call("sizeAfter", evaluated, add(cx, node, again));
    }
    case "splice":
      return lastUnlessList(cx, splice(cx, node), context);
    case "delete":
      return isScalar(first) ? remove(cx, first) : lastUnlessList(cx, remove(cx, first), context);
    case "exists":
      return first.type === "Element"
        ? onElement(cx, first, "exists")
        : b.binary("!==", existingSub(cx, first as P.Container), b.undef());
    case "keys":
    case "values":
    case "each":
      if (context === "void" && node.name !== "each" && sigilOf(first) === "%")
        return b.method(container(cx, first, true), "resetIterator");
      return context === "caller"
        ? eitherContext(cx, node)
        : iterate(cx, node, context === "list", mode);
    default:
      return undefined;
  }
}
