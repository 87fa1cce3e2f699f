// Scalar assignment and the assignment operators.
import type * as J from "estree";
import { isEditedString } from "../analyze/edits.ts";
import { effectsOf, effectsOfOperand } from "../analyze/effects.ts";
import { hiddenState, isPlainScalar } from "../analyze/facts.ts";
import {
  contains,
  isAggregate,
  isAliasingTarget,
  isArguments,
  isLiteral,
  isScalar,
  isTopic,
  sigilOf,
  unwrap,
} from "../analyze/shapes.ts";
import { CHANGING, Effect, NOTICEABLE } from "../operations/effects.ts";
import { CONCATENATION, isLogical, readsAsNumber } from "../operations/operators.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { goesOn, logical } from "./conditions.ts";
import { container, globItself } from "./containers.ts";
import { declare, declareAhead, setPlain } from "./declarations.ts";
import { isSetInOneStep, onElement } from "./elements.ts";
import { effect, scalar } from "./expressions.ts";
import { listAssignment, listAssignmentStatements } from "./list-assignment.ts";
import type { Lowerer } from "./lowerer.ts";
import { cell, target as targetCell } from "./lvalues.ts";
import { nameOperands } from "./operand-names.ts";
import { mayChange, operand, scalars } from "./operands.ts";
import { assignmentOperator } from "./operators.ts";
import { rebinding } from "./rebinding.ts";
import { stepFunction } from "./updates.ts";
import { lexical } from "./variables.ts";

/** Whether evaluating the target before the value, as JavaScript would, comes to the same. */
function mayGoFirst(cx: Lowerer, target: P.Expression, value: P.Expression): boolean {
  if (isLiteral(value) || target.type === "Lexical" || target.type === "Declaration") return true;
  const given = effectsOfOperand(value, cx.facts);
  // A call may give `$name` another cell, as `*name = \$other` does.
  if (target.type === "Global") return (given & CHANGING) === 0;
  if (target.type === "Glob" || target.type === "Local") return target.type === "Glob";
  // The reference is followed, and a cell read, only once the value is there.
  if (target.type === "Element" && isSetInOneStep(cx, target) && (given & Effect.assigns) === 0)
    return true;
  const found = effectsOf(target, cx.facts);
  // Finding an element may vivify its container, which a value that only reads variables cannot see.
  const isQuietTarget = (found & (CHANGING | Effect.assigns | Effect.matches)) === 0;
  const isQuietValue = (given & (NOTICEABLE | Effect.assigns | Effect.matches)) === 0;
  if (isQuietValue) return isQuietTarget;
  return found === Effect.none && (given & Effect.assigns) === 0;
}

/** Stores a value that has been evaluated. */
export function store(cx: Lowerer, written: P.Expression, value: J.Expression): J.Expression {
  const target = unwrap(written);
  if (target.type === "Declaration") return store(cx, declareAhead(cx, target), value);
  if (isPlainScalar(target, cx.facts)) return setPlain(cx, target, value);
  if (target.type === "Local" && sigilOf(target) === "*")
    return cx.pushing(cx.call("assignLocalGlob", globItself(cx, target.target), value));
  if (sigilOf(target) === "*") return b.method(globItself(cx, target), "assign", value);
  if (target.type === "Element") return onElement(cx, target, "set", value);
  if (target.type === "Builtin" && target.name === "pos")
    return cx.call("setPosition", cell(cx, target.args[0]), value);
  if (
    target.type === "Builtin" &&
    /^(?:vec|substr)$/.test(target.name) &&
    target.args.length === 3
  ) {
    const [string, ...bounds] = target.args;
    const name = target.name === "vec" ? "assignVec" : "assignSubstr";
    return cx.callWith(name, [cell(cx, string), ...scalars(cx, bounds, () => true), value]);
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
  if (
    node.value.type === "Readline" &&
    (isTopic(target) || (target.type === "Lexical" && !isPlainScalar(target, cx.facts)))
  )
    return b.method(cx.call("writable", cell(cx, target)), "set", scalar(cx, node.value));
  const mayBeSelf = !isPlainScalar(target, cx.facts) && mayGiveTarget(node.value, target);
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
  if (mayGoFirst(cx, target, unwrap(node.value))) return finish(scalar(cx, node.value));
  const saved = cx.temporary();
  // The value stays an alias while the target is found: `$a[$i++] = $i` stores the new `$i`.
  const later = target.type === "Element" ? effectsOf(target, cx.facts) & CHANGING : Effect.none;
  if (!isScalar(node.value) || !mayChange(cx, node.value, later))
    return b.sequence([b.assign(saved, scalar(cx, node.value)), finish(saved)]);
  return b.sequence([
    b.assign(saved, operand(cx, node.value, later)),
    finish(cx.call("valueOf", saved)),
  ]);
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
  if (isPlainScalar(target, cx.facts))
    return finish(scalar(cx, target), setPlain(cx, target, scalar(cx, node.value)));
  const [first, again] = cx.share(targetCell(cx, target));
  return finish(b.method(first, "get"), b.method(again, "set", scalar(cx, node.value)));
}

export function plainTarget(cx: Lowerer, node: P.Expression): P.Expression {
  const target = unwrap(node);
  return target.type === "Declaration" ? unwrap(declareAhead(cx, target)) : target;
}

function operatorAssignment(cx: Lowerer, node: P.Assign): J.Expression {
  const target = plainTarget(cx, node.target);
  if (isLogical(node.operator!)) return logicalAssignment(cx, node, node.operator, target);
  if (sigilOf(target) === "@") return b.member(arrayOperator(cx, node), "length");
  const { name, takesFlag, takesCells, value } = assignmentOperator(cx, node);
  const given = effectsOfOperand(node.value, cx.facts);
  if (target.type === "Lexical") {
    const compute = (old: J.Expression, right: J.Expression): J.Expression =>
      store(cx, target, cx.callWith(name, [old, right, ...(takesFlag ? [b.literal(true)] : [])]));
    // The operator reads the variable after the right side has run.
    const isPlain = isPlainScalar(target, cx.facts);
    if (!isPlain && takesCells) {
      const isNumber = readsAsNumber(node.operator as P.BinaryOperator, 1);
      return compute(cell(cx, target), operand(cx, node.value, Effect.none, isNumber));
    }
    if ((given & (isPlain ? Effect.assigns : NOTICEABLE)) === 0)
      return compute(scalar(cx, target), value());
    const saved = cx.temporary();
    return b.sequence([b.assign(saved, value()), compute(scalar(cx, target), saved)]);
  }
  // The element exists by the time that the right side runs, which that may notice.
  if (target.type === "Element" && (given & CHANGING) === 0 && !seesSize(node.value, target.kind))
    return onElement(cx, target, "update", cx.runtime(name), value());
  return b.method(targetCell(cx, target), "update", cx.runtime(name), value());
}

/** Whether an expression depends on which elements some array or hash has. */
function seesSize(value: P.Expression, kind: P.Element["kind"]): boolean {
  const subscripted = new Set<P.Node>();
  return contains(value, (node) => {
    if (node.type === "Element") {
      subscripted.add(node.container);
      return kind === "array" && node.key.type === "Number" && node.key.value < 0;
    }
    if (node.type === "Builtin") return node.name === "exists";
    const isVariable = node.type === "Lexical" || node.type === "Global" || node.type === "Deref";
    return isVariable && sigilOf(node) === (kind === "array" ? "@" : "%") && !subscripted.has(node);
  });
}

/** An assignment in scalar context. */
export function assignment(cx: Lowerer, node: P.Assign): J.Expression {
  if (isState(node)) return cx.after(initializeState(cx, node), scalar(cx, node.target.target));
  if (isAliasingTarget(node.target)) return rebinding(cx, node);
  if (node.list) return listAssignment(cx, node, "scalar");
  if (node.operator !== undefined) {
    const target = unwrap(node.target);
    const isCell =
      target.type === "Global" || (target.type === "Lexical" && !isPlainScalar(target, cx.facts));
    // The result is the variable itself, which is read again if it is tied.
    return isCell && !isAggregate(target) && !isLogical(node.operator)
      ? b.sequence([operatorAssignment(cx, node), scalar(cx, target)])
      : operatorAssignment(cx, node);
  }
  const stored = simpleAssignment(cx, node);
  // What a tied variable, `$!` and their kin give back is not what they were given.
  const variable = unwrap(node.target);
  const isCell =
    variable.type === "Global" ||
    (variable.type === "Lexical" && !isPlainScalar(variable, cx.facts));
  if (isCell && sigilOf(variable) === "$") return b.sequence([stored, scalar(cx, variable)]);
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
  const place = cx.temporary("target");
  const found = (): J.Expression => b.assign(place, targetCell(cx, written));
  if (node.type === "Update")
    return b.sequence([b.method(found(), "update", stepFunction(cx, node)), place]);
  if (node.operator === undefined) {
    // Finding the element makes it, which the value must not see.
    const saved = cx.temporary();
    const finish = (value: J.Expression): J.Expression =>
      b.sequence([b.assign(saved, value), b.method(found(), "set", saved)]);
    return b.sequence([valueFirst(cx, node, finish), place]);
  }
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
  const { name, value } = assignmentOperator(cx, node);
  return b.sequence([b.method(found(), "update", cx.runtime(name), value()), place]);
}
