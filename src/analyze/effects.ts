// What evaluating a node can do besides giving a value.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import type { SubLookup } from "./facts.ts";
import { assignedItems, concatenatedOperands, modifiesTarget, topicAt } from "./shapes.ts";

/** Whether `test` holds for the node or one inside it. The bodies of subs do not run, so are skipped. */
export function contains(node: P.Node, test: (node: P.Node) => boolean): boolean {
  let found = false;
  const visit = (current: P.Node): void => {
    if (found || current.type === "SubDefinition") return;
    if (current.type === "AnonSub") found = runsAtOnce(current) && test(current);
    else if (test(current)) found = true;
    else if (current.type === "Binary" && current.operator === ".")
      concatenatedOperands(current).forEach(visit);
    else forEachChild(current, visit);
  };
  visit(node);
  return found;
}

function runsAtOnce({ attributes }: P.AnonSub): boolean {
  return attributes.some(({ name }) => name === "const");
}

const CALLING_BUILTINS = new Set(["tie", "untie", "write"]);

/** Whether the node itself runs other Perl code. Overloading, ties and destructors are not counted. */
export function isCall(node: P.Node, lookUpSub: SubLookup): boolean {
  switch (node.type) {
    case "Call":
      return node.callee.type !== "Global" || lookUpSub(node.callee.name)?.scalarConstant !== true;
    case "MethodCall":
    case "EvalString":
    case "Require":
    case "DoFile":
    case "PatternCode":
    case "Goto":
      return true;
    case "AnonSub":
      return runsAtOnce(node);
    case "Sort":
      return node.comparator !== undefined && node.comparator.type !== "Block";
    case "Match":
    case "Substitute":
      return node.visible !== undefined;
    case "Binary":
      return node.operator === "~~";
    case "Builtin":
      return CALLING_BUILTINS.has(node.name);
    default:
      return false;
  }
}

export function hasCall(node: P.Node, lookUpSub: SubLookup): boolean {
  return contains(node, (inner) => isCall(inner, lookUpSub));
}

const NOTHING: readonly P.Expression[] = [];

/** The variables, elements and containers that the node itself changes. */
export function changedBy(node: P.Node): readonly P.Expression[] {
  switch (node.type) {
    case "Assign":
      return assignedItems(node.target);
    case "Update":
      return [node.operand];
    case "Local":
      return assignedItems(node.target);
    case "Substitute":
      return node.flags.includes("r") ? NOTHING : [node.target ?? topicAt(node)];
    case "Transliterate":
      return modifiesTarget(node) ? [node.target ?? topicAt(node)] : NOTHING;
    case "Builtin":
      return changedByBuiltin(node);
    default:
      return NOTHING;
  }
}

function changedByBuiltin({ name, args, start }: P.Builtin): readonly P.Expression[] {
  switch (name) {
    case "shift":
    case "pop":
      return [args[0] ?? { type: "Global", sigil: "@", name: "main::_", start, end: start }];
    case "push":
    case "unshift":
    case "splice":
    case "delete":
    case "undef":
    case "each":
      return args.slice(0, 1);
    case "chomp":
    case "chop":
      return args;
    case "substr":
      return args.length === 4 ? [args[0]] : NOTHING;
    case "read":
    case "sysread":
      return [args[1]];
    default:
      return NOTHING;
  }
}

/** Whether anything inside the node changes something for which `test` holds. */
export function changes(node: P.Node, test: (target: P.Expression) => boolean): boolean {
  return contains(node, (inner) => changedBy(inner).some(test));
}

/** Whether evaluating the node earlier or later than a neighbour could be noticed. */
export function hasEffects(node: P.Node, lookUpSub: SubLookup): boolean {
  return contains(node, (inner) => {
    switch (inner.type) {
      case "Match":
      case "Substitute":
      case "Readline":
      case "Return":
      case "LoopExit":
      case "EvalBlock":
        return true;
      default:
        return (
          (inner.type === "Builtin" && inner.name === "die") ||
          isCall(inner, lookUpSub) ||
          changedBy(inner).length > 0
        );
    }
  });
}

export function isSameVariable(a: P.Expression, b: P.Expression): boolean {
  if (a.type === "Lexical") return b.type === "Lexical" && a.variable === b.variable;
  return a.type === "Global" && b.type === "Global" && a.name === b.name && a.sigil === b.sigil;
}
