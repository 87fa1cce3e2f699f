// The methods for fetching that a driver inherits, each made of another.
import {
  callMethod,
  fail,
  integer,
  LIST,
  method,
  newHash,
  PerlArray,
  PerlHash,
  SCALAR,
  ScalarRef,
  str,
  truthy,
  type Value,
  warnText,
} from "../../core/index.ts";
import type { Handle } from "./handle.ts";
import { neat } from "./neat.ts";

const FETCH_ROW = /* @__PURE__ */ method("fetch");
const FETCH_LIST = /* @__PURE__ */ method("fetchrow");

export function checkAttributes(
  handle: Handle,
  name: string,
  attributes: Value,
): PerlHash | undefined {
  if (attributes === undefined || attributes instanceof PerlHash) return attributes;
  return fail(
    `${str(handle.inner)}->${name}(...): attribute parameter '${str(attributes)}' is not a hash ref`,
  );
}

export function bindColumn(handle: Handle, column: Value, variable: Value): boolean {
  const { fieldCount } = handle;
  const hint = " (perhaps you need to successfully call execute first, or again)";
  if (fieldCount <= 0)
    fail(`Statement has no result columns to bind${handle.isActive ? "" : hint}`);
  const buffer = handle.rowBuffer ?? handle.sizedRowBuffer();
  const number = integer(column);
  if (number < 1 || number > fieldCount)
    fail(`bind_col: column ${number} is not a valid column (1..${fieldCount})`);
  if (variable instanceof ScalarRef) buffer.alias(number - 1, variable.cell);
  else if (variable !== undefined)
    fail(
      `Can't ${neat(handle.inner)}->bind_col(${neat(column)}, ${neat(variable)},...), need a reference to a scalar`,
    );
  return true;
}

/** Puts a row in the buffer, and so in the variables that are bound to its columns. */
export function storeRow(handle: Handle, row: readonly Value[]): PerlArray {
  const buffer = handle.nextRowBuffer();
  if (buffer.length !== row.length) handle.resizeRowBuffer(row.length);
  for (let index = 0; index < row.length; index++) buffer.set(index, row[index]);
  return buffer;
}

/** `_set_fbav` */
export function storeRowOfDriver(handle: Handle, row: Value): PerlArray {
  if (!(row instanceof PerlArray)) fail(`_set_fbav(${neat(row)}): not an array ref`);
  const { length } = handle.rowBuffer ?? handle.sizedRowBuffer();
  if (row.length !== length)
    warnText(
      `_set_fbav(${neat(row)}): array has ${row.length} elements, the statement handle row buffer has ${length} (and NUM_OF_FIELDS is ${handle.fieldCount})`,
    );
  return storeRow(handle, row.values());
}

/** A driver that defines neither `fetch` nor `fetchrow` would have each call the other for ever. */
const MOST_NESTED = 99;

export function fetchAsList(handle: Handle): Value[] {
  if (handle.callDepth >= MOST_NESTED)
    fail("Deep recursion, probably fetchrow-fetch-fetchrow loop");
  const row = callMethod(FETCH_ROW, [handle.inner], SCALAR);
  if (!(row instanceof PerlArray)) return [];
  if (handle.rowBuffer !== undefined && row !== handle.rowBuffer) storeRow(handle, row.values());
  return row.values();
}

export function fetchAsArray(handle: Handle): Value {
  const row = callMethod(FETCH_LIST, [handle.inner], LIST);
  if (row.length === 0) return undefined;
  if (row.length !== handle.fieldCount)
    fail(`fetchrow returned ${row.length} fields, expected ${handle.fieldCount}`);
  return storeRow(handle, row);
}

export function hashOfRow(names: readonly Value[], row: readonly Value[]): PerlHash {
  const hash = newHash();
  for (let index = 0; index < row.length; index++) hash.set(names[index] ?? "", row[index]);
  return hash;
}

/** The attribute that has the keys for `fetchrow_hashref`. */
export function keyAttribute(handle: Handle, wanted: Value): string {
  return str(truthy(wanted) ? wanted : (handle.inner.get("FetchHashKeyName") ?? "NAME"));
}

export function fetchAsHash(handle: Handle, attribute: string): Value {
  const names = handle.outer.get(attribute);
  const row = callMethod(FETCH_ROW, [handle.inner], SCALAR);
  if (!(row instanceof PerlArray)) return undefined;
  if (names instanceof PerlArray) return hashOfRow(names.values(), row.values());
  handle.err.set(1);
  handle.errstr.set(
    `Can't use attribute '${attribute}' because it doesn't contain a reference to an array (${neat(names)})`,
  );
  return undefined;
}
