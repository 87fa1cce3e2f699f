import { charOf, codePointAt } from "../../../runtime/core/text.ts";
import { fail, report, warn } from "../errors.ts";
import type { Parser } from "../parser.ts";

export interface Escape {
  codePoints: number[];
  /** Whether it gives the string the UTF-8 flag. */
  utf8: boolean;
  /** The exact code point, where a `number` cannot hold it. */
  huge?: bigint;
}

const SIMPLE: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, f: 12, r: 13, e: 27 };
const LARGEST_CODE_POINT = 0x7fffffffffffffffn;
const BRACED = /\{[ \t]*([^}]*?)[ \t]*\}/y;

export function escapeText({ codePoints, huge }: Escape): string {
  if (huge) return charOf(huge);
  return codePoints.length === 1
    ? charOf(codePoints[0])
    : codePoints.map((code) => charOf(code)).join("");
}

function single(codePoint: number): Escape {
  return { codePoints: [codePoint], utf8: codePoint > 255 };
}

function refuse(p: Parser, text: string, where = "string"): Escape {
  report(p, "bad-escape", text, {}, `, within ${where}`);
  return { codePoints: [], utf8: false };
}

function readBracedNumber(p: Parser, letter: "x" | "o"): Escape {
  const braced = p.take(BRACED);
  if (!braced)
    return refuse(p, `Missing ${p.char() === "{" ? "right brace" : "braces"} on \\${letter}{}`);
  if (letter === "o" && braced[1] === "") return refuse(p, "Empty \\o{}");
  const digits = (letter === "x" ? /^(?:_?[\da-f])*/i : /^(?:_?[0-7])*/).exec(braced[1])![0];
  if (digits !== braced[1]) {
    const kind = letter === "x" ? "hex" : "octal";
    const resolved = `\\${letter}{${digits.padStart(letter === "x" ? 2 : 3, "0")}}`;
    const text = `Non-${kind} character '${braced[1][digits.length]}' terminates \\${letter} early.  Resolved as "${resolved}"`;
    warn(p, "digit", text);
  }
  const value = BigInt(`0${letter}0${digits.replaceAll("_", "")}`);
  if (value > LARGEST_CODE_POINT) {
    const hex = (code: bigint): string => `0x${code.toString(16).toUpperCase()}`;
    const text = `Use of code point ${hex(value)} is not allowed; the permissible max is ${hex(LARGEST_CODE_POINT)}`;
    fail(p, "bad-escape", text);
  }
  return { ...single(Number(value)), huge: value > Number.MAX_SAFE_INTEGER ? value : undefined };
}

function readTwoHexDigits(p: Parser): Escape {
  const [digits] = p.take(/[\da-fA-F]{0,2}/y)!;
  const next = p.char();
  if (digits.length < 2 && /[ -~]/.test(next)) {
    const resolved = `\\x${digits.padStart(2, "0")}${next}`;
    warn(
      p,
      "digit",
      `Non-hex character '${next}' terminates \\x early.  Resolved as "${resolved}"`,
    );
  }
  return single(parseInt(`0${digits}`, 16));
}

function readControl(p: Parser): Escape {
  const code = p.code();
  if (code < 0) return refuse(p, "Missing control char name in \\c");
  p.pos++;
  if (code < 32 || code > 126)
    return refuse(p, 'Character following "\\c" must be printable ASCII');
  if (p.char(-1) === "{") return refuse(p, 'Use ";" instead of "\\c{"');
  const control = p.char(-1).toUpperCase().charCodeAt(0) ^ 64;
  if (control >= 32 && control < 127) {
    const plain = String.fromCharCode(control).replace(/\W/, "\\$&");
    warn(p, "syntax", `"\\c${p.char(-1)}" is more clearly written simply as "${plain}"`);
  }
  return single(control);
}

/** Reads the `{name}` or `{U+hex}` after `\N`. */
export function readNamedCharacter(p: Parser, where: "string" | "pattern"): Escape {
  const braced = p.take(BRACED);
  if (!braced)
    return refuse(p, `Missing ${p.char() === "{" ? "right brace" : "braces"} on \\N{}`, where);
  const name = p.decode(braced[1]);
  if (name.startsWith("U+")) {
    if (!/^U\+[\da-fA-F]+(?:_[\da-fA-F]+)*$/.test(name)) {
      return refuse(p, "Invalid hexadecimal number in \\N{U+...}", where);
    }
    return { codePoints: [parseInt(name.slice(2).replaceAll("_", ""), 16)], utf8: true };
  }
  const codePoints = name === "" ? undefined : p.host.characterByName(name, p.pragmas);
  if (codePoints === undefined) return refuse(p, `Unknown charname '${name}'`, where);
  const fault = faultInName(name);
  return fault === undefined ? { codePoints, utf8: true } : refuse(p, fault, where);
}

/** A name that an alias or a translator knows must still look like one of Unicode's. */
function faultInName(name: string): string | undefined {
  const { length } = /^(?:\p{L}(?:[\p{XIDC}():-]| (?! ))*)?/u.exec(name)![0];
  if (length === name.length) return undefined;
  const isSpace = length > 0 && name[length] === " ";
  const fault = isSpace
    ? "charnames alias definitions may not contain a sequence of multiple spaces"
    : "Invalid character in \\N{...}";
  const mark = length + (isSpace ? 2 : 1);
  return `${fault}; marked by <-- HERE in \\N{${name.slice(0, mark)}<-- HERE ${name.slice(mark)}}`;
}

/** Reads one backslash escape of a string or a transliteration. */
export function readEscape(p: Parser): Escape {
  const letter = p.char(1);
  p.pos += letter ? 2 : 1;
  switch (letter) {
    case "":
      return single(92);
    case "x":
      return p.char() === "{" ? readBracedNumber(p, letter) : readTwoHexDigits(p);
    case "o":
      return readBracedNumber(p, letter);
    case "c":
      return readControl(p);
    case "N":
      return readNamedCharacter(p, "string");
  }
  if (letter in SIMPLE) return single(SIMPLE[letter]);
  p.pos--;
  if (letter >= "0" && letter <= "7") return single(parseInt(p.take(/[0-7]{1,3}/y)![0], 8));
  if (/[A-Za-z\d]/.test(letter)) warn(p, "misc", `Unrecognized escape \\${letter} passed through`);
  return readCharacter(p);
}

/** Reads one character as it stands. */
export function readCharacter(p: Parser): Escape {
  const from = p.pos;
  p.pos += p.charLength(from);
  const text = p.decode(p.text.slice(from, p.pos));
  return { codePoints: [Number(codePointAt(text, 0))], utf8: p.isFlagged(text) };
}
