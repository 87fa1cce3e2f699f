/** Bracketed character classes. */
import { type CharSet, NO_CHARS, charRange, complement, union } from "../../unicode/charset.ts";
import { digitZero } from "../../unicode/scripts.ts";
import { storedCode, storedRange } from "../../unicode/stored.ts";
import { type Node, alternation, sequence } from "../tree.ts";
import {
  CONTROL_ESCAPES,
  readCharEscape,
  readClassEscape,
  readNamedChars,
  readOctal,
} from "./characters.ts";
import { closeOverCase, expandFolds, foldUnder, setNode } from "./fold.ts";
import { readPosixClass, warnOfBarePosix, warnOfNearMiss } from "./posix.ts";
import type { Reader } from "./reader.ts";

interface CharMember {
  code: number;
  spelling: "literal" | "number" | "name" | "mnemonic";
}

/** One character, a class such as `\d`, or the characters of a named sequence. */
type Member = CharMember | CharSet | number[];

interface BracketedClass {
  set: CharSet;
  /** Members of several characters: named sequences, and the folds of such as the sharp s. */
  strings: number[][];
}

function isChar(member: Member): member is CharMember {
  return "code" in member;
}

/** Reads one member. A named sequence is allowed only where `allowString` says so. */
export function readMember(reader: Reader, allowString: boolean): Member {
  const posix = reader.peek() === "[" ? readPosixClass(reader) : undefined;
  if (posix !== undefined) return posix;
  const char = reader.next();
  if (char !== "\\") {
    if (reader.strict && reader.modifiers.extended === 0 && /[\n-\r\x85\u2028\u2029]/.test(char)) {
      reader.fail("Literal vertical space in [] is illegal except under /x");
    }
    return { code: char.codePointAt(0)!, spelling: "literal" };
  }
  if (/[0-7]/.test(reader.peek())) return { code: readOctal(reader, true), spelling: "number" };
  if (reader.atEnd) reader.fail("Unmatched [");
  const letter = reader.next();
  if (letter === "N") return readNamedMember(reader, allowString);
  const set = readClassEscape(reader, letter);
  if (set !== undefined) return set;
  const code = letter === "b" ? 8 : readCharEscape(reader, letter);
  if (code !== undefined) return { code, spelling: "xoc".includes(letter) ? "number" : "mnemonic" };
  if (/[a-zA-Z\d]/.test(letter)) {
    const outcome = reader.strict ? "" : " passed through";
    reader.complain(`Unrecognized escape \\${letter} in character class${outcome}`);
  }
  return { code: letter.codePointAt(0)!, spelling: "literal" };
}

function readNamedMember(reader: Reader, allowString: boolean): Member {
  if (reader.lookingAt(/\{(?![\d, \t]+\})/y) === null) {
    reader.fail("\\N in a character class must be a named character: \\N{...}");
  }
  const codes = readNamedChars(reader);
  if (codes.length === 0) {
    reader.warn("Ignoring zero length \\N{} in character class");
    return NO_CHARS;
  }
  if (codes.length > 1) {
    if (allowString && reader.peek() !== "-") return codes;
    if (reader.strict)
      reader.fail("\\N{} here is restricted to one character", reader.position - 1);
    reader.warn("Using just the first character returned by \\N{} in character class");
  }
  return { code: codes[0], spelling: "name" };
}

/** The advice that `use re 'strict'` gives on a range, or on one character. */
function adviseOnRange(reader: Reader, first: CharMember, last: CharMember, text: string): void {
  const isPrintable = (code: number): boolean => code >= 0x20 && code < 0x7f;
  const spellings = [first.spelling, last.spelling];
  const ends = String.fromCodePoint(storedCode(first.code), storedCode(last.code));
  if (first.code === last.code) {
    const mnemonic = Object.keys(CONTROL_ESCAPES).find(
      (key) => CONTROL_ESCAPES[key] === first.code,
    );
    const plain = isPrintable(first.code)
      ? ends[0].replace(/[-[\]\\^]/, "\\$&")
      : mnemonic && `\\${mnemonic}`;
    if (plain !== undefined && spellings.includes("number")) {
      reader.warn(`"${text}" is more clearly written simply as "${plain}"`);
    }
  } else if (spellings.includes("name") && spellings.includes("number") && last.code < 0x100) {
    reader.warn("Both or neither range ends should be Unicode");
  } else if (isPrintable(first.code) || isPrintable(last.code)) {
    if (spellings.includes("number") || !/^(\d\d|[a-z]{2}|[A-Z]{2})$/.test(ends)) {
      reader.warn('Ranges of ASCII printables should be some subset of "0-9", "A-Z", or "a-z"');
    }
  } else if (/\p{Nd}/u.test(ends) && digitZero(first.code) !== digitZero(last.code)) {
    reader.warn("Ranges of digits should be from the same group of 10");
  }
}

/** Reads a class from just past its `[`. `inSet` says that it is an operand in `(?[...])`. */
export function readBracketed(reader: Reader, inSet: boolean): BracketedClass {
  const opening = reader.position;
  const skipBlanks = (): void => {
    if (inSet || reader.modifiers.extended > 1) reader.skipBlanks();
  };
  warnOfBarePosix(reader);
  skipBlanks();
  const negated = reader.eat("^");
  const rule = reader.foldRule();
  const strings: number[][] = [];
  // Only characters fold: /i does not widen classes and properties.
  let chars = NO_CHARS;
  let classes = NO_CHARS;
  let checkedUpTo = reader.position + (reader.peek() === "[" ? 0 : 1);

  const add = (member: Member, last = member): void => {
    if (Array.isArray(member)) {
      strings.push(member);
    } else if (isChar(member) && isChar(last)) {
      reader.needsUnicode ||= last.code > 0xff;
      chars = union(chars, storedRange(member.code, last.code));
      const isAlone = member.code === last.code && !negated;
      if (isAlone && rule && Array.from(foldUnder(rule, storedCode(last.code))).length > 1) {
        strings.push([last.code]);
      }
    } else if (!isChar(member)) {
      classes = union(classes, member);
    }
  };

  skipBlanks();
  for (let isFirst = true; isFirst || !reader.eat("]"); isFirst = false) {
    if (reader.atEnd) {
      if (inSet) reader.fail("Syntax error in (?[...])");
      reader.fail("Unmatched [", opening);
    }
    const start = reader.position;
    const member = readMember(reader, !negated && !inSet);
    if (isChar(member) && start >= checkedUpTo && "[:;".includes(reader.source[start])) {
      reader.position = start;
      checkedUpTo = warnOfNearMiss(reader);
      reader.position = start + 1;
    }
    skipBlanks();
    const dash = reader.position;
    const hasDash = reader.eat("-");
    skipBlanks();
    // Perl puts a class with a member of several characters in a group, whose `)` ends this range.
    if (
      hasDash &&
      reader.atEnd &&
      rule &&
      isChar(member) &&
      foldUnder("unicode", storedCode(member.code)).length > 1
    )
      reader.fail(`Invalid [] range "${reader.since(start)})"`);
    if (!hasDash || reader.atEnd || reader.peek() === "]") {
      reader.position = dash;
      if (reader.strict && isChar(member))
        adviseOnRange(reader, member, member, reader.since(start));
      add(member);
      continue;
    }
    const last = isChar(member) ? readMember(reader, false) : NO_CHARS;
    if (isChar(member) && isChar(last)) {
      if (last.code < member.code) reader.fail(`Invalid [] range "${reader.since(start)}"`);
      skipBlanks();
      if (reader.strict) adviseOnRange(reader, member, last, reader.since(start));
      add(member, last);
    } else {
      reader.complain(`False [] range "${reader.since(start)}"`);
      for (const part of [member, charRange(0x2d), last]) add(part);
      skipBlanks();
    }
  }
  const set = union(rule ? closeOverCase(chars, rule, reader.wide) : chars, classes);
  return { set: reader.narrowed(negated ? complement(set) : set), strings };
}

/** The node for literal characters under the modifiers in force. */
export function literalNode(reader: Reader, codes: number[]): Node {
  if (codes.some((code) => code > 0xff)) reader.needsUnicode = reader.needsText = true;
  const fold = reader.foldRule();
  const chars = codes.map((code): Node => ({ type: "char", code: storedCode(code), fold }));
  return chars.length === 1 ? chars[0] : sequence(expandFolds(chars, reader.wide));
}

export function parseClass(reader: Reader): Node {
  const { set, strings } = readBracketed(reader, false);
  const longestFirst = strings.sort((left, right) => right.length - left.length);
  const branches = longestFirst.map((codes) =>
    sequence(expandFolds([literalNode(reader, codes)], reader.wide)),
  );
  return alternation([...branches, setNode(set)]);
}
