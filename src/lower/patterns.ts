// Matching, substitution, `qr`, `split` and `tr`.
import type * as J from "estree";
import { lookupProperty } from "../../runtime/unicode/properties.ts";
import { hiddenState, isPlainScalar } from "../analyze/facts.ts";
import { fixedPattern, flagsOf, type PatternNode } from "../analyze/patterns.ts";
import {
  assignedItems,
  isLiteral,
  isTemporary,
  modifiesTarget,
  rewrittenVariable,
  topicAt,
  unwrap,
  usesPosition,
} from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import { callbackBody, functionBody, variablesInSight } from "./blocks.ts";
import * as b from "./builders.ts";
import { callResult } from "./calls.ts";
import { setPlain } from "./declarations.ts";
import { onElement } from "./elements.ts";
import { effect, scalar } from "./expressions.ts";
import { listOf, slot } from "./lists.ts";
import { stringLiteral } from "./literals.ts";
import type { Lowerer } from "./lowerer.ts";
import { cell } from "./lvalues.ts";
import { nameOperands } from "./operand-names.ts";
import { inFunction } from "./scopes.ts";
import { closureParts, subFunction } from "./subs.ts";
import { lexical } from "./variables.ts";

function trailing(flags: string): [] | [J.Expression] {
  return flags === "" ? [] : [b.literal(flags)];
}

function flag(isSet: boolean): [] | [J.Expression] {
  return isSet ? [b.literal(true)] : [];
}

function part(cx: Lowerer, node: P.PatternPart): J.Expression {
  if (node.type === "PatternText") return stringLiteral(cx, node.value, node.utf8, node.start);
  if (node.type !== "PatternCode") return scalar(cx, node);
  const [body, captures] = closureParts(cx, node, () =>
    subFunction(cx, node, undefined, () => functionBody(cx, node.body, "scalar")),
  );
  return cx.call("codeBlock", b.literal(node.source), cx.call("closure", body, captures));
}

/** An interpolated array, which the parser has wrapped in a `join`. */
function arrayParts(cx: Lowerer, node: P.PatternPart): J.SpreadElement | undefined {
  if (node.type !== "Builtin" || node.name !== "join" || node.args.length !== 2) return undefined;
  const [separator, array] = node.args;
  if (separator.start !== array.start) return undefined;
  return b.spread(cx.call("separated", listOf(cx, array), scalar(cx, separator)));
}

/** A build carries the Unicode tables that compiling read, so those of a dynamic pattern are read now. */
function readProperties({ value }: P.PatternText): void {
  for (const [, name] of value.matchAll(/\\[pP]\{\s*\^?\s*([^}]*?)\s*\}/g))
    lookupProperty(name, false);
}

/** A pattern is named for what it is applied to, as in `linePattern`. */
function patternName(node: PatternNode): string {
  if (node.type === "Split") return "separator";
  let target = node.type === "QuoteRegex" ? undefined : node.target && unwrap(node.target);
  if (target?.type === "Assign") [target] = assignedItems(target.target);
  let name = target?.type === "Lexical" ? target.variable.name : "";
  if (target?.type === "Global") name = target.name.replace(/.*::/, "");
  if (target?.type === "Element" && target.key.type === "String") name = target.key.value;
  if (/^[A-Za-z]\w{0,30}$/.test(name)) return `${name}Pattern`;
  return node.type === "QuoteRegex" ? "quotedPattern" : "topicPattern";
}

function dynamicSite(cx: Lowerer, node: PatternNode): J.Expression {
  return cx.hoist(node, patternName(node), node.start, () =>
    cx.call("dynamicPattern", ...trailing(flagsOf(node, cx.pragmas))),
  );
}

function pattern(cx: Lowerer, node: PatternNode): J.Expression {
  const { parts } = node;
  const fixed = fixedPattern(node, cx.pragmas);
  if (fixed !== undefined) {
    const { source, utf8, flags } = fixed;
    const literal = (): J.Expression =>
      utf8 ? cx.call("text", b.literal(source)) : b.literal(source);
    return cx.hoist(`/${flags}/${utf8}/${source}`, patternName(node), node.start, () =>
      b.from(node, cx.call("pattern", literal(), ...trailing(flags))),
    );
  }
  parts.forEach(
    (each, index) =>
      each.type === "PatternText" ||
      each.type === "PatternCode" ||
      nameOperands(cx, "regexp compilation", [each], index),
  );
  for (const each of parts) if (each.type === "PatternText") readProperties(each);
  const site = dynamicSite(cx, node);
  // Under `use re 'eval'`, code in an interpolated pattern is compiled like a string eval.
  const evaluate =
    node.visible === undefined
      ? []
      : [cx.call("patternEvaluator", variablesInSight(cx, node.visible))];
  return b.method(
    site,
    "of",
    b.array(parts.map((each) => arrayParts(cx, each) ?? part(cx, each))),
    ...evaluate,
  );
}

function targetOf(node: P.Match | P.Substitute | P.Transliterate): P.Expression {
  return node.target ?? topicAt(node);
}

/** The cell that keeps `pos`. That of a literal must last from one evaluation to the next. */
function positionCell(cx: Lowerer, written: P.Expression): J.Expression {
  const node = unwrap(written);
  if (isLiteral(node) || (node.type === "Call" && node.constant)) {
    const site = cx.hoist(node, "subject", node.start, () => cx.call("cellOf"));
    return cx.call("constantSubject", site, scalar(cx, node));
  }
  if (node.type === "Call" || node.type === "MethodCall")
    return callResult(cx, node, "scalar", true);
  return isTemporary(node) || node.type === "Element"
    ? slot(cx, node, "arguments")
    : cell(cx, node);
}

/** A pattern that may turn out to hold `\G` or code is given the target's cell, if it has one. */
function subjectFor(cx: Lowerer, node: P.Match | P.Substitute, target: P.Expression): J.Expression {
  if (node.parts.every((each) => each.type === "PatternText" && !each.value.includes("\\G")))
    return scalar(cx, target);
  const element = unwrap(target);
  if (element.type === "Element") return onElement(cx, element, "existing");
  const value = scalar(cx, target);
  if (value.type !== "CallExpression" || value.arguments.length > 0) return value;
  const { callee } = value;
  const readsCell =
    callee.type === "MemberExpression" &&
    callee.property.type === "Identifier" &&
    callee.property.name === "get";
  return readsCell ? (callee.object as J.Expression) : value;
}

export function match(cx: Lowerer, node: P.Match, isList: boolean): J.Expression {
  const target = targetOf(node);
  nameOperands(cx, "pattern match (m//)", [target]);
  const subject = usesPosition(node) ? positionCell(cx, target) : subjectFor(cx, node, target);
  const isGlobal = node.flags.includes("g");
  const inList = isGlobal ? "matchAll" : "matchList";
  const inScalar = isGlobal ? "matchNext" : "matches";
  const result = cx.call(
    isList ? inList : inScalar,
    subject,
    pattern(cx, node),
    ...flag(isGlobal && node.flags.includes("c")),
  );
  if (!node.once) return result;
  const resetsPos = isGlobal && !node.flags.includes("c");
  const matched = lexical(cx, hiddenState(node, "matched"));
  const failure = resetsPos ? cx.call("failGlobally", positionCell(cx, target)) : b.literal(false);
  return b.conditional(
    b.method(matched, "get"),
    isList ? b.array() : failure,
    cx.call("noteMatchedOnce", matched, result),
  );
}

export function quoteRegex(cx: Lowerer, node: P.QuoteRegex): J.Expression {
  return cx.call("qr", pattern(cx, node));
}

/** Given `copied`, it gives the new value of that variable, as under `/r`. */
export function substitute(
  cx: Lowerer,
  node: P.Substitute,
  mustCount: boolean = true,
  copied?: P.Lexical,
): J.Expression {
  const target = copied ?? targetOf(node);
  nameOperands(cx, "substitution (s///)", [target]);
  const copies = copied !== undefined || node.flags.includes("r");
  const subject = copies ? subjectFor(cx, node, target) : cell(cx, target);
  const regex = pattern(cx, node);
  const value = unwrap(node.replacement);
  const body = value.type === "DoBlock" ? value.body : value;
  const replacement = isLiteral(value)
    ? scalar(cx, value)
    : b.arrow(
        [],
        inFunction(cx, { kind: "callback", context: "scalar" }, () => scopedResult(cx, body)),
      );
  const isGlobal = node.flags.includes("g");
  if (isGlobal && !copies && !mustCount && isLiteral(value))
    return cx.call("substituteAll", subject, regex, replacement);
  return cx.call(
    copies ? "substituted" : "substitute",
    subject,
    regex,
    replacement,
    ...flag(isGlobal),
  );
}

/** A replacement with statements or variables runs as a `do` block, which cleans up after itself. */
function scopedResult(cx: Lowerer, body: P.Block | P.Expression): J.Statement[] {
  if (body.type !== "Block") return callbackBody(cx, body, "scalar");
  return [b.returns(scalar(cx, { type: "DoBlock", body, start: body.start, end: body.end }))];
}

export function split(cx: Lowerer, node: P.Split, impliedLimit?: number): J.Expression {
  const [first] = node.parts;
  let separator: J.Expression;
  if (node.literal || node.parts.length !== 1 || first.type === "PatternCode")
    separator = pattern(cx, node);
  else {
    const value = part(cx, first);
    const isAwk = value.type === "Literal" && value.value === " ";
    separator = isAwk ? value : b.method(dynamicSite(cx, node), "separator", value);
  }
  nameOperands(cx, "split", [node.subject], 1);
  const limit = node.limit !== undefined ? [node.limit] : [];
  const subject = scalar(cx, node.subject);
  return cx.call(
    "split",
    separator,
    subject,
    ...limit.map((each) => scalar(cx, each)),
    ...(impliedLimit === undefined ? [] : [b.literal(impliedLimit)]),
  );
}

function ranges(all: readonly P.CodePointRange[]): J.Expression {
  return b.array(all.map((range) => b.array(range.map(b.literal))));
}

function tableOf(cx: Lowerer, node: P.Transliterate): J.Expression {
  return cx.hoist(node, "tr", node.start, () =>
    cx.call("transliteration", ranges(node.search), ranges(node.replace), ...trailing(node.flags)),
  );
}

export function transliterate(cx: Lowerer, node: P.Transliterate): J.Expression {
  const table = tableOf(cx, node);
  const target = targetOf(node);
  nameOperands(cx, "transliteration (tr///)", [target]);
  if (modifiesTarget(node)) return b.method(table, "apply", cell(cx, target));
  return b.method(table, node.flags.includes("r") ? "copy" : "count", scalar(cx, target));
}

/** `s///` or `tr///` in void context. On a variable that has no cell, it is an assignment. */
export function rewriting(
  cx: Lowerer,
  node: P.Substitute | P.Transliterate,
  isStatement: boolean,
): J.Statement[] {
  const rewritten = rewrittenVariable(node);
  if (rewritten === undefined || !isPlainScalar(rewritten.variable, cx.facts)) {
    const inPlace =
      node.type === "Substitute" ? substitute(cx, node, false) : transliterate(cx, node);
    return b.discard(b.from(node, inPlace));
  }
  const { variable, assignment } = rewritten;
  const first = assignment === undefined ? [] : effect(cx, assignment, isStatement);
  let value: J.Expression;
  if (node.type === "Substitute") {
    value = substitute(cx, node, false, variable);
  } else {
    nameOperands(cx, "transliteration (tr///)", [variable]);
    value = b.method(tableOf(cx, node), "applied", scalar(cx, variable));
  }
  return [...first, ...b.discard(b.from(node, setPlain(cx, variable, value)))];
}
