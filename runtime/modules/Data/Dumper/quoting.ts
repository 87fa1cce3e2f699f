// Strings, keys, patterns and globs as Data::Dumper writes them.
import {
  charsOf,
  codePointAt,
  fromChars,
  type Glob,
  isAscii,
  type PerlString,
  Text,
} from "../../../core/index.ts";
import type { Pattern } from "../../../regex/pattern.ts";

const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  "\x07": "a",
  "\b": "b",
  "\t": "t",
  "\n": "n",
  "\f": "f",
  "\r": "r",
  "\x1b": "e",
};

/** Whether the digits would read back as the same integer on any perl. */
export function isSafeInteger(chars: string): boolean {
  return /^(?:0|-?[1-9]\d{0,8})$/.test(chars);
}

export function singleQuoted(chars: string): string {
  return `'${chars.replace(/['\\]/g, "\\$&")}'`;
}

function hexEscape(character: string): string {
  return `\\x{${codePointAt(character, 0).toString(16)}}`;
}

export function doubleQuoted(string: PerlString, escapesControls: boolean): string {
  const escaped = charsOf(string).replace(
    /[\\"$@]|[^ -~]/gu,
    (character: string, at: number, all: string) => {
      const code = character.charCodeAt(0);
      if (code > 127 && string instanceof Text) return hexEscape(character);
      if (code >= 32 && code < 127) return `\\${character}`;
      if (!escapesControls) return character;
      const width = /\d/.test(all.charAt(at + 1)) ? 3 : 1;
      return `\\${NAMED_ESCAPES[character] ?? code.toString(8).padStart(width, "0")}`;
    },
  );
  return `"${escaped}"`;
}

export function quoted(string: PerlString, useqq: boolean): string {
  const needsEscapes = useqq || (string instanceof Text && !isAscii(string.chars));
  return needsEscapes ? doubleQuoted(string, useqq) : singleQuoted(charsOf(string));
}

export function quotedKey(key: PerlString, useqq: boolean, quotesAll: boolean): string {
  const chars = charsOf(key);
  return !quotesAll && (/^[A-Za-z_]\w*$/.test(chars) || isSafeInteger(chars))
    ? chars
    : quoted(key, useqq);
}

export function globSource(glob: Glob, useqq: boolean): string {
  const name = glob.fullName.replace(/^main(?=::)/, "");
  return /^(?:::)?(?:[A-Za-z_]\w*(?:::|$))*$/.test(name)
    ? `*${name}`
    : `*{${quoted(fromChars(name), useqq)}}`;
}

export function patternSource(pattern: Pattern): string {
  const isText = pattern.source instanceof Text;
  const source = charsOf(pattern.source).replace(
    /\\?[^\0-\x7f]|\\[^]|\/|\$(?![)|]|$)/gu,
    (piece) => {
      if (piece === "/") return "\\/";
      // A dollar that is not escaped would start a variable.
      if (piece === "$") return "${\\q($)}";
      return isText && !isAscii(piece) ? hexEscape(piece.replace(/^\\/, "")) : piece;
    },
  );
  return `qr/${source}/${pattern.modifierLetters}`;
}
