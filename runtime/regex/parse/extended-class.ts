/** `(?[ ... ])`: set operations on character classes. */
import {
  type CharSet,
  complement,
  difference,
  intersection,
  union,
} from "../../unicode/charset.ts";
import { storedRange } from "../../unicode/stored.ts";
import { readBracketed, readMember } from "./class.ts";
import { closeOverCase } from "./fold.ts";
import { readInlineModifiers } from "./inline-modifiers.ts";
import { readPosixClass } from "./posix.ts";
import type { Reader } from "./reader.ts";

const INCOMPLETE = "Incomplete expression within '(?[ ])'";
const INTERPOLATED = /\(\?(?:\^|[a-z-]+:)/y;
const SYNTAX_ERROR = "Syntax error in (?[...])";

/** Reads from just past `(?[` to just past `])`. */
export function readExtendedClass(reader: Reader): CharSet {
  const { modifiers, strict, isInSet } = reader;
  reader.isInSet = true;
  reader.needsUnicode = reader.strict = true;
  if (modifiers.charset === "d" || modifiers.charset === "l")
    reader.modifiers = { ...modifiers, charset: "u" };
  const set = readSum(reader, 0);
  if (reader.eat(")")) reader.fail("Unexpected ')'");
  if (!reader.eat("]")) reader.fail(SYNTAX_ERROR);
  if (!reader.eat(")")) reader.fail("Unexpected ']' with no following ')' in (?[...");
  reader.modifiers = modifiers;
  reader.strict = strict;
  reader.isInSet = isInSet;
  return set;
}

function readSum(reader: Reader, parentheses: number): CharSet {
  let set = readProduct(reader, parentheses);
  while (/[-+|^]/.test(reader.peek())) {
    const operator = reader.next();
    const right = readProduct(reader, parentheses);
    if (operator === "-") set = difference(set, right);
    else if (operator === "^") set = union(difference(set, right), difference(right, set));
    else set = union(set, right);
  }
  if (reader.atEnd || reader.peek() === "]" || reader.peek() === ")") return set;
  if (reader.eat("(")) reader.fail("Unexpected '(' with no preceding operator");
  const isBracketed = reader.peek() === "[";
  readOperand(reader, parentheses);
  return reader.fail("Operand with no preceding operator", reader.position - Number(isBracketed));
}

function readProduct(reader: Reader, parentheses: number): CharSet {
  let set = readOperand(reader, parentheses);
  for (reader.skipIgnored(true); reader.eat("&"); reader.skipIgnored(true)) {
    set = intersection(set, readOperand(reader, parentheses));
  }
  return set;
}

function readOperand(reader: Reader, parentheses: number): CharSet {
  let negated = false;
  for (reader.skipIgnored(true); reader.eat("!"); reader.skipIgnored(true)) negated = !negated;
  const set = reader.nested(() => readPrimary(reader, parentheses));
  return negated ? complement(set) : set;
}

function readPrimary(reader: Reader, parentheses: number): CharSet {
  if (reader.atEnd) reader.fail(SYNTAX_ERROR);
  if (reader.peek() === "]") reader.fail(INCOMPLETE);
  if (reader.peek() === "\\") return readEscaped(reader);
  if (reader.lookingAt(INTERPOLATED) !== null) return readInterpolated(reader);
  const posix = readPosixClass(reader);
  if (posix !== undefined) return posix;
  const char = reader.next();
  if (char === "[") return readBracketed(reader, true).set;
  if (char === ")") reader.fail(parentheses > 0 ? INCOMPLETE : "Unexpected ')'");
  if (/[-+|^&]/.test(char))
    reader.fail(`Unexpected binary operator '${char}' with no preceding operand`);
  if (char !== "(") reader.fail(reader.atEnd ? SYNTAX_ERROR : "Unexpected character");
  const set = readSum(reader, parentheses + 1);
  if (!reader.eat(")")) reader.fail(reader.atEnd ? SYNTAX_ERROR : "Unmatched (");
  return set;
}

function readEscaped(reader: Reader): CharSet {
  const member = readMember(reader, false);
  if (!("code" in member)) return member as CharSet;
  const set = storedRange(member.code, member.code);
  const rule = reader.foldRule();
  return rule === undefined ? set : closeOverCase(set, rule, reader.wide);
}

/** An interpolated `qr/(?[ ... ])/` keeps its own modifiers. */
function readInterpolated(reader: Reader): CharSet {
  const { modifiers } = reader;
  reader.position += "(?".length;
  readInlineModifiers(reader);
  reader.skipIgnored();
  let set: CharSet;
  if (reader.eat("(?[")) set = readExtendedClass(reader);
  else if (reader.lookingAt(INTERPOLATED) !== null)
    set = reader.nested(() => readInterpolated(reader));
  else reader.fail("Expecting interpolated extended charclass");
  reader.skipIgnored();
  if (!reader.eat(")")) reader.fail("Expecting interpolated extended charclass");
  reader.modifiers = modifiers;
  return set;
}
