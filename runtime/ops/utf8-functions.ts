// The functions of package utf8, which a program may call without `use utf8`.
import {
  charsOf,
  decodeUtf8,
  defineNative,
  Dual,
  VString,
  encodeUtf8,
  fail,
  failReadOnly,
  findGlob,
  type Frame,
  isWide,
  numeric,
  type PerlString,
  type Returned,
  type Scalar,
  stringify,
  Text,
  truthy,
  type Value,
} from "../core/index.ts";

const OP = "subroutine entry";

/** Changes how a string is stored. Its value and its `pos` stay, so even a literal allows it. */
function restore(cell: Scalar, string: PerlString): void {
  if (cell.extras?.magic === undefined) cell.store(string);
  else if (cell.extras.magic.realize !== undefined) cell.set(string);
}

function isFlagged(value: Value): boolean {
  return (value instanceof Dual || value instanceof VString ? value.string : value) instanceof Text;
}

function upgrade(cell: Scalar): number {
  const string = stringify(cell.get(), OP);
  if (typeof string === "string") restore(cell, new Text(string));
  return encodeUtf8(charsOf(string)).length;
}

function downgrade(cell: Scalar, mayFail: boolean): boolean {
  const value = cell.get();
  if (!(value instanceof Text)) return true;
  if (isWide(value.chars)) return mayFail ? false : fail(`Wide character in ${OP}`);
  restore(cell, value.chars);
  return true;
}

function encode(cell: Scalar): Value[] {
  cell.set(encodeUtf8(charsOf(stringify(cell.get(), OP))));
  return [];
}

function decode(cell: Scalar): boolean {
  if (cell.extras?.readOnly) failReadOnly();
  const bytes = charsOf(stringify(cell.get(), OP));
  if (isWide(bytes)) return false;
  const chars = decodeUtf8(bytes);
  cell.set(chars === undefined || chars.length === bytes.length ? bytes : new Text(chars));
  return chars !== undefined;
}

function define(
  name: string,
  usage: string,
  writes: boolean,
  body: (args: Frame) => Returned,
): void {
  const most = usage.split(",").length;
  defineNative(
    `utf8::${name}`,
    (args) =>
      args.length < 1 || args.length > most ? fail(`Usage: utf8::${name}(${usage})`) : body(args),
    { copiesArguments: !writes },
  );
}

export function installUtf8Functions(): void {
  if (findGlob("utf8::valid")?.code !== undefined) return;
  define("is_utf8", "sv", false, (args) => isFlagged(args.get(0)));
  // A malformed string cannot be made here.
  define("valid", "sv", false, () => true);
  define("upgrade", "sv", true, (args) => upgrade(args.cell(0)));
  define("downgrade", "sv, failok=0", true, (args) => downgrade(args.cell(0), truthy(args.get(1))));
  define("encode", "sv", true, (args) => encode(args.cell(0)));
  define("decode", "sv", true, (args) => decode(args.cell(0)));
  define("native_to_unicode", "sv", false, (args) => numeric(args.get(0), OP));
  define("unicode_to_native", "sv", false, (args) => numeric(args.get(0), OP));
}
