// Calls of subs and methods. Each goes through a site of the runtime, and passes aliases.
import type * as J from "estree";
import { effectsOfOperand } from "../analyze/effects.ts";
import { isPlainScalar } from "../analyze/facts.ts";
import {
  flatten,
  isArguments,
  isLiteral,
  isScalar,
  isUndef,
  sigilOf,
  unwrap,
} from "../analyze/shapes.ts";
import { Effect, type Effects } from "../operations/effects.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { container } from "./containers.ts";
import { scalar } from "./expressions.ts";
import { asArray, itemsOf, slot, valueOrList } from "./lists.ts";
import type { Context, Lowerer } from "./lowerer.ts";
import { operand } from "./operands.ts";
import { onUnit } from "./steps.ts";
import { findGlob, glob, lexical } from "./variables.ts";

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

/** A constant with exactly one value that was known when the call was read. Perl inlines those. */
export function isConstant(cx: Lowerer, node: P.Expression): boolean {
  if (node.type !== "Call" || !node.constant || node.callee.type !== "Global") return false;
  return cx.facts.lookUpSub(node.callee.name)?.scalarConstant === true;
}

export function isReadOnlyConstant(cx: Lowerer, node: P.Expression): boolean {
  if (node.type !== "Call" || !isConstant(cx, node)) return false;
  return cx.facts.lookUpSub((node.callee as P.Global).name)!.readOnly === true;
}

function isReadOnly(cx: Lowerer, node: P.Expression): boolean {
  return isLiteral(node) || isUndef(node) || isReadOnlyConstant(cx, node);
}

interface Arguments {
  items: b.Argument[];
  /** The places of the literals, which are read-only. */
  literals: number[];
}

/** A site knows the literals up to the first list. One after that gets a cell that says so itself. */
function argumentsOf(cx: Lowerer, node: P.Call | P.MethodCall): Arguments {
  const found: Arguments = { items: [], literals: [] };
  const hasInvocant = node.type === "MethodCall" && !node.blockInvocant;
  const rest = flatten(
    node.type === "MethodCall" && !hasInvocant ? [node.invocant, ...node.args] : node.args,
  );
  if (hasInvocant) {
    const invocant = unwrap(node.invocant);
    if (isReadOnly(cx, invocant)) found.literals.push(0);
    found.items.push(isScalar(invocant) ? slot(cx, invocant, "arguments") : scalar(cx, invocant));
  }
  let isCounted = true;
  for (const arg of rest) {
    isCounted &&= found.items.length < MOST_LITERALS;
    if (isCounted && isReadOnly(cx, arg)) found.literals.push(found.items.length);
    const mode =
      !isCounted && isReadOnly(cx, arg) && found.items.length < MOST_LITERALS
        ? "aliases"
        : "arguments";
    for (const item of itemsOf(cx, arg, mode)) {
      found.items.push(item);
      isCounted &&= item.type !== "SpreadElement";
    }
  }
  return found;
}

/** A frame has a bit for each of this many arguments. */
const MOST_LITERALS = 30;

/** This many scalars are passed one by one, without a list. */
const FEW_ARGUMENTS = 4;

function siteOptions(literals: readonly number[]): [] | [J.Expression] {
  return literals.length === 0 ? [] : [b.object({ literals: b.array(literals.map(b.literal)) })];
}

function bareName(name: string): string {
  return name.replace(/.*::/, "");
}

function methodSite(cx: Lowerer, name: string, literals: readonly number[] = []): J.Identifier {
  const fullName = name.startsWith("SUPER::") ? `${cx.pragmas.package}::${name}` : name;
  return cx.hoist(`->${fullName} ${literals}`, `${bareName(name)}Method`, -1, () =>
    cx.call("methodSite", b.literal(fullName), ...siteOptions(literals)),
  );
}

function subSite(
  cx: Lowerer,
  { name, start }: P.Global,
  literals: readonly number[],
): J.Identifier {
  const generation = cx.generationOf(name, start);
  return cx.hoist(`&${name} ${generation} ${literals}`, `${bareName(name)}Sub`, start, () =>
    cx.call("subSite", findGlob(cx, name, start), ...siteOptions(literals)),
  );
}

function codeSite(cx: Lowerer, literals: readonly number[]): J.Identifier {
  return cx.hoist(`& ${literals}`, "code", -1, () => cx.call("codeSite", ...siteOptions(literals)));
}

/** `site.call(want, ...leading, a, b)`, or `site.apply(want, ...leading, list)`. */
function throughSite(
  cx: Lowerer,
  site: J.Expression,
  leading: J.Expression[],
  items: b.Argument[],
): J.Expression {
  const isFew =
    items.length <= FEW_ARGUMENTS && items.every(({ type }) => type !== "SpreadElement");
  const call = isFew
    ? b.method(site, "call", ...leading, ...items)
    : b.method(site, "apply", ...leading, valueOrList(cx, asArray(cx, items)));
  call.argumentsFrom = leading.length;
  return call;
}

/** For a callee that perl finds after it has evaluated the arguments. */
function argumentsFirst(
  cx: Lowerer,
  items: b.Argument[],
  finish: (list: J.Expression) => J.Expression,
): J.Expression {
  const saved = cx.temporary("list");
  return b.sequence([b.assign(saved, asArray(cx, items)), finish(saved)]);
}

/** Whether evaluating the expression before the arguments, not after them, comes to the same. */
function mayGoFirst(cx: Lowerer, node: P.Expression, args: readonly P.Expression[]): boolean {
  const own = effectsOfOperand(node, cx.facts);
  const theirs = args.reduce<Effects>(
    (all, arg) => all | effectsOfOperand(arg, cx.facts),
    Effect.none,
  );
  const isPlain = isPlainScalar(unwrap(node), cx.facts);
  return theirs === Effect.none || (own === Effect.none && !(isPlain && theirs & Effect.assigns));
}

/** Like perl, this reads a constant only once, as it was when the call was compiled. */
function constantValue(cx: Lowerer, { name, start }: P.Global): J.Expression {
  const generation = cx.generationOf(name, start);
  return cx.hoist(`=${name} ${generation}`, bareName(name), start, () =>
    onUnit("constant", b.literal(name)),
  );
}

/** `name(@array)`: the site passes values instead of aliases if the sub cannot tell. */
function copiedArray(cx: Lowerer, node: P.Call): P.Expression | undefined {
  const [array, ...rest] = flatten(node.args);
  const isSole = array !== undefined && rest.length === 0 && sigilOf(array) === "@";
  return isSole && !isArguments(array) && cx.optimizes("copied-arguments") ? array : undefined;
}

function subCall(cx: Lowerer, node: P.Call, want: J.Expression): J.Expression {
  const target = node.callee;
  if (target.type === "Global") {
    if (node.overrides === "require" && node.args[0].type === "VString") {
      const version = cx.call("versionOperand", scalar(cx, node.args[0]));
      return b.method(subSite(cx, target, []), "call", want, version);
    }
    const array = copiedArray(cx, node);
    if (array !== undefined)
      return b.method(subSite(cx, target, []), "applyToArray", want, container(cx, array, true));
    const { items, literals } = argumentsOf(cx, node);
    return throughSite(cx, subSite(cx, target, literals), [want], items);
  }
  const { items, literals } = argumentsOf(cx, node);
  const site = codeSite(cx, literals);
  if (target.type === "Lexical") return throughSite(cx, site, [want, callee(cx, target)], items);
  return mayGoFirst(cx, target.operand, node.args)
    ? throughSite(cx, site, [want, operand(cx, target.operand)], items)
    : argumentsFirst(cx, items, (list) =>
        b.method(site, "apply", want, scalar(cx, target.operand), list),
      );
}

/** `$object->first->second` */
function isChain(node: P.Expression): boolean {
  if (node.type !== "MethodCall" || typeof node.method !== "string" || node.blockInvocant)
    return false;
  return unwrap(node.invocant).type === "MethodCall";
}

function methodCall(cx: Lowerer, node: P.MethodCall, want: J.Expression): J.Expression {
  const { method } = node;
  const { items, literals } = argumentsOf(cx, node);
  if (typeof method === "string") {
    const site = methodSite(cx, method, literals);
    if (!isChain(node) || cx.source === "") return throughSite(cx, site, [want], items);
    // For people, a chain reads in the order in which it was written.
    const [first, ...rest] = items as J.Expression[];
    const steps = first.type === "SequenceExpression" ? first.expressions : [first];
    const continues = isChain(unwrap(node.invocant));
    const object = continues
      ? ((steps.at(-2) as J.AssignmentExpression).left as J.Identifier)
      : cx.temporary("object");
    const link = b.assign(object, steps.at(-1)!);
    return b.sequence([
      ...steps.slice(0, -1),
      link,
      throughSite(cx, site, [want], [object, ...rest]),
    ]);
  }
  const site = codeSite(cx, literals);
  return mayGoFirst(cx, method, [node.invocant, ...node.args])
    ? b.method(site, "applyMethod", want, operand(cx, method), asArray(cx, items))
    : argumentsFirst(cx, items, (list) =>
        b.method(site, "applyMethod", want, scalar(cx, method), list),
      );
}

/** With `givesAliases`, an lvalue sub gives its variables themselves. */
export function callResult(
  cx: Lowerer,
  node: P.Call | P.MethodCall,
  context: Context,
  givesAliases: boolean = false,
): J.Expression {
  if (node.type === "Call" && isConstant(cx, node)) {
    const value = constantValue(cx, node.callee as P.Global);
    return context === "list" ? b.array([value]) : value;
  }
  if (node.type === "Call" && node.sharesArguments)
    return cx.call("callSharing", callee(cx, node.callee), cx.want(context));
  const want = givesAliases
    ? cx.runtime(context === "list" ? "ALIASES" : "ALIAS")
    : cx.want(context);
  const outcome = node.type === "Call" ? subCall(cx, node, want) : methodCall(cx, node, want);
  return context === "list" ? cx.call("asList", outcome) : outcome;
}

/**
 * A call that is assigned to ("callLvalue"), or that is the result of an lvalue sub and so is assigned
 * to if that is ("passOnSlots").
 */
export function lvalueCall(
  cx: Lowerer,
  node: P.Call | P.MethodCall,
  name: "callLvalue" | "passOnSlots",
  context: Context,
): J.Expression {
  const shares = node.type === "Call" && node.sharesArguments;
  const items = shares ? [b.spread(b.method(b.id("args"), "cells"))] : argumentsOf(cx, node).items;
  return argumentsFirst(cx, items, (list) => {
    if (node.type === "Call") return cx.call(name, callee(cx, node.callee), list, cx.want(context));
    const { method } = node;
    const code =
      typeof method === "string"
        ? b.method(methodSite(cx, method), "resolve", list)
        : cx.call("resolveMethod", scalar(cx, method), list);
    return cx.call(name, code, list, cx.want(context));
  });
}
