// The walk over expressions that records how each variable is used.
import { builtinNamed } from "../operations/builtins.ts";
import { isLogical, readsAsNumber } from "../operations/operators.ts";
import { Type, type ValueType } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { noteStringUse } from "./edits.ts";
import { hiddenState } from "./facts.ts";
import {
  arePositional,
  assignedItems,
  concatenatedOperands,
  flatten,
  hasOnlyVariables,
  isAliasingTarget,
  isArguments,
  isListRepeat,
  isScalar,
  isUndef,
  modifiesTarget,
  rewrittenVariable,
  topicAt,
  unscopedExpression,
  unwrap,
  usesPosition,
} from "./shapes.ts";
import { walkBlock, walkFunction } from "./structure.ts";
import { elementType } from "./types.ts";
import type { Use, Walker } from "./walker.ts";

export const READ: Use = { kind: "read" };
const NUMBER: Use = { kind: "number" };
const VIVIFY: Use = { kind: "vivify" };
const CHANGE: Use = { kind: "change", source: Type.any };
/** What is not a string stays as it is if nothing is cut or replaced. */
const CHANGE_TEXT: Use = { kind: "change", source: Type.string };

export function aliasing(reason: string): Use {
  return { kind: "alias", reason };
}

function passing(role: string): Use {
  const reason = `it is ${role}, which may write to it through @_`;
  return { kind: "alias", reason, isArgument: true };
}

const CHANGE_IN_PLACE = aliasing("it is changed in place");
const TO_SUB = passing("passed to a sub");
const TO_METHOD = passing("passed to a method");
const AS_INVOCANT = passing("the invocant of a method");
const TO_OVERLOAD = passing("passed to an overload");

function isReading({ kind }: Use): boolean {
  return kind === "read" || kind === "number";
}

export function walkAll(walker: Walker, nodes: readonly P.Expression[], use: Use = READ): void {
  for (const node of nodes) walkExpression(walker, node, use);
}

/** Calls `visit` for each scalar variable that is itself a result of the expression. */
function forEachResult(node: P.Expression, visit: (variable: P.Variable) => void): void {
  switch (node.type) {
    case "Lexical":
      return node.variable.sigil === "$" ? visit(node.variable) : undefined;
    case "List":
    case "ListSlice":
      return node.items.forEach((item) => forEachResult(item, visit));
    case "Declaration":
    case "Assign":
      return forEachResult(node.target, visit);
    case "Update":
      return node.prefix ? forEachResult(node.operand, visit) : undefined;
    case "Logical":
      return [node.left, node.right].forEach((side) => forEachResult(side, visit));
    case "Conditional":
      return [node.consequent, node.alternate].forEach((side) => forEachResult(side, visit));
    case "Binary":
      return isListRepeat(node) ? forEachResult(node.left, visit) : undefined;
    case "Builtin":
      if (node.name === "scalar" || node.name === "reverse")
        node.args.forEach((arg) => forEachResult(arg, visit));
  }
}

/**
 * Walks the operands of one operator. Perl's stack holds a variable and not its value, so `$i + $i++`
 * is 3 when `$i` was 1. A variable that a later operand changes therefore needs a cell.
 */
export function walkOperands(
  walker: Walker,
  nodes: readonly P.Expression[],
  useOf: (index: number) => Use = () => READ,
  from: number = 0,
): void {
  const clocks: number[] = [];
  for (let index = from; index < nodes.length; index++) {
    walkExpression(walker, nodes[index], useOf(index));
    clocks[index] = walker.clock;
  }
  for (let index = from; clocks[index] < walker.clock; index++)
    keepIfChanged(walker, nodes[index], clocks[index]);
}

function keepIfChanged(walker: Walker, operand: P.Expression, since: number): void {
  forEachResult(operand, (variable) => {
    const facts = walker.factsOf(variable);
    if (facts.lastChange > since) facts.cellReason ??= "a later operand changes it";
  });
}

/** Walks the array or hash that an element belongs to, whose elements get `use`. */
function walkContainer(walker: Walker, node: P.Expression, use: Use): void {
  const container = unwrap(node);
  if (container.type !== "Deref") return walkExpression(walker, container, use);
  walkExpression(walker, container.operand, VIVIFY);
}

export function walkExpression(walker: Walker, node: P.Expression, use: Use = READ): void {
  switch (node.type) {
    case "Number":
    case "String":
      return;
    case "Lexical":
      return walker.useVariable(node.variable, use);
    case "Global":
    case "Glob":
      walker.facts.globals.add(node.name);
      return;
    case "Deref":
      return walkExpression(walker, node.operand, isReading(use) ? READ : VIVIFY);
    case "Element":
      walkContainer(walker, node.container, use);
      return walkExpression(walker, node.key, node.kind === "array" ? NUMBER : READ);
    case "Slice":
      walkOperands(walker, node.keys);
      return walkContainer(walker, node.container, use);
    case "LastIndex":
      return walkContainer(walker, node.container, use);
    case "ListSlice":
      walkOperands(walker, node.keys);
      return walkOperands(walker, node.items, () => (use.kind === "alias" ? use : READ));
    case "List":
      return walkOperands(walker, node.items, () => use);
    case "Interpolation":
      return walkOperands(walker, node.parts);
    case "AnonArray":
    case "AnonHash":
      return walkOperands(walker, node.items);
    case "Declaration":
      walkDeclaration(walker, node);
      return walkExpression(walker, node.target, use);
    case "Local":
      return walkExpression(walker, node.target, aliasing("it is localized"));
    case "AnonSub":
      return walkFunction(walker, node, false);
    case "Reference":
      return walkExpression(walker, node.operand, aliasing("a reference to it is taken"));
    case "Update":
      walkExpression(walker, node.operand, changing(node.operand, { ...node, prefix: true }));
      return node.prefix ? walkResult(walker, node.operand, use) : undefined;
    case "Unary":
      return walkExpression(walker, node.operand, node.operator === "-" ? NUMBER : READ);
    case "Binary":
      return walkBinary(walker, node, use);
    case "ChainedComparison":
      return walkOperands(walker, node.operands, (index) =>
        readsAsNumber(node.operators[Math.max(index - 1, 0)], 0) ? NUMBER : READ,
      );
    case "Range":
      return walkOperands(walker, [node.left, node.right]);
    case "Logical":
      walkExpression(walker, node.left, passedOn(use));
      return walkExpression(walker, node.right, passedOn(use));
    case "Conditional":
      walkExpression(walker, node.test);
      walkExpression(walker, node.consequent, passedOn(use));
      return walkExpression(walker, node.alternate, passedOn(use));
    case "Assign":
      return walkAssignment(walker, node, use);
    case "Call":
      walkAll(walker, node.args, TO_SUB);
      return walkExpression(walker, node.callee);
    case "MethodCall":
      walkExpression(walker, node.invocant, AS_INVOCANT);
      walkAll(walker, node.args, TO_METHOD);
      return typeof node.method === "string" ? undefined : walkExpression(walker, node.method);
    case "Builtin":
      return walkBuiltin(walker, node, use);
    case "Print":
      if (node.handle !== undefined) walkExpression(walker, node.handle);
      return walkOperands(walker, node.args, () => (writesCount(node) ? CHANGE_IN_PLACE : READ));
    case "Sort":
      return walkSort(walker, node, use);
    case "MapGrep":
      walkAll(walker, node.args, aliasing(`${node.name} aliases $_ to it`));
      return walkBody(walker, node.body);
    case "Return":
      return node.value && walkExpression(walker, node.value, walker.returnUse());
    case "LoopExit":
      if (typeof node.label === "object") walkExpression(walker, node.label);
      return walker.noteLoopExit(node);
    case "Goto":
      if (typeof node.target === "object") walkExpression(walker, node.target);
      return walker.noteGoto(node);
    case "DoBlock": {
      const sole = use.kind === "read" ? undefined : unscopedExpression(node);
      return sole === undefined
        ? walkBlock(walker, node.body, use.kind === "vivify" ? use : READ)
        : walkExpression(walker, sole, use);
    }
    case "EvalBlock":
      return walker.inCallback(() => walkBlock(walker, node.body, READ));
    case "EvalString":
      walkExpression(walker, node.source);
      return walker.noteStringEval(node.visible);
    case "Require":
      return walkExpression(walker, node.operand);
    case "DoFile":
      return walkExpression(walker, node.file);
    case "Match":
    case "Substitute":
    case "Transliterate":
    case "QuoteRegex":
    case "Split":
      return walkPatternOperator(walker, node);
    default:
      return forEachChild(node, (child) => walkExpression(walker, child as P.Expression));
  }
}

/** `%n` in the format of `printf` or `sprintf` writes to its argument. */
export function writesCount({ name, args: [format] }: P.Print | P.Builtin): boolean {
  return name.endsWith("printf") && format?.type === "String" && /%(?:\d+\$)?n/.test(format.value);
}

function walkBinary(walker: Walker, node: P.Binary, use: Use): void {
  const { operator, left, right } = node;
  if (operator === ".") return walkOperands(walker, concatenatedOperands(node));
  // An operator whose value is not used is there for its overload, which may write to an operand.
  if (node === walker.statementExpression) return walkAll(walker, [left, right], TO_OVERLOAD);
  walkOperands(walker, [left, right], (index) => {
    if (index === 0 && isListRepeat(node) && use.kind === "alias") return use;
    return readsAsNumber(operator, index as 0 | 1) ? NUMBER : READ;
  });
}

/** The use that the branches of `?:` and `||` get: to be written through one, they need cells. */
function passedOn(use: Use): Use {
  if (isReading(use) || use.kind === "alias") return use;
  return aliasing("it is one of several possible targets");
}

function changing(target: P.Expression, source: P.Expression | ValueType): Use {
  return unwrap(target).type === "Lexical" ? { kind: "change", source } : CHANGE;
}

/** The target of an assignment is also its result, which gets a use of its own. */
function walkResult(walker: Walker, target: P.Expression, use: Use): void {
  if (use.kind === "read") return;
  const isKept = use.kind === "alias" || use.kind === "number";
  const outer = isKept ? use : aliasing("the result of assigning to it is changed");
  for (const item of assignedItems(target))
    if (item.type === "Lexical") walker.useVariable(item.variable, outer);
}

function walkDeclaration(walker: Walker, node: P.Declaration, initialized: boolean = false): void {
  if (node.kind === "our") return;
  for (const variable of node.variables) {
    walker.declare(variable, initialized);
    if (node.attributes.length > 0) walker.useVariable(variable, aliasing("it has attributes"));
  }
}

export function walkRebinding(walker: Walker, target: P.Expression): void {
  walkExpression(walker, target, aliasing("it is made an alias"));
  const mark = (node: P.Node): void => {
    if (node.type === "Lexical") walker.factsOf(node.variable).rebound = true;
    else if (node.type !== "Element" && node.type !== "Slice") forEachChild(node, mark);
  };
  mark(target);
}

function walkAssignment(walker: Walker, node: P.Assign, use: Use): void {
  const { operator, target } = node;
  const isStatement = node === walker.statementExpression;
  const isSure = node === walker.sureExpression;
  const isNumeric = operator !== undefined && !isLogical(operator) && readsAsNumber(operator, 1);
  // The value comes first, and stays an alias while the target is worked out.
  walkExpression(walker, node.value, isNumeric ? NUMBER : READ);
  const { clock } = walker;
  if (isAliasingTarget(target)) return walkRebinding(walker, target);
  const declaration = target.type === "Declaration" ? target : undefined;
  if (declaration?.kind === "state") walker.declare(hiddenState(node, "initialized"), false);
  if (operator !== undefined) {
    if (operator === ".") noteStringUse(walker, target, "append");
    const source: P.Assign = { ...node, target: declaration?.target ?? target };
    walkExpression(walker, target, changing(source.target, source));
  } else if (
    declaration?.kind === "my" &&
    isSure &&
    (!node.list || arePositional(assignedItems(declaration)))
  ) {
    walkDeclaration(walker, declaration, true);
    walkTargets(walker, node, "initialize", isStatement);
  } else {
    for (const item of flatten([target]))
      if (item.type === "Declaration") walkDeclaration(walker, item);
    walkTargets(walker, node, "change", isStatement);
    if (unwrap(target).type === "Element") keepIfChanged(walker, node.value, clock);
  }
  walkResult(walker, target, use);
}

function walkTargets(
  walker: Walker,
  node: P.Assign,
  kind: "initialize" | "change",
  isStatement: boolean,
): void {
  const targets = assignedItems(node.target);
  if (!node.list) {
    walkAll(walker, targets.slice(0, -1));
    return walkAll(walker, targets.slice(-1), { kind, source: node.value });
  }
  // The result of an assignment with a skipped value is a list of aliases and values.
  const hasGaps = !isStatement && targets.some(isUndef);
  if (!walker.facts.optimizations["paired-assignment"] || !hasOnlyVariables(node) || hasGaps)
    return walkAll(walker, targets, aliasing("it is assigned to as part of a list"));
  const values = flatten([node.value]);
  const areScalars = values.every(isScalar);
  targets.forEach((target, index) => {
    const source = areScalars
      ? (values[index] ?? Type.undef)
      : elementType(node.value) | Type.undef;
    walkExpression(walker, target, { kind, source });
  });
}

function walkBuiltin(walker: Walker, node: P.Builtin, use: Use): void {
  const { name, args } = node;
  const [first] = args;
  const { cells, numbers } = builtinNamed(name);
  if (node.program !== undefined) walkExpression(walker, node.program);
  const useOf = (index: number): Use => {
    if (cells?.[0].includes(index)) return aliasing(cells[1]);
    return numbers?.includes(index) ? NUMBER : READ;
  };
  switch (name) {
    case "scalar":
      return walkAll(walker, args, use);
    case "reverse":
      return walkOperands(walker, args, () => (use.kind === "alias" ? use : READ));
    case "values":
    case "keys":
    case "each":
      return walkContainer(walker, first, name === "values" && !isReading(use) ? use : READ);
    case "shift":
    case "pop":
      if (first !== undefined && !isArguments(first)) walkContainer(walker, first, CHANGE);
      return;
    case "push":
    case "unshift":
    case "splice":
    case "delete":
      walkExpression(walker, first, CHANGE);
      return walkOperands(walker, args, useOf, 1);
    case "undef":
      return walkAll(walker, args, { kind: "change", source: Type.undef });
    case "chomp":
    case "chop":
      if (name === "chop" && first !== undefined) noteStringUse(walker, first, "peek");
      return walkAll(walker, args, walker.isChompOfOne(node) ? CHANGE_TEXT : CHANGE_IN_PLACE);
    case "substr":
    case "vec": {
      const isPlace = args.length === 4 || !(isReading(use) || use.kind === "vivify");
      // A sub seldom writes to its argument.
      const isEdit = isPlace && !(use.kind === "alias" && use.isArgument && args.length < 4);
      noteStringUse(walker, first, isEdit ? "edit" : "peek");
      const place = aliasing("part of it may be changed in place");
      return walkOperands(walker, args, (index) => (index === 0 && isPlace ? place : useOf(index)));
    }
    case "lock":
      return walkExpression(walker, first, aliasing("it is locked"));
    case "tie":
      walkExpression(walker, first, aliasing("it is tied"));
      walkExpression(walker, args[1]);
      return walkAll(walker, args.slice(2), passing("passed to a tie's constructor"));
    case "select":
      return walkAll(walker, args, args.length === 4 ? aliasing("select writes to it") : READ);
    case "formline":
      return walkAll(walker, args, aliasing("a format may consume it"));
    default:
      return walkOperands(walker, args, writesCount(node) ? () => CHANGE_IN_PLACE : useOf);
  }
}

function walkBody(walker: Walker, body: P.Block | P.Expression): void {
  walker.inCallback(() =>
    body.type === "Block" ? walkBlock(walker, body, READ) : walkExpression(walker, body),
  );
}

function walkSort(walker: Walker, { args, comparator }: P.Sort, use: Use): void {
  const isAliased = use.kind === "alias" || comparator !== undefined;
  walkOperands(walker, args, () => (isAliased ? aliasing("sort aliases $a and $b to it") : READ));
  if (comparator?.type === "Block") walkBody(walker, comparator);
  else if (comparator !== undefined) walkExpression(walker, comparator);
}

function walkPatternOperator(
  walker: Walker,
  node: P.Match | P.Substitute | P.Transliterate | P.QuoteRegex | P.Split,
): void {
  if (node.type === "Split") {
    walkOperands(walker, node.limit === undefined ? [node.subject] : [node.subject, node.limit]);
  } else if (node.type !== "QuoteRegex") {
    let use = READ;
    let target = node.target ?? topicAt(node);
    const rewritten =
      node.type !== "Match" && node === walker.statementExpression
        ? rewrittenVariable(node)
        : undefined;
    if (rewritten !== undefined) {
      if (rewritten.assignment !== undefined) walkExpression(walker, rewritten.assignment);
      target = rewritten.variable;
      use = CHANGE_TEXT;
    } else if (node.type === "Match") {
      if (usesPosition(node)) use = aliasing("it has a match position");
      if (node.once) walker.declare(hiddenState(node, "matched"), false);
    } else if (node.type === "Substitute" ? !node.flags.includes("r") : modifiesTarget(node)) {
      use = CHANGE_IN_PLACE;
    }
    walkExpression(walker, target, use);
  }
  if (node.type === "Transliterate") return;
  walker.facts.patterns.set(node, walker.place);
  if (node.visible !== undefined) walker.noteStringEval(node.visible);
  for (const part of node.parts) {
    if (part.type === "PatternCode") walkFunction(walker, part, false);
    else if (part.type !== "PatternText") walkExpression(walker, part);
  }
  if (node.type === "Substitute") walkBody(walker, node.replacement);
}
