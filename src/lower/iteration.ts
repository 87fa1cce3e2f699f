// `map`, `grep` and `sort`, whose blocks become callbacks.
import type * as J from "estree";
import { effectsOf } from "../analyze/effects.ts";
import {
  flatten,
  givesOneValue,
  isArguments,
  isTemporary,
  sigilOf,
  soleExpression,
} from "../analyze/shapes.ts";
import { ANYTHING, CHANGING, Effect } from "../operations/effects.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { callbackBody } from "./blocks.ts";
import * as b from "./builders.ts";
import { existingSub } from "./calls.ts";
import { condition } from "./conditions.ts";
import { container } from "./containers.ts";
import { scalar } from "./expressions.ts";
import { givesAliases, list, type ListMode } from "./lists.ts";
import type { Lowerer } from "./lowerer.ts";
import { number } from "./operands.ts";
import { type FunctionOptions, inFunction } from "./scopes.ts";
import { sortKeyOf } from "./sort-keys.ts";
import { glob } from "./variables.ts";

function callback(cx: Lowerer, options: FunctionOptions, lower: () => J.Statement[]): J.Expression {
  return b.arrow([], inFunction(cx, options, lower));
}

/** A lone array is passed as it is, which spares making a cell for each element. */
function iterated(cx: Lowerer, args: readonly P.Expression[]): J.Expression {
  const items = flatten(args);
  if (items.length === 1 && sigilOf(items[0]) === "@" && !isArguments(items[0]))
    return container(cx, items[0], true);
  return aliases(cx, items);
}

/** As in `foreach`, a missing element in the list comes to exist. */
function aliases(cx: Lowerer, args: readonly P.Expression[]): J.Expression {
  const areValues = flatten(args).every(isTemporary);
  return list(cx, args, areValues ? "arguments" : "aliases");
}

export function mapOrGrep(cx: Lowerer, node: P.MapGrep, mode: ListMode): J.Expression {
  const keepsAliases = node.name === "grep" && givesAliases(mode);
  const items = keepsAliases ? aliases(cx, node.args) : iterated(cx, node.args);
  const sole = soleExpression(node.body);
  const body = callback(cx, { kind: "callback", context: "list" }, () => {
    if (node.name === "map")
      return callbackBody(cx, node.body, givesOneValue(node.body) ? "scalar" : "list");
    return sole === undefined
      ? callbackBody(cx, node.body, "scalar")
      : [b.returns(condition(cx, sole))];
  });
  if (node.name === "map") return cx.call("mapItems", items, body);
  return cx.call(keepsAliases ? "grepAliases" : "grepItems", items, body);
}

export function sort(cx: Lowerer, node: P.Sort, mode: ListMode): J.Expression {
  if (givesAliases(mode)) return sortSlots(cx, node, list(cx, node.args, "arguments"));
  // `$a` and `$b` are aliases, which matters only to a comparator that may write to them.
  const { comparator } = node;
  const effects = comparator?.type === "Block" ? effectsOf(comparator, cx.facts) : ANYTHING;
  return comparator !== undefined && (effects & CHANGING) !== 0
    ? cx.call("readAll", sortSlots(cx, node, list(cx, node.args, "arguments")))
    : sortSlots(cx, node, list(cx, node.args));
}

function sortSlots(cx: Lowerer, node: P.Sort, slots: J.Expression): J.Expression {
  const { comparator } = node;
  if (comparator === undefined) return cx.call("sortStrings", slots);
  const globals = ["a", "b"].map((name) => `${cx.pragmas.package}::${name}`);
  const globOf = (index: number): J.Expression => glob(cx, globals[index], node.start);
  const withGlobals = (compare: J.Expression): J.Expression =>
    cx.call("sortWithGlobals", slots, globOf(0), globOf(1), compare);
  if (comparator.type === "Block") {
    const order = cx.hasHint(HINT.integer) ? undefined : sortKeyOf(comparator, globals);
    // Like perl, this needs no callback for `$a <=> $b` and its three kin.
    if (order?.key.type === "Global" && order.key.name === globals[0] && !order.hasMore) {
      const name = order.operator === "cmp" ? "sortStrings" : "sortNumbers";
      return order.descending ? cx.call(name, slots, b.literal(true)) : cx.call(name, slots);
    }
    const options: FunctionOptions = { kind: "sort", context: "scalar" };
    const compare = callback(cx, options, () => callbackBody(cx, comparator, "scalar"));
    const changes = (effectsOf(comparator, cx.facts) & (CHANGING | Effect.assigns)) !== 0;
    if (order === undefined || changes || !cx.optimizes("keyed-sort")) return withGlobals(compare);
    const key = callback(cx, options, () => [
      b.returns((order.operator === "cmp" ? scalar : number)(cx, order.key)),
    ]);
    const form = order.descending ? `$b ${order.operator} $a` : `$a ${order.operator} $b`;
    const description = b.literal(order.hasMore ? `${form} or` : form);
    return cx.call("sortByKeys", slots, globOf(0), globOf(1), compare, key, description);
  }
  if (comparator.type === "Global" && comparator.sigil === "&")
    return withGlobals(b.method(glob(cx, comparator.name, comparator.start), "declareCode"));
  const isLexicalSub = comparator.type === "Lexical" && comparator.variable.sigil === "&";
  return withGlobals(
    isLexicalSub ? existingSub(cx, comparator) : cx.call("codeOf", scalar(cx, comparator)),
  );
}
