// Text::CSV_XS: reading and writing records. Its Perl has the accessors, headers and `csv`.
import { defineFunctions } from "../../builtins/usage.ts";
import {
  arrayOf,
  callCode,
  callMethod,
  enter,
  fail,
  type Frame,
  globNamed,
  integer,
  leave,
  localScalar,
  method,
  newArray,
  num,
  PerlArray,
  PerlHash,
  Referent,
  SCALAR,
  scalarOf,
  ScalarRef,
  str,
  truthy,
  type Value,
  warnText,
} from "../../core/index.ts";
import { ownSeparator, separators } from "../../io/handle.ts";
import { install as installHandle } from "../../modules/IO/Handle.ts";
import { hexDigits } from "../../native/octets.ts";
import { loadNative } from "../../program/registry.ts";
import {
  AFTER_PARSE,
  type Attributes,
  attributesOf,
  BEFORE_PRINT,
  callbackOf,
  knownAttributes,
  loaded,
} from "./attributes.ts";
import { diagnostic, latest, report } from "./errors.ts";
import { Reader } from "./reader.ts";
import { readRecord } from "./records.ts";
import { Writer } from "./writer.ts";

export { port } from "./port.ts";

const PRINT = /* @__PURE__ */ method("print");

function selfOf(args: Frame): PerlHash {
  const self = args.get(0);
  return self instanceof PerlHash ? self : fail("self is not a hash ref");
}

/** Starts a call that may fail. */
function begin(args: Frame): Attributes {
  latest.code = 0;
  return attributesOf(selfOf(args));
}

/** False if the callback asks for the row to be skipped. */
function runCallback({ self }: Attributes, name: string, row: PerlArray): boolean {
  const callback = callbackOf(self, name);
  if (callback === undefined) return false;
  const result = callCode(callback, [self, row], SCALAR);
  return !(result instanceof ScalarRef) || str(result.cell.get()) !== "skip";
}

/** Whether the caller gets the row. It does after an error that a callback has cleared. */
function settle(attributes: Attributes, isGood: boolean, row: PerlArray): boolean {
  if (isGood && attributes._has_hooks & AFTER_PARSE) runCallback(attributes, "after_parse", row);
  return isGood || latest.code === 0;
}

function parse(args: Frame): Value {
  const attributes = begin(args);
  const reader = new Reader(attributes, args.get(1), false).read();
  const row = arrayOf(args.get(2));
  row.pushAll(reader.values);
  arrayOf(args.get(3)).pushAll(reader.allFlags ?? []);
  return settle(attributes, reader.isGood, row);
}

function getline(args: Frame): Value {
  const attributes = begin(args);
  const record = readRecord(attributes, args.get(1));
  const isPlain = Array.isArray(record);
  if (!isPlain && record.allFlags) attributes.self.set("_FFLAGS", newArray(record.allFlags));
  const row = newArray(isPlain ? record : record.values);
  return settle(attributes, isPlain || record.isGood, row) ? row : undefined;
}

/** The offset and the length are as for `splice`. */
function getlineAll(args: Frame): Value {
  const attributes = begin(args);
  const offset = integer(args.get(2));
  const length = args.get(3) === undefined ? Infinity : integer(args.get(3));
  const rows = newArray();
  // Rows that a callback skips count too.
  let count = 0;
  for (let index = 0; offset < 0 || index <= offset || count < length; index++) {
    const record = readRecord(attributes, args.get(1));
    if (!Array.isArray(record) && !record.isGood) break;
    latest.code = 0;
    if (index < offset) continue;
    if (offset < 0 && count >= -offset) rows.shift();
    else count++;
    const row = newArray(Array.isArray(record) ? record : record.values);
    const hasHook = attributes._has_hooks & AFTER_PARSE;
    if (!hasHook || runCallback(attributes, "after_parse", row)) rows.push(row);
  }
  if (count > length) rows.resize(Math.max(rows.length - (count - length), 0));
  return rows;
}

function printRow(attributes: Attributes, handle: Value, row: PerlArray | undefined): boolean {
  const scope = enter();
  if (attributes.eol !== "" && ownSeparator.output?.get() !== undefined)
    localScalar(separators().output, true).set(undefined);
  if (attributes._has_hooks & BEFORE_PRINT)
    runCallback(attributes, "before_print", (row ??= newArray()));
  const line = new Writer(attributes).line(row, true);
  const isDone =
    line !== undefined &&
    (str(line) === "" ||
      truthy(callMethod(PRINT, [handle, line], SCALAR)) ||
      report(attributes, 2200));
  leave(scope);
  return isDone;
}

function print(args: Frame): Value {
  const attributes = begin(args);
  const row = args.get(2);
  if (row instanceof PerlArray || row === undefined) return printRow(attributes, args.get(1), row);
  return fail("Expected fields to be an array ref");
}

function combine(args: Frame): Value {
  const attributes = begin(args);
  const row = arrayOf(args.get(2));
  if (truthy(args.get(3))) return printRow(attributes, args.get(1), row) || undefined;
  const line = new Writer(attributes).line(row, attributes.decode_utf8 > 0);
  if (line === undefined) return undefined;
  scalarOf(args.get(1)).set(line);
  return true;
}

function setDiagnostic(args: Frame): Value {
  const code = integer(args.get(1));
  const message = code === 0 ? undefined : args.get(2);
  const error = diagnostic(code, message === undefined ? undefined : str(message));
  latest.code = code;
  if (!(args.get(0) instanceof Referent)) return error;
  const attributes = begin(args);
  report(attributes, code);
  return message === undefined ? error : attributes.self.set("_ERROR_DIAG", error);
}

function showAttributes(attributes: Attributes | undefined): void {
  if (attributes === undefined) return warnText("CACHE: invalid\n");
  warnText("CACHE:\n");
  for (const [name, value] of attributes.describe()) {
    const code = hexDigits(typeof value === "string" ? value.charCodeAt(0) || 0 : value, 2);
    const shown = typeof value === "string" ? JSON.stringify(value) : `${value}`.padStart(3);
    warnText(`  ${name.padEnd(21)} ${code}:${shown}\n`);
  }
}

export function boot(): void {
  loaded.version = num(globNamed("Text::CSV_XS::VERSION").scalar.get());
  loadNative("IO/Handle.pm", installHandle);
  defineFunctions("Text::CSV_XS", {
    "Parse(self, src, fields, fflags)": parse,
    "getline(self, io)": getline,
    "getline_all(self, io, ...)": getlineAll,
    "Combine(self, dst, fields, useIO)": combine,
    "print(self, io, fields)": print,
    "SetDiag(self, xse, ...)": setDiagnostic,
    "error_input(self)": (args) => {
      const self = args.get(0);
      return self instanceof PerlHash ? self.get("_ERROR_INPUT") : undefined;
    },
    "_cache_set(self, idx, val)": (args) => {
      knownAttributes(selfOf(args))?.setById(integer(args.get(1)), args.get(2));
      return args.get(0);
    },
    "_cache_get_eolt(self)": (args) => knownAttributes(selfOf(args))?.ending || undefined,
    "_cache_diag(self)": (args) => {
      showAttributes(knownAttributes(selfOf(args)));
      return args.get(0);
    },
  });
}
