// `map`, `grep` and `sort`, whose blocks become callbacks.
import type * as J from "estree";
import { changes } from "../analyze/effects.ts";
import { flatten, givesOneValue, soleExpression } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { callbackBody } from "./blocks.ts";
import * as b from "./builders.ts";
import { existingSub } from "./calls.ts";
import { condition } from "./conditions.ts";
import { scalar } from "./expressions.ts";
import { givesAliases, list, type ListMode } from "./lists.ts";
import type { Lowerer } from "./lowerer.ts";
import { type FunctionOptions, inFunction } from "./scopes.ts";
import { sortKeyOf } from "./sort-keys.ts";
import { glob } from "./variables.ts";

/** A callback whose parameters, if the topics are private, stand for those globals. */
function callback(
  cx: Lowerer,
  node: P.Node,
  globals: string[],
  options: FunctionOptions,
  lower: () => J.Statement[],
): J.Expression {
  const mark = cx.names.mark();
  const names = cx.facts.privateTopics.has(node)
    ? globals.map((name) => cx.names.local(`$${name.slice(name.lastIndexOf(":") + 1)}`))
    : [];
  const topics = Object.fromEntries(
    names.map((name, index) => [globals[index], { name, isCell: false }]),
  );
  const body = inFunction(cx, { ...options, topics }, () => {
    if (names.length === 0) hideTopics(cx, globals);
    return lower();
  });
  cx.names.release(mark);
  return b.arrow(names.map(b.id), body);
}

/** Code that binds the real global must not read a private one from further out. */
export function hideTopics(cx: Lowerer, globals: readonly string[]): void {
  cx.fn.topics = new Map([...cx.fn.topics].filter(([name]) => !globals.includes(name)));
}

/** As in `foreach`, a missing element in the list comes to exist. */
function iterated(cx: Lowerer, { args }: P.MapGrep, takesCopies: boolean): J.Expression {
  if (!flatten(args).some((arg) => arg.type === "Element"))
    return list(cx, args, takesCopies ? "copies" : "arguments");
  const aliases = list(cx, args, "aliases");
  return takesCopies ? cx.call("valuesOf", aliases) : aliases;
}

export function mapOrGrep(cx: Lowerer, node: P.MapGrep, mode: ListMode): J.Expression {
  const isPrivate = cx.facts.privateTopics.has(node);
  const keepsAliases = node.name === "grep" && givesAliases(mode);
  const slots = iterated(cx, node, isPrivate && !keepsAliases);
  const sole = soleExpression(node.body);
  const options: FunctionOptions = { kind: "callback", context: "list" };
  const body = callback(cx, node, ["main::_"], options, () => {
    if (node.name === "map")
      return callbackBody(cx, node.body, givesOneValue(node.body) ? "scalar" : "list");
    return sole === undefined
      ? callbackBody(cx, node.body, "scalar")
      : [b.returns(condition(cx, sole))];
  });
  const result = cx.call(isPrivate ? node.name : `${node.name}Topic`, slots, body);
  return node.name === "grep" && !isPrivate && !keepsAliases ? cx.call("valuesOf", result) : result;
}

export function sort(cx: Lowerer, node: P.Sort, mode: ListMode): J.Expression {
  if (givesAliases(mode)) return sortSlots(cx, node, list(cx, node.args, "arguments"));
  // `$a` and `$b` are aliases, which matters only to a comparator that writes to them.
  const writes =
    node.comparator !== undefined &&
    changes(node.comparator, (target) => target.type === "Global" && /::[ab]$/.test(target.name));
  return writes
    ? cx.call("valuesOf", sortSlots(cx, node, list(cx, node.args, "arguments")))
    : sortSlots(cx, node, list(cx, node.args));
}

function sortSlots(cx: Lowerer, node: P.Sort, slots: J.Expression): J.Expression {
  const { comparator } = node;
  if (comparator === undefined) return cx.call("sortStrings", slots);
  const globals = ["a", "b"].map((name) => `${cx.pragmas.package}::${name}`);
  const withGlobals = (compare: J.Expression): J.Expression =>
    cx.call(
      "sortWithGlobals",
      slots,
      ...globals.map((name) => glob(cx, name, node.start)),
      compare,
    );
  if (comparator.type === "Block") {
    const order = cx.hasHint(HINT.integer) ? undefined : sortKeyOf(comparator, globals);
    // `$a <=> $b` and its three kin need no callback.
    if (order?.key.type === "Global" && order.key.name === globals[0] && !order.hasMore) {
      const name = order.operator === "cmp" ? "sortStrings" : "sortNumbers";
      return cx.call(name, slots, ...(order.descending ? [b.literal(true)] : []));
    }
    const options: FunctionOptions = { kind: "sort", context: "scalar" };
    const compare = callback(cx, node, globals, options, () =>
      callbackBody(cx, comparator, "scalar"),
    );
    if (!cx.facts.privateTopics.has(node)) return withGlobals(compare);
    if (order === undefined) return cx.call("sortWith", slots, compare);
    const key = callback(cx, node, globals.slice(0, 1), options, () => [
      b.returns(scalar(cx, order.key)),
    ]);
    const form = order.descending ? `$b ${order.operator} $a` : `$a ${order.operator} $b`;
    return cx.call(
      "sortByKey",
      slots,
      compare,
      key,
      b.literal(order.hasMore ? `${form} or` : form),
    );
  }
  if (comparator.type === "Global" && comparator.sigil === "&")
    return withGlobals(b.method(glob(cx, comparator.name, comparator.start), "declareCode"));
  const isLexicalSub = comparator.type === "Lexical" && comparator.variable.sigil === "&";
  return withGlobals(
    isLexicalSub ? existingSub(cx, comparator) : cx.call("codeOf", scalar(cx, comparator)),
  );
}
