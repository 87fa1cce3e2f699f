// Output 1 keeps an operator's result in a variable that owns nothing. So an object that an overload
// gives is never released, and counts as shared, since any number of those variables may hold it.
import { numeric, type Value } from "../core/index.ts";
import * as ops from "../ops/index.ts";

function lasting<Operator extends (operand: never, ...rest: never[]) => Value>(
  operator: Operator,
): Operator {
  return ((operand, ...rest): Value => {
    const result = operator(operand, ...rest);
    if (typeof result === "object" && result !== operand) result.owners += 2;
    return result;
  }) as Operator;
}

export const add = /* @__PURE__ */ lasting(ops.add);
export const addTo = /* @__PURE__ */ lasting(ops.addTo);
export const subtract = /* @__PURE__ */ lasting(ops.subtract);
export const subtractFrom = /* @__PURE__ */ lasting(ops.subtractFrom);
export const multiply = /* @__PURE__ */ lasting(ops.multiply);
export const multiplyBy = /* @__PURE__ */ lasting(ops.multiplyBy);
export const divide = /* @__PURE__ */ lasting(ops.divide);
export const divideBy = /* @__PURE__ */ lasting(ops.divideBy);
export const modulo = /* @__PURE__ */ lasting(ops.modulo);
export const moduloBy = /* @__PURE__ */ lasting(ops.moduloBy);
export const power = /* @__PURE__ */ lasting(ops.power);
export const powerBy = /* @__PURE__ */ lasting(ops.powerBy);
export const negate = /* @__PURE__ */ lasting(ops.negate);
export const not = /* @__PURE__ */ lasting(ops.not);
export const concat = /* @__PURE__ */ lasting(ops.concat);
export const append = /* @__PURE__ */ lasting(ops.append);
export const interpolate = /* @__PURE__ */ lasting(ops.interpolate);
export const repeat = /* @__PURE__ */ lasting(ops.repeat);
export const increment = /* @__PURE__ */ lasting(ops.increment);
export const decrement = /* @__PURE__ */ lasting(ops.decrement);
export const bitAnd = /* @__PURE__ */ lasting(ops.bitAnd);
export const bitOr = /* @__PURE__ */ lasting(ops.bitOr);
export const bitXor = /* @__PURE__ */ lasting(ops.bitXor);
export const bitNot = /* @__PURE__ */ lasting(ops.bitNot);
export const numBitAnd = /* @__PURE__ */ lasting(ops.numBitAnd);
export const numBitOr = /* @__PURE__ */ lasting(ops.numBitOr);
export const numBitXor = /* @__PURE__ */ lasting(ops.numBitXor);
export const numBitNot = /* @__PURE__ */ lasting(ops.numBitNot);
export const strBitAnd = /* @__PURE__ */ lasting(ops.strBitAnd);
export const strBitOr = /* @__PURE__ */ lasting(ops.strBitOr);
export const strBitXor = /* @__PURE__ */ lasting(ops.strBitXor);
export const strBitNot = /* @__PURE__ */ lasting(ops.strBitNot);
export const intBitAnd = /* @__PURE__ */ lasting(ops.intBitAnd);
export const intBitOr = /* @__PURE__ */ lasting(ops.intBitOr);
export const intBitXor = /* @__PURE__ */ lasting(ops.intBitXor);
export const intBitNot = /* @__PURE__ */ lasting(ops.intBitNot);
export const shiftLeft = /* @__PURE__ */ lasting(ops.shiftLeft);
export const shiftRight = /* @__PURE__ */ lasting(ops.shiftRight);
export const intShiftLeft = /* @__PURE__ */ lasting(ops.intShiftLeft);
export const intShiftRight = /* @__PURE__ */ lasting(ops.intShiftRight);
export const intAdd = /* @__PURE__ */ lasting(ops.intAdd);
export const intSubtract = /* @__PURE__ */ lasting(ops.intSubtract);
export const intMultiply = /* @__PURE__ */ lasting(ops.intMultiply);
export const intDivide = /* @__PURE__ */ lasting(ops.intDivide);
export const intModulo = /* @__PURE__ */ lasting(ops.intModulo);
export const intPower = /* @__PURE__ */ lasting(ops.intPower);
export const intNegate = /* @__PURE__ */ lasting(ops.intNegate);
export const numEq = /* @__PURE__ */ lasting(ops.numEq);
export const numNe = /* @__PURE__ */ lasting(ops.numNe);
export const numLt = /* @__PURE__ */ lasting(ops.numLt);
export const numGt = /* @__PURE__ */ lasting(ops.numGt);
export const numLe = /* @__PURE__ */ lasting(ops.numLe);
export const numGe = /* @__PURE__ */ lasting(ops.numGe);
export const numCmp = /* @__PURE__ */ lasting(ops.numCmp);
export const strEq = /* @__PURE__ */ lasting(ops.strEq);
export const strNe = /* @__PURE__ */ lasting(ops.strNe);
export const strLt = /* @__PURE__ */ lasting(ops.strLt);
export const strGt = /* @__PURE__ */ lasting(ops.strGt);
export const strLe = /* @__PURE__ */ lasting(ops.strLe);
export const strGe = /* @__PURE__ */ lasting(ops.strGe);
export const strCmp = /* @__PURE__ */ lasting(ops.strCmp);
export const abs = /* @__PURE__ */ lasting(ops.abs);
export const int = /* @__PURE__ */ lasting(ops.int);
export const sqrt = /* @__PURE__ */ lasting(ops.sqrt);
export const sin = /* @__PURE__ */ lasting(ops.sin);
export const cos = /* @__PURE__ */ lasting(ops.cos);
export const atan2 = /* @__PURE__ */ lasting(ops.atan2);
export const exp = /* @__PURE__ */ lasting(ops.exp);
export const log = /* @__PURE__ */ lasting(ops.log);
export const productModulo = /* @__PURE__ */ lasting(ops.productModulo);
export const productMasked = /* @__PURE__ */ lasting(ops.productMasked);
export const shiftLeft32 = /* @__PURE__ */ lasting(ops.shiftLeft32);

/** `++` on a variable that has been used as a number, and so no longer counts on as a string. */
export function incrementNumber(old: Value): Value {
  return increment(typeof old === "string" ? numeric(old) : old);
}

/** `~left & right`. `isNumeric` says that `left` counts as a number even if it is a string. */
export function bitAndNot(left: Value, right: Value, isNumeric: boolean = false): Value {
  return bitAnd(isNumeric ? numBitNot(left) : bitNot(left), right);
}
