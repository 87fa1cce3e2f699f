// Sends each kind of expression to the code that writes it.
import { formatNumber } from "../../runtime/core/index.ts";
import type * as P from "../parse/ast.ts";
import * as calls from "./calls.ts";
import { constantText, folded, stringText } from "./literals.ts";
import * as operators from "./operators.ts";
import { braced, Level, type Printer } from "./printer.ts";
import * as quotes from "./quotes.ts";
import { doBlock } from "./statements.ts";
import { anonymousSub } from "./subs.ts";
import * as variables from "./variables.ts";

export function list(cx: Printer, items: readonly P.Expression[]): string {
  return items.map((item) => expression(cx, item, Level.comma)).join(", ");
}

/** In a list that only gathers values, inner parentheses mean nothing. */
export function flatList(cx: Printer, items: readonly P.Expression[]): string {
  const [first] = items;
  const isWrapped = items.length === 1 && first.type === "List" && first.items.length > 0;
  return isWrapped ? flatList(cx, first.items) : list(cx, items);
}

/** An operand that is used as a string. */
export function asString(cx: Printer, node: P.Expression, place: Level): string {
  const value = folded(cx, node);
  return typeof value === "number" ? stringText(formatNumber(value)) : expression(cx, node, place);
}

function parentheses(cx: Printer, { items }: P.List, place: Level): string {
  if (items.length === 1) return expression(cx, items[0], place);
  return items.length === 0 ? "()" : cx.grouped(list(cx, items), Level.comma, place);
}

function overloadedConstant(cx: Printer, node: P.OverloadedConstant, place: Level): string {
  return node.literal.type === "Number" ? node.text : expression(cx, node.literal, place);
}

/** An operand that starts with a word would be taken for a module or the old `do name(...)`. */
function loading(cx: Printer, word: string, operand: P.Expression, place: Level): string {
  const name = calls.keyword(cx, word);
  const text = expression(cx, operand, Level.namedUnary);
  const isWord = /^[A-Za-z_]/.test(text) && operand.type !== "VString";
  return cx.grouped(isWord ? `${name}(${text})` : `${name} ${text}`, Level.namedUnary, place);
}

export function expression(cx: Printer, node: P.Expression, place: Level): string {
  const constant = folded(cx, node);
  if (constant !== undefined) {
    const text = constantText(cx, constant, place);
    // A whole number that was written as a float stays one.
    const isFloat =
      node.type === "Number" && /^[\d_]*[.e]/i.test(cx.source.slice(node.start, node.end));
    return isFloat && /^\d+$/.test(text) ? `${text}.0` : text;
  }
  switch (node.type) {
    case "Number":
    case "String":
      throw new Error("pl2js failed to fold a literal: this is a bug in pl2js");
    case "VString":
      return node.text;
    case "OverloadedConstant":
      return overloadedConstant(cx, node, place);
    case "Interpolation":
      return quotes.interpolation(cx, node, place);
    case "Lexical":
    case "Global":
    case "Deref":
      return variables.variable(cx, node);
    case "Glob":
      return (node.bareword ? "" : "*") + variables.globName(cx, node);
    case "GlobSlot":
      return `${expression(cx, node.glob, Level.arrow)}{${expression(cx, node.slot, Level.whole)}}`;
    case "Element":
      return variables.element(cx, node);
    case "Slice":
      return variables.slice(cx, node);
    case "ListSlice":
      return `(${flatList(cx, node.items)})[${flatList(cx, node.keys)}]`;
    case "LastIndex":
      return variables.lastIndex(cx, node);
    case "Declaration":
    case "Local":
      return variables.declaration(cx, node, place);
    case "List":
      return parentheses(cx, node, place);
    case "AnonArray":
      return `[${flatList(cx, node.items)}]`;
    case "AnonHash":
      return `{${flatList(cx, node.items)}}`;
    case "AnonSub":
      return anonymousSub(cx, node);
    case "Reference":
      return operators.reference(cx, node, place);
    case "Unary":
      return operators.unary(cx, node, place);
    case "Update":
      return operators.update(cx, node, place);
    case "Binary":
      return operators.binary(cx, node, place);
    case "Logical":
      return operators.logical(cx, node, place);
    case "ChainedComparison":
      return operators.chainedComparison(cx, node, place);
    case "Range":
      return operators.range(cx, node, place);
    case "Conditional":
      return operators.conditional(cx, node, place);
    case "Assign":
      return operators.assignment(cx, node, place);
    case "Call":
      return calls.call(cx, node, place);
    case "MethodCall":
      return calls.methodCall(cx, node);
    case "Builtin":
      return calls.builtin(cx, node, place);
    case "Print":
      return calls.print(cx, node, place);
    case "Sort":
      return calls.sort(cx, node, place);
    case "MapGrep":
      return calls.mapGrep(cx, node, place);
    case "Return":
      return calls.jump(cx, "return", node.value, place);
    case "LoopExit":
      return calls.jump(cx, node.name, node.label, place);
    case "Goto":
      return calls.jump(cx, "goto", node.target, place);
    case "DoBlock":
      return doBlock(cx, node.body);
    case "EvalBlock":
      return `eval ${braced(doBlock(cx, node.body))}`;
    case "DoFile":
      return loading(cx, "do", node.file, place);
    case "EvalString": {
      const name = calls.keyword(cx, node.bytes ? "evalbytes" : "eval");
      return calls.namedUnary(cx, name, node.source, place);
    }
    case "Require":
      if (node.module === undefined) return loading(cx, "require", node.operand, place);
      return cx.grouped(`${calls.keyword(cx, "require")} ${node.module}`, Level.namedUnary, place);
    case "Readline":
      if (node.doubleDiamond) return "<<>>";
      return calls.namedUnary(cx, calls.keyword(cx, "readline"), node.handle, place);
    case "FileGlob":
      return cx.applied(calls.keyword(cx, "glob"), list(cx, [node.pattern]), place);
    case "FileTest":
      return calls.fileTest(cx, node, place);
    case "Match":
      return quotes.match(cx, node, place);
    case "Substitute":
      return quotes.substitution(cx, node, place);
    case "Transliterate":
      return quotes.transliteration(cx, node, place);
    case "QuoteRegex":
      return quotes.quoteRegex(cx, node);
    case "Split":
      return quotes.split(cx, node);
  }
}
