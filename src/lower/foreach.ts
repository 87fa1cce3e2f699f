// `foreach`. Its variable is an alias for each item, which a `Loop` of the runtime hands out. A variable
// that needs no cell takes the values instead, or counts through a range.
import type * as J from "estree";
import { effectsOf } from "../analyze/effects.ts";
import { isPlainScalar } from "../analyze/facts.ts";
import { flatten, sigilOf, unwrap } from "../analyze/shapes.ts";
import { isCountedRange, isSmallInteger } from "../analyze/types.ts";
import { Effect } from "../operations/effects.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { readable } from "./containers.ts";
import { declare, declareOutside } from "./declarations.ts";
import { scalar } from "./expressions.ts";
import { list } from "./lists.ts";
import { loop, pollUnlessBodyDoes } from "./loops.ts";
import type { Lowerer } from "./lowerer.ts";
import { localized } from "./lvalues.ts";
import { nameOperands } from "./operand-names.ts";
import { scalars } from "./operands.ts";
import { rebind } from "./rebinding.ts";
import { inScope } from "./scopes.ts";
import { bind, declareVariable, glob, isPlain } from "./variables.ts";

/** The items, in the way that a `Loop` takes them. Perl walks a lone array as it grows or shrinks. */
function loopOver(cx: Lowerer, node: P.Foreach, ...symbol: [] | [J.Expression]): J.Expression {
  const items = flatten(node.items);
  const sole = items.length === 1 ? unwrap(items[0]) : undefined;
  if (sole?.type === "Range") {
    nameOperands(cx, "foreach loop entry", [sole.left, sole.right]);
    const [from, to] = scalars(cx, [sole.left, sole.right]);
    return cx.call("eachInRange", from, to, ...symbol);
  }
  return sole !== undefined && sigilOf(sole) === "@"
    ? cx.call("eachOfArray", readable(cx, sole, true), ...symbol)
    : cx.call("eachOfList", list(cx, items, "aliases"), ...symbol);
}

function aliasing(cx: Lowerer, node: P.Foreach, variable: P.Expression): J.Statement[] {
  let items: J.Expression;
  if (variable.type === "Global")
    items = loopOver(cx, node, glob(cx, variable.name, variable.start));
  else if (variable.type !== "Deref") items = loopOver(cx, node);
  else items = loopOver(cx, node, cx.call("globOf", scalar(cx, variable.operand)));
  const name = b.id(cx.names.local("items"));
  const init = b.declare("const", name, cx.pushing(items));
  const head = (): J.Statement[] =>
    variable.type === "Lexical"
      ? [declareVariable(cx, variable.variable, b.member(name, "item"))]
      : [];
  return [loop(cx, node, head, (body) => b.forLoop(init, b.method(name, "next"), undefined, body))];
}

function counting(
  cx: Lowerer,
  node: P.Foreach,
  range: P.RangeOperator,
  variable: P.Variable,
): J.Statement[] {
  nameOperands(cx, "foreach loop entry", [range.left, range.right]);
  const ends = [range.left, range.right];
  const [first, last] = scalars(cx, ends).map((end, index) =>
    isSmallInteger(ends[index], cx.facts) ? end : cx.call("loopBound", end, b.literal(index)),
  );
  const counter = bind(cx, variable);
  const init = b.declare("let", counter, first);
  const end = last.type === "Literal" ? last : b.id(cx.names.local("last"));
  if (end.type === "Identifier")
    init.declarations.push({ type: "VariableDeclarator", id: end, init: last });
  const step = isSmallInteger(range.left, cx.facts)
    ? b.update("++", counter)
    : b.assign(counter, cx.call("increment", counter));
  const head = (): J.Statement[] => pollUnlessBodyDoes(cx, node);
  return [
    loop(cx, node, head, (body) => b.forLoop(init, b.binary("<=", counter, end), step, body)),
  ];
}

/** Gives one of the loop's variables its item. */
function bindItem(cx: Lowerer, variable: P.Expression, item: J.Expression): J.Statement[] {
  if (variable.type === "Reference") {
    const { operand } = variable;
    const declared = operand.type === "Lexical" ? declare(cx, operand.variable) : [];
    return [...declared, b.statement(rebind(cx, operand, item))];
  }
  const { variable: lexical } = variable as P.Lexical;
  return isPlain(cx, lexical)
    ? declare(cx, lexical, item)
    : [declareVariable(cx, lexical, cx.pushing(cx.call("myAlias", item)))];
}

/** `for...of` over a list, for plain variables, several variables, and references. */
function listed(cx: Lowerer, node: P.Foreach): J.Statement[] {
  const { variables } = node;
  const [first] = variables;
  const items = flatten(node.items);
  const takesAliases = variables.some(
    (each) => each.type === "Lexical" && !isPlainScalar(each, cx.facts),
  );
  let values: J.Expression;
  if (items.length === 1 && items[0].type === "Range" && variables.length === 1) {
    const [from, to] = scalars(cx, [items[0].left, items[0].right]);
    values = cx.call("lazyRange", from, to);
  } else {
    values = list(cx, items, takesAliases ? "aliases" : "values");
  }
  const before: J.Statement[] = [];
  const saved = b.id(cx.names.local("items"));
  const isGlobal = first.type === "Reference" && first.operand.type !== "Lexical";
  const hasTemporaries = items.some((item) => effectsOf(item, cx.facts) & Effect.temporaries);
  if (isGlobal || hasTemporaries) {
    before.push(b.declare("const", saved, values));
    if (hasTemporaries) before.push(b.statement(cx.pushing(cx.call("keepTemporaries"))));
    if (isGlobal) before.push(...b.discard(localized(cx, first.operand, false)));
    values = saved;
  }
  if (variables.length > 1) {
    const padding = takesAliases ? ([cx.call("readOnly", b.undef())] as const) : ([] as const);
    values = cx.call("chunks", values, b.literal(variables.length), ...padding);
  }
  const item = b.id(cx.names.local(variables.length > 1 ? "chunk" : "item"));
  const itemFor = (variable: P.Expression, index: number): J.Expression => {
    if (variables.length === 1) return item;
    const slot = b.index(item, b.literal(index));
    return takesAliases && isPlainScalar(variable, cx.facts) ? cx.call("valueOf", slot) : slot;
  };
  let bound: J.Statement[] = [];
  const head = (): J.Statement[] => [
    ...(bound = variables.flatMap((each, index) => bindItem(cx, each, itemFor(each, index)))),
    ...pollUnlessBodyDoes(cx, node),
  ];
  const wrap = (body: J.Statement[]): J.Statement => {
    const [declaration] = bound;
    if (declaration.type !== "VariableDeclaration" || declaration.declarations[0].init !== item)
      return b.forOf(b.declare("const", item), values, body);
    declaration.declarations[0].init = undefined;
    return b.forOf(
      declaration,
      values,
      body.filter((statement) => statement !== declaration),
    );
  };
  return [...before, loop(cx, node, head, wrap)];
}

function lowerLoop(cx: Lowerer, node: P.Foreach): J.Statement[] {
  const [variable, ...others] = node.variables;
  if (others.length > 0 || variable.type === "Reference") return listed(cx, node);
  if (!isPlainScalar(variable, cx.facts)) return aliasing(cx, node, variable);
  const items = flatten(node.items);
  const isCounted = items.length === 1 && isCountedRange(items[0], cx.facts);
  return isCounted
    ? counting(cx, node, items[0] as P.RangeOperator, variable.variable)
    : listed(cx, node);
}

export function foreach(cx: Lowerer, node: P.Foreach): J.Statement[] {
  if (node.modifier) declareOutside(cx, node.items);
  // A loop that borrows a variable gives it a new binding, for its own length.
  const borrowed = node.declares
    ? []
    : node.variables
        .map((variable) => (variable.type === "Reference" ? variable.operand : variable))
        .filter((variable) => variable.type === "Lexical");
  const outer = borrowed.map(({ variable }) => cx.bindings.get(variable));
  const body = inScope(cx, { matchesOf: node }, () => lowerLoop(cx, node));
  borrowed.forEach(({ variable }, index) =>
    outer[index] === undefined
      ? cx.bindings.delete(variable)
      : cx.bindings.set(variable, outer[index]),
  );
  return b.enclosed(body);
}
