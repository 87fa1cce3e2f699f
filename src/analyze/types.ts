// What an expression can give in scalar context.
import type * as P from "../parse/ast.ts";
import type { Facts, ValueType } from "./facts.ts";
import {
  concatenatedOperands,
  isAggregate,
  isMatchVariable,
  isScalar,
  modifiesTarget,
  sigilOf,
  unwrap,
} from "./shapes.ts";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const NUMERIC_BUILTINS = words("index rindex ord hex oct time rand vec keys values");
const NUMERIC_IF_EXACT = words("abs int sqrt sin cos atan2 exp log");
const STRING_BUILTINS = words(
  "sprintf join chr lc uc lcfirst ucfirst fc quotemeta pack reverse ref",
);
const BOOLEAN_BUILTINS = words("defined exists");
const COUNTED_BUILTINS = words(
  "shift pop delete splice bless tie tied select __SUB__ each lock caller",
);
const PLAIN_LISTS = words("unpack stat lstat localtime gmtime readdir times readpipe");
const COMPARISONS = words("< > <= >= == != lt gt le ge eq ne");
const ARITHMETIC = words("+ - * / % ** << >>");
const BITWISE = words("& | ^");

export function isExact(type: ValueType): boolean {
  return type !== "plain" && type !== "any";
}

export function joinTypes(a: ValueType, b: ValueType): ValueType {
  if (a === b) return a;
  return a === "any" || b === "any" ? "any" : "plain";
}

export function isComparison(operator: string): operator is P.Comparison {
  return COMPARISONS.has(operator);
}

function operatorType(operator: string, left: ValueType, right: ValueType): ValueType {
  if (operator === "xor" || operator === "isa") return "boolean";
  if (!isExact(left) || !isExact(right)) return operator === "~~" ? "any" : "plain";
  if (COMPARISONS.has(operator)) return "boolean";
  if (ARITHMETIC.has(operator) || operator === "cmp") return "numeric";
  if (BITWISE.has(operator) && (left === "numeric" || right === "numeric")) return "numeric";
  return operator === "." || operator === "x" ? "string" : "plain";
}

function joinedType(parts: readonly P.Expression[], facts: Facts): ValueType {
  return parts.every((part) => isExact(typeOf(part, facts))) ? "string" : "plain";
}

function builtinType(node: P.Builtin, facts: Facts): ValueType {
  const { name, args } = node;
  if (name === "scalar") return typeOf(args[0], facts);
  if (NUMERIC_BUILTINS.has(name)) return "numeric";
  if (STRING_BUILTINS.has(name)) return "string";
  if (BOOLEAN_BUILTINS.has(name)) return "boolean";
  if (name === "length" || NUMERIC_IF_EXACT.has(name)) {
    return args.every((arg) => isExact(typeOf(arg, facts))) ? "numeric" : "plain";
  }
  return COUNTED_BUILTINS.has(name) ? "any" : "plain";
}

export function typeOf(node: P.Expression, facts: Facts): ValueType {
  switch (node.type) {
    case "Number":
    case "LastIndex":
      return "numeric";
    case "String":
      return "string";
    case "Interpolation":
      return node.parts.length === 1 ? "string" : joinedType(node.parts, facts);
    case "Lexical":
      if (node.variable.sigil === "@") return "numeric";
      return node.variable.sigil === "$"
        ? (facts.variables.get(node.variable)?.type ?? "any")
        : "any";
    case "Global":
      if (node.sigil === "$" && isMatchVariable(node)) return "plain";
      return node.sigil === "@" ? "numeric" : "any";
    case "Deref":
      return node.sigil === "@" ? "numeric" : "any";
    case "List":
      return node.items.length === 0 ? "plain" : typeOf(node.items[node.items.length - 1], facts);
    case "Unary": {
      const operand = typeOf(node.operand, facts);
      if (node.operator === "!") return isExact(operand) ? "boolean" : "plain";
      return operand === "numeric" && node.operator !== "~." ? "numeric" : "plain";
    }
    case "Update": {
      const operand = typeOf(node.operand, facts);
      return operand === "numeric" || !node.prefix ? operand : "plain";
    }
    case "Binary":
      if (node.operator === ".") return joinedType(concatenatedOperands(node), facts);
      return operatorType(node.operator, typeOf(node.left, facts), typeOf(node.right, facts));
    case "Logical":
      return joinTypes(typeOf(node.left, facts), typeOf(node.right, facts));
    case "Conditional":
      return joinTypes(typeOf(node.consequent, facts), typeOf(node.alternate, facts));
    case "Assign":
      return assignmentType(node, facts);
    case "Builtin":
      return builtinType(node, facts);
    case "Match":
      return "boolean";
    case "MapGrep":
    case "Split":
      return "numeric";
    case "Transliterate":
      return node.flags.includes("r") || modifiesTarget(node) ? "plain" : "numeric";
    case "Substitute":
    case "ChainedComparison":
    case "Print":
    case "FileGlob":
    case "VString":
    case "Range":
      return "plain";
    default:
      return "any";
  }
}

function assignmentType(node: P.Assign, facts: Facts): ValueType {
  if (node.list) return "numeric";
  if (sigilOf(node.target) === "*" || isAggregate(node.target)) return "any";
  const value = typeOf(node.value, facts);
  if (node.operator === undefined) return value;
  const old = typeOf(node.target, facts);
  const isLogical = node.operator === "||" || node.operator === "&&" || node.operator === "//";
  return isLogical ? joinTypes(old, value) : operatorType(node.operator, old, value);
}

/** What each value of a list can be, as far as its form shows. */
export function elementType(node: P.Expression): ValueType {
  switch (node.type) {
    case "Number":
    case "String":
    case "Interpolation":
    case "Split":
    case "Match":
    case "Range":
    case "FileGlob":
      return "plain";
    case "List":
    case "ListSlice":
      return node.items.every((item) => elementType(item) === "plain") ? "plain" : "any";
    case "Sort":
      return node.args.every((item) => elementType(item) === "plain") ? "plain" : "any";
    case "Builtin":
      if (node.name === "reverse")
        return node.args.every((item) => elementType(item) === "plain") ? "plain" : "any";
      return PLAIN_LISTS.has(node.name) ? "plain" : "any";
    default:
      return "any";
  }
}

/** Whether the expression is sure to give a defined value. */
export function isDefined(node: P.Expression, facts: Facts): boolean {
  switch (node.type) {
    case "Binary":
    case "Unary":
    case "Interpolation":
    case "AnonArray":
    case "AnonHash":
    case "AnonSub":
    case "Reference":
      return true;
    case "List":
      return node.items.length === 1 && isDefined(node.items[0], facts);
    default:
      return isScalar(node) && isExact(typeOf(node, facts));
  }
}

/** Whether `foreach` can count through a range: one numeric end makes a range numeric. */
export function isCountedRange(node: P.Expression, facts: Facts): node is P.RangeOperator {
  if (node.type !== "Range") return false;
  const ends = [node.left, node.right];
  if (ends.some((end) => end.type === "Number" && Math.abs(Number(end.value)) >= 1e15))
    return false;
  return ends.some((end) => typeOf(end, facts) === "numeric");
}

/** Whether the expression gives an integer far below 1e15, and so a JavaScript number. */
export function isSmallInteger(written: P.Expression, facts: Facts): boolean {
  const node = unwrap(written);
  switch (node.type) {
    case "Number":
      return Number.isInteger(node.value) && Math.abs(Number(node.value)) < 1e12;
    case "Lexical":
      return node.variable.sigil === "@" || facts.variables.get(node.variable)?.isCounter === true;
    case "Binary":
      if (node.operator !== "+" && node.operator !== "-") return false;
      return isStep(node.right) && isSmallInteger(node.left, facts);
    case "Builtin":
      if (node.name === "scalar") return isSmallInteger(node.args[0], facts);
      return node.name === "index" || node.name === "rindex" || node.name === "keys";
    default:
      return node.type === "LastIndex" || sigilOf(node) === "@";
  }
}

/** A literal so small that no run could add it often enough to reach 1e15. */
export function isStep(node: P.Expression): boolean {
  return (
    node.type === "Number" && Number.isInteger(node.value) && Math.abs(Number(node.value)) <= 16
  );
}
