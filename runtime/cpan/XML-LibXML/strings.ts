// Strings between Perl and the library, in whichever encoding. Encode does what the build has no tables for.
import {
  callRef,
  decodeUtf8,
  encodeUtf8,
  fail,
  globNamed,
  isAscii,
  SCALAR,
  str,
  stringify,
  text,
  type Value,
} from "../../core/index.ts";
import type { Pointer } from "../../native/c-library.ts";
import { DOCUMENT, stringField } from "./library.ts";
import { documentOf } from "./nodes.ts";

/** For Encode's CHECK: to die, and to write `&#233;`. Neither changes the source. */
const [CROAK, CHARACTER_REFERENCES] = [0x9, 0x208];

export function isUtf8(encoding: string): boolean {
  return /^utf-?8$/i.test(encoding);
}

function callEncode(name: string, args: Value[]): Value {
  return callRef(globNamed(`Encode::${name}`).code, args, SCALAR);
}

export function isKnownEncoding(encoding: string): boolean {
  return callEncode("find_encoding", [encoding]) !== undefined;
}

export function decode(encoding: string, bytes: string): string {
  if (isUtf8(encoding)) return decodeUtf8(bytes) ?? bytes;
  if (/^(?:iso-8859-1|latin-?1)$/i.test(encoding)) return bytes;
  if (/^utf-?16/i.test(encoding)) {
    if (/^(?:\xff\xfe|\xfe\xff)/.test(bytes)) encoding = "UTF-16";
    else if (!/be$/i.test(encoding)) encoding = "UTF-16LE";
  }
  return str(callEncode("decode", [encoding, bytes, CROAK]));
}

/** What the encoding lacks is written as a character reference. There is no byte order mark. */
export function encode(encoding: string, chars: string): string {
  if (isUtf8(encoding)) return encodeUtf8(chars);
  if (/^utf-?16$/i.test(encoding)) return encode("UTF-16LE", chars);
  return str(callEncode("encode", [encoding, text(chars), CHARACTER_REFERENCES]));
}

/** What C would be given: a string's bytes, and so UTF-8 if it has characters. */
export function bytesOf(value: Value): string {
  const string = stringify(value, "subroutine entry");
  return typeof string === "string" ? string : encodeUtf8(string.chars);
}

/** A string that is not characters is taken to be in the encoding of the node's document. */
export function optionalChars(value: Value, node: Pointer = 0): string | undefined {
  if (value === undefined) return undefined;
  const string = stringify(value, "subroutine entry");
  if (typeof string !== "string") return string.chars;
  return isAscii(string) && !string.includes("\0")
    ? string
    : decode(encodingAt(node) ?? "UTF-8", string);
}

export function charsIn(value: Value, node?: Pointer): string {
  return optionalChars(value, node) ?? "";
}

/** For a prefix or a URI, where the empty string means none. */
export function nonEmpty(value: Value, node?: Pointer): string | undefined {
  return optionalChars(value, node) || undefined;
}

function encodingAt(node: Pointer): string | undefined {
  return node === 0 || documentOf(node) === 0
    ? undefined
    : stringField(documentOf(node), DOCUMENT.encoding);
}

export function optionalText(chars: string | undefined): Value {
  return chars === undefined ? undefined : text(chars);
}

export function optionalBytes(chars: string | undefined): Value {
  return chars === undefined ? undefined : encodeUtf8(chars);
}

/** For the methods that can be asked for the document's own encoding. */
export function inDocumentEncoding(chars: string, node: Pointer): Value {
  const encoding = encodingAt(node);
  return encoding === undefined || isUtf8(encoding) ? text(chars) : encode(encoding, chars);
}

const NAME = /^[\p{L}\p{Nl}_:][\p{L}\p{Nl}\p{Nd}\p{M}_:.\xb7-]*$/u;

export function isName(name: string): boolean {
  return NAME.test(name);
}

export function checkedName(value: Value, node: Pointer): string {
  const name = charsIn(value, node);
  return isName(name) ? name : fail("bad name");
}
