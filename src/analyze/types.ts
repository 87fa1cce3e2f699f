// What an expression can give in scalar context.
import { isLargeFloat } from "../../runtime/index.ts";
import { builtinNamed } from "../operations/builtins.ts";
import { isLogical, OPERATORS } from "../operations/operators.ts";
import { isExact, isExactNumber, mayBeString, Type, type ValueType } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import type { Facts } from "./facts.ts";
import {
  concatenatedOperands,
  isAggregate,
  isMatchVariable,
  isScalar,
  sigilOf,
  unwrap,
} from "./shapes.ts";

/** An overloaded operator may give anything. `operands` is the union of their types. */
function unlessOverloaded(result: ValueType, operands: ValueType): ValueType {
  return result | (operands & Type.object);
}

function unionOf(nodes: readonly P.Expression[], facts: Facts): ValueType {
  return nodes.reduce<ValueType>((union, node) => union | typeOf(node, facts), Type.nothing);
}

function operatorType(operator: P.BinaryOperator, left: ValueType, right: ValueType): ValueType {
  if (operator === "xor" || operator === "isa") return Type.boolean;
  const { reads, result } = OPERATORS[operator];
  const isNumeric = reads === "bits" && (isExactNumber(left) || isExactNumber(right));
  return unlessOverloaded(isNumeric ? Type.number : result, left | right);
}

function builtinType({ name, args }: P.Builtin, facts: Facts): ValueType {
  if (name === "scalar") return typeOf(args[0], facts);
  const { result, isOverloadable } = builtinNamed(name);
  if (name === "length" && isExact(typeOf(args[0], facts))) return Type.number;
  return isOverloadable ? unlessOverloaded(result, unionOf(args, facts)) : result;
}

function unaryType(operator: P.Unary["operator"], operand: ValueType): ValueType {
  if (operator === "!") return unlessOverloaded(Type.boolean, operand);
  const isNumeric = operator !== "~." && isExactNumber(operand);
  return unlessOverloaded(isNumeric ? Type.number : Type.number | Type.string, operand);
}

function updateType({ operator, operand, prefix }: P.Update, facts: Facts): ValueType {
  const old = typeOf(operand, facts);
  if (!prefix) return old | Type.number;
  const countsLetters = operator === "++" && mayBeString(old);
  return unlessOverloaded(countsLetters ? Type.number | Type.string : Type.number, old);
}

function assignmentType({ list, operator, target, value }: P.Assign, facts: Facts): ValueType {
  if (list) return Type.number;
  // Anything but a plain variable may be tied or magic, and give back what it likes.
  const place = unwrap(target.type === "Declaration" ? target.target : target);
  if (place.type !== "Lexical" || isAggregate(place)) return Type.any;
  if (facts.variables.get(place.variable)?.cellReason !== undefined) return Type.any;
  const given = typeOf(value, facts);
  if (operator === undefined) return given;
  const old = typeOf(place, facts);
  return isLogical(operator) ? old | given : operatorType(operator, old, given);
}

function computeType(node: P.Expression, facts: Facts): ValueType {
  switch (node.type) {
    case "Interpolation":
      return node.parts.length === 1
        ? Type.string
        : unlessOverloaded(Type.string, unionOf(node.parts, facts));
    case "Global":
      if (node.sigil === "$" && isMatchVariable(node)) return Type.string | Type.undef;
      return node.sigil === "@" ? Type.number : Type.any;
    case "Deref":
      if (node.mayBeUndefined) return Type.number | Type.undef;
      return node.sigil === "@" ? Type.number : Type.any;
    case "List":
      return node.items.length === 0 ? Type.undef : typeOf(node.items.at(-1)!, facts);
    case "AnonArray":
    case "AnonHash":
    case "AnonSub":
    case "QuoteRegex":
      return Type.object;
    case "Unary":
      return unaryType(node.operator, typeOf(node.operand, facts));
    case "Update":
      return updateType(node, facts);
    case "Binary":
      if (node.operator === ".")
        return unlessOverloaded(Type.string, unionOf(concatenatedOperands(node), facts));
      return operatorType(node.operator, typeOf(node.left, facts), typeOf(node.right, facts));
    case "ChainedComparison":
      return unlessOverloaded(Type.boolean, unionOf(node.operands, facts));
    case "Logical":
      return typeOf(node.left, facts) | typeOf(node.right, facts);
    case "Conditional":
      return typeOf(node.consequent, facts) | typeOf(node.alternate, facts);
    case "Assign":
      return assignmentType(node, facts);
    case "Builtin":
      return builtinType(node, facts);
    case "Match":
      return Type.boolean;
    case "LastIndex":
    case "MapGrep":
    case "Split":
      return Type.number;
    case "Transliterate":
      return node.flags.includes("r") ? Type.string : Type.number;
    case "Substitute":
      return node.flags.includes("r") ? Type.any : Type.plain;
    case "VString":
    case "Range":
      return Type.plain;
    default:
      return Type.any;
  }
}

export function typeOf(node: P.Expression, facts: Facts): ValueType {
  // A variable that is given a large whole float must remember being used as an integer.
  if (node.type === "Number") return isLargeFloat(node.value) ? Type.any : Type.number;
  if (node.type === "String") return Type.string;
  if (node.type === "Lexical") {
    const { variable } = node;
    if (variable.sigil === "@") return Type.number;
    return variable.sigil === "$" ? (facts.variables.get(variable)?.type ?? Type.any) : Type.any;
  }
  let type = facts.types?.get(node);
  if (type === undefined) {
    type = computeType(node, facts);
    facts.types?.set(node, type);
  }
  return type;
}

/** What each value of a list can be, as far as its form shows. */
export function elementType(node: P.Expression): ValueType {
  const ofAll = (nodes: readonly P.Expression[]): ValueType =>
    nodes.reduce<ValueType>((union, item) => union | elementType(item), Type.nothing);
  switch (node.type) {
    case "Number":
      return Type.number;
    case "String":
      return Type.string;
    case "Range":
      return Type.number | Type.string;
    case "Split":
    case "Match":
      return Type.plain;
    case "List":
      return ofAll(node.items);
    case "ListSlice":
      return ofAll(node.items) | Type.undef;
    case "Sort":
      return ofAll(node.args);
    case "Builtin":
      if (node.name === "reverse") return ofAll(node.args);
      return builtinNamed(node.name).items ?? Type.any;
    default:
      return Type.any;
  }
}

/** Whether the expression is sure to give a defined value, unless an overload says otherwise. */
export function isDefined(node: P.Expression, facts: Facts): boolean {
  return isScalar(node) && (typeOf(node, facts) & Type.undef) === 0;
}

/** Whether `foreach` can count through a range: one numeric end makes a range numeric. */
export function isCountedRange(node: P.Expression, facts: Facts): node is P.RangeOperator {
  if (node.type !== "Range" || !facts.optimizations["native-numbers"]) return false;
  const ends = [node.left, node.right];
  if (ends.some((end) => end.type === "Number" && Math.abs(Number(end.value)) >= 1e15))
    return false;
  return ends.some((end) => (typeOf(end, facts) & ~Type.number) === 0);
}

/** Whether the expression gives an integer far below 1e15, and so a JavaScript number. */
export function isSmallInteger(written: P.Expression, facts: Facts): boolean {
  if (!facts.optimizations["native-numbers"]) return false;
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
    case "Deref":
      return node.sigil === "@" && !node.mayBeUndefined;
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

/** Whether what is assigned to a variable can be a float from 1e15 up. */
export function mayBeLargeFloat(source: P.Expression | ValueType, facts: Facts): boolean {
  if (typeof source === "number") return (source & Type.number) !== 0;
  const node = unwrap(source);
  if (node.type === "Number") return isLargeFloat(node.value);
  if (node.type === "Builtin" && /^(?:length|ord|time)$/.test(node.name)) return false;
  return (
    node.type !== "Update" &&
    !isSmallInteger(node, facts) &&
    (typeOf(node, facts) & Type.number) !== 0
  );
}
