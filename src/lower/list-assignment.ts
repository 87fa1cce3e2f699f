// List assignment. The right side is copied before any target changes.
import type * as J from "estree";
import type { VariableFacts } from "../analyze/facts.ts";
import {
  assignedItems,
  flatten,
  hasOnlyVariables,
  isAggregate,
  isAliasingTarget,
  isArguments,
  isFixedContainer,
  isLiteral,
  isScalar,
  isSimpleValue,
  isUndef,
  sigilOf,
  spelledOut,
  unwrap,
} from "../analyze/shapes.ts";
import { Effect } from "../operations/effects.ts";
import { mayBeObject } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { assignment, assignmentStatements, store } from "./assignment.ts";
import * as b from "./builders.ts";
import { lvalueCall } from "./calls.ts";
import { condition } from "./conditions.ts";
import { container } from "./containers.ts";
import { declare, declareAhead } from "./declarations.ts";
import { scalar } from "./expressions.ts";
import { asArray, givesAliases, items, type ListMode, listOf } from "./lists.ts";
import type { Context, Lowerer } from "./lowerer.ts";
import { localItems, target as targetCell } from "./lvalues.ts";
import { listOperand, scalars } from "./operands.ts";
import { split } from "./patterns.ts";

/** The right side. Assigned to a fixed number of scalars, `split` stops one field after the last. */
function valuesFor(cx: Lowerer, node: P.Assign): J.Expression {
  const value = unwrap(node.value);
  if (value.type !== "Split") return listOf(cx, node.value);
  const limit = value.limit && unwrap(value.limit);
  if (limit !== undefined && (limit.type !== "Number" || limit.value !== 0))
    return listOf(cx, value);
  const targets = flatten([node.target]).flatMap((item) =>
    item.type === "Local" ? localItems(item) : assignedItems(item),
  );
  return targets.every(isScalar)
    ? split(cx, { ...value, limit: undefined }, targets.length + 1)
    : listOf(cx, value);
}

/** What each of some positional targets gets, and the statements that must run first. */
interface Sources {
  before: J.Statement[];
  at(index: number): J.Expression | undefined;
  from(index: number): J.Expression;
  count: J.Expression;
}

/** With `mayOverwrite`, a target may hold the last reference to one of the values. */
function sourcesFor(cx: Lowerer, node: P.Assign, mayOverwrite: boolean, count: number): Sources {
  const values = flatten([node.value]).flatMap((value) =>
    value.type === "Slice" && flatten(value.keys).every(isLiteral) ? spelledOut(value) : [value],
  );
  if (!mayOverwrite && values.length === 1 && isArguments(values[0])) {
    const args = b.id("args");
    return {
      before: [],
      at: (index) => b.method(args, "get", b.literal(index)),
      from: (index) => b.method(args, "values", ...(index === 0 ? [] : [b.literal(index)])),
      count: b.member(args, "length"),
    };
  }
  if (values.every(isScalar)) {
    const before: J.Statement[] = [];
    const saved = scalars(cx, values).map((value, index) => {
      // New variables cannot be seen by the values, which are then evaluated in order as they are stored.
      if (value.type === "Literal" || (!mayOverwrite && values.length <= count)) return value;
      const name = cx.temporary();
      before.push(
        b.statement(
          b.assign(
            name,
            mayOverwrite && mayBeObject(cx.typeOf(values[index])) ? cx.call("keep", value) : value,
          ),
        ),
      );
      return name;
    });
    return {
      before,
      at: (index) => saved[index],
      from: (index) => b.array(saved.slice(index)),
      count: b.literal(values.length),
    };
  }
  const all = cx.temporary("list");
  const list = valuesFor(cx, node);
  return {
    before: [b.statement(b.assign(all, mayOverwrite ? cx.call("keepAll", list) : list))],
    at: (index) => b.index(all, b.literal(index)),
    from: (index) => b.method(all, "slice", b.literal(index)),
    count: b.member(all, "length"),
  };
}

function isVariable(node: P.Expression): boolean {
  return node.type === "Lexical" || node.type === "Global" || isUndef(node);
}

function isMy(node: P.Expression): node is P.Declaration {
  return node.type === "Declaration" && node.kind === "my";
}

/** Whether nothing can be an alias for the variable before its `my` has run. */
function isMadeHere({ isStatic, rebound, owner }: VariableFacts): boolean {
  return !isStatic && !rebound && owner?.labels.length === 0;
}

/** Stores in variables one by one. Gives the statements, and the number of values. */
function toVariables(
  cx: Lowerer,
  node: P.Assign,
  isStatement: boolean,
): [J.Statement[], J.Expression] {
  const targets = assignedItems(node.target);
  const isNew =
    isMy(node.target) &&
    targets.every((target) => target.type !== "Lexical" || isMadeHere(cx.factsOf(target.variable)));
  const declares = isStatement && isMy(node.target) && node.target.attributes.length === 0;
  const sources = sourcesFor(cx, node, !isNew, targets.some(isUndef) ? 0 : targets.length);
  if (!declares)
    for (const item of flatten([node.target]))
      if (item.type === "Declaration") declareAhead(cx, item);
  const stores = targets.flatMap((target, index): J.Statement[] => {
    if (isUndef(target)) return [];
    const value = isAggregate(target) ? sources.from(index) : sources.at(index);
    if (declares) return declare(cx, (target as P.Lexical).variable, value);
    if (isAggregate(target))
      return [b.statement(b.method(container(cx, target, true), "assign", value!))];
    return b.discard(store(cx, target, value ?? b.undef()));
  });
  return [[...sources.before, ...stores], sources.count];
}

/** The cells, arrays and hashes that `assignList` fills, with `undefined` for a skipped value. */
function targetsOf(cx: Lowerer, written: P.Expression): b.Argument[] {
  return flatten([written]).flatMap((node): b.Argument[] => {
    if (isUndef(node)) return [b.undef()];
    if (isAggregate(node)) return [container(cx, node, true)];
    switch (node.type) {
      case "Declaration":
        return targetsOf(cx, declareAhead(cx, node));
      case "Local":
        if (/^(?:List|Declaration|Conditional)$/.test(node.target.type))
          return localItems(node).flatMap((item) => targetsOf(cx, item));
        break;
      case "Conditional":
        return [
          b.spread(
            b.conditional(
              condition(cx, node.test),
              asArray(cx, targetsOf(cx, node.consequent)),
              asArray(cx, targetsOf(cx, node.alternate)),
            ),
          ),
        ];
      case "Call":
      case "MethodCall":
        return [b.spread(lvalueCall(cx, node, "callLvalue", "list"))];
      case "Binary":
        return [
          b.spread(
            cx.call("repeatList", asArray(cx, targetsOf(cx, node.left)), scalar(cx, node.right)),
          ),
        ];
      case "Assign":
        if (node.list) return [b.spread(b.member(general(cx, node), "targets"))];
    }
    return isScalar(node) ? [targetCell(cx, node)] : items(cx, [node], "aliases");
  });
}

/** In `($_[0], $x) = @_` an argument is assigned to itself, which perl skips, as it may be a literal. */
function skipsItself(node: P.Assign, target: P.Expression, index: number): boolean {
  const [value] = flatten([node.value]);
  if (value === undefined || !isArguments(value) || target.type !== "Element") return false;
  return (
    isArguments(target.container) && target.key.type === "Number" && target.key.value === index
  );
}

function general(cx: Lowerer, node: P.Assign): J.Expression {
  const values = valuesFor(cx, node);
  const items = flatten([node.target]);
  const targets = items.flatMap((target, index) => {
    const isSelf = skipsItself(node, target, index) && items.slice(0, index).every(isScalar);
    return isSelf ? [cx.call("unlessReadOnly", targetCell(cx, target))] : targetsOf(cx, target);
  });
  return cx.call("assignList", values, asArray(cx, targets));
}

function soleAggregate(node: P.Assign): P.Expression | undefined {
  const targets = flatten([node.target]);
  return targets.length === 1 && isAggregate(targets[0]) ? targets[0] : undefined;
}

function toAggregate(cx: Lowerer, node: P.Assign, target: P.Expression): J.Expression {
  const values = listOf(cx, node.value);
  if (isVariable(target) || target.type === "Declaration")
    return b.method(container(cx, target, true), "assign", values);
  const saved = cx.temporary("list");
  return b.sequence([
    b.assign(saved, values),
    b.method(container(cx, target, true), "assign", saved),
  ]);
}

/** `@a[$i, $j] = @a[$j, $i]` and the like, where no subscript depends on what is assigned. */
function toElements(cx: Lowerer, node: P.Assign): J.Statement[] | undefined {
  const targets = flatten([node.target]).flatMap(spelledOut);
  const isFixed = (target: P.Expression): boolean =>
    target.type === "Element" && isFixedContainer(target.container) && isSimpleValue(target.key);
  if (targets.length === 0 || !targets.every(isFixed)) return undefined;
  const values = flatten([node.value]).flatMap(spelledOut);
  if (values.length !== targets.length || !values.every(isScalar)) return undefined;
  const sources = sourcesFor(
    cx,
    { ...node, value: { ...node, type: "List", items: values, parenthesized: true } },
    true,
    0,
  );
  return [
    ...sources.before,
    ...targets.flatMap((target, index) => b.discard(store(cx, target, sources.at(index)!))),
  ];
}

/** `() = LIST` counts the items, and reads none of them. */
function counted(cx: Lowerer, node: P.Assign): J.Expression {
  if (unwrap(node.value).type === "Split") return b.member(valuesFor(cx, node), "length");
  const unread = flatten([node.value]).flatMap((item) => {
    const repeatsVariables =
      item.type === "Binary" &&
      !isScalar(item) &&
      flatten([item.left]).every((each) => sigilOf(each) === "$");
    return repeatsVariables ? items(cx, [item], "arguments") : listOperand(cx, item, Effect.ties);
  });
  return b.member(asArray(cx, unread), "length");
}

function isReversal(target: P.Expression, value: P.Expression): boolean {
  if (value.type !== "Builtin" || value.name !== "reverse" || sigilOf(target) !== "@") return false;
  const [array, ...rest] = flatten(value.args);
  if (array === undefined || rest.length > 0 || sigilOf(array) !== "@") return false;
  if (array.type === "Lexical")
    return target.type === "Lexical" && target.variable === array.variable;
  return array.type === "Global" && target.type === "Global" && target.name === array.name;
}

export function listAssignmentStatements(
  cx: Lowerer,
  node: P.Assign,
  isStatement: boolean,
): J.Statement[] {
  const aggregate = soleAggregate(node);
  if (flatten([node.target]).length === 0) return b.discard(counted(cx, node));
  if (aggregate !== undefined && isReversal(aggregate, unwrap(node.value)))
    return [b.statement(cx.call("reverseInPlace", container(cx, aggregate, true)))];
  if (aggregate !== undefined) {
    const declares = isStatement && isMy(aggregate) && aggregate.attributes.length === 0;
    if (!declares) return b.discard(toAggregate(cx, node, aggregate));
    return declare(
      cx,
      aggregate.variables[0],
      flatten([node.value]).length === 0 ? undefined : listOf(cx, node.value),
    );
  }
  if (!cx.optimizes("paired-assignment")) return b.discard(general(cx, node));
  const exchange = toElements(cx, node);
  if (exchange !== undefined) return exchange;
  return hasOnlyVariables(node)
    ? toVariables(cx, node, isStatement)[0]
    : b.discard(general(cx, node));
}

/** In scalar context it gives the number of values on its right, and in list context its targets. */
export function listAssignment(
  cx: Lowerer,
  node: P.Assign,
  context: Context,
  mode: ListMode = "values",
): J.Expression {
  const isSpecial =
    !node.list ||
    isAliasingTarget(node.target) ||
    (node.target.type === "Declaration" && node.target.kind === "state");
  if (isSpecial) {
    if (isAliasingTarget(node.target)) return b.array([assignment(cx, node)]);
    const target = node.target.type === "Declaration" ? node.target.target : node.target;
    return cx.after(assignmentStatements(cx, node, false), listOf(cx, target, mode));
  }
  if (context === "scalar" && flatten([node.target]).length === 0) return counted(cx, node);
  const aggregate = soleAggregate(node);
  if (aggregate !== undefined && sigilOf(aggregate) === "@" && !givesAliases(mode)) {
    const array = toAggregate(cx, node, aggregate);
    if (context === "caller") return cx.call("arrayResult", array, cx.want(context));
    return context === "list" ? b.method(array, "values") : b.member(array, "length");
  }
  const skips = context !== "scalar" && assignedItems(node.target).some(isUndef);
  const isPaired = cx.optimizes("paired-assignment") && hasOnlyVariables(node);
  if (isPaired && !givesAliases(mode) && !skips) {
    const [statements, count] = toVariables(cx, node, false);
    const targets = (): J.Expression => asArray(cx, items(cx, assignedItems(node.target)));
    if (context === "scalar") return cx.after(statements, count);
    return cx.after(
      statements,
      context === "list" ? targets() : b.conditional(cx.wantsList(), targets(), count),
    );
  }
  const result = general(cx, node);
  if (context === "scalar") return b.member(result, "count");
  return context === "caller"
    ? b.method(result, "result", cx.want(context))
    : b.method(result, givesAliases(mode) ? "slots" : "values");
}
