// Scalar assignment and the assignment operators.
import type * as J from "estree";
import { isEditedString } from "../analyze/edits.ts";
import { contains, hasEffects } from "../analyze/effects.ts";
import { hiddenState } from "../analyze/facts.ts";
import {
  isAggregate,
  isArguments,
  isLiteral,
  isTopic,
  sigilOf,
  unwrap,
} from "../analyze/shapes.ts";
import { isAliasingTarget } from "../analyze/uses.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { goesOn, logical } from "./conditions.ts";
import { container, globItself, onElement } from "./containers.ts";
import { declare, declareAhead, setPlain } from "./declarations.ts";
import { effect, scalar } from "./expressions.ts";
import { listAssignment, listAssignmentStatements } from "./list-assignment.ts";
import type { Lowerer } from "./lowerer.ts";
import { cell, positionHolder, target as targetCell } from "./lvalues.ts";
import { nameOperands } from "./operands.ts";
import { assignmentOperator, CONCATENATION } from "./operators.ts";
import { disturbs } from "./order.ts";
import { rebinding } from "./rebinding.ts";
import { stepFunction } from "./updates.ts";
import { isPlainScalar, lexical } from "./variables.ts";

/** Whether the expression reads only scalar variables, so that nothing a target does can change it. */
function isInert(node: P.Expression): boolean {
  return !contains(node, (inner) => {
    if (inner.type === "Lexical" || inner.type === "Global") return isAggregate(inner);
    return !/^(?:Number|String|Binary|Unary|Interpolation|List|Conditional|Logical|AnonArray|AnonHash)$/.test(
      inner.type,
    );
  });
}

/** Whether evaluating the target before the value, as JavaScript would, comes to the same. */
function mayGoFirst(cx: Lowerer, target: P.Expression, value: P.Expression): boolean {
  if (
    target.type === "Lexical" ||
    target.type === "Global" ||
    target.type === "Glob" ||
    isLiteral(value)
  )
    return true;
  if (target.type === "Local") return false;
  if (isInert(value) && (sigilOf(value) === "$" || !hasEffects(target, cx.facts.lookUpSub)))
    return true;
  if (target.type !== "Element") return false;
  const isFixed = (part: P.Expression): boolean =>
    isLiteral(part) || (part.type === "Lexical" && !disturbs(cx, value, part));
  return (
    isFixed(target.key) && (target.container.type !== "Deref" || isFixed(target.container.operand))
  );
}

/** Stores a value that has been evaluated. */
export function store(
  cx: Lowerer,
  written: P.Expression,
  value: J.Expression,
  isFirst: boolean = false,
): J.Expression {
  const target = unwrap(written);
  if (target.type === "Declaration")
    return store(cx, declareAhead(cx, target), value, target.kind === "my");
  if (isPlainScalar(cx, target)) return setPlain(cx, target, value, isFirst);
  if (target.type === "Local" && sigilOf(target) === "*")
    return cx.pushing(cx.call("assignLocalGlob", globItself(cx, target.target), value));
  if (sigilOf(target) === "*") return b.method(globItself(cx, target), "assign", value);
  if (target.type === "Element") return onElement(cx, target, "set", value);
  if (target.type === "Builtin" && target.name === "pos")
    return cx.call("setPosition", positionHolder(cx, target.args[0]), value);
  if (
    target.type === "Builtin" &&
    /^(?:vec|substr)$/.test(target.name) &&
    target.args.length === 3
  ) {
    const [string, ...bounds] = target.args;
    return cx.call(
      target.name === "vec" ? "assignVec" : "assignSubstr",
      cell(cx, string),
      ...bounds.map((bound) => scalar(cx, bound)),
      value,
    );
  }
  return b.method(targetCell(cx, target), "set", value);
}

/** Whether two expressions spell one variable, `$_` or `$_[0]`, any of which may alias a literal. */
function isSameAlias(target: P.Expression, node: P.Expression): boolean {
  if (target.type === "Lexical")
    return node.type === "Lexical" && node.variable === target.variable;
  if (isTopic(target)) return isTopic(node);
  return argumentIndex(target) !== undefined && argumentIndex(target) === argumentIndex(node);
}

function argumentIndex(node: P.Expression): P.NumberLiteral["value"] | undefined {
  const isArgument = node.type === "Element" && isArguments(node.container);
  return isArgument && node.key.type === "Number" ? node.key.value : undefined;
}

/** Whether an expression's result may be the target itself, rather than a copy of its value. */
function mayGiveTarget(written: P.Expression, target: P.Expression): boolean {
  const node = unwrap(written);
  if (node.type === "Logical")
    return mayGiveTarget(node.left, target) || mayGiveTarget(node.right, target);
  if (node.type === "Conditional")
    return mayGiveTarget(node.consequent, target) || mayGiveTarget(node.alternate, target);
  return isSameAlias(target, node);
}

/** A plain `=` to one scalar. */
function simpleAssignment(cx: Lowerer, node: P.Assign): J.Expression {
  const target = unwrap(node.target);
  // Perl reads a line straight into its target, which is why `local $/ = <$in>` reads the whole file.
  if (target.type === "Local" && sigilOf(target) === "$" && node.value.type === "Readline")
    return b.method(cell(cx, target), "set", scalar(cx, node.value));
  const mayBeSelf = !isPlainScalar(cx, target) && mayGiveTarget(node.value, target);
  return valueFirst(cx, node, (value) =>
    mayBeSelf
      ? cx.call("assignUnlessSelf", targetCell(cx, node.target), value)
      : store(cx, node.target, value),
  );
}

/** Perl evaluates the right side first. `finish` gets the value, or a variable that holds it. */
function valueFirst(
  cx: Lowerer,
  node: P.Assign,
  finish: (value: J.Expression) => J.Expression,
): J.Expression {
  const target = unwrap(node.target);
  const value = scalar(cx, node.value);
  if (target.type === "Declaration" || mayGoFirst(cx, target, unwrap(node.value)))
    return finish(value);
  const saved = cx.temporary();
  return b.sequence([b.assign(saved, value), finish(saved)]);
}

function isLogical(operator: string): operator is P.LogicalOperator {
  return operator === "||" || operator === "&&" || operator === "//";
}

function isState(node: P.Assign): node is P.Assign & { target: P.Declaration } {
  return (
    node.target.type === "Declaration" &&
    node.target.kind === "state" &&
    node.operator === undefined
  );
}

/** `state $x = VALUE` assigns once. */
function initializeState(cx: Lowerer, node: P.Assign & { target: P.Declaration }): J.Statement[] {
  const done = lexical(cx, hiddenState(node, "initialized"));
  const initialize = assignmentStatements(
    cx,
    { ...node, target: declareAhead(cx, node.target) },
    false,
  );
  return [
    b.when(b.not(b.method(done, "get")), [
      b.statement(b.method(done, "set", b.literal(true))),
      ...initialize,
    ]),
  ];
}

/** `@array x= N` and the other operators on a whole array. */
function arrayOperator(cx: Lowerer, node: P.Assign): J.Expression {
  const [first, again] = cx.share(container(cx, node.target, true));
  return b.method(
    first,
    "assign",
    cx.call("repeatList", b.method(again, "values"), scalar(cx, node.value)),
  );
}

function logicalAssignment(
  cx: Lowerer,
  node: P.Assign,
  operator: P.LogicalOperator,
  target: P.Expression,
): J.Expression {
  const finish = (old: J.Expression, assigned: J.Expression): J.Expression => {
    if (operator === "//") return b.logical("??", old, assigned);
    const [first, again] = cx.share(old);
    return logical(cx, operator, first, again, assigned);
  };
  if (isPlainScalar(cx, target))
    return finish(scalar(cx, target), setPlain(cx, target, scalar(cx, node.value), false));
  const [first, again] = cx.share(targetCell(cx, target));
  return finish(b.method(first, "get"), b.method(again, "set", scalar(cx, node.value)));
}

export function plainTarget(cx: Lowerer, node: P.Expression): P.Expression {
  const target = unwrap(node);
  return target.type === "Declaration" ? unwrap(declareAhead(cx, target)) : target;
}

function isKeys(node: P.Node): boolean {
  return node.type === "Builtin" && node.name === "keys";
}

function operatorAssignment(cx: Lowerer, node: P.Assign): J.Expression {
  const target = plainTarget(cx, node.target);
  if (isLogical(node.operator!)) return logicalAssignment(cx, node, node.operator, target);
  if (sigilOf(target) === "@") return b.member(arrayOperator(cx, node), "length");
  const { name, takesFlag } = assignmentOperator(cx, node);
  const compute = (old: J.Expression, value: J.Expression): J.Expression =>
    cx.call(name, old, value, ...(takesFlag ? [b.literal(true)] : []));
  if (target.type === "Lexical") {
    const value = scalar(cx, node.value);
    if (!disturbs(cx, node.value, target))
      return store(cx, target, compute(scalar(cx, target), value));
    const saved = cx.temporary();
    return b.sequence([
      b.assign(saved, value),
      store(cx, target, compute(scalar(cx, target), saved)),
    ]);
  }
  // The element exists by the time that the right side runs, which `keys` of its hash would notice.
  if (target.type === "Element" && !contains(node.value, isKeys))
    return onElement(cx, target, "update", cx.names.runtime(name), scalar(cx, node.value));
  return b.method(targetCell(cx, target), "update", cx.names.runtime(name), scalar(cx, node.value));
}

/** An assignment in scalar context. */
export function assignment(cx: Lowerer, node: P.Assign): J.Expression {
  if (isState(node)) return cx.after(initializeState(cx, node), scalar(cx, node.target.target));
  if (isAliasingTarget(node.target)) return rebinding(cx, node);
  if (node.list) return listAssignment(cx, node, "scalar");
  if (node.operator !== undefined) {
    const target = unwrap(node.target);
    const isCell =
      target.type === "Global" || (target.type === "Lexical" && !isPlainScalar(cx, target));
    // The result is the variable itself, which is read again if it is tied.
    return isCell && !isAggregate(target) && !isLogical(node.operator)
      ? b.sequence([operatorAssignment(cx, node), scalar(cx, target)])
      : operatorAssignment(cx, node);
  }
  const stored = simpleAssignment(cx, node);
  // What `$!` and its kin give back is not what they were given.
  const variable = unwrap(node.target);
  if (variable.type === "Global" && /^main::[!|?]$/.test(variable.name))
    return b.sequence([stored, scalar(cx, variable)]);
  return sigilOf(unwrap(node.target)) === "*" ? b.method(stored, "value") : stored;
}

export function assignmentStatements(
  cx: Lowerer,
  node: P.Assign,
  isStatement: boolean,
): J.Statement[] {
  const { target, operator } = node;
  if (isState(node)) return initializeState(cx, node);
  if (isAliasingTarget(target)) return b.discard(rebinding(cx, node));
  if (node.list) return listAssignmentStatements(cx, node, isStatement);
  if (operator === undefined) {
    const declares =
      isStatement &&
      target.type === "Declaration" &&
      target.kind === "my" &&
      target.attributes.length === 0;
    if (declares) return declare(cx, target.variables[0], scalar(cx, node.value));
    return b.discard(b.from(node, simpleAssignment(cx, node)));
  }
  if (operator === "." && isEditedString(target, cx.facts)) {
    nameOperands(cx, CONCATENATION, [target, node.value]);
    const append = cx.call("appendToEdited", cell(cx, target), scalar(cx, node.value));
    return b.discard(b.from(node, append));
  }
  if (!isLogical(operator)) return b.discard(b.from(node, operatorAssignment(cx, node)));
  const place = plainTarget(cx, target);
  if (place.type === "Lexical")
    return [
      b.when(
        goesOn(cx, operator, scalar(cx, place)),
        b.discard(store(cx, place, scalar(cx, node.value))),
      ),
    ];
  const [first, again] = cx.share(targetCell(cx, place));
  return [
    b.when(
      goesOn(cx, operator, b.method(first, "get")),
      b.discard(b.method(again, "set", scalar(cx, node.value))),
    ),
  ];
}

/** The cell that an assignment, `++$x` or `--$x` has changed. */
export function assignedCell(cx: Lowerer, node: P.Assign | P.Update): J.Expression | undefined {
  if (node.type === "Update" ? !node.prefix : node.list || isAliasingTarget(node.target))
    return undefined;
  const written = node.type === "Update" ? node.operand : node.target;
  const variable = unwrap(written.type === "Declaration" ? written.target : written);
  if (isAggregate(variable)) return undefined;
  if (variable.type === "Lexical" || variable.type === "Global")
    return cx.after(effect(cx, node), cell(cx, variable));
  const place = cx.temporary();
  const found = (): J.Expression => b.assign(place, targetCell(cx, written));
  if (node.type === "Update")
    return b.sequence([b.method(found(), "update", stepFunction(cx, node)), place]);
  if (node.operator === undefined)
    return b.sequence([valueFirst(cx, node, (value) => b.method(found(), "set", value)), place]);
  if (isLogical(node.operator)) {
    return b.sequence([
      b.logical(
        "&&",
        goesOn(cx, node.operator, b.method(found(), "get")),
        b.method(place, "set", scalar(cx, node.value)),
      ),
      place,
    ]);
  }
  return b.sequence([
    b.method(
      found(),
      "update",
      cx.names.runtime(assignmentOperator(cx, node).name),
      scalar(cx, node.value),
    ),
    place,
  ]);
}
