/** Handles, file tests and the angle-bracket operators. */
import type { Expression, Glob, Range } from "../ast.ts";
import { noteGlob, noteMention } from "../checks/mentions.ts";
import { fail, reportNear } from "../errors.ts";
import { globNode, isBareword, topic, withoutParentheses } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { scanDelimited } from "../quotes/delimited.ts";
import { interpolate } from "../quotes/interpolation.ts";
import { parseSoleOperand } from "./builtin-calls.ts";
import { overridingCall } from "./calls.ts";
import { parseUnaryOperand } from "./expressions.ts";
import { isKeyword, isQuoteOperator } from "./keywords.ts";
import { peekOperator } from "./operators.ts";
import { startsTerm } from "./terms.ts";
import { resolve } from "./variables.ts";
import { isKnownHandle, isKnownSub } from "./words.ts";

const STANDARD_HANDLE = /^(?:main::)?(?:STDIN|STDOUT|STDERR|ARGV|ARGVOUT|DATA|_)$/;
const NOT_A_HANDLE = /\(|\s*(?:->|=>)/y;

function barewordHandle(p: Parser, name: string, range: Range): Glob {
  if (!p.has("bareword_filehandles") && !STANDARD_HANDLE.test(name)) {
    const text = `Bareword filehandle "${name}" not allowed under 'no feature "bareword_filehandles"'`;
    reportNear(p, "bareword-handle", text, { at: range });
  }
  const glob = globNode(p.qualify(name), range);
  p.handles.add(glob.name);
  noteMention(p, glob.name);
  return glob;
}

/** Takes a word where a handle is expected, unless it is plainly something else. */
export function readBarewordHandle(p: Parser, beforeList = false): Glob | undefined {
  const start = p.start();
  const from = p.pos;
  const first = p.peekWord();
  const isQuote = isQuoteOperator(first) || /^v\d+$/.test(first) || p.char() === "'";
  const name = isQuote || (isKeyword(p, first) && !p.looksAt(/\w+::/y)) ? "" : p.readName();
  const isWord =
    name && !name.startsWith("CORE::") && !name.endsWith("::") && !p.looksAt(NOT_A_HANDLE);
  // In `print NAME . "\n"` the word is an operand.
  if (isWord && beforeList && !startsTerm(p) && peekOperator(p)?.precedence) {
    p.pos = from;
    return undefined;
  }
  if (isWord && (name === "_" || !isKnownSub(p, name)) && !startsIndirectCall(p, name)) {
    return barewordHandle(p, name, { start, end: p.end() });
  }
  p.pos = from;
  return undefined;
}

/** `print new Class` calls a method. */
function startsIndirectCall(p: Parser, name: string): boolean {
  const from = p.pos;
  p.skipSpace();
  const next = p.startsWord() && name !== name.toUpperCase() ? p.readName() : "";
  const isCall = next !== "" && p.packageExists(next) && !p.sees("->") && !isKnownHandle(p, name);
  p.pos = from;
  return isCall;
}

/** An argument in a handle's place: a bareword there is the handle of that name. */
export function asHandle(p: Parser, written: Expression): Expression {
  const node = withoutParentheses(written);
  if (!isBareword(node)) return written;
  p.barewords.delete(node);
  return barewordHandle(p, node.value, node);
}

export function parseHandleOperand(p: Parser, name: string): Expression | undefined {
  const operand = readBarewordHandle(p) ?? parseSoleOperand(p, name);
  return operand && asHandle(p, operand);
}

export function parseFileTest(p: Parser, start: number): Expression {
  const test = p.char(1);
  p.pos += 2;
  p.markLine();
  const parenthesized = p.char() === "(";
  let given: Expression | undefined;
  // Unlike other named operators, this one is a function only if the parenthesis touches it.
  if (!parenthesized && p.peek() === "(") given = asHandle(p, parseUnaryOperand(p)!);
  else if (!p.sees("//")) given = parseHandleOperand(p, `-${test}`);
  const range = { start, end: p.end() };
  const operand = given ?? (test === "t" ? globNode("main::STDIN", range) : topic(range));
  return {
    type: "FileTest",
    ...range,
    test,
    operand,
    stacked: operand.type === "FileTest" && !parenthesized,
  };
}

export function fileGlob(
  p: Parser,
  pattern: Expression,
  range: Range,
  fromCore = false,
): Expression {
  return (
    (!fromCore && overridingCall(p, "glob", [pattern], range)) || {
      type: "FileGlob",
      ...range,
      pattern,
    }
  );
}

/** The handle in `<FH>`, `<$fh>` or `<>`; undefined if the brackets hold a file pattern. */
function readHandleInBrackets(p: Parser): Expression | undefined {
  const from = p.pos++;
  const start = p.offset();
  const isScalar = p.char() === "$";
  if (isScalar) p.pos++;
  const name = p.readName();
  if (p.char() !== ">" || (isScalar && !name)) {
    p.pos = from;
    return undefined;
  }
  const range = { start, end: p.offset() };
  const handle = isScalar ? resolve(p, "$", name, start) : barewordHandle(p, name || "ARGV", range);
  if (handle.type === "Global") noteGlob(p, handle.name);
  p.pos++;
  return handle;
}

export function parseAngleBrackets(p: Parser): Expression {
  const start = p.offset();
  const doubleDiamond = p.eat("<<>>");
  const handle = doubleDiamond
    ? globNode("main::ARGV", { start, end: p.end() })
    : readHandleInBrackets(p);
  if (handle) {
    const range = { start, end: p.end() };
    return (
      overridingCall(p, "readline", [handle], range) ?? {
        type: "Readline",
        ...range,
        handle,
        doubleDiamond,
      }
    );
  }
  if (!p.looksAt(/<.*>/y))
    fail(p, "unterminated", "Unterminated <> operator", { at: { start, end: start + 1 } });
  const fragment = scanDelimited(p, { unterminated: "Glob not terminated" });
  const range = { start, end: p.end() };
  return fileGlob(p, interpolate(p, fragment, range), range);
}
