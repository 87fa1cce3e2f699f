// The common case of each operator, written where it is used ("expanded-operators"). V8 then learns the
// types of each place by itself, and code that it has not optimized makes no call.
import type * as J from "estree";
import { BIG, LONG } from "../../runtime/index.ts";
import * as b from "../lower/builders.ts";
import type { RuntimeName } from "../operations/runtime.ts";
import { allOf, type Expander, hasType } from "./expander.ts";
import { isPrimitive, shared } from "./slots.ts";

/** `slowly` is the call of the runtime. The operands are names or literals. */
type Expansion = (ex: Expander, operands: J.Expression[], slowly: J.Expression) => J.Expression;

/** A cell gives its value if it is an ordinary one. Any other is an object, and fails each test. */
function peeked(ex: Expander, operand: J.Expression): [first: J.Expression, again: J.Expression] {
  if (!operand.isCell || ex.variableOf(operand) !== undefined) return [operand, operand];
  const isOrdinary = b.binary("===", b.member(operand, "extras"), b.undef());
  return shared(ex, b.conditional(isOrdinary, b.member(operand, "raw"), operand));
}

/** `finish` gives the result where all the operands have the type, and any more tests for that. */
function ofType(
  type: "number" | "string",
  finish: (values: J.Expression[], ex: Expander) => [J.Expression, ...J.Expression[]],
  count: number = 2,
): Expansion {
  return (ex, operands, slowly) => {
    const given = operands.slice(0, count);
    if (given.some((each) => each.type === "Literal" && typeof each.value !== type)) return slowly;
    const values = given.map((operand) => peeked(ex, operand));
    const [result, ...more] = finish(
      values.map(([, again]) => again),
      ex,
    );
    const tests = values.flatMap(([first]) =>
      first.type === "Literal" ? [] : [hasType(first, type)],
    );
    return tests.length === 0 ? slowly : b.conditional(allOf([...tests, ...more]), result, slowly);
  };
}

function comparison(type: "number" | "string", operator: J.BinaryOperator): Expansion {
  return ofType(type, ([left, right]) => [b.binary(operator, left, right)]);
}

/** Beyond this size, an integer is a `bigint`. */
function ifSmall(ex: Expander, value: J.Expression): [J.Expression, ...J.Expression[]] {
  const [first, again] = shared(ex, value);
  return [again, b.binary("<", first, b.literal(BIG)), b.binary(">", again, b.literal(-BIG))];
}

function sum(operator: "+" | "-"): Expansion {
  return ofType("number", ([left, right], ex) => ifSmall(ex, b.binary(operator, left, right)));
}

/** Only floats have a negative zero, so the runtime sees to a product of 0. */
const product = ofType("number", ([left, right], ex) => {
  const [result, ...tests] = ifSmall(ex, b.binary("*", left, right));
  return [result, ...tests, b.binary("!==", result, b.literal(0))];
});

function step(operator: "+" | "-"): Expansion {
  return ofType("number", ([old], ex) => ifSmall(ex, b.binary(operator, old, b.literal(1))), 1);
}

/** The runtime keeps track of a long string that grows. */
const joined = ofType("string", ([left, right]) => {
  const isShort = b.binary("<", b.member(left, "length"), b.literal(LONG));
  return left.type === "Literal"
    ? [b.binary("+", left, right)]
    : [b.binary("+", left, right), isShort];
});

const truth: Expansion = (ex, [operand], slowly) => {
  const [first, value] = peeked(ex, operand);
  const ofOther = b.conditional(hasType(value, "boolean"), value, slowly);
  const ofDefined = b.conditional(
    hasType(value, "number"),
    b.binary("!==", value, b.literal(0)),
    ofOther,
  );
  return b.logical("&&", b.binary("!==", first, b.undef()), ofDefined);
};

/** For the functions that give back anything but an object as it is. */
const onlyObjects: Expansion = (_ex, [operand], slowly) =>
  isPrimitive(operand) ? operand : b.conditional(hasType(operand, "object"), slowly, operand);

export function numeralOf(ex: Expander, value: J.Expression): J.Expression {
  return numeral(ex, [value], ex.call("numeral", value));
}

const numeral = ofType("number", ([value], ex) => ifSmall(ex, value), 1);

const EXPANSIONS: Partial<Record<Exclude<RuntimeName, "valueOf">, Expansion>> = {
  numEq: comparison("number", "==="),
  numNe: comparison("number", "!=="),
  numLt: comparison("number", "<"),
  numGt: comparison("number", ">"),
  numLe: comparison("number", "<="),
  numGe: comparison("number", ">="),
  strEq: comparison("string", "==="),
  strNe: comparison("string", "!=="),
  add: sum("+"),
  addTo: sum("+"),
  subtract: sum("-"),
  subtractFrom: sum("-"),
  multiply: product,
  multiplyBy: product,
  increment: step("+"),
  decrement: step("-"),
  concat: joined,
  append: joined,
  length: ofType("string", ([string]) => [b.member(string, "length")], 1),
  truthy: truth,
  numeral,
  copyOf: onlyObjects,
  hold: onlyObjects,
  keep: onlyObjects,
  enter: (ex) => b.member(ex.runtime("scopeStack"), "length"),
};

export function expansionOf(name: RuntimeName | undefined): Expansion | undefined {
  return name === undefined || name === "valueOf" ? undefined : EXPANSIONS[name];
}

/** `cell.set(value)` */
export function cellAssignment(
  ex: Expander,
  cell: J.Expression,
  value: J.Expression,
): J.Expression {
  const [first, again] = shared(ex, value);
  const raw = b.member(cell, "raw");
  const isOrdinary = b.binary("===", b.member(cell, "extras"), b.undef());
  const tests = [...(isPrimitive(value) ? [] : [first]), raw].map((each) =>
    b.not(hasType(each, "object")),
  );
  return b.conditional(
    allOf([...tests, isOrdinary]),
    b.assign(raw, again),
    b.method(cell, "set", again),
  );
}
