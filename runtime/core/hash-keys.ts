// The keys of a hash: how each is stored, and how a list of pairs is checked.
import { str } from "./convert.ts";
import { Referent } from "./counted.ts";
import { parseDigits } from "./numbers.ts";
import type { Slot, Value } from "./values.ts";
import { warnIf } from "./warnings.ts";

/** A key as it is stored. A small whole number stays a number, which saves making and hashing its text. */
export type Name = string | number;

export function keyOf(key: Value): string {
  return typeof key === "string" ? key : str(key, "hash element");
}

export function nameOfString(key: string): Name {
  return key.length > 0 && key.charCodeAt(0) <= 57 ? nameOfDigits(key) : key;
}

function nameOfDigits(key: string): Name {
  const number = key.length > 9 ? -1 : parseDigits(key);
  return number < 0 || (key.length > 1 && key.charCodeAt(0) === 48) ? key : number;
}

export function isNumberName(key: Value): key is number {
  return typeof key === "number" && (key | 0) === key && key >= 0 && key < 1e9;
}

export function nameOf(key: Value, op: string = "hash element"): Name {
  if (typeof key === "string") return nameOfString(key);
  return isNumberName(key) ? key | 0 : nameOfString(str(key, op));
}

/** Warns of a list that does not make whole pairs. */
export function checkPairs(
  pairs: readonly Value[],
  where: "hash assignment" | "anonymous hash",
): void {
  if (pairs.length % 2 === 0) return;
  const isContainer = pairs[0] instanceof Referent && /^(ARRAY|HASH)$/.test(pairs[0].kind());
  if (where === "hash assignment" && pairs.length === 1 && isContainer) {
    warnIf("misc", "Reference found where even-sized list expected");
  } else {
    warnIf("misc", `Odd number of elements in ${where}`);
  }
}

/** Up to this many keys are searched one by one, which costs far less to set up than an index. */
export const FEW_KEYS = 10;

/** Where a key's slot is among the first keys and slots of a short list, or 0. */
export function placeAmong(few: readonly Slot[], name: string, end: number): number {
  for (let at = 0; at < end; at += 2) if (few[at] === name) return at + 1;
  return 0;
}

/** Whether a list is short, and whole pairs with distinct plain keys, so that a hash can take it over. */
export function isReadyMade(pairs: readonly Value[]): boolean {
  if (pairs.length > FEW_KEYS * 2 || pairs.length % 2 === 1) return false;
  for (let at = 0; at < pairs.length; at += 2) {
    const key = pairs[at];
    if (typeof key !== "string" || nameOfString(key) !== key || placeAmong(pairs, key, at) > 0)
      return false;
  }
  return true;
}
