// DBI's functions that need no handle.
import {
  Dual,
  fail,
  looksLikeNumber,
  num,
  numeric,
  type Scalar,
  str,
  stringify,
} from "../../core/index.ts";
import { CAST, SQL } from "./constants.ts";

const FNV_BASIS = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** `DBI::hash`. Type 0 is the hash of perl 5.004, made negative; type 1 is FNV-1. */
export function hashBytes(bytes: string, type: number): number {
  if (type !== 0 && type !== 1) fail(`DBI::hash(${type}): invalid type`);
  let hash = type === 0 ? 0 : FNV_BASIS | 0;
  for (const byte of bytes.split("\0")[0]) {
    const code = byte.charCodeAt(0);
    hash = type === 0 ? (hash * 33 + ((code << 24) >> 24)) | 0 : Math.imul(hash, FNV_PRIME) ^ code;
  }
  return type === 0 ? -((hash & 0x7fffffff) | 0x40000000) : hash;
}

const CAST_RESULT = { unknownType: -2, isNull: -1, refused: 0, unchanged: 1, done: 2 };

/** `DBI::sql_type_cast` */
export function castToType(cell: Scalar, type: number, flags: number): number {
  const value = cell.get();
  if (value === undefined) return CAST_RESULT.isNull;
  if (![SQL.INTEGER, SQL.DOUBLE, SQL.NUMERIC].includes(type)) return CAST_RESULT.unknownType;
  const number = type === SQL.DOUBLE ? num(value) : numeric(value);
  const isInteger = /^\s*[-+]?\d+\s*$/.test(str(value)) && !str(number).includes("e");
  if (type === SQL.INTEGER ? !isInteger : !looksLikeNumber(value))
    return flags & CAST.STRICT ? CAST_RESULT.refused : CAST_RESULT.unchanged;
  const keepsString = !(flags & CAST.DISCARD_STRING) && typeof value !== "number";
  cell.set(keepsString ? new Dual(number, stringify(value)) : number);
  return CAST_RESULT.done;
}
