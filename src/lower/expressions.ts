// Sends an expression to its lowering, by its context. lists.ts and conditions.ts have the others.
import type * as J from "estree";
import {
  flatten,
  isAggregate,
  isListRepeat,
  isScalar,
  isUndef,
  sigilOf,
  unwrap,
} from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import { describe } from "../parse/checks/describe.ts";
import { assignment, assignmentStatements } from "./assignment.ts";
import { doBlock, doStatements, evalBlock, evalString } from "./blocks.ts";
import * as b from "./builders.ts";
import { builtin } from "./builtins.ts";
import { callResult, lvalueCall, subItself } from "./calls.ts";
import { condition, flipFlop, goesOn, logicalValue } from "./conditions.ts";
import {
  anonymous,
  container,
  dereference,
  globItself,
  lengthThrough,
  readable,
} from "./containers.ts";
import { declare, declareAhead, declareOur } from "./declarations.ts";
import { onElement } from "./elements.ts";
import { fileGlob, fileTest, print, readline } from "./files.ts";
import { jump } from "./jumps.ts";
import { listAssignment } from "./list-assignment.ts";
import { asArray, listOf, slot } from "./lists.ts";
import { literal, overloadedConstant } from "./literals.ts";
import { type Context, DISCARD, type Lowerer } from "./lowerer.ts";
import { cell, localized, reference } from "./lvalues.ts";
import { laterEffects, mayChange, operand } from "./operands.ts";
import { binary, binaryInVoid, chainedComparison, concatenation, unary } from "./operators.ts";
import { match, quoteRegex, rewriting, split, substitute, transliterate } from "./patterns.ts";
import { afterTest } from "./scopes.ts";
import { anonymousSub } from "./subs.ts";
import { update } from "./updates.ts";
import { globalValue, lexicalValue } from "./variables.ts";

export function lower(cx: Lowerer, node: P.Expression, context: Context): J.Expression {
  switch (context) {
    case "scalar":
      return scalar(cx, node);
    case "list":
      return listOf(cx, node);
    case "caller":
      return forCaller(cx, node);
    case "void":
      return cx.after(effect(cx, node), b.undef());
  }
}

export function scalar(cx: Lowerer, node: P.Expression): J.Expression {
  return b.from(node, scalarValue(cx, node));
}

function variableValue(cx: Lowerer, node: P.Container | P.Glob | P.Local): J.Expression {
  switch (sigilOf(node)) {
    case "@":
      if (node.type === "Deref" && node.mayBeUndefined) return lengthThrough(cx, node);
      return b.member(readable(cx, node, false), "length");
    case "%":
      return b.method(container(cx, node, false), "scalar");
    case "*":
      return b.method(globItself(cx, node), "value");
    case "&":
      return subItself(cx, node as P.Container);
  }
  if (node.type === "Lexical") return lexicalValue(cx, node);
  if (node.type === "Global") return globalValue(cx, node);
  if (node.type === "Deref") return b.method(dereference(cx, node, false), "get");
  return isScalar(node)
    ? b.method(localized(cx, (node as P.Local).target, false), "get")
    : cx.call("lastOf", listOf(cx, node));
}

function scalarValue(cx: Lowerer, node: P.Expression): J.Expression {
  switch (node.type) {
    case "Number":
    case "String":
    case "VString":
      return literal(cx, node);
    case "OverloadedConstant":
      return overloadedConstant(cx, node);
    case "Interpolation":
      return concatenation(cx, node.parts);
    case "Lexical":
    case "Global":
    case "Glob":
    case "Deref":
    case "Local":
      return variableValue(cx, node);
    case "GlobSlot":
      return b.method(globItself(cx, node.glob), "thing", scalar(cx, node.slot));
    case "Element":
      return onElement(cx, node, "get");
    case "Slice":
    case "ListSlice":
      return cx.call("lastOf", listOf(cx, node));
    case "LastIndex":
      return b.member(readable(cx, node.container, true), "lastIndex");
    case "Declaration":
      return scalar(cx, declareAhead(cx, node));
    case "List":
      if (node.items.length === 0) return b.undef();
      return cx.after(
        node.items.slice(0, -1).flatMap((item) => effect(cx, item)),
        scalar(cx, node.items[node.items.length - 1]),
      );
    case "AnonArray":
    case "AnonHash":
      return anonymous(cx, node);
    case "AnonSub":
      return anonymousSub(cx, node);
    case "Reference":
      return reference(cx, node);
    case "Unary":
      return unary(cx, node);
    case "Update":
      return update(cx, node, true);
    case "Binary":
      return binary(cx, node);
    case "Logical":
      return logicalValue(cx, node, (right) => scalar(cx, right));
    case "ChainedComparison":
      return chainedComparison(cx, node);
    case "Range":
      return flipFlop(cx, node);
    case "Conditional":
      return b.conditional(
        condition(cx, node.test),
        scalar(cx, node.consequent),
        scalar(cx, node.alternate),
      );
    case "Assign":
      return assignment(cx, node);
    case "Print":
      return print(cx, node);
    case "Sort":
    case "MapGrep":
      return b.member(listOf(cx, node), "length");
    case "Return":
    case "LoopExit":
    case "Goto":
      return cx.after(jump(cx, node), b.undef());
    case "Require":
      return node.module === undefined
        ? cx.call("requireFile", scalar(cx, node.operand))
        : cx.call("requireModule", scalar(cx, node.operand));
    case "FileTest":
      return fileTest(cx, node);
    case "Substitute":
      return substitute(cx, node);
    case "Transliterate":
      return transliterate(cx, node);
    case "QuoteRegex":
      return quoteRegex(cx, node);
    default:
      return contextual(cx, node, "scalar");
  }
}

/** The expressions that take their context as it comes. */
export function contextual(cx: Lowerer, node: P.Expression, context: Context): J.Expression {
  switch (node.type) {
    case "Call":
    case "MethodCall":
      return callResult(cx, node, context);
    case "Builtin":
      return builtin(cx, node, context);
    case "DoBlock":
      return doBlock(cx, node, context);
    case "DoFile":
      return cx.call("doFile", scalar(cx, node.file), cx.want(context));
    case "EvalBlock":
      return evalBlock(cx, node, context);
    case "EvalString":
      return evalString(cx, node, context);
  }
  if (context === "caller") return eitherContext(cx, node);
  const isList = context === "list";
  switch (node.type) {
    case "Readline":
      return readline(cx, node, isList);
    case "FileGlob":
      return fileGlob(cx, node, isList);
    case "Match":
      return match(cx, node, isList);
    case "Split":
      return isList ? split(cx, node) : b.member(split(cx, node), "length");
    default:
      throw new Error(`${node.type} has no lowering in ${context} context`);
  }
}

/** Lowers the expression twice, for `want` to choose between. */
export function eitherContext(cx: Lowerer, node: P.Expression): J.Expression {
  return b.conditional(cx.wantsList(), listOf(cx, node), scalar(cx, node));
}

/** A value or a list. In scalar context a list stands for its last value, which `call` picks. */
function forCaller(cx: Lowerer, written: P.Expression): J.Expression {
  const node = unwrap(written);
  if (isScalar(node)) return scalar(cx, node);
  if (isAggregate(node)) {
    const name = sigilOf(node) === "@" ? "arrayResult" : "hashResult";
    return b.from(node, cx.call(name, readable(cx, node, false), cx.want("caller")));
  }
  switch (node.type) {
    case "List": {
      const items = flatten(node.items);
      if (items.every(isScalar)) return listOf(cx, node);
      const later = laterEffects(cx, items);
      if (items.some((item, index) => !isScalar(item) && mayChange(cx, item, later[index])))
        return eitherContext(cx, node);
      const isLate = items.map(
        (item, index) => isScalar(item) && mayChange(cx, item, later[index]),
      );
      const parts = items.map((item, index) => {
        if (!isScalar(item)) return b.spread(cx.call("asList", forCaller(cx, item)));
        return isLate[index] ? operand(cx, item, later[index]) : scalar(cx, item);
      });
      return isLate.includes(true) ? cx.call("readAll", asArray(cx, parts)) : asArray(cx, parts);
    }
    case "Slice":
    case "ListSlice":
    case "Reference":
      return listOf(cx, node);
    case "Conditional":
      return b.conditional(
        condition(cx, node.test),
        forCaller(cx, node.consequent),
        forCaller(cx, node.alternate),
      );
    case "Logical":
      return logicalValue(cx, node, (right) => forCaller(cx, right));
    case "Sort":
    case "MapGrep":
    case "Split":
      return cx.call("listResult", listOf(cx, node), cx.want("caller"));
    case "Assign":
      return listAssignment(cx, node, "caller");
    default:
      return b.from(node, contextual(cx, node, "caller"));
  }
}

/** What an lvalue sub returns: its variables themselves. */
export function lvalueResult(cx: Lowerer, written: P.Expression): J.Expression {
  const node = unwrap(written);
  if (isAggregate(node)) return cx.call("aggregateLvalue", container(cx, node, true), b.id("args"));
  switch (node.type) {
    case "Conditional":
      return b.conditional(
        condition(cx, node.test),
        lvalueResult(cx, node.consequent),
        lvalueResult(cx, node.alternate),
      );
    case "Call":
    case "MethodCall":
      return lvalueCall(cx, node, "passOnSlots", "caller");
    case "List":
      return asArray(
        cx,
        flatten(node.items).map((item) =>
          isScalar(item)
            ? lvalueResult(cx, item)
            : b.spread(cx.call("asList", lvalueResult(cx, item))),
        ),
      );
    case "Slice":
      if (!node.keyValue) return listOf(cx, node, "arguments");
      return b.sequence([
        cx.call("refusePairsAsTarget", b.id("args"), b.literal(describe(node))),
        listOf(cx, node, "aliases"),
      ]);
    case "Builtin":
      if (node.name === "keys")
        return b.conditional(cx.wantsList(), listOf(cx, node), cell(cx, node));
  }
  return isScalar(node)
    ? slot(cx, node, node.type === "Element" || isUndef(node) ? "arguments" : "aliases")
    : forCaller(cx, node);
}

/** An expression in void context. `isStatement` is set when it is all of its statement, and sure to run. */
export function effect(
  cx: Lowerer,
  node: P.Expression,
  isStatement: boolean = false,
): J.Statement[] {
  switch (node.type) {
    case "List":
      return node.items.flatMap((item) => effect(cx, item, isStatement && node.items.length === 1));
    case "Logical": {
      const test =
        node.operator === "//" ? goesOn(cx, "//", scalar(cx, node.left)) : condition(cx, node.left);
      const right = afterTest(cx, node.left, () => effect(cx, node.right));
      return [b.when(node.operator === "||" ? b.negate(test) : test, right)];
    }
    case "Conditional": {
      const test = condition(cx, node.test);
      return afterTest(cx, node.test, () => [
        b.when(test, effect(cx, node.consequent), effect(cx, node.alternate)),
      ]);
    }
    case "Declaration":
      if (node.kind === "our") declareOur(cx, node);
      else if (isStatement && node.attributes.length === 0)
        return node.variables.flatMap((variable) => declare(cx, variable));
      declareAhead(cx, node);
      return [];
    case "Local":
      return flatten([
        node.target.type === "Declaration" ? declareAhead(cx, node.target) : node.target,
      ]).flatMap((item) => b.discard(localized(cx, item, false)));
    case "Assign":
      return assignmentStatements(cx, node, isStatement);
    case "Update":
      return b.discard(b.from(node, update(cx, node, false)));
    case "Return":
    case "LoopExit":
    case "Goto":
      return jump(cx, node);
    case "DoBlock":
      return doStatements(cx, node, DISCARD);
    case "Call":
    case "MethodCall":
    case "Builtin":
    case "EvalBlock":
    case "EvalString":
    case "DoFile":
      return b.discard(b.from(node, contextual(cx, node, "void")));
    case "Substitute":
    case "Transliterate":
      return rewriting(cx, node, isStatement);
    case "Binary":
      return b.discard(isListRepeat(node) ? scalar(cx, node) : binaryInVoid(cx, node));
    default:
      return b.discard(scalar(cx, node));
  }
}
