// Finding and calling the sub behind an overloaded operator. Each function gives `NOT_OVERLOADED`
// where perl goes on to the built-in operation.
import {
  blessInto,
  callCode,
  type Code,
  copyOf,
  fail,
  fallbackOf,
  findMethodGlob,
  findOverload,
  isOverloaded,
  num,
  type Referent,
  SCALAR,
  Scalar,
  ScalarRef,
  type Slot,
  type Stash,
  truthy,
  type Value,
  valueOf,
  VOID,
} from "../core/index.ts";

export const NOT_OVERLOADED = null;
export type Overloaded = Value | typeof NOT_OVERLOADED;

function classOf(value: Value, operator: string): Stash | undefined {
  return isOverloaded(value, operator) ? value.stash : undefined;
}

function lookUp(stash: Stash | undefined, operator: string): Code | undefined {
  return stash && findOverload(stash, operator);
}

/** Whether a missing operator may be made from others: `fallback` is true or undefined. */
function autogenerates(stash: Stash | undefined): stash is Stash {
  if (stash === undefined) return false;
  const fallback = fallbackOf(stash);
  return fallback === undefined || truthy(fallback);
}

/** Whether the built-in operation may run on the converted operand. */
function allowsBuiltIn(stash: Stash | undefined, operator: string): boolean {
  if (stash === undefined || (findMethodGlob(stash, "()") === undefined && !definesAny(stash)))
    return true;
  return operator === "!" ? autogenerates(stash) : truthy(fallbackOf(stash));
}

const OPERATORS =
  '"" 0+ bool nomethod + - * / % ** << >> x . += -= *= /= %= **= <<= >>= x= .= <=> cmp < <= > >= == != lt le gt ge eq ne & | ^ &= |= ^= neg ! ~ ++ -- = abs int ~~ <> -X qr ${} @{} %{} &{} *{} atan2 cos sin exp log sqrt &. |. ^. ~. &.= |.= ^.=';

/** A bare `use overload;` overloads nothing. */
function definesAny(stash: Stash): boolean {
  return OPERATORS.split(" ").some((operator) => lookUp(stash, operator) !== undefined);
}

function invoke(code: Code, args: Value[]): Value {
  return callCode(code, args.map(copyOf), SCALAR);
}

/** For `+=`, `++` and their kin, which mostly change the object and give it back. */
function mutate(code: Code, args: Value[], givesOperand: boolean): Value {
  const operand = new Scalar(args[0]);
  const returned = callCode(code, [operand, ...args.slice(1).map(copyOf)], SCALAR);
  return givesOperand ? operand.get() : returned;
}

function describeOperand(stash: Stash | undefined): string {
  return stash === undefined ? "has no overloaded magic" : `in overloaded package ${stash.name}`;
}

/** What a mutator works on: a copy of the object, if other variables share it. */
function unshared(object: Referent, stash: Stash): Value {
  if (object.owners <= 1) return object;
  const copy = lookUp(stash, "=");
  if (copy !== undefined) {
    const result = invoke(copy, [object, undefined, false]);
    return typeof result === "object" ? result : fail("Copy method did not return a reference");
  }
  if (object instanceof ScalarRef && object.kind() === "SCALAR" && autogenerates(stash)) {
    return blessInto(new Scalar(object.cell.get()).reference(), stash);
  }
  return object;
}

/** For a comparison: the three-way operator that it is made from, and how to read the result. */
const COMPARISONS: Record<string, [string, (order: number) => boolean] | undefined> = {
  "<": ["<=>", (order) => order < 0],
  "<=": ["<=>", (order) => order <= 0],
  ">": ["<=>", (order) => order > 0],
  ">=": ["<=>", (order) => order >= 0],
  "==": ["<=>", (order) => order === 0],
  "!=": ["<=>", (order) => order !== 0],
  lt: ["cmp", (order) => order < 0],
  le: ["cmp", (order) => order <= 0],
  gt: ["cmp", (order) => order > 0],
  ge: ["cmp", (order) => order >= 0],
  eq: ["cmp", (order) => order === 0],
  ne: ["cmp", (order) => order !== 0],
};

function generateComparison(operator: string, left: Value, right: Value): Overloaded {
  const comparison = COMPARISONS[operator];
  if (comparison === undefined) return NOT_OVERLOADED;
  const [threeWay, holds] = comparison;
  for (const swapped of [false, true]) {
    const stash = classOf(swapped ? right : left, operator);
    const code = autogenerates(stash) ? lookUp(stash, threeWay) : undefined;
    if (code === undefined) continue;
    const order = callCode(code, swapped ? [right, left, true] : [left, right, false], SCALAR);
    return holds(Math.trunc(num(order)) || 0);
  }
  return NOT_OVERLOADED;
}

/** `isNumeric` adds the fifth argument that the operators of the `bitwise` feature pass. */
export function overloadedBinary(
  operator: string,
  left: Value,
  right: Value,
  assigning: boolean = false,
  isNumeric: boolean = false,
): Overloaded {
  const leftClass = classOf(left, operator);
  const rightClass = classOf(right, operator);
  if (leftClass === undefined && rightClass === undefined) return NOT_OVERLOADED;
  const direct = assigning || isNumeric ? undefined : lookUp(leftClass, operator);
  return direct === undefined
    ? searchBinary(operator, left, right, assigning, isNumeric)
    : invoke(direct, [left, right, false]);
}

/**
 * An operator as a statement has no use but its overload, which is called in void context and may write
 * to an operand. `operate` is the operator's own function.
 */
export function operateInVoid(
  operator: string,
  operate: (left: Slot, right: Slot) => Value,
  left: Slot,
  right: Slot,
): void {
  const first = valueOf(left);
  const second = valueOf(right);
  const direct = lookUp(classOf(first, operator), operator);
  const code = direct ?? lookUp(classOf(second, operator), operator);
  // A string remembers `$text + 0` only if the operator gets its cell. A magic one has been read.
  const given = (slot: Slot, value: Value): Slot =>
    slot instanceof Scalar && slot.extras?.magic !== undefined ? value : slot;
  if (code === undefined) operate(given(left, first), given(right, second));
  else callCode(code, code === direct ? [left, right, false] : [right, left, true], VOID);
}

function searchBinary(
  operator: string,
  left: Value,
  right: Value,
  assigning: boolean,
  isNumeric: boolean,
): Overloaded {
  const leftClass = classOf(left, operator);
  const rightClass = classOf(right, operator);
  const name = assigning ? `${operator}=` : operator;
  const run = (code: Code, self: Value, swapped: boolean, missing?: string): Value => {
    const args = swapped ? [self, left, true] : [self, right, assigning ? undefined : false];
    if (missing !== undefined || isNumeric) args.push(missing);
    if (isNumeric) args.push(true);
    return assigning && !swapped ? mutate(code, args, false) : invoke(code, args);
  };

  let code = lookUp(leftClass, name);
  if (code !== undefined)
    return run(code, assigning ? unshared(left as Referent, leftClass!) : left, false);
  if (assigning && autogenerates(leftClass) && (code = lookUp(leftClass, operator)))
    return run(code, left, false);
  if ((code = lookUp(rightClass, operator))) return run(code, right, true);
  const generated = generateComparison(operator, left, right);
  if (generated !== NOT_OVERLOADED) return generated;
  // `.` and `x` are made from the string conversion, ahead of `nomethod`.
  if (/^[.x]$/.test(operator) && (autogenerates(leftClass) || autogenerates(rightClass)))
    return NOT_OVERLOADED;
  if ((code = lookUp(leftClass, "nomethod")))
    return run(code, assigning ? unshared(left as Referent, leftClass!) : left, false, name);
  if ((code = lookUp(rightClass, "nomethod"))) return run(code, right, true, name);
  if (allowsBuiltIn(leftClass, name) && allowsBuiltIn(rightClass, name)) return NOT_OVERLOADED;
  return fail(
    `Operation "${name}": no method found,\n\tleft argument ${describeOperand(leftClass)},\n\tright argument ${describeOperand(rightClass)}`,
  );
}

function generateAbs(object: Value, stash: Stash): Overloaded {
  const canCompare = lookUp(stash, "<") ?? lookUp(stash, "<=>");
  const canNegate = lookUp(stash, "neg") ?? lookUp(stash, "-");
  if (canCompare === undefined || canNegate === undefined) return NOT_OVERLOADED;
  if (truthy(overloadedBinary("<", object, 0) ?? undefined)) return overloadedUnary("neg", object);
  return object;
}

function generateUnary(operator: string, object: Value, stash: Stash): Overloaded {
  if (operator === "abs") return generateAbs(object, stash);
  if (operator === "neg") {
    const subtract = lookUp(stash, "-");
    if (subtract !== undefined) return invoke(subtract, [object, 0, true]);
  } else if (operator === "!") {
    const convert = lookUp(stash, "bool") ?? lookUp(stash, "0+") ?? lookUp(stash, '""');
    if (convert !== undefined) return !truthy(object);
  } else if (operator === "++" || operator === "--") {
    const sign = operator[0];
    if (lookUp(stash, `${sign}=`) ?? lookUp(stash, sign))
      return overloadedBinary(sign, object, 1, true);
  }
  return NOT_OVERLOADED;
}

export function overloadedUnary(
  operator: string,
  operand: Value,
  isNumeric: boolean = false,
): Overloaded {
  const stash = classOf(operand, operator);
  return stash === undefined ? NOT_OVERLOADED : searchUnary(operator, operand, stash, isNumeric);
}

function searchUnary(
  operator: string,
  operand: Value,
  stash: Stash,
  isNumeric: boolean,
): Overloaded {
  const run = (code: Code, missing?: string): Value => {
    const mutates = operator === "++" || operator === "--";
    const self = mutates ? unshared(operand as Referent, stash) : operand;
    const args = [self, undefined, false];
    if (missing !== undefined || isNumeric) args.push(missing);
    if (isNumeric) args.push(true);
    return mutates ? mutate(code, args, true) : invoke(code, args);
  };

  let code = lookUp(stash, operator);
  if (code !== undefined) return run(code);
  if (autogenerates(stash)) {
    if (operator === "int") return NOT_OVERLOADED;
    const generated = generateUnary(operator, operand, stash);
    if (generated !== NOT_OVERLOADED) return generated;
  }
  if ((code = lookUp(stash, "nomethod"))) return run(code, operator);
  if (allowsBuiltIn(stash, operator)) return NOT_OVERLOADED;
  return fail(`Operation "${operator}": no method found, argument ${describeOperand(stash)}`);
}

/** Whether a value's class has a sub of its own for an operator. */
export function overloadsOperator(value: Value, operator: string): boolean {
  return lookUp(classOf(value, operator), operator) !== undefined;
}
