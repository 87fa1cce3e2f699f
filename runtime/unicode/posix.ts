/** The POSIX classes, which also stand behind `\w`, `\d`, `\s`, `\h` and `\v`. */
import { type CharSet, charsOf, union } from "./charset.ts";

const GRAPH = "[^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}]";

/** Each class's ASCII members, its other members below 256, and its full Unicode definition. */
const CLASSES: Record<string, readonly [ascii: string, upper: string, unicode: string]> = {
  alpha: ["A-Za-z", "\xaa\xb5\xba\xc0-\xd6\xd8-\xf6\xf8-\xff", "\\p{Alphabetic}"],
  alnum: ["0-9A-Za-z", "\xaa\xb5\xba\xc0-\xd6\xd8-\xf6\xf8-\xff", "\\p{Alphabetic}\\p{Nd}"],
  ascii: ["\0-\x7f", "", "\\p{ASCII}"],
  blank: ["\t ", "\xa0", "\\t\\p{Zs}"],
  cased: ["A-Za-z", "\xaa\xb5\xba\xc0-\xd6\xd8-\xf6\xf8-\xff", "\\p{Cased}"],
  cntrl: ["\0-\x1f\x7f", "\x80-\x9f", "\\p{Cc}"],
  digit: ["0-9", "", "\\p{Nd}"],
  graph: ["!-~", "\xa1-\xff", GRAPH],
  lower: ["a-z", "\xaa\xb5\xba\xdf-\xf6\xf8-\xff", "\\p{Lowercase}"],
  print: [" -~", "\xa0-\xff", `${GRAPH}\\p{Zs}`],
  punct: ["!-/:-@[-`{-~", "\xa1\xa7\xab\xb6\xb7\xbb\xbf", "\\p{P}[\\p{S}&&\\p{ASCII}]"],
  space: ["\t-\r ", "\x85\xa0", "\\p{White_Space}"],
  upper: ["A-Z", "\xc0-\xd6\xd8-\xde", "\\p{Uppercase}"],
  word: [
    "0-9A-Z_a-z",
    "\xaa\xb5\xba\xc0-\xd6\xd8-\xf6\xf8-\xff",
    "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}",
  ],
  xdigit: ["0-9A-Fa-f", "", "\\p{Hex_Digit}"],
};

/** The names allowed in `[[:name:]]`. */
export function posixNames(): string[] {
  return Object.keys(CLASSES).filter((name) => name !== "cased");
}

const asciiClasses: Record<string, CharSet | undefined> = {};
const unicodeClasses: Record<string, CharSet | undefined> = {};

export function asciiClass(name: string): CharSet {
  return (asciiClasses[name] ??= charsOf(CLASSES[name][0]));
}

export function unicodeClass(name: string): CharSet {
  const [, upper, unicode] = CLASSES[name];
  return (unicodeClasses[name] ??= {
    ranges: union(asciiClass(name), charsOf(upper)).ranges,
    source: `[${unicode}]`,
  });
}

export function verticalSpace(): CharSet {
  return charsOf("\n-\r\x85\u2028\u2029");
}
