// Characters and their case: `chr`, `ord`, `lc`, `uc`, `fc`, `quotemeta`, `chomp` and `chop`.
import {
  cellOf,
  charOf,
  charsOf,
  codePointAt,
  fail,
  failReadOnly,
  formatNumber,
  fromBigInt,
  fromChars,
  type Glob,
  hasHint,
  HINT_BYTES,
  HINT_UNICODE_STRINGS,
  isAscii,
  IV_MAX,
  mainGlob,
  narrowText,
  noteString,
  numeric,
  type PerlString,
  Referent,
  type Scalar,
  scratchBytes,
  type Slot,
  str,
  stringify,
  stringOfBytes,
  Text,
  type Value,
  warnByDefault,
  warnIf,
} from "../core/index.ts";
import { isUnicodeLocale } from "./locale.ts";
import { flaggedLike, operandString, replacedPart } from "./concat.ts";
import { bufferForRead } from "./edit-buffer.ts";
import { toUnsigned } from "./integers.ts";
import { LONG, sliceOf, spliced } from "./growth.ts";

export function chr(code: Value): PerlString {
  return typeof code === "number" && code >= 0 && code < 256
    ? String.fromCharCode(code)
    : chrSlowly(code);
}

/** The character for a code point that is not negative. */
export function characterFor(code: number | bigint): string {
  if (typeof code === "number" && code >= 0 && code < 0xd800) return String.fromCharCode(code);
  const exact = toUnsigned(code);
  if (exact > IV_MAX) {
    fail(
      `Use of code point 0x${exact.toString(16).toUpperCase()} is not allowed; the permissible max is 0x7FFFFFFFFFFFFFFF`,
    );
  }
  return charOf(fromBigInt(exact));
}

function chrSlowly(value: Value): PerlString {
  const code = numeric(value, "chr");
  if (typeof code === "number" && !Number.isFinite(code)) fail(`Cannot chr ${formatNumber(code)}`);
  if (hasHint(HINT_BYTES)) return String.fromCharCode(Number(toUnsigned(code) & 0xffn));
  if (code >= 0) return fromChars(characterFor(code));
  warnIf(
    "utf8",
    `Invalid negative number (${str(value instanceof Referent ? code : value)}) in chr`,
  );
  return new Text("\ufffd");
}

export function ord(value: Value): number | bigint {
  if (typeof value === "string" && value.length < LONG)
    return value.length === 0 ? 0 : value.charCodeAt(0);
  return ordSlowly(value);
}

function ordSlowly(value: Value): number | bigint {
  const chars = charsOf(operandString(value, "ord"));
  return chars === "" ? 0 : codePointAt(sliceOf(chars, 0, Math.min(chars.length, 2)), 0);
}

const HINT_LOCALE = 0x4;

type CaseMap = (chars: string) => string;

/** Perl has no rule for a final sigma. */
function lower(chars: string): string {
  return (chars.includes("\u03a3") ? chars.replaceAll("\u03a3", "\u03c3") : chars).toLowerCase();
}

/** An iota subscript moves after the marks that follow it, as it becomes a letter. */
function upper(chars: string): string {
  if (!chars.includes("\u0345")) return chars.toUpperCase();
  return chars.replace(/\u0345(\p{M}+)/gu, "$1\u0345").toUpperCase();
}

function foldCharacter(character: string): string {
  if (character === "\u0131") return character;
  // Cherokee folds to upper case.
  if (/[\u13a0-\u13fd\uab70-\uabbf]/.test(character)) return character.toUpperCase();
  return lower(character.toLowerCase().toUpperCase());
}

export function fold(chars: string): string {
  return chars.replace(/[A-Z]|[^\0-\x7f]/gu, foldCharacter);
}

function title(character: string): string {
  const code = character.charCodeAt(0);
  // The digraphs have a form between upper and lower case, and Georgian has no title case.
  if (code >= 0x1c4 && code <= 0x1cc) return String.fromCharCode(code - ((code - 0x1c4) % 3) + 1);
  if (code >= 0x1f1 && code <= 0x1f3) return "\u01f2";
  if (code >= 0x10d0 && code <= 0x10ff) return character;
  if (code === 0x149) return character.toUpperCase();
  const decomposed = character.normalize("NFD");
  if (decomposed.length > 1 && decomposed.endsWith("\u0345")) {
    const base = decomposed.slice(0, -1).normalize("NFC").toUpperCase();
    const composed = `${base}\u0345`.normalize("NFC");
    return composed.length === 1 ? composed : `${base}\u0345`;
  }
  const [first, ...rest] = character.toUpperCase();
  return first + lower(rest.join(""));
}

/** The stand-ins of `Text`, for code points that a JavaScript string cannot hold. */
const STAND_INS = /[\u{d0000}-\u{dfffd}]/gu;

function warnOfUnmappable(chars: string, op: string): void {
  for (const standIn of chars.match(STAND_INS) ?? []) {
    const code = codePointAt(standIn, 0);
    const start = `Operation "${op}" returns its argument for`;
    const hex = code.toString(16).toUpperCase();
    if (code < 0xe000) warnByDefault("surrogate", `${start} UTF-16 surrogate U+${hex}`);
    else if (code > 0x10ffff)
      warnByDefault("non_unicode", `${start} non-Unicode code point 0x${hex}`);
  }
}

/** Maps all characters if Unicode rules apply to the string, else only its ASCII letters. */
function mapCase(string: PerlString, map: CaseMap, op: string): PerlString {
  if (string instanceof Text) {
    if (string.mayBeWide) warnOfUnmappable(string.chars, op);
    return new Text(map(string.chars));
  }
  const isUnicode = hasHint(HINT_LOCALE) ? isUnicodeLocale() : hasHint(HINT_UNICODE_STRINGS);
  if (isUnicode && !hasHint(HINT_BYTES)) return fromChars(map(string));
  return string.replace(/[A-Za-z]+/g, map);
}

function mapFirst(string: PerlString, map: CaseMap, op: string): PerlString {
  const chars = charsOf(string);
  const size = (chars.charCodeAt(0) & 0xfc00) === 0xd800 ? 2 : 1;
  if (chars === "") return string;
  const first = mapCase(flaggedLike(string, chars.slice(0, size)), map, op);
  return flaggedLike(first, charsOf(first) + chars.slice(size));
}

export function lc(value: Value): PerlString {
  if (typeof value === "string") {
    const lowered = value.toLowerCase();
    if (lowered === value || isAscii(value)) return noteString(lowered);
  }
  const string = operandString(value, "lc");
  if (string instanceof Text && !string.mayBeWide) return narrowText(string.chars.toLowerCase());
  return mapCase(string, lower, "lc");
}

export function uc(value: Value): PerlString {
  if (typeof value === "string" && isAscii(value)) return noteString(value.toUpperCase());
  return mapCase(operandString(value, "uc"), upper, "uc");
}

export function fc(value: Value): PerlString {
  if (typeof value === "string" && isAscii(value)) return value.toLowerCase();
  return mapCase(operandString(value, "fc"), fold, "fc");
}

export function lcfirst(value: Value): PerlString {
  if (typeof value === "string" && value.charCodeAt(0) < 128)
    return value[0].toLowerCase() + value.slice(1);
  return mapFirst(operandString(value, "lcfirst"), lower, "lcfirst");
}

export function ucfirst(value: Value): PerlString {
  if (typeof value === "string" && value.charCodeAt(0) < 128) {
    const code = value.charCodeAt(0);
    return code >= 97 && code <= 122 ? String.fromCharCode(code - 32) + value.slice(1) : value;
  }
  return mapFirst(operandString(value, "ucfirst"), title, "ucfirst");
}

function quoteBytes(string: string): string {
  const bytes = scratchBytes(string.length * 2);
  let length = 0;
  for (let at = 0; at < string.length; at++) {
    const code = string.charCodeAt(at);
    const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
    if (!isLetter && (code < 48 || code > 57) && code !== 95) bytes[length++] = 92;
    bytes[length++] = code;
  }
  return length === string.length ? string : stringOfBytes(bytes, length);
}

export function quotemeta(value: Value): PerlString {
  const string = operandString(value, "quotemeta");
  const chars = charsOf(string);
  if ((typeof string === "string" && !hasHint(HINT_UNICODE_STRINGS)) || isAscii(chars))
    return typeof string === "string" ? quoteBytes(chars) : narrowText(quoteBytes(chars));
  const special =
    /[^\w\x80-\u{10ffff}]|[\p{Pattern_Syntax}\p{Pattern_White_Space}\p{White_Space}\p{Default_Ignorable_Code_Point}\p{Cc}]/gu;
  return flaggedLike(string, chars.replace(special, "\\$&"));
}

let separatorGlob: Glob | undefined;

function endOf(chars: string, count: number): string {
  return sliceOf(chars, Math.max(chars.length - count, 0), chars.length);
}

/** How many code units at the end of a string `$/` matches. */
function separatorLength(chars: string): number {
  const separator = (separatorGlob ??= mainGlob("/")).scalar.get();
  if (separator !== "\n" || chars.length >= LONG) return otherSeparatorLength(chars, separator);
  return chars.length > 0 && chars.charCodeAt(chars.length - 1) === 10 ? 1 : 0;
}

function otherSeparatorLength(chars: string, separator: Value): number {
  if (separator === undefined || separator instanceof Referent) return 0;
  const ending = str(separator);
  if (ending !== "") return endOf(chars, ending.length) === ending ? ending.length : 0;
  let end = chars.length;
  while (end > 0 && sliceOf(chars, end - 1, end) === "\n") end--;
  return chars.length - end;
}

function withoutEnd(string: string, count: number): string {
  const { length } = string;
  return length < LONG
    ? string.slice(0, length - count)
    : spliced(string, length - count, length, "");
}

/** What `chomp` makes of a value. */
export function chomped(value: Value): Value {
  if (typeof value !== "string") return chompedOther(value);
  const count = separatorLength(value);
  return count === 0 ? value : withoutEnd(value, count);
}

function chompedOther(value: Value): Value {
  const string = stringify(value, "scalar chomp");
  const chars = charsOf(string);
  const count = separatorLength(chars);
  return count === 0 ? value : replacedPart(string, chars.length - count, chars.length, "");
}

/** `chomp` of one scalar. */
export function chompCell(slot: Slot): number {
  const cell = cellOf(slot);
  const { raw } = cell;
  if (typeof raw !== "string" || cell.extras !== undefined) return chomp([cell], "scalar chomp");
  const count = separatorLength(raw);
  if (count > 0) cell.raw = withoutEnd(raw, count);
  return count;
}

/** Perl's name for the operation tells whether it has one scalar or a list. */
export function chomp(cells: readonly Scalar[], op: string = "chomp"): number {
  let removed = 0;
  for (const cell of cells) {
    if (cell.extras?.readOnly) failReadOnly();
    const string = stringify(cell.get(), op);
    const rest = chomped(string) as PerlString;
    if (rest.length === string.length) continue;
    removed += string.length - rest.length;
    cell.set(rest);
  }
  return removed;
}

export function chop(cells: readonly Scalar[]): PerlString {
  let removed: PerlString = "";
  for (const cell of cells) {
    if (cell.extras?.readOnly) failReadOnly();
    const buffer = bufferForRead(cell);
    if (buffer !== undefined && buffer.length > 0) {
      removed = buffer.pop();
      cell.extras!.position = -1;
      continue;
    }
    const value = cell.get();
    const string = operandString(value, "chop");
    const chars = charsOf(string);
    const end = endOf(chars, 2);
    const last = end.slice((end.charCodeAt(1) & 0xfc00) === 0xdc00 ? -2 : -1);
    removed = flaggedLike(string, last);
    if (value !== undefined)
      cell.set(replacedPart(string, chars.length - last.length, chars.length, ""));
  }
  return removed;
}
