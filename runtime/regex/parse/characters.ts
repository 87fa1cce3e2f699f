/** The escapes that mean the same inside and outside brackets: characters, classes, properties. */
import { type CharSet, complement, contains } from "../../unicode/charset.ts";
import { lookupCharName } from "../../unicode/names.ts";
import { unicodeClass, verticalSpace } from "../../unicode/posix.ts";
import { isUserPropertyName, lookupProperty } from "../../unicode/properties.ts";
import type { Reader } from "./reader.ts";
import { standIns } from "../../unicode/stored.ts";

export const CONTROL_ESCAPES: Record<string, number | undefined> = {
  a: 7,
  e: 27,
  f: 12,
  n: 10,
  r: 13,
  t: 9,
};

const CLASS_ESCAPES: Record<string, string | undefined> = { d: "digit", s: "space", w: "word" };

/** Reads the rest of an escape for one character, after its `letter`; undefined if it is none. */
export function readCharEscape(reader: Reader, letter: string): number | undefined {
  if (letter === "c") return readControl(reader);
  if (letter === "o") {
    if (!reader.eat("{")) reader.fail("Missing braces on \\o{}");
    return readBraced(reader, "o");
  }
  if (letter === "x") return reader.eat("{") ? readBraced(reader, "x") : readShortHex(reader);
  return CONTROL_ESCAPES[letter];
}

function readControl(reader: Reader): number {
  const char = reader.next();
  if (!/^[ -~]$/.test(char)) reader.fail('Character following "\\c" must be printable ASCII');
  if (char === "{") reader.fail('Use ";" instead of "\\c{"');
  const code = char.toUpperCase().charCodeAt(0) ^ 0x40;
  if (code >= 0x20 && code < 0x7f) {
    const plain = String.fromCharCode(code).replace(/\W/, "\\$&");
    const message = `"\\c${char}" is more clearly written simply as "${plain}"`;
    reader.warn(message, reader.position, "syntax");
  }
  return code;
}

function endsEarly(kind: string, char: string, escape: string, resolved: string): string {
  const shown = /^[ -~]$/.test(char) ? `'${char}'` : `\\x{${char.codePointAt(0)!.toString(16)}}`;
  return `Non-${kind} character ${shown} terminates \\${escape} early.  Resolved as "${resolved}"`;
}

function readShortHex(reader: Reader): number {
  if (reader.strict && reader.atEnd) reader.fail("Empty \\x");
  const digits = reader.take(/[\da-f]{0,2}/iy)![0];
  if (reader.strict) {
    const tooLong = digits.length === 2 && reader.take(/[\da-f]/iy) !== null;
    if (tooLong) reader.fail("Use \\x{...} for more than two hex characters");
    if (digits.length < 2) {
      reader.next();
      reader.fail("Non-hex character");
    }
  } else if (digits.length < 2 && !reader.atEnd) {
    const resolved = `\\x${digits.padStart(2, "0")}${reader.peek()}`;
    reader.warn(endsEarly("hex", reader.peek(), "x", resolved), reader.position, "digit");
  }
  return digits === "" ? 0 : parseInt(digits, 16);
}

function readBraced(reader: Reader, letter: "x" | "o"): number {
  const isHex = letter === "x";
  const kind = isHex ? "hex" : "octal";
  const close = reader.source.indexOf("}", reader.position);
  reader.skipBlanks();
  const digits = reader.take(isHex ? /(?:_?[\da-f])*/iy : /(?:_?[0-7])*/y)![0].replaceAll("_", "");
  if (close < 0) reader.fail(`Missing right brace on \\${letter}{}`);
  if (reader.lookingAt(/[ \t]*\}/y) === null) {
    const char = reader.next();
    if (reader.strict) reader.fail(`Non-${kind} character`);
    const resolved = `\\${letter}{${digits.padStart(isHex ? 2 : 3, "0")}}`;
    reader.warn(endsEarly(kind, char, letter, resolved), close + 1, "digit");
  } else if (digits === "" && (reader.strict || !isHex)) {
    reader.fail(`Empty \\${letter}{}`, close + 1);
  }
  reader.position = close + 1;
  return checkedCode(reader, digits, isHex ? 16 : 8);
}

function checkedCode(reader: Reader, digits: string, radix: 8 | 16): number {
  const code = digits === "" ? 0 : parseInt(digits, radix);
  if (code > 2 ** 63) {
    const [prefix, limit] =
      radix === 16
        ? ["0x", "0x7FFFFFFFFFFFFFFF"]
        : ["0", "0777777777777777777777 (0x7FFFFFFFFFFFFFFF)"];
    reader.fail(
      `Use of code point ${prefix}${digits} is not allowed; the permissible max is ${limit}`,
    );
  }
  return code;
}

/** Reads up to three octal digits. */
export function readOctal(reader: Reader, inClass: boolean): number {
  const exact = inClass && reader.strict;
  const digits = reader.take(exact ? /[0-7]{1,4}/y : /[0-7]{1,3}/y)![0];
  if (exact && digits.length !== 3) {
    reader.next();
    reader.fail("Need exactly 3 octal digits");
  }
  if (digits.length < 3 && /[89]/.test(reader.peek())) {
    const resolved = `\\${digits.padStart(3, "0")}${reader.peek()}`;
    reader.warn(endsEarly("octal", reader.peek(), "0", resolved), reader.position + 1);
  }
  return parseInt(digits, 8);
}

/** Reads the `{...}` of `\N{...}`, which may name a sequence of characters. */
export function readNamedChars(reader: Reader): number[] {
  reader.position++;
  const close = reader.source.indexOf("}", reader.position);
  if (close < 0) reader.fail("Missing right brace on \\N{}");
  reader.needsUnicode = true;
  reader.skipBlanks();
  if (!reader.eat("U+")) {
    const name = reader.source.slice(reader.position, close).trimEnd();
    const codes =
      name === "_"
        ? []
        : ((reader.options.characterByName ?? lookupCharName)(name) ??
          reader.fail(`Unknown charname '${name}'`, close));
    reader.position = close + 1;
    if (codes.length === 0 && reader.strict) reader.fail("Zero length \\N{}");
    return codes;
  }
  const codes: number[] = [];
  do {
    const digits = reader.take(/[\da-f](?:_?[\da-f])*/iy)?.[0];
    if (digits === undefined || reader.lookingAt(/\.|[ \t]*\}/y) === null) {
      reader.next();
      reader.fail("Invalid hexadecimal number in \\N{U+...}");
    }
    codes.push(checkedCode(reader, digits.replaceAll("_", ""), 16));
  } while (reader.eat("."));
  reader.position = close + 1;
  return codes;
}

/** Reads the rest of an escape for a class, after its `letter`; undefined if it is none. */
export function readClassEscape(reader: Reader, letter: string): CharSet | undefined {
  if (!/^[dhpsvwDHPSVW]$/.test(letter)) return undefined;
  const lower = letter.toLowerCase();
  const name = CLASS_ESCAPES[lower];
  let set: CharSet;
  if (name !== undefined) set = reader.posixClass(name);
  else if (lower === "p") set = readProperty(reader, letter);
  else set = lower === "h" ? unicodeClass("blank") : verticalSpace();
  return reader.narrowed(letter === lower ? set : complement(set));
}

function readProperty(reader: Reader, letter: string): CharSet {
  if (reader.atEnd) reader.fail(`Empty \\${letter}`);
  let name = reader.next();
  let negated = false;
  if (name === "{") {
    const close = reader.source.indexOf("}", reader.position);
    if (close < 0) reader.fail(`Missing right brace on \\${letter}{}`);
    negated = reader.take(/\s*(\^)?\s*/y)![1] !== undefined;
    if (reader.position === close) reader.fail(`Empty \\${letter}{}`);
    name = reader.source.slice(reader.position, close).trimEnd();
    reader.position = close + 1;
  } else if (!/[a-z]/i.test(name)) {
    reader.fail(
      `Character following \\${letter} must be '{' or a single-character Unicode property name`,
    );
  }
  reader.needsUnicode = true;
  const set = findProperty(reader, name);
  if (reader.wide && !/^(?:is)?all$/i.test(name) && !isUserPropertyName(name))
    reader.matchesBeyondUnicode ||= contains(set, standIns().beyond.ranges[0]);
  return negated ? complement(set) : set;
}

function findProperty(reader: Reader, name: string): CharSet {
  const { ignoreCase } = reader.modifiers;
  reader.hasUserProperty ||= isUserPropertyName(name);
  const set = isUserPropertyName(name)
    ? reader.options.userProperty?.(name, ignoreCase, reader.isInSet)
    : lookupProperty(name, ignoreCase);
  if (set !== undefined) return set;
  if (reader.isInSet && isUserPropertyName(name))
    reader.fail(`Unknown user-defined property name "${name}"`);
  if (/^\w*(::\w+)+$/.test(name)) reader.fail(`Illegal user-defined property name "${name}"`);
  return reader.fail(`Can't find Unicode property definition "${name}"`);
}
