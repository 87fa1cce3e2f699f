// Between Perl's values and SQLite's.
import {
  BIG,
  copyBytes,
  decodeUtf8,
  encodeUtf8,
  fail,
  fromBigInt,
  IV_MAX,
  IV_MIN,
  integer,
  narrowText,
  num,
  numeric,
  PerlArray,
  str,
  Text,
  toBigInt,
  type Value,
  warnText,
} from "../../core/index.ts";
import { octetsOf } from "../../native/octets.ts";
import { sprintf } from "../../ops/sprintf/sprintf.ts";
import { SQL } from "../DBI/constants.ts";
import { hasNumber, internalBytes } from "../DBI/neat.ts";
import { STRING_MODE, TYPE } from "./constants.ts";
import { allocate, bytesAt, heap, intAt, sqlite, withStrings } from "./engine/wasm.ts";

const TYPES = new Map([
  [SQL.UNKNOWN_TYPE, TYPE.NULL],
  ...[SQL.BOOLEAN, SQL.INTEGER, SQL.SMALLINT, SQL.TINYINT, SQL.BIGINT].map(
    (type) => [type, TYPE.INTEGER] as const,
  ),
  ...[SQL.FLOAT, SQL.REAL, SQL.DOUBLE].map((type) => [type, TYPE.FLOAT] as const),
  ...[SQL.BIT, SQL.BLOB, SQL.BINARY, SQL.VARBINARY, SQL.LONGVARBINARY].map(
    (type) => [type, TYPE.BLOB] as const,
  ),
]);

/** SQLite's type for one of DBI's. NULL stands for none. */
export function storageType(sqlType: number): number {
  return TYPES.get(sqlType) ?? TYPE.TEXT;
}

export function encodeText(value: Value, mode: number): string {
  if (mode >= STRING_MODE.UNICODE_NAIVE) return encodeUtf8(str(value));
  return mode === STRING_MODE.BYTES ? octetsOf(value) : internalBytes(value);
}

export function decodeText(bytes: string, mode: number): Value {
  if (mode < STRING_MODE.UNICODE_NAIVE) return bytes;
  const chars = decodeUtf8(bytes);
  if (chars !== undefined) return new Text(chars);
  const complaint = "Received invalid UTF-8 from SQLite; cannot decode!";
  if (mode === STRING_MODE.UNICODE_STRICT) fail(complaint);
  if (mode === STRING_MODE.UNICODE_FALLBACK) warnText(complaint);
  return bytes;
}

export function fromInt64(value: number | bigint): Value {
  return fromBigInt(value as bigint);
}

export function toInt64(value: Value): bigint {
  return BigInt.asIntN(
    64,
    toBigInt(typeof numeric(value) === "bigint" ? numeric(value) : integer(value)),
  );
}

/** Undefined unless the text is an integer that fits. */
function parseInt64(text: string): bigint | undefined {
  const number = /^\s*[-+]?\d+$/.test(text) ? BigInt(text.replace("+", "")) : undefined;
  return number !== undefined && number >= IV_MIN && number <= IV_MAX ? number : undefined;
}

/** The number to bind for a text. It counts as a float only if printing that gives the text back. */
export function numberIn(text: string, type: number): bigint | number | undefined {
  const parts = /^([-+]?)\d+(?:\.(\d+))?$/.exec(
    type === TYPE.NULL ? text : text.replace(/^ +/, ""),
  );
  if (parts === null) return undefined;
  const [whole, sign, decimals = ""] = parts;
  const exact = parseInt64(whole);
  if (exact !== undefined || type === TYPE.INTEGER) return exact;
  const format = `${sign === "+" ? "+" : ""}%.${decimals.length}f`;
  return sprintf([format, Number(whole)]) === whole ? Number(whole) : undefined;
}

/** Tells SQLite to copy the bytes that it is given. */
const TRANSIENT = -1;

/** Room for a value on its way to SQLite, if it is no longer than this. */
const room = { address: 0, length: 0x10000 };

/** Calls `bind_text` or `bind_blob`. */
export function giveBytes(
  bind: (...args: number[]) => number,
  statement: number,
  number: number,
  bytes: string,
): number {
  if (bytes.length > room.length)
    return withStrings([bytes], (address) =>
      bind(statement, number, address, bytes.length, TRANSIENT),
    );
  room.address ||= allocate(room.length);
  copyBytes(bytes, heap.bytes, room.address);
  return bind(statement, number, room.address, bytes.length, TRANSIENT);
}

/** Up to this length, a loop is quicker than the runtime's conversions. */
const SHORT = 64;

/** Most text is short and ASCII, which every string mode leaves as it is. */
export function bindText(statement: number, number: number, value: Value, mode: number): number {
  const chars = str(value);
  const { length } = chars;
  const address = (room.address ||= allocate(room.length));
  const { bytes } = heap;
  let bits = length > SHORT ? 0xff : 0;
  for (let at = 0; at < length && bits < 0x80; at++)
    bits |= bytes[address + at] = chars.charCodeAt(at);
  if (bits < 0x80) return sqlite.bind_text(statement, number, address, length, TRANSIENT);
  return giveBytes(sqlite.bind_text, statement, number, encodeText(value, mode));
}

function textAt(address: number, length: number, mode: number): Value {
  const text = bytesAt(address, length);
  if (mode < STRING_MODE.UNICODE_NAIVE) return text;
  const { bytes } = heap;
  let bits = length > SHORT ? 0xff : 0;
  for (let at = 0; at < length && bits < 0x80; at++) bits |= bytes[address + at];
  return bits < 0x80 ? narrowText(text) : decodeText(text, mode);
}

export function columnValue(statement: number, index: number, type: number, mode: number): Value {
  if (type === TYPE.NULL) return undefined;
  if (type === TYPE.FLOAT) return sqlite.column_double(statement, index);
  if (type === TYPE.INTEGER) {
    // Most integers can do without a bigint.
    const number = Math.trunc(sqlite.column_double(statement, index)) || 0;
    return Math.abs(number) < BIG ? number : fromInt64(sqlite.column_int64(statement, index));
  }
  const address = sqlite.column_blob(statement, index);
  const length = sqlite.column_bytes(statement, index);
  return type === TYPE.TEXT ? textAt(address, length, mode) : bytesAt(address, length);
}

function argumentValue(value: number, mode: number): Value {
  const type = sqlite.value_type(value);
  if (type === TYPE.NULL) return undefined;
  if (type === TYPE.FLOAT) return sqlite.value_double(value);
  if (type === TYPE.INTEGER) return fromInt64(sqlite.value_int64(value));
  const bytes = bytesAt(sqlite.value_blob(value), sqlite.value_bytes(value));
  return type === TYPE.TEXT ? decodeText(bytes, mode) : bytes;
}

/** The arguments of a function in SQL. */
export function argumentValues(count: number, list: number, mode: number): Value[] {
  return Array.from({ length: count }, (_, index) => argumentValue(intAt(list + index * 4), mode));
}

export function setErrorResult(context: number, message: Value): void {
  withStrings([internalBytes(message)], (text) => sqlite.result_error(context, text, -1));
}

export function setTypedResult(context: number, value: Value, type: number): void {
  if (type === TYPE.INTEGER) sqlite.result_int64(context, toInt64(value));
  else if (type === TYPE.FLOAT) sqlite.result_double(context, num(value));
  else {
    const set = type === TYPE.BLOB ? sqlite.result_blob : sqlite.result_text;
    const bytes = internalBytes(value);
    withStrings([bytes], (address) => set(context, address, bytes.length, TRANSIENT));
  }
}

/** A function may return `[$value, $type]`. Otherwise what looks like an integer is one. */
export function setResult(context: number, value: Value): void {
  if (value === undefined) return void sqlite.result_null(context);
  if (value instanceof PerlArray) {
    const isTyped = value.length === 2 && hasNumber(value.get(1));
    const type = isTyped ? storageType(integer(value.get(1))) : TYPE.NULL;
    if (type === TYPE.NULL) return setErrorResult(context, "unexpected arrayref");
    return setTypedResult(context, value.get(0), type);
  }
  const exact = typeof value === "bigint" ? value : parseInt64(str(value));
  if (exact !== undefined) return setTypedResult(context, exact, TYPE.INTEGER);
  setTypedResult(context, value, hasNumber(value) ? TYPE.FLOAT : TYPE.TEXT);
}
