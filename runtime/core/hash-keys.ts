// From a Perl value to the key under which a hash stores it.
import { str } from "./convert.ts";
import { parseDigits } from "./numbers.ts";
import type { Value } from "./values.ts";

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
