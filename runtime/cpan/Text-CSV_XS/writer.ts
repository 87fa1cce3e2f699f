// Fields to a line.
import {
  decodeUtf8,
  integer,
  isDual,
  PerlArray,
  type PerlString,
  stringify,
  Text,
  type Value,
} from "../../core/index.ts";
import { type Attributes, bytesOf, isBinary } from "./attributes.ts";
import { report } from "./errors.ts";
import { boundVariable, checkedFormula } from "./fields.ts";
import { IS_QUOTED } from "./row.ts";

/** What a byte asks of the field that holds it. */
const NEEDS_QUOTES = 1;
const NEEDS_ESCAPE = 2;
const NEEDS_BINARY = 4;

/** From this value of `keep_meta_info`, fields that were read in quotes are written so. */
const KEEPS_QUOTES = 10;

/** They are made anew whenever the attributes' `kinds` are. */
const tables = /* @__PURE__ */ new WeakMap<object, Uint8Array>();

function needsOfBytes(attributes: Attributes): Uint8Array {
  const { sep, quote, escape_char, escape_null, quote_binary, quote_space } = attributes;
  const needs = new Uint8Array(256).map((_, byte) => {
    const isSpace = byte === 32 || byte === 9;
    const isOdd = quote_binary ? byte < 32 || (byte >= 0x7f && byte <= 0xa0) : isLineEnd(byte);
    const quotes = isOdd || (isSpace && quote_space) ? NEEDS_QUOTES : 0;
    return quotes | (isBinary(byte) ? NEEDS_BINARY : 0);
  });
  if (sep !== "\0") needs[sep.charCodeAt(0)] |= NEEDS_QUOTES;
  for (const mark of [quote, escape_char])
    if (mark !== "") needs[mark.charCodeAt(0)] |= NEEDS_QUOTES | NEEDS_ESCAPE;
  if (escape_null) needs[0] |= NEEDS_ESCAPE;
  tables.set(attributes.kinds, needs);
  return needs;
}

function isLineEnd(byte: number): boolean {
  return byte === 10 || byte === 13;
}

function isNumber(value: Value): boolean {
  return typeof value === "object" ? isDual(value) : typeof value !== "string";
}

export class Writer {
  private readonly attributes: Attributes;
  private readonly needs: Uint8Array;
  private bytes = "";
  /** Whether a field so far had the UTF-8 flag. */
  private hasText = false;

  constructor(attributes: Attributes) {
    this.attributes = attributes;
    this.needs = tables.get(attributes.kinds) ?? needsOfBytes(attributes);
  }

  /** Undefined after an error. With no fields, it writes the bound variables. */
  line(fields: PerlArray | undefined, mayDecode: boolean): PerlString | undefined {
    const { attributes } = this;
    const columns = fields?.length ? undefined : attributes.boundColumns;
    const count = columns === undefined ? (fields?.length ?? 0) : attributes._is_bound;
    const flags = attributes.keep_meta_info >= KEEPS_QUOTES && attributes.self.get("_FFLAGS");
    const hasFlags = flags instanceof PerlArray && flags.length >= count;
    for (let index = 0; index < count; index++) {
      if (index > 0) this.bytes += attributes.sep;
      const value =
        columns === undefined
          ? fields!.get(index)
          : boundVariable(attributes, columns, index, false)?.get();
      const wasQuoted = hasFlags && (integer(flags.get(index)) & IS_QUOTED) !== 0;
      if (!this.field(value, index, wasQuoted)) return undefined;
    }
    const bytes = this.bytes + attributes.eol;
    if (!mayDecode || !(this.hasText || attributes.kinds.impliesText)) return bytes;
    const chars = decodeUtf8(bytes);
    return chars === undefined ? bytes : new Text(chars);
  }

  private field(value: Value, index: number, wasQuoted: boolean): boolean {
    const { attributes, needs } = this;
    if (value === undefined) {
      this.bytes += attributes.undef_str;
      this.hasText ||= attributes.undefIsText;
      return true;
    }
    let string = stringify(value);
    let bytes = bytesOf(string);
    if (attributes.formula && bytes[0] === "=") {
      const checked = checkedFormula(attributes, string, index);
      if (checked === undefined) return true;
      bytes = bytesOf((string = stringify(checked)));
    }
    this.hasText ||= string instanceof Text && bytes !== "";
    let needed = bytes === "" && attributes.quote_empty ? NEEDS_QUOTES : 0;
    for (let at = 0; at < bytes.length; at++) needed |= needs[bytes.charCodeAt(at)];
    if (needed & NEEDS_BINARY && !attributes.binary && !this.hasText) {
      attributes.has_error_input = 1;
      attributes.self.set("_ERROR_INPUT", value);
      return report(attributes, 2110);
    }
    if (needed & NEEDS_ESCAPE) bytes = this.escaped(bytes);
    const mustQuote = (needed & NEEDS_QUOTES) !== 0 && (bytes === "" || !isNumber(value));
    const isQuoted = mustQuote || wasQuoted || attributes.always_quote;
    this.bytes += isQuoted ? attributes.quote + bytes + attributes.quote : bytes;
    return true;
  }

  private escaped(bytes: string): string {
    const { quote, escape_char } = this.attributes;
    let done = "";
    let start = 0;
    for (let at = 0; at < bytes.length; at++) {
      if ((this.needs[bytes.charCodeAt(at)] & NEEDS_ESCAPE) === 0) continue;
      const byte = bytes[at];
      if (byte !== "\0" && byte !== escape_char && !bytes.startsWith(quote, at)) continue;
      done += bytes.slice(start, at) + escape_char + (byte === "\0" ? "0" : byte);
      start = at + 1;
    }
    return done + bytes.slice(start);
  }
}
