// The walk over expressions that records how each variable is used.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { noteStringUse } from "./edits.ts";
import { hiddenState, type ValueType } from "./facts.ts";
import { observesLifetimes } from "./lifetimes.ts";
import {
  arePositional,
  assignedItems,
  concatenatedOperands,
  flatten,
  isArguments,
  isListRepeat,
  isMatchVariable,
  isRedirection,
  isScalar,
  modifiesTarget,
  rewrittenVariable,
  topicAt,
  unwrap,
  usesPosition,
} from "./shapes.ts";
import { walkBlock, walkFunction } from "./structure.ts";
import { elementType } from "./types.ts";
import type { Use, Walker } from "./walker.ts";
import { mayChangeMapped } from "./items.ts";

const READ: Use = { kind: "read" };
const VIVIFY: Use = { kind: "vivify" };
const CHANGE_TEXT: Use = { kind: "change", source: "plain" };

/** The English module's names for the match variables. */
const ENGLISH_MATCH =
  /::(?:(?:PRE|POST|LAST_PAREN_)?MATCH|LAST_MATCH_(?:START|END)|LAST_SUBMATCH_RESULT)$/;

const BY_GLOB: Use = { kind: "alias", reason: "its glob is used", by: "glob" };

export function aliasing(reason: string): Use {
  return { kind: "alias", reason };
}

export function rebinding(reason: string): Use {
  return { kind: "alias", reason, by: "rebinding" };
}

function passing(role: string, callee?: string): Use {
  const reason = `it is ${role}, which may write to it through @_`;
  return { kind: "alias", reason, by: "argument", callee };
}

export function walkAll(walker: Walker, nodes: readonly P.Expression[], use: Use = READ): void {
  for (const node of nodes) walkExpression(walker, node, use);
}

/** Walks the array or hash that an element belongs to, whose elements get `use`. */
function walkContainer(walker: Walker, node: P.Expression, use: Use): void {
  if (node.type !== "Deref") return walkExpression(walker, node, use);
  walkExpression(walker, node.operand, use.kind === "read" ? { kind: "peek" } : VIVIFY);
}

export function walkExpression(walker: Walker, node: P.Expression, use: Use = READ): void {
  walker.facts.observesLifetimes ||= observesLifetimes(node);
  switch (node.type) {
    case "Number":
    case "String":
      return;
    case "Lexical":
      return walker.useVariable(node.variable, use);
    case "Global":
      walker.facts.globals.add(node.name);
      if (isArguments(node)) walker.useArguments(use, node.start);
      else if (node.sigil === "$") walker.useGlobal(node.name, use);
      if (node.name === "main::SIG") walker.facts.awaitsSignals = true;
      if (isMatchVariable(node) || ENGLISH_MATCH.test(node.name))
        walker.noteCaptureRead(node.start);
      return;
    case "Glob":
      walker.facts.globals.add(node.name);
      if (node.name === "main::_") walker.useArguments(BY_GLOB);
      return walker.useGlobal(node.name, BY_GLOB);
    case "Deref":
      return walkExpression(
        walker,
        node.operand,
        use.kind === "read" || use.kind === "peek" ? READ : VIVIFY,
      );
    case "Element":
      walkContainer(walker, node.container, use.kind === "peek" ? READ : use);
      return walkExpression(walker, node.key);
    case "Slice":
      walkAll(walker, node.keys);
      return walkContainer(walker, node.container, use);
    case "LastIndex":
      return walkContainer(walker, node.container, use);
    case "ListSlice":
      walkAll(walker, node.keys);
      return walkAll(walker, node.items, use.kind === "alias" ? use : READ);
    case "List":
      return walkAll(walker, node.items, use);
    case "Declaration":
      walkDeclaration(walker, node);
      return walkExpression(walker, node.target, use);
    case "Local":
      return walkExpression(walker, node.target, rebinding("it is localized"));
    case "AnonSub":
      return walkFunction(walker, node, false);
    case "Reference":
      return walkExpression(walker, node.operand, aliasing("a reference to it is taken"));
    case "Update":
      walker.numification.noteOperation(node, node.operator, [node.operand]);
      walkExpression(walker, node.operand, changing(node.operand, { ...node, prefix: true }));
      if (node.prefix && use.kind !== "read") walkResult(walker, node.operand, use);
      return;
    case "Unary":
      if (node.operator === "~") walker.numification.noteOperation(node, "~", [node.operand]);
      return walkExpression(walker, node.operand);
    case "Binary":
      if (node.operator === ".") return walkAll(walker, concatenatedOperands(node));
      walker.numification.noteOperation(node, node.operator, [node.left, node.right]);
      if (node === walker.statementExpression && isRedirection(node))
        return walkAll(walker, [node.left, node.right], passing("passed to an overload"));
      walkExpression(walker, node.left, isListRepeat(node) && use.kind === "alias" ? use : READ);
      return walkExpression(walker, node.right);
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
      if (node.sharesArguments) walker.useArguments(aliasing("it is passed on"));
      walkAll(
        walker,
        node.args,
        passing("passed to a sub", node.callee.type === "Global" ? node.callee.name : undefined),
      );
      return walkExpression(walker, node.callee);
    case "MethodCall":
      walkExpression(
        walker,
        node.invocant,
        unwrap(node.invocant).type === "Builtin" ? READ : passing("the invocant of a method"),
      );
      walkAll(walker, node.args, passing("passed to a method"));
      if (typeof node.method !== "string") walkExpression(walker, node.method);
      return;
    case "Builtin":
      return walkBuiltin(walker, node, use);
    case "Sort":
      return walkSort(walker, node, use);
    case "MapGrep":
      return walkMapGrep(walker, node, use);
    case "Return":
      if (node.value !== undefined) walkExpression(walker, node.value, walker.returnUse());
      return;
    case "LoopExit":
      if (typeof node.label === "object") walkExpression(walker, node.label);
      return walker.noteLoopExit(node);
    case "Goto":
      if (typeof node.target === "object") {
        walker.useArguments(aliasing("it is passed on"));
        walkExpression(walker, node.target);
      }
      return walker.noteGoto(node);
    case "DoBlock":
      return walkBlock(walker, node.body);
    case "EvalBlock":
      return walker.inCallback(() => walkBlock(walker, node.body));
    case "EvalString":
      walkExpression(walker, node.source);
      return walker.noteStringEval(node, node.visible);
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

/** The use that the branches of `?:` and `||` get: to be written through one, they need cells. */
function passedOn(use: Use): Use {
  if (use.kind === "read" || use.kind === "alias") return use;
  return use.kind === "peek" ? READ : aliasing("it is one of several possible targets");
}

function changing(target: P.Expression, source: P.Expression | ValueType): Use {
  return unwrap(target).type === "Lexical" ? { kind: "change", source } : CHANGE_TEXT;
}

/** The target of an assignment is also its result, which gets a use of its own. */
function walkResult(walker: Walker, target: P.Expression, use: Use): void {
  if (use.kind === "peek" || use.kind === "vivify") return;
  const outer = use.kind === "alias" ? use : aliasing("the result of assigning to it is changed");
  for (const item of assignedItems(target)) {
    if (item.type === "Lexical" || item.type === "Global") walkExpression(walker, item, outer);
  }
}

function walkDeclaration(walker: Walker, node: P.Declaration, initialized: boolean = false): void {
  if (node.kind === "our") return;
  for (const variable of node.variables) {
    walker.declare(variable, initialized);
    if (node.attributes.length > 0) walker.useVariable(variable, aliasing("it has attributes"));
  }
}

/** Whether the target is `\$x`, `\(@a)` or a list with such an item. */
export function isAliasingTarget(target: P.Expression): boolean {
  return assignedItems(target).some((item) => {
    if (item.type === "Conditional")
      return isAliasingTarget(item.consequent) || isAliasingTarget(item.alternate);
    return item.type === "Reference" || (item.type === "Local" && isAliasingTarget(item.target));
  });
}

export function walkRebinding(walker: Walker, target: P.Expression): void {
  walkExpression(walker, target, rebinding("it is made an alias"));
  const mark = (node: P.Node): void => {
    if (node.type === "Lexical") walker.factsOf(node.variable).rebound = true;
    else if (node.type !== "Element" && node.type !== "Slice") forEachChild(node, mark);
  };
  mark(target);
}

function walkAssignment(walker: Walker, node: P.Assign, use: Use): void {
  walkExpression(walker, node.value);
  if (isAliasingTarget(node.target)) return walkRebinding(walker, node.target);
  const declaration = node.target.type === "Declaration" ? node.target : undefined;
  if (declaration?.kind === "state") walker.declare(hiddenState(node, "initialized"), false);
  if (node.operator !== undefined) {
    const isLogical = /^(\|\||&&|\/\/)$/.test(node.operator);
    walker.numification.noteOperation(node, node.operator, [node.target, node.value]);
    if (node.operator === ".") noteStringUse(walker, node.target, "append");
    const source: P.Assign = { ...node, target: declaration?.target ?? node.target };
    walkExpression(
      walker,
      node.target,
      isLogical ? { kind: "assign", source } : changing(source.target, source),
    );
  } else if (
    declaration?.kind === "my" &&
    (!node.list || arePositional(assignedItems(declaration)))
  ) {
    walkDeclaration(walker, declaration, true);
    walkTargets(walker, node, "initialize");
  } else {
    for (const item of flatten([node.target]))
      if (item.type === "Declaration") walkDeclaration(walker, item);
    walkTargets(walker, node, "assign");
  }
  if (use.kind !== "read") walkResult(walker, node.target, use);
}

function walkTargets(walker: Walker, node: P.Assign, kind: "initialize" | "assign"): void {
  const targets = assignedItems(node.target);
  if (!node.list) {
    walkAll(walker, targets.slice(0, -1));
    return walkAll(walker, targets.slice(-1), { kind, source: node.value });
  }
  if (!arePositional(targets))
    return walkAll(walker, targets, aliasing("it is assigned to as part of a list"));
  const values = flatten([node.value]);
  const paired = values.every(isScalar);
  targets.forEach((target, index) => {
    const source = paired ? (values[index] ?? "plain") : elementType(node.value);
    walkExpression(walker, target, { kind, source });
  });
}

/** The builtins that need the cell of an argument, with its place and the reason. */
const CELL_ARGUMENTS: Record<string, [number[], string]> = {
  pos: [[0], "it has a match position"],
  tied: [[0], "it may be tied"],
  untie: [[0], "it may be tied"],
  read: [[1], "it is read into"],
  sysread: [[1], "it is read into"],
  open: [[0], "a handle is opened in it"],
  opendir: [[0], "a handle is opened in it"],
  sysopen: [[0], "a handle is opened in it"],
  pipe: [[0, 1], "a handle is opened in it"],
};

function walkBuiltin(walker: Walker, node: P.Builtin, use: Use): void {
  const { name, args } = node;
  const [first, ...rest] = args;
  if (node.program !== undefined) walkExpression(walker, node.program);
  const isLvalue = use.kind !== "read" && use.kind !== "peek";
  switch (name) {
    case "scalar":
    case "reverse":
      return walkAll(walker, args, use.kind === "alias" || name === "scalar" ? use : READ);
    case "values":
    case "keys":
    case "each":
      return walkContainer(walker, first, name === "values" && isLvalue ? use : READ);
    case "shift":
    case "pop":
      if (first !== undefined && !isArguments(first)) return walkContainer(walker, first, VIVIFY);
      return walker.useArguments(use.kind === "alias" ? use : READ, node.start);
    case "push":
    case "unshift":
    case "splice":
    case "delete":
      walkExpression(walker, first, CHANGE_TEXT);
      return walkAll(walker, rest);
    case "undef":
      return walkAll(walker, args, { kind: "assign", source: "plain" });
    case "chomp":
    case "chop":
      if (name === "chop" && first !== undefined) noteStringUse(walker, first, "peek");
      return walkAll(
        walker,
        args,
        walker.isChompOfOne(node) ? CHANGE_TEXT : aliasing("it is changed in place"),
      );
    case "substr":
    case "vec": {
      // As an argument, substr is passed by value: a sub seldom writes to it, and a cell is slow.
      const isChanged =
        args.length === 4 || (isLvalue && !(use.kind === "alias" && use.by === "argument"));
      noteStringUse(walker, first, isChanged ? "edit" : "peek");
      walkExpression(walker, first, isChanged ? aliasing("part of it is changed in place") : READ);
      return walkAll(walker, rest);
    }
    case "tie":
      walkExpression(walker, first, aliasing("it is tied"));
      walkExpression(walker, args[1]);
      return walkAll(walker, args.slice(2), passing("passed to a tie's constructor"));
    case "select":
      return walkAll(walker, args, args.length === 4 ? aliasing("select writes to it") : READ);
    case "formline":
      return walkAll(walker, args, aliasing("a format may consume it"));
    default: {
      const [places, reason] = Object.hasOwn(CELL_ARGUMENTS, name)
        ? CELL_ARGUMENTS[name]
        : [[], ""];
      args.forEach((arg, index) =>
        walkExpression(walker, arg, places.includes(index) ? aliasing(reason) : READ),
      );
    }
  }
}

function walkBody(walker: Walker, body: P.Block | P.Expression): void {
  walker.inCallback(() =>
    body.type === "Block" ? walkBlock(walker, body) : walkExpression(walker, body),
  );
}

function walkSort(walker: Walker, node: P.Sort, use: Use): void {
  const { comparator } = node;
  walkAll(walker, node.args, use.kind === "alias" ? use : READ);
  if (comparator?.type !== "Block") return comparator && walkExpression(walker, comparator);
  const names = ["a", "b"].map((name) => `${walker.packageName}::${name}`);
  walker.withTopics(node, names, comparator, () => walkBody(walker, comparator));
}

function walkMapGrep(walker: Walker, node: P.MapGrep, use: Use): void {
  const isPrivate = walker.withTopics(
    node,
    ["main::_"],
    node.body,
    () => walkBody(walker, node.body),
    () => mayChangeMapped(node),
  );
  if (node.name === "grep" && use.kind === "alias") return walkAll(walker, node.args, use);
  walkAll(walker, node.args, isPrivate ? READ : aliasing(`${node.name} aliases $_ to it`));
}

function isEmptyText(part: P.PatternPart): boolean {
  return part.type === "PatternText" && part.value === "";
}

function walkPatternOperator(
  walker: Walker,
  node: P.Match | P.Substitute | P.Transliterate | P.QuoteRegex | P.Split,
): void {
  if (node.type === "Split") {
    walkAll(walker, node.limit === undefined ? [node.subject] : [node.subject, node.limit]);
  } else if (node.type !== "QuoteRegex") {
    let use = READ;
    let target = node.target ?? topicAt(node);
    // The empty pattern stands for the last one that matched.
    if (node.type !== "Transliterate" && node.parts.every(isEmptyText))
      walker.noteCaptureRead(node.start);
    const rewritten =
      node.type !== "Match" && node === walker.statementExpression
        ? rewrittenVariable(node)
        : undefined;
    // A loop's variable may stand for something read-only.
    if (rewritten !== undefined && !walker.loopVariables.has(rewritten.variable.variable)) {
      if (rewritten.assignment !== undefined) walkExpression(walker, rewritten.assignment);
      target = rewritten.variable;
      use = CHANGE_TEXT;
    } else if (node.type === "Match") {
      if (usesPosition(node)) use = aliasing("it has a match position");
      if (node.once) walker.declare(hiddenState(node, "matched"), false);
    } else if (node.type === "Substitute" ? !node.flags.includes("r") : modifiesTarget(node)) {
      use = aliasing("it is changed in place");
    }
    walkExpression(walker, target, use);
  }
  if (node.type === "Transliterate") return;
  if (node.visible !== undefined) walker.noteStringEval(node, node.visible);
  for (const part of node.parts) {
    if (part.type === "PatternCode") walkFunction(walker, part, false);
    else if (part.type !== "PatternText") walkExpression(walker, part);
  }
  if (node.type === "Substitute") walkBody(walker, node.replacement);
}
