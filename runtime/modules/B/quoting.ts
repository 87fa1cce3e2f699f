// B's ways of writing a string as a literal.
import { charsOf, codePointAt, stringify, Text, type Value } from "../../core/index.ts";

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "n",
  "\r": "r",
  "\t": "t",
  "\x07": "a",
  "\b": "b",
  "\f": "f",
};

function escape(character: string, isText: boolean): string {
  const code = codePointAt(character, 0);
  if (code >= 32 && code < 127) return `\\${character}`;
  if (Object.hasOwn(ESCAPES, character)) return `\\${ESCAPES[character]}`;
  return isText && code > 127
    ? `\\x{${code.toString(16)}}`
    : `\\${code.toString(8).padStart(3, "0")}`;
}

function quote(value: Value, special: RegExp): string {
  if (value === undefined) return "0";
  const string = stringify(value);
  return `"${charsOf(string).replace(special, (character) => escape(character, string instanceof Text))}"`;
}

export function perlString(value: Value): string {
  return quote(value, /[^ -~]|["\\$@]/gu);
}

export function cString(value: Value): string {
  return quote(value, /[^ -~]|["\\]/gu);
}

export function cCharacter(value: Value): string {
  const character = charsOf(stringify(value))[0] ?? "\0";
  return `'${character.replace(/[^ -~]|['\\]/, (special) => escape(special, false))}'`;
}
