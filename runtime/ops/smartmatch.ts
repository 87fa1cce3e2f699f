// `~~`. Arrays and hashes come as references. The right operand decides what is asked.
import {
  callCode,
  Code,
  fail,
  findOverload,
  hasHint,
  HINT_INTEGER,
  isDual,
  isOverloaded,
  looksLikeNumber,
  PerlArray,
  PerlHash,
  Referent,
  SCALAR,
  truthy,
  type Value,
} from "../core/index.ts";
import { numEq, strEq } from "./compare.ts";
import { toInteger } from "./integer-arithmetic.ts";

/** A `qr//`. Matching through the object keeps the regex engine out of bundles that have none. */
interface Pattern extends Referent {
  matches(subject: Value): boolean;
}

function isPattern(value: Value): value is Pattern {
  return value instanceof Referent && value.kind() === "REGEXP";
}

function isObject(value: Value): boolean {
  return value instanceof Referent && value.stash !== undefined && value.kind() !== "REGEXP";
}

function isNumber(value: Value): boolean {
  return ["number", "bigint", "boolean"].includes(typeof value) || isDual(value);
}

function overloadOf(value: Value): Code | undefined {
  return isOverloaded(value, "~~") ? findOverload(value.stash, "~~") : undefined;
}

/** The keys of a hash or the elements of an array; undefined for any other value. */
function membersOf(value: Value): Value[] | undefined {
  if (isObject(value)) return undefined;
  if (value instanceof PerlHash) return value.keys();
  return value instanceof PerlArray ? value.values() : undefined;
}

function matchCode(left: Value, code: Code): Value {
  const members = membersOf(left);
  if (members === undefined) return callCode(code, [left], SCALAR);
  // Every member is tried, even after one has failed.
  return members.filter((member) => !truthy(callCode(code, [member], SCALAR))).length === 0;
}

function matchHash(left: Value, hash: PerlHash): boolean {
  if (isPattern(left)) return hash.keys().some((key) => left.matches(key));
  const members = membersOf(left);
  if (members === undefined) return left !== undefined && hash.exists(left);
  if (left instanceof PerlArray) return members.some((member) => hash.exists(member));
  return members.length === hash.size && members.every((key) => hash.exists(key));
}

/** `open` holds the elements being compared further out, which a cycle comes back to. */
function matchArrays(left: PerlArray, right: PerlArray, open: Set<Value>): boolean {
  if (left.length !== right.length) return false;
  const others = right.values();
  return left.values().every((element, index) => {
    const other = others[index];
    if (!(other instanceof PerlArray)) return truthy(match(element, other, open));
    if (open.has(other)) return element === other;
    return truthy(match(element, other, new Set(open).add(other)));
  });
}

function matchArray(left: Value, array: PerlArray, open: Set<Value>): boolean {
  if (!isObject(left)) {
    if (left instanceof PerlHash) return array.values().some((element) => left.exists(element));
    if (left instanceof PerlArray) return matchArrays(left, array, open);
    if (isPattern(left)) return array.values().some((element) => left.matches(element));
    if (left === undefined) return array.values().includes(undefined);
  }
  return array.values().some((element) => truthy(match(left, element, open)));
}

function match(left: Value, right: Value, open: Set<Value>): Value {
  let overload = overloadOf(right);
  if (overload !== undefined) return callCode(overload, [right, left, true], SCALAR);
  if (right === undefined) return left === undefined;
  if (isObject(right)) fail("Smart matching a non-overloaded object breaks encapsulation");
  if (right instanceof Code) return matchCode(left, right);
  if (right instanceof PerlHash) return matchHash(left, right);
  if (right instanceof PerlArray) return matchArray(left, right, open);
  if (isPattern(right)) return (membersOf(left) ?? [left]).some((member) => right.matches(member));
  if ((overload = overloadOf(left))) return callCode(overload, [left, right, false], SCALAR);
  if (left === undefined) return false;
  const isNumeric = isNumber(right) || (isNumber(left) && looksLikeNumber(right));
  if (!isNumeric) return truthy(strEq(left, right));
  return truthy(
    hasHint(HINT_INTEGER) ? numEq(toInteger(left), toInteger(right)) : numEq(left, right),
  );
}

export function smartmatch(left: Value, right: Value): Value {
  return match(left, right, new Set());
}
