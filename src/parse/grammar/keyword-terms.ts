/** Sends each keyword to its grammar, and holds those that take one operand or none. */
import type { Expression, LoopExit, Range } from "../ast.ts";
import { builtinSignature } from "../builtins.ts";
import { fail, report, reportAfter, syntaxError } from "../errors.ts";
import * as nodes from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { isAscii } from "../scan/chars.ts";
import { parseBuiltin, parseSoleOperand } from "./builtin-calls.ts";
import { overridingCall } from "./calls.ts";
import { parseAnonMethod, parseClassName } from "./classes.ts";
import { parseDeclaration, parseLocal } from "./declarations.ts";
import { parseArguments, parseAssignment, parseCommas, parseUnaryOperand } from "./expressions.ts";
import { fileGlob, parseHandleOperand } from "./files.ts";
import { isKeyword } from "./keywords.ts";
import { parseMapGrep, parsePrint, parseSort, parseSplit } from "./list-operators.ts";
import { parseVString } from "./numbers.ts";
import { keepHints } from "./packages.ts";
import { parseBlock } from "./statements.ts";
import { parseAnonSub } from "./subs.ts";
import { startsTerm } from "./terms.ts";

/** Reads what follows a keyword. `fromCore` is for `CORE::word`, which nothing overrides. */
export function parseKeyword(
  p: Parser,
  word: string,
  start: number,
  fromCore: boolean,
): Expression {
  const range = { start, end: p.end() };
  switch (word) {
    case "my":
    case "our":
    case "state":
      return parseDeclaration(p, word, start);
    case "local":
      return parseLocal(p, start);
    case "sub":
      return parseAnonSub(p, start);
    case "method":
      return parseAnonMethod(p, start);
    case "__CLASS__":
      return parseClassName(p, range);
    case "return": {
      p.markLine(start);
      const value = startsTerm(p) ? parseCommas(p) : undefined;
      return { type: "Return", start, end: p.end(), value };
    }
    case "next":
    case "last":
    case "redo":
      return parseLoopExit(p, word, start);
    case "goto":
      return parseGoto(p, start);
    case "print":
    case "printf":
    case "say":
      return parsePrint(p, word, start);
    case "map":
    case "grep":
      return parseMapGrep(p, word, start);
    case "sort":
      return parseSort(p, start);
    case "split":
      return parseSplit(p, start);
    case "not":
      return parseNot(p, start);
    case "do":
      return parseDo(p, start, fromCore);
    case "eval":
    case "evalbytes":
      return parseEval(p, word, start);
    case "require":
      return parseRequire(p, start, fromCore);
    case "glob": {
      const [pattern = nodes.topic(range)] = parseArguments(p, p.eat("("));
      return fileGlob(p, pattern, { start, end: p.end() }, fromCore);
    }
    case "readline": {
      const handle = parseHandleOperand(p, word) ?? nodes.globNode("main::ARGV", range);
      return { type: "Readline", start, end: p.end(), handle, doubleDiamond: false };
    }
    case "__FILE__":
    case "__PACKAGE__": {
      const value = word === "__FILE__" ? p.pragmas.file : p.pragmas.package;
      p.take(EMPTY_PARENTHESES);
      return nodes.stringNode(
        value,
        range,
        word === "__FILE__" ? /[^\0-\xff]/.test(value) : !isAscii(value),
      );
    }
    case "__LINE__":
      p.take(EMPTY_PARENTHESES);
      return { type: "Number", ...range, value: p.lineAt(start) };
    case "dump":
      if (!fromCore) fail(p, "bare-dump", "dump() must be written as CORE::dump() as of Perl 5.30");
      parseLabel(p);
      return nodes.builtinNode(word, [], range);
    case "use":
    case "no":
      reportAfter(p, "misplaced-use", `"${word}" not allowed in expression`);
      return syntaxError(p);
    default: {
      const signature = builtinSignature(word);
      if (signature) return parseBuiltin(p, word, signature, start);
      p.pos = p.tokenEnd - word.length;
      return syntaxError(p);
    }
  }
}

const EMPTY_PARENTHESES = /\(\s*\)/y;

function parseNot(p: Parser, start: number): Expression {
  const parenthesized = p.eat("(");
  const items = parseArguments(p, parenthesized);
  const range = { start, end: p.end() };
  const operand = items.length === 1 ? items[0] : nodes.listNode(items, true, range);
  return { type: "Unary", ...range, operator: "!", operand };
}

function parseLabel(p: Parser): string | Expression | undefined {
  if (!startsTerm(p)) return undefined;
  const from = p.pos;
  const word = p.readName();
  if (word && !isKeyword(p, word.replace(/^CORE::/, "")) && !p.looksAt(/\s*(?:\(|->)/y))
    return word;
  p.pos = from;
  const label = parseAssignment(p);
  const inner = nodes.withoutParentheses(label);
  if (inner.type !== "String" || inner.value === "") return label;
  p.barewords.delete(inner);
  return inner.value;
}

function parseLoopExit(p: Parser, name: LoopExit["name"], start: number): Expression {
  let label = parseLabel(p);
  if (typeof label === "object" && label.type === "List" && label.items.length === 0)
    label = undefined;
  return { type: "LoopExit", start, end: p.end(), name, label };
}

function parseGoto(p: Parser, start: number): Expression {
  let target = parseLabel(p) ?? "";
  if (typeof target !== "string") {
    const inner = nodes.withoutParentheses(target);
    if (inner.type === "Call" && inner.sharesArguments) target = nodes.referenceTo(inner.callee);
  }
  return { type: "Goto", start, end: p.end(), target };
}

function parseDo(p: Parser, start: number, fromCore: boolean): Expression {
  if (p.peek() === "{") {
    const { labelsRead } = p;
    const body = parseBlock(p);
    p.hasLabelInDoBlock ||= p.labelsRead > labelsRead;
    return { type: "DoBlock", start, end: body.end, body };
  }
  // The old `do name(...)` is gone.
  if (p.looksAt(/\w+\s*\(/y) && !isKeyword(p, p.peekWord()) && p.peekWord() !== "CORE")
    syntaxError(p);
  const file = parseUnaryOperand(p) ?? syntaxError(p);
  const range = { start, end: p.end() };
  return (
    (!fromCore && overridingCall(p, "do", [file], range)) || { type: "DoFile", ...range, file }
  );
}

export function evalString(p: Parser, source: Expression, range: Range, bytes = false): Expression {
  const { start, end } = range;
  keepHints(p, range);
  return {
    type: "EvalString",
    start,
    end,
    source,
    bytes,
    visible: p.scope.visible(),
    pragmas: p.pragmas,
  };
}

function parseEval(p: Parser, word: string, start: number): Expression {
  if (word === "eval" && p.peek() === "{") {
    const body = parseBlock(p);
    return { type: "EvalBlock", start, end: body.end, body };
  }
  const source = parseSoleOperand(p, word === "eval" ? 'eval "string"' : word);
  const range = { start, end: p.end() };
  return evalString(p, source ?? nodes.topic(range), range, word === "evalbytes");
}

function readModuleName(p: Parser): string | undefined {
  const from = p.pos;
  const name = p.looksAt(/v\d+\b|q[qw]?'/y) ? "" : p.readName();
  const isModule =
    name && !isKeyword(p, name.replace(/^CORE::/, "")) && !p.looksAt(/\s*(?:\(|->|=>)/y);
  if (isModule) return name;
  p.pos = from;
  return undefined;
}

function parseRequire(p: Parser, start: number, fromCore: boolean): Expression {
  const nameStart = p.start();
  let module = readModuleName(p);
  if (!module && p.peek() === "<" && !p.sees("<<"))
    report(p, "require-glob", "<> at require-statement should be quotes");
  let operand: Expression | undefined;
  // Here `v5` is a version even if a sub has that name.
  if (!module && p.looksAt(/v\d+\s*(?:[;}]|$)/y)) operand = parseVString(p);
  else if (!module) operand = parseSoleOperand(p, "require");
  const range = { start, end: p.end() };
  if (operand && nodes.isBareword(operand)) {
    p.barewords.delete(operand);
    module = operand.value;
  }
  if (module) {
    if (module.startsWith("::")) {
      fail(
        p,
        "bad-module-name",
        `Bareword in require must not start with a double-colon: "${module}"`,
      );
    }
    const file = `${module.replace(/::$/, "").replaceAll("::", "/")}.pm`;
    operand = nodes.stringNode(file, { start: nameStart, end: range.end }, p.isFlagged(file));
    p.requiredPackages.add(module);
  }
  operand ??= nodes.topic(range);
  return (
    (!fromCore && overridingCall(p, "require", [operand], range)) || {
      type: "Require",
      ...range,
      operand,
      module,
    }
  );
}
