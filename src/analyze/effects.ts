// What evaluating a node may do, worked out bottom-up from the tables in src/operations/.
import { builtinNamed } from "../operations/builtins.ts";
import { ANYTHING, Effect, type Effects } from "../operations/effects.ts";
import { isLogical, OPERATORS } from "../operations/operators.ts";
import { isExact, isExactNumber, mayBeObject, Type } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { type Facts, isPlainScalar, isPrivate } from "./facts.ts";
import {
  assignedItems,
  concatenatedOperands,
  isMatchVariable,
  isUndef,
  modifiesTarget,
  sigilOf,
  topicAt,
  unwrap,
} from "./shapes.ts";
import { typeOf } from "./types.ts";

const { none, ties, hooks, writes, matches, jumps, temporaries, scopes, assigns } = Effect;

/** Testing an object's truth may run its overload. */
function ofTest(test: P.Expression | undefined, facts: Facts): Effects {
  return test !== undefined && mayBeObject(typeOf(test, facts)) ? hooks : none;
}

function ofStrings(operands: readonly P.Expression[], facts: Facts): Effects {
  return operands.every((operand) => isExact(typeOf(operand, facts))) ? none : hooks;
}

function ofNumbers(operands: readonly P.Expression[], facts: Facts): Effects {
  return operands.every((operand) => isExactNumber(typeOf(operand, facts))) ? none : hooks;
}

function ofOperator(operator: P.BinaryOperator, operands: P.Expression[], facts: Facts): Effects {
  if (operator === "xor") return ofTest(operands[0], facts) | ofTest(operands[1], facts);
  const { reads, mayFail, result } = OPERATORS[operator];
  if (operator === "~~" || operator === "isa") return ANYTHING | matches;
  const conversion = reads === "strings" ? ofStrings(operands, facts) : ofNumbers(operands, facts);
  const mayOverload = operands.some((operand) => mayBeObject(typeOf(operand, facts)));
  const isKept = mayOverload && result !== Type.boolean;
  return conversion | (mayFail ? hooks : none) | (isKept ? temporaries : none);
}

/** Storing lets go of the old value, which may run its destructor. */
function ofStore(written: P.Expression, facts: Facts): Effects {
  const target = unwrap(written);
  if (isUndef(target)) return none;
  if (!isPlainScalar(target, facts)) return writes | ties | hooks;
  return mayBeObject(typeOf(target, facts)) ? assigns | hooks : assigns;
}

function ofAssignment(node: P.Assign, facts: Facts): Effects {
  const { target, value, operator } = node;
  if (target.type === "Declaration" && target.kind === "my" && operator === undefined)
    return target.variables.some(({ sigil }) => sigil === "%") ? hooks : none;
  const stores = assignedItems(target).reduce(
    (all, item) => all | ofStore(item, facts),
    none as Effects,
  );
  if (operator === undefined) return stores;
  if (isLogical(operator)) return stores | ofTest(target, facts);
  return stores | ofOperator(operator, [target, value], facts);
}

function ofBuiltin({ name, args }: P.Builtin, facts: Facts): Effects {
  if (name === "undef" && args.length > 0) return ofStore(args[0], facts);
  if (name === "substr" && args.length === 4) return ofStore(args[0], facts) | hooks;
  return builtinNamed(name).effects;
}

function ofPattern(node: P.Match | P.Substitute | P.QuoteRegex | P.Split): Effects {
  const runsCode =
    node.visible !== undefined || node.parts.some(({ type }) => type === "PatternCode");
  return ties | hooks | (runsCode ? ANYTHING : none);
}

function ofCall(node: P.Call, facts: Facts): Effects {
  const isConstant = node.constant && node.callee.type === "Global";
  return isConstant && facts.lookUpSub((node.callee as P.Global).name)?.scalarConstant
    ? none
    : ANYTHING;
}

type Rule<Node> = Effects | ((node: Node, facts: Facts) => Effects);

/** What each kind of node does itself, apart from the nodes inside it. */
const RULES: { [Name in P.Node["type"]]: Rule<Extract<P.Node, { type: Name }>> } = {
  Number: none,
  String: none,
  VString: none,
  OverloadedConstant: none,
  Interpolation: ({ parts }, facts) => ofStrings(parts, facts),
  Lexical: ({ variable }, facts) => (isPrivate(variable, facts) ? none : ties),
  Global: (node) =>
    node.sigil === "&" || (node.sigil === "$" && isMatchVariable(node)) ? none : ties,
  Glob: temporaries,
  Deref: ties,
  GlobSlot: hooks | temporaries,
  Element: ({ kind, key }, facts) => (kind === "array" ? ofNumbers : ofStrings)([key], facts),
  Slice: hooks,
  ListSlice: hooks,
  LastIndex: none,
  Declaration: ({ attributes }) => (attributes.length > 0 ? ANYTHING | scopes : scopes),
  Local: writes | ties | hooks | scopes,
  List: none,
  AnonArray: temporaries,
  AnonHash: hooks | temporaries,
  AnonSub: ({ attributes }) => (attributes.length > 0 ? ANYTHING : temporaries),
  Reference: temporaries,
  Unary: ({ operator, operand }, facts) =>
    operator === "!" ? ofTest(operand, facts) : ofNumbers([operand], facts),
  Update: ({ operand }, facts) => ofStore(operand, facts) | ofNumbers([operand], facts),
  Binary: (node, facts) =>
    node.operator === "."
      ? ofStrings(concatenatedOperands(node), facts)
      : ofOperator(node.operator, [node.left, node.right], facts),
  Logical: ({ left, right }, facts) => ofTest(left, facts) | ofTest(right, facts),
  ChainedComparison: hooks,
  Range: hooks | ties,
  Conditional: ({ test }, facts) => ofTest(test, facts),
  Assign: ofAssignment,
  Call: ofCall,
  MethodCall: ANYTHING,
  Builtin: ofBuiltin,
  Print: ties | hooks | writes,
  Sort: ({ comparator }) => (comparator && comparator.type !== "Block" ? ANYTHING : ties | hooks),
  MapGrep: ties | hooks | temporaries,
  Return: jumps,
  LoopExit: hooks | jumps,
  Goto: ANYTHING | jumps,
  DoBlock: temporaries,
  DoFile: ANYTHING,
  EvalBlock: ties | hooks | writes | temporaries,
  EvalString: ANYTHING,
  Require: ANYTHING,
  Readline: ties | hooks | writes,
  FileGlob: hooks | writes,
  FileTest: hooks | writes,
  Match: (node) => ofPattern(node) | matches,
  Substitute: (node, facts) =>
    ofPattern(node) |
    matches |
    (node.flags.includes("r") ? none : ofStore(node.target ?? topicAt(node), facts)),
  Transliterate: (node, facts) =>
    ties | hooks | (modifiesTarget(node) ? ofStore(node.target ?? topicAt(node), facts) : none),
  QuoteRegex: (node) => ofPattern(node) | temporaries,
  Split: ofPattern,
  PatternText: none,
  PatternCode: ANYTHING,

  Program: none,
  Block: none,
  ExpressionStatement: none,
  Empty: none,
  BareBlock: none,
  Package: none,
  ClassStep: none,
  FieldBinding: hooks | jumps,
  If: ({ clauses }, facts) =>
    clauses.reduce((all, { test }) => all | ofTest(test, facts), none as Effects),
  While: ({ test }, facts) => ofTest(test, facts),
  For: ({ test }, facts) => ofTest(test, facts),
  Foreach: ties | hooks,
  Try: ties | hooks | writes,
  Defer: ANYTHING | scopes,
  Given: ties | hooks | writes,
  When: hooks | jumps,
  SubDefinition: ({ variable }) => (variable === undefined ? none : scopes),
  SubDeclaration: none,
  PhaseBlock: none,
  Use: none,
  Format: none,
  Unimplemented: hooks | jumps,
};

/** The code inside these does not run where it stands. */
const DEFERRED = new Set([
  "AnonSub",
  "SubDefinition",
  "PhaseBlock",
  "Use",
  "Format",
  "PatternCode",
]);

const LOOPS = new Set(["For", "Foreach", "BareBlock", "Package", "Given"]);

/** A scope puts `$1` back, and undoes its own `my` and `local`. */
function isScope(node: P.Node, parent: P.Node | undefined): boolean {
  switch (node.type) {
    case "Block":
      // The body of a loop shares the loop's scope, and that of a modifier has none.
      if (parent?.type === "While") return parent.bodyFirst;
      if (parent?.type === "If" || parent?.type === "When") return !parent.modifier;
      return parent === undefined || !LOOPS.has(parent.type);
    case "While":
      return !node.modifier;
    default:
      return LOOPS.has(node.type);
  }
}

/** What the node may do at any point while it runs. */
export function effectsWithin(node: P.Node, facts: Facts): Effects {
  const { type } = node;
  if (type === "Number" || type === "String") return none;
  let effects = facts.effects.get(node);
  if (effects !== undefined) return effects;
  const rule = RULES[type] as Rule<P.Node>;
  effects = typeof rule === "number" ? rule : rule(node, facts);
  const add = (child: P.Node): void => void (effects! |= effectsOf(child, facts, node));
  if (type === "Binary" && node.operator === ".") concatenatedOperands(node).forEach(add);
  else if (!DEFERRED.has(type)) forEachChild(node, add);
  // Without `strict refs`, following an undefined reference for its value warns.
  if (type === "Deref" && node.sigil === "$") effects |= hooks;
  facts.effects.set(node, effects);
  return effects;
}

/** What the code around the node may notice of it. */
export function effectsOf(node: P.Node, facts: Facts, parent?: P.Node): Effects {
  const effects = effectsWithin(node, facts);
  return isScope(node, parent) ? effects & ~(matches | scopes) : effects;
}

/** The same, for an operand: its operator reads a variable, so naming one does nothing yet. */
export function effectsOfOperand(written: P.Expression, facts: Facts): Effects {
  const node = unwrap(written);
  const isVariable = node.type === "Lexical" || node.type === "Global";
  return isVariable && sigilOf(node) === "$" ? none : effectsOf(node, facts);
}
