// Calls of subs and methods.
import type * as J from "estree";
import { flatten, isLiteral, isScalar, isUndef, unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { scalar } from "./expressions.ts";
import { items, asArray, list, slot } from "./lists.ts";
import type { Context, Lowerer } from "./lowerer.ts";
import { glob, lexical } from "./variables.ts";

/** `\&name`, which declares the sub if it does not exist. */
export function subItself(cx: Lowerer, node: P.Container): J.Expression {
  if (node.type === "Lexical") return lexical(cx, node.variable, node);
  return node.type === "Global"
    ? b.method(glob(cx, node.name, node.start), "declareCode")
    : cx.call("codeOf", scalar(cx, node.operand));
}

/** The sub that `defined &name` asks about, or `undefined`. */
export function existingSub(cx: Lowerer, node: P.Container): J.Expression {
  if (node.type === "Lexical") return lexical(cx, node.variable, node);
  return node.type === "Global"
    ? b.member(glob(cx, node.name, node.start), "code")
    : cx.call("findCode", scalar(cx, node.operand));
}

/** The `Code` that a call reaches. */
function callee(cx: Lowerer, node: P.Container): J.Expression {
  if (node.type === "Lexical") return lexical(cx, node.variable, node);
  return node.type === "Global"
    ? cx.call("subIn", glob(cx, node.name, node.start))
    : cx.call("subFor", scalar(cx, node.operand));
}

/** False for a constant that has exactly one value. */
export function isListCall(cx: Lowerer, node: P.Call): boolean {
  return (
    node.ampersand ||
    node.args.length > 0 ||
    node.callee.type !== "Global" ||
    cx.facts.lookUpSub(node.callee.name)?.scalarConstant !== true
  );
}

/** The bits that mark the literal arguments, which are read-only. */
function literalBits(args: readonly P.Expression[]): number {
  let bits = 0;
  const flat = flatten(args);
  for (let index = 0; index < Math.min(flat.length, 30) && isScalar(flat[index]); index++) {
    if (isLiteral(flat[index]) || isUndef(flat[index])) bits |= 1 << index;
  }
  return bits;
}

/** The bits as a trailing argument, if any is set. */
function trailing(bits: number): J.Expression[] {
  return bits === 0 ? [] : [{ type: "Literal", value: bits, raw: `0b${bits.toString(2)}` }];
}

/** The runtime's functions for a kind of call: for a few scalar arguments, and for any list. */
type Form = readonly [few: string, list: string];

const BY_VALUE: Form = ["invoke", "callByValue"];
const BY_NAME: Form = ["invokeWithAliases", "call"];
const BY_REFERENCE: Form = ["invokeRef", "callRef"];
const BY_METHOD: Form = ["invokeMethod", "callMethod"];

const FEW_ARGUMENTS = 4;

function emitCall(
  cx: Lowerer,
  [few, general]: Form,
  target: J.Expression,
  args: J.Expression,
  context: Context,
  bits: number = 0,
): J.Expression {
  const want = cx.want(context);
  if (args.type !== "ArrayExpression" || args.elements.length > FEW_ARGUMENTS)
    return cx.call(general, target, args, want, ...trailing(bits));
  const mode = bits === 0 ? want : b.binary("|", want, cx.call("literals", ...trailing(bits)));
  const outcome = cx.call(few, target, mode, ...(args.elements as J.Expression[]));
  return context === "list" ? cx.call("asList", outcome) : outcome;
}

function methodArguments(cx: Lowerer, node: P.MethodCall): J.Expression {
  if (node.blockInvocant) return list(cx, [node.invocant, ...node.args], "arguments");
  const invocant = unwrap(node.invocant);
  const isAlias =
    invocant.type === "Lexical" || invocant.type === "Global" || invocant.type === "Element";
  const first =
    isAlias && isScalar(invocant) ? slot(cx, invocant, "arguments") : scalar(cx, invocant);
  return asArray(cx, [first, ...items(cx, node.args, "arguments")]);
}

/** Each call site has a cache of its own. */
function methodSite(cx: Lowerer, node: P.MethodCall, name: string): J.Expression {
  const fullName = name.startsWith("SUPER::") ? `${cx.pragmas.package}::${name}` : name;
  return cx.hoist(node, `${name.replace(/.*::/, "")}$`, node.start, () =>
    cx.call("method", b.literal(fullName)),
  );
}

/** For a callee that perl finds after it has evaluated the arguments. */
function argumentsFirst(
  cx: Lowerer,
  args: J.Expression,
  finish: (args: J.Expression) => J.Expression,
): J.Expression {
  const saved = cx.temporary();
  return b.sequence([b.assign(saved, args), finish(saved)]);
}

function isSimple(node: P.Expression): boolean {
  return node.type === "Lexical" || node.type === "Global";
}

/** Like perl, this reads a constant that is known when the call is compiled only that once. */
function constantValue(
  cx: Lowerer,
  node: P.Call,
  name: string,
  symbol: J.Identifier,
): J.Expression {
  const read = (): J.Expression => cx.call("constant", symbol);
  return node.constant ? cx.hoist(symbol, name.replace(/.*::/, ""), node.start, read) : read();
}

/** For a sub that is known not to just copy its arguments, and so may write through a `substr`. */
function writableArguments(cx: Lowerer, args: readonly P.Expression[]): J.Expression {
  const isPart = (arg: P.Expression): boolean =>
    arg.type === "Builtin" &&
    (arg.name === "substr" || arg.name === "vec") &&
    arg.args[0].type === "Lexical";
  return asArray(
    cx,
    flatten(args).flatMap((arg) => items(cx, [arg], isPart(arg) ? "aliases" : "arguments")),
  );
}

/** With `passesCells`, the call is the result of an lvalue sub, and hands on its callee's cells. */
export function callResult(
  cx: Lowerer,
  node: P.Call | P.MethodCall,
  context: Context,
  passesCells: boolean = false,
): J.Expression {
  if (passesCells) return withCode(cx, node, "passOnSlots", context);
  const want = cx.want(context);
  if (node.type === "MethodCall") {
    const { method } = node;
    const args = methodArguments(cx, node);
    const bits = node.blockInvocant
      ? 0
      : literalBits([
          isScalar(node.invocant)
            ? node.invocant
            : { ...node.invocant, type: "AnonArray", items: [] },
          ...node.args,
        ]);
    if (typeof method === "string")
      return emitCall(cx, BY_METHOD, methodSite(cx, node, method), args, context, bits);
    const finish = (given: J.Expression): J.Expression =>
      cx.call("callMethodNamed", scalar(cx, method), given, want, ...trailing(bits));
    return isSimple(method) ? finish(args) : argumentsFirst(cx, args, finish);
  }
  const target = node.callee;
  if (node.sharesArguments) return cx.call("callSharing", callee(cx, target), want);
  if (target.type === "Global") {
    const symbol = glob(cx, target.name, target.start);
    if (node.overrides === "require" && node.args[0].type === "VString")
      return cx.call(
        "call",
        symbol,
        b.array([cx.call("versionOperand", scalar(cx, node.args[0]))]),
        want,
      );
    if (!isListCall(cx, node)) {
      const value = constantValue(cx, node, target.name, symbol);
      return context === "list" ? b.array([value]) : value;
    }
    const known = cx.facts.lookUpSub(target.name);
    if (known?.copiesArguments)
      return emitCall(cx, BY_VALUE, symbol, list(cx, node.args, "copies"), context);
    const aliases =
      known === undefined ? list(cx, node.args, "arguments") : writableArguments(cx, node.args);
    return emitCall(cx, BY_NAME, symbol, aliases, context, literalBits(node.args));
  }
  const args = list(cx, node.args, "arguments");
  const bits = literalBits(node.args);
  if (target.type === "Lexical")
    return cx.call("callCode", callee(cx, target), args, want, ...trailing(bits));
  const finish = (given: J.Expression): J.Expression =>
    emitCall(cx, BY_REFERENCE, scalar(cx, target.operand), given, context, bits);
  const isOrderMoot =
    isSimple(unwrap(target.operand)) ||
    flatten(node.args).every((arg) => isLiteral(arg) || (isSimple(arg) && isScalar(arg)));
  return isOrderMoot ? finish(args) : argumentsFirst(cx, args, finish);
}

/** Calls `name(code, arguments, want)` in the runtime. */
function withCode(
  cx: Lowerer,
  node: P.Call | P.MethodCall,
  name: string,
  context: Context,
): J.Expression {
  if (node.type === "Call") {
    const args = node.sharesArguments
      ? b.method(b.id("args"), "cells")
      : asArray(cx, items(cx, node.args, "arguments"));
    return argumentsFirst(cx, args, (given) =>
      cx.call(name, callee(cx, node.callee), given, cx.want(context)),
    );
  }
  const { method } = node;
  return argumentsFirst(cx, methodArguments(cx, node), (given) => {
    const code =
      typeof method === "string"
        ? b.method(methodSite(cx, node, method), "resolve", given)
        : cx.call("resolveMethod", scalar(cx, method), given);
    return cx.call(name, code, given, cx.want(context));
  });
}

/** A call whose result is aliased: a cell in scalar context, slots in list context. */
export function lvalueCall(
  cx: Lowerer,
  node: P.Call | P.MethodCall,
  context: "scalar" | "list",
  isAssigned: boolean,
): J.Expression {
  if (isAssigned) return withCode(cx, node, "callLvalue", context);
  const known =
    node.type === "Call" && node.callee.type === "Global"
      ? cx.facts.lookUpSub(node.callee.name)
      : undefined;
  const result =
    known?.lvalue === false
      ? callResult(cx, node, context)
      : withCode(cx, node, "callForSlots", context);
  return context === "list" ? result : cx.call("cellOf", result);
}

/** Whether the callee is known to give its variables themselves. */
export function callsLvalueSub(cx: Lowerer, node: P.Expression): boolean {
  if (node.type !== "Call" || node.callee.type === "Deref") return false;
  const { callee } = node;
  return (
    (callee.type === "Lexical" ? callee.variable : cx.facts.lookUpSub(callee.name))?.lvalue === true
  );
}
