// `foreach`: a counted loop over a range, an indexed one over an array, and otherwise `for...of`.
import type * as J from "estree";
import { flatten, isArguments, sigilOf, unwrap } from "../analyze/shapes.ts";
import { elementType, isCountedRange, isSmallInteger } from "../analyze/types.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { readable } from "./containers.ts";
import { declare, declareOutside } from "./declarations.ts";
import { scalar } from "./expressions.ts";
import { hideTopics } from "./iteration.ts";
import { list } from "./lists.ts";
import { loop } from "./loops.ts";
import type { Lowerer } from "./lowerer.ts";
import { nameOperands } from "./operands.ts";
import { localized } from "./lvalues.ts";
import { rebind } from "./rebinding.ts";
import { inScope } from "./scopes.ts";
import { bind, declareVariable, glob, isPlain } from "./variables.ts";

/** How the items reach the loop's variable. */
interface Binder {
  /** Whether the items must be aliases. */
  aliases: boolean;
  /** Run once, after the list has been evaluated. */
  before: J.Statement[];
  /** Names the variable, where it can be the JavaScript loop's own. */
  own?: () => J.Identifier;
  /** With `isCount`, the item is a number of a range. */
  bind(item: J.Expression, isCount?: boolean): J.Statement[];
}

function lexicalBinder(cx: Lowerer, node: P.Foreach, variable: P.Variable): Binder {
  if (!isPlain(cx, variable)) {
    // The cell of a number needs no owner.
    const isNumber =
      node.items.length === 1 && node.items[0].type === "Range" && !cx.factsOf(variable).changed;
    const cellFor = (item: J.Expression): J.Expression =>
      isNumber ? cx.call("cellOf", item) : cx.pushing(cx.call("myAlias", item));
    return {
      aliases: true,
      before: [],
      bind: (item) => [declareVariable(cx, variable, cellFor(item))],
    };
  }
  const { changed, vivified, type } = cx.factsOf(variable);
  const own =
    changed || vivified || type !== "numeric" ? undefined : (): J.Identifier => bind(cx, variable);
  return { aliases: false, before: [], own, bind: (item) => [declareVariable(cx, variable, item)] };
}

function topicBinder(cx: Lowerer, isCell: boolean): Binder {
  const own = (): J.Identifier => {
    const name = cx.names.local("$_");
    cx.fn.topics = new Map([...cx.fn.topics, ["main::_", { name, isCell }]]);
    return b.id(name);
  };
  const bindItem = (item: J.Expression): J.Statement[] => [
    b.declare("const", own(), isCell ? cx.pushing(cx.call("myAlias", item)) : item),
  ];
  return { aliases: isCell, before: [], own: isCell ? undefined : own, bind: bindItem };
}

function binderFor(cx: Lowerer, node: P.Foreach, variable: P.Expression): Binder {
  const isCell = cx.facts.cellTopics.has(node);
  if (isCell || cx.facts.privateTopics.has(node)) return topicBinder(cx, isCell);
  if (variable.type === "Lexical") return lexicalBinder(cx, node, variable.variable);
  if (variable.type === "Reference") {
    const { operand } = variable;
    const before = operand.type !== "Lexical" ? b.discard(localized(cx, operand, false)) : [];
    const declared = (): J.Statement[] =>
      operand.type === "Lexical" ? declare(cx, operand.variable) : [];
    return {
      aliases: false,
      before,
      bind: (item) => [...declared(), b.statement(rebind(cx, operand, item))],
    };
  }
  const symbol =
    variable.type === "Global" ? glob(cx, variable.name, variable.start) : cx.temporary();
  const found =
    variable.type === "Deref"
      ? b.assign(symbol, cx.call("globOf", scalar(cx, variable.operand)))
      : symbol;
  const bindItem = (item: J.Expression, isCount?: boolean): J.Statement[] => {
    if (variable.type === "Global") hideTopics(cx, [variable.name]);
    return [b.statement(cx.call(isCount ? "countScalar" : "aliasScalar", symbol, item))];
  };
  return {
    aliases: true,
    before: [b.statement(cx.pushing(cx.call("saveScalar", found)))],
    bind: bindItem,
  };
}

/** Evaluates the list before the loop's variable is localized, since it may use that variable. */
function evaluatedFirst(
  cx: Lowerer,
  name: string,
  value: J.Expression,
  out: J.Statement[],
): J.Expression {
  if (value.type === "Literal" || value.type === "Identifier") return value;
  const saved = b.id(cx.names.local(name));
  out.push(b.declare("const", saved, value));
  return saved;
}

function counted(
  cx: Lowerer,
  node: P.Foreach,
  range: P.RangeOperator,
  binder: Binder,
): J.Statement[] {
  nameOperands(cx, "foreach loop entry", [range.left, range.right]);
  const bound = (end: P.Expression, operand: number): J.Expression =>
    isSmallInteger(end, cx.facts)
      ? scalar(cx, end)
      : cx.call("loopBound", scalar(cx, end), b.literal(operand));
  const [first, last] = [bound(range.left, 0), bound(range.right, 1)];
  const counter = binder.own?.() ?? b.id(cx.names.local("count"));
  const init = b.declare("let", counter, first);
  const end = last.type === "Literal" ? last : b.id(cx.names.local("last"));
  if (end.type === "Identifier")
    init.declarations.push({ type: "VariableDeclarator", id: end, init: last });
  const step = isSmallInteger(range.left, cx.facts)
    ? b.update("++", counter)
    : b.assign(counter, cx.call("increment", counter));
  const head = (): J.Statement[] => (binder.own === undefined ? binder.bind(counter, true) : []);
  return [
    ...binder.before,
    loop(cx, node, head, (body) => b.forLoop(init, b.binary("<=", counter, end), step, body)),
  ];
}

/** Perl walks the array itself, so the loop sees what its body pushes or removes. */
function indexed(
  cx: Lowerer,
  node: P.Foreach,
  source: P.Expression,
  binder: Binder,
): J.Statement[] {
  const out: J.Statement[] = [];
  const found = readable(cx, source, true);
  const array =
    source.type === "Lexical" || isArguments(source)
      ? found
      : evaluatedFirst(cx, "items", cx.pushing(cx.call("hold", found)), out);
  const index = b.id(cx.names.local("i"));
  const head = (): J.Statement[] =>
    binder.bind(b.method(array, binder.aliases ? "argument" : "get", index));
  const test = b.binary("<", index, b.member(array, "length"));
  return [
    ...out,
    ...binder.before,
    loop(cx, node, head, (body) =>
      b.forLoop(b.declare("let", index, b.literal(0)), test, b.update("++", index), body),
    ),
  ];
}

function listed(cx: Lowerer, node: P.Foreach, binders: Binder[]): J.Statement[] {
  const items = flatten(node.items);
  const [sole] = items;
  const [binder] = binders;
  let values: J.Expression;
  if (items.length === 1 && sole.type === "Range" && binders.length === 1) {
    values = cx.call("lazyRange", scalar(cx, sole.left), scalar(cx, sole.right));
  } else {
    values = list(cx, items, binders.some(({ aliases }) => aliases) ? "aliases" : "copies");
    // The statements of the body free temporaries, which the list may be full of.
    if (items.some((item) => elementType(item) === "any"))
      values = cx.pushing(cx.call("holdAll", values));
  }
  const out: J.Statement[] = [];
  if (binder.before.length > 0) values = evaluatedFirst(cx, "items", values, out);
  if (binders.length > 1) values = cx.call("chunks", values, b.literal(binders.length));
  let bound: J.Statement[] = [];
  const item = b.id(cx.names.local(binders.length > 1 ? "chunk" : "item"));
  const valueFor = (each: Binder, index: number): J.Expression => {
    const slot = b.index(item, b.literal(index));
    return each.aliases ? slot : cx.call("valueOf", slot);
  };
  const head = (): J.Statement[] =>
    (bound =
      binders.length > 1
        ? binders.flatMap((each, index) => each.bind(valueFor(each, index)))
        : binder.bind(item));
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
  return [...out, ...binder.before, loop(cx, node, head, wrap)];
}

export function foreach(cx: Lowerer, node: P.Foreach): J.Statement[] {
  const { topics } = cx.fn;
  if (node.modifier) declareOutside(cx, node.items);
  // A loop that borrows a variable gives it a new binding, for its own length.
  const borrowed = node.declares
    ? []
    : node.variables
        .map((variable) => (variable.type === "Reference" ? variable.operand : variable))
        .filter((variable) => variable.type === "Lexical");
  const outer = borrowed.map(({ variable }) => cx.bindings.get(variable));
  const body = inScope(cx, { matchesOf: node }, () => {
    const binders = node.variables.map((variable) => binderFor(cx, node, variable));
    const items = flatten(node.items);
    const sole = items.length === 1 && binders.length === 1 ? unwrap(items[0]) : undefined;
    if (sole !== undefined && isCountedRange(sole, cx.facts))
      return counted(cx, node, sole, binders[0]);
    return sole !== undefined && sigilOf(sole) === "@"
      ? indexed(cx, node, sole, binders[0])
      : listed(cx, node, binders);
  });
  borrowed.forEach(({ variable }, index) =>
    outer[index] === undefined
      ? cx.bindings.delete(variable)
      : cx.bindings.set(variable, outer[index]),
  );
  cx.fn.topics = topics;
  return b.enclosed(body);
}
