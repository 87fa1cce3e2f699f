// Strings between JavaScript and Perl.
import { charOf, codePointAt, isAscii, str, text, type Value } from "../core/index.ts";

/** A lone surrogate, or a character of the plane that holds the stand-ins of text.ts. */
const SPECIAL_CHARACTER = /[\ud800-\udfff\u{d0000}-\u{dfffd}]/gu;

export function stringToPerl(string: string): Value {
  if (isAscii(string)) return string;
  return text(string.replace(SPECIAL_CHARACTER, (character) => charOf(character.codePointAt(0)!)));
}

export function stringToJs(value: Value): string {
  return str(value).replace(SPECIAL_CHARACTER, (standIn) => {
    const code = codePointAt(standIn, 0);
    return code <= 0x10ffff ? String.fromCodePoint(Number(code)) : "\ufffd";
  });
}
