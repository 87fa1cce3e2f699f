// The loaded release, and the classes that it treats specially.
import {
  callMethodNamed,
  Referent,
  SCALAR,
  type Stash,
  str,
  type Value,
} from "../../core/index.ts";
import { requireModule } from "../../program/require.ts";

export const loaded: { version: number; true: Value; false: Value } = {
  version: 0,
  true: undefined,
  false: undefined,
};

export function isBooleanClass({ name }: Stash): boolean {
  return (
    name === "JSON::PP::Boolean" || name === "JSON::XS::Boolean" || name === "Mojo::JSON::_Bool"
  );
}

export function classOf(value: Value): string | undefined {
  return value instanceof Referent ? value.stash?.name : undefined;
}

export function isBigNumber(value: Value): boolean {
  return classOf(value) === "Math::BigInt" || classOf(value) === "Math::BigFloat";
}

export function bigNumber(digits: string, isFloat: boolean): Value {
  requireModule(isFloat ? "Math/BigFloat.pm" : "Math/BigInt.pm");
  return callMethodNamed("new", [isFloat ? "Math::BigFloat" : "Math::BigInt", digits], SCALAR);
}

export function digitsOf(big: Value): string {
  return str(big).replace(/^\+/, "");
}

/** Whether a character may stand unescaped in a string. */
export function isAllowed(code: number | bigint, isRelaxed: boolean): boolean {
  if (code > 0x10ffff) return isRelaxed;
  return code < 0xd800 || code >= 0xe000 || loaded.version < 4.39;
}

export const TYPES = { BOOL: 1, INT: 2, FLOAT: 3, STRING: 4 } as const;
export const CAN_BE_NULL = 0x100;
export const TYPE_CLASS = "Cpanel::JSON::XS::Type";
