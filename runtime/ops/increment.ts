// `++` and `--`, as functions from the old value to the new.
import {
  copyOf,
  isNumberText,
  IV_MIN,
  numeric,
  type Numeric,
  Referent,
  showArgument,
  str,
  stringify,
  Text,
  type Value,
  VString,
  warnIf,
} from "../core/index.ts";
import { addNumbers } from "./arithmetic.ts";
import { operandOf } from "./integers.ts";
import { NOT_OVERLOADED, overloadedUnary } from "./overloading.ts";

/** `op` names the operator for a warning, where that is not `++$x`. */
export function increment(old: Value, op?: Value): Value {
  if (typeof old === "number" && old < 9e14 && old > -9e14) return old + 1;
  return old === undefined ? 1 : incrementSlowly(old, str(op ?? "preincrement (++)"));
}

export function decrement(old: Value): Value {
  if (typeof old === "number" && old < 9e14 && old > -9e14) return old - 1;
  return decrementSlowly(old);
}

/** Whether `++` counts the string on as letters and digits. */
export function isIncrementable(chars: string): boolean {
  return /^[A-Za-z]*[0-9]*$/.test(chars) && chars !== "";
}

/** "az" to "ba", "Zz" to "AAa", "a9" to "b0". */
export function incrementString(chars: string): string {
  const last = chars.charCodeAt(chars.length - 1);
  if (last !== 122 && last !== 90 && last !== 57)
    return chars.slice(0, -1) + String.fromCharCode(last + 1);
  let carried = "";
  for (let at = chars.length - 1; at >= 0; at--) {
    const wrapped = "aA0"["zZ9".indexOf(chars[at])];
    if (wrapped === undefined)
      return chars.slice(0, at) + String.fromCharCode(chars.charCodeAt(at) + 1) + carried;
    carried = wrapped + carried;
  }
  return (carried[0] === "0" ? "1" : carried[0]) + carried;
}

function step(number: Numeric, by: 1 | -1): Numeric {
  const result = addNumbers(number, by);
  const isLost =
    typeof number === "bigint"
      ? number === IV_MIN && by === -1
      : Number.isFinite(number) && (Math.abs(number) > 2 ** 53 || number * by === 2 ** 53);
  if (isLost) {
    const verb = by === 1 ? "incrementing" : "decrementing";
    warnIf("imprecision", `Lost precision when ${verb} ${BigInt(number)}.000000 by 1`);
  }
  return result;
}

function incrementSlowly(given: Value, op: string): Value {
  const old = copyOf(given);
  if (old instanceof Referent) {
    const result = overloadedUnary("++", old);
    return result === NOT_OVERLOADED ? old.address() + 1 : result;
  }
  if (typeof old === "string" || old instanceof Text || old instanceof VString) {
    const chars = str(old);
    if (chars === "") return 1;
    // Digits alone count on as a string too: "007" becomes "008", and "5" stays a string.
    if (isIncrementable(chars)) return incrementString(chars);
    if (!isNumberText(chars)) {
      if (!/^\s*[-+]?$/.test(chars)) return step(numeric(old, op), 1);
      warnIf(
        "numeric",
        `Argument "${showArgument(stringify(old))}" treated as 0 in increment (++)`,
      );
      return 1;
    }
  }
  return step(operandOf(old, undefined, 0), 1);
}

function decrementSlowly(old: Value): Value {
  if (old === undefined) return -1;
  if (old instanceof Referent) {
    const result = overloadedUnary("--", old);
    return result === NOT_OVERLOADED ? old.address() - 1 : result;
  }
  return step(operandOf(old, undefined, 0), -1);
}
