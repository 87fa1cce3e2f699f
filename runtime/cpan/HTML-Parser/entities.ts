// Expanding `&amp;` and `&#38;`.
import {
  charsOf,
  decodeUtf8,
  isAscii,
  type PerlHash,
  type PerlString,
  stringify,
  text,
  utf8SequenceLength,
} from "../../core/index.ts";

const REFERENCE = /&(?:#[xX]([\da-fA-F]+)|#(\d+)|(\w+))(;?)/g;
const REPLACEMENT = "\ufffd";

function isNonCharacter(code: number): boolean {
  return (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) === 0xfffe;
}

/** With `expandsPrefix`, `&nbspx` counts as `&nbsp;x`, as it does for browsers in text. */
export function decodeEntities(
  string: PerlString,
  entities: PerlHash | undefined,
  expandsPrefix: boolean,
): PerlString {
  const chars = charsOf(string);
  if (!chars.includes("&")) return string;
  let isText = typeof string !== "string";
  let decoded = "";
  let copied = 0;
  /** A reference to the first half of a surrogate pair, which ends where `copied` is. */
  let firstHalf = 0;

  function lookUp(name: string): string | undefined {
    const value = entities?.get(name);
    if (value === undefined) return entities?.exists(name) ? "" : undefined;
    const replacement = stringify(value);
    isText ||= typeof replacement !== "string";
    return charsOf(replacement);
  }

  for (let at = 0; (at = chars.indexOf("&", at)) >= 0;) {
    // A tied table could start another search.
    REFERENCE.lastIndex = at;
    const match = REFERENCE.exec(chars);
    if (match === null) break;
    const { 0: whole, 1: hex, 2: decimal, 3: name, 4: semicolon } = match;
    const pending = match.index === copied ? firstHalf : 0;
    let replacement: string | undefined;
    at = match.index + whole.length;
    firstHalf = 0;
    if (name !== undefined) {
      replacement = lookUp(name) ?? (semicolon === "" ? undefined : lookUp(`${name};`));
      for (let length = name.length - 1; expandsPrefix && length > 0; length--) {
        if (replacement !== undefined) break;
        replacement = lookUp(name.slice(0, length));
        if (replacement !== undefined) at = match.index + 1 + length;
      }
    } else {
      const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
      if (code === 0 || code === 0xfffe || code === 0xffff || code > 0x10ffff) continue;
      isText ||= code > 0xff;
      if (code >> 10 === 0x36) firstHalf = code;
      if (code >> 10 === 0x37 && pending !== 0) {
        decoded = decoded.slice(0, -REPLACEMENT.length);
        replacement = String.fromCharCode(pending, code);
      } else {
        const isRefused = code >> 11 === 0x1b || isNonCharacter(code);
        replacement = isRefused ? REPLACEMENT : String.fromCodePoint(code);
      }
    }
    if (replacement === undefined) continue;
    decoded += chars.slice(copied, match.index) + replacement;
    copied = at;
  }
  decoded += chars.slice(copied);
  return isText ? text(decoded) : decoded;
}

/** Whether bytes look like UTF-8 that is not just ASCII. They may end within a character. */
export function isProbablyUtf8(bytes: string): boolean {
  let end = bytes.length;
  while (end > 0 && (bytes.charCodeAt(end - 1) & 0xc0) === 0x80) end--;
  if (end > 0 && bytes.charCodeAt(end - 1) >= 0xc2) end--;
  const isWhole = utf8SequenceLength(bytes.charCodeAt(end)) === bytes.length - end;
  const complete = isWhole ? bytes : bytes.slice(0, end);
  return !isAscii(complete) && decodeUtf8(complete) !== undefined;
}
