/** Backslash escapes outside brackets. */
import { charRange, complement } from "../../unicode/charset.ts";
import { verticalSpace } from "../../unicode/posix.ts";
import { type AnchorKind, type BreakKind, type Node, alternation, sequence } from "../tree.ts";
import { readCharEscape, readClassEscape, readNamedChars, readOctal } from "./characters.ts";
import { literalNode } from "./class.ts";
import { atBraceQuantifier } from "./quantifier.ts";
import type { Reader } from "./reader.ts";
import {
  NAME_CLOSERS,
  generalBackreference,
  namedBackreference,
  numberedBackreference,
} from "./references.ts";

const ANCHORS: Record<string, AnchorKind | undefined> = {
  A: "start",
  z: "end",
  Z: "finalNewline",
  G: "pos",
};

export function notNewline(reader: Reader): Node {
  return { type: "set", set: reader.narrowed(complement(charRange(0x0a))) };
}

/** Reads an escape from just past its backslash. */
export function parseEscape(reader: Reader): Node {
  if (reader.atEnd) reader.failUnmarked("Trailing \\");
  if (/\d/.test(reader.peek())) return parseDigits(reader);
  const letter = reader.next();
  const node = parseLetter(reader, letter);
  const isBare =
    /[a-z]/i.test(letter) &&
    reader.source[reader.position - 1] === letter &&
    !"xcgk".includes(letter);
  if (isBare && reader.peek() === "{" && !atBraceQuantifier(reader)) {
    reader.fail("Unescaped left brace in regex is illegal here", reader.position + 1);
  }
  return node;
}

function parseLetter(reader: Reader, letter: string): Node {
  const anchor = ANCHORS[letter];
  if (anchor !== undefined) return { type: "anchor", kind: anchor };
  switch (letter) {
    case "b":
    case "B":
      return parseBoundary(reader, letter);
    case "C":
      return reader.fail("\\C no longer supported");
    case "K":
      if (reader.lookDepth > 0) reader.failUnmarked("\\K not permitted in lookahead/lookbehind");
      return { type: "keep" };
    case "N":
      return parseNamed(reader);
    case "R":
      return linebreak(reader);
    case "X":
      return { type: "grapheme" };
    case "g":
      return generalBackreference(reader);
    case "k": {
      const closer = NAME_CLOSERS[reader.peek()] ?? reader.fail("Sequence \\k... not terminated");
      return namedBackreference(reader, closer, `\\k${reader.next()}`);
    }
  }
  const set = readClassEscape(reader, letter);
  if (set !== undefined) return { type: "set", set };
  const code = readCharEscape(reader, letter);
  if (code === undefined && /[a-z]/i.test(letter) && reader.peek() !== "{") {
    reader.warn(`Unrecognized escape \\${letter} passed through`);
  }
  return literalNode(reader, [code ?? letter.codePointAt(0)!]);
}

/** `\10` and up are octal unless that many groups have been opened. */
function parseDigits(reader: Reader): Node {
  const digits = reader.lookingAt(/\d+/y)![0];
  const group = Number(digits);
  if (digits[0] === "0" || (group > 9 && group > reader.lastGroup && digits[0] < "8")) {
    return literalNode(reader, [readOctal(reader, false)]);
  }
  reader.position += digits.length;
  return numberedBackreference(reader, group);
}

function parseNamed(reader: Reader): Node {
  const start = reader.position;
  reader.skipIgnored();
  if (reader.peek() !== "{" || atBraceQuantifier(reader)) return notNewline(reader);
  if (reader.position > start) reader.fail("Missing braces on \\N{}", start);
  return literalNode(reader, readNamedChars(reader));
}

/** `\R` never backtracks into the middle of a CR LF. */
function linebreak(reader: Reader): Node {
  const pair = sequence([
    { type: "char", code: 0x0d },
    { type: "char", code: 0x0a },
  ]);
  const notPair: Node = { type: "look", behind: false, negated: true, body: pair };
  return alternation([
    pair,
    sequence([notPair, { type: "set", set: reader.narrowed(verticalSpace()) }]),
  ]);
}

function parseBoundary(reader: Reader, letter: string): Node {
  const negated = letter === "B";
  if (!reader.eat("{")) return { type: "boundary", negated, word: reader.posixClass("word") };
  const start = reader.position;
  const close = reader.source.indexOf("}", start);
  if (close < 0) reader.fail(`Missing right brace on \\${letter}{}`);
  const inside = reader.source.slice(start, close);
  const name = inside.trim();
  reader.position = close + 1;
  if (name === "") reader.fail(`Empty \\${letter}{}`);
  if (!/^(g|gcb|wb|sb|lb)$/.test(name)) {
    reader.fail(`'${name}' is an unknown bound type`, start + inside.trimEnd().length);
  }
  if (reader.modifiers.charset[0] === "a")
    reader.warn(`Using /u for '\\${letter}{${name}}' instead of /a`);
  reader.needsUnicode = true;
  return { type: "break", negated, kind: name === "g" ? "gcb" : (name as BreakKind) };
}
