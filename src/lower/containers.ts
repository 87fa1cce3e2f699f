// Arrays, hashes and globs, reached by name or through a reference, and their elements.
import type * as J from "estree";
import { isFieldName } from "../analyze/accessors.ts";
import { isPlainScalar } from "../analyze/facts.ts";
import {
  flatten,
  isArguments,
  isScalar,
  sigilOf,
  soleExpression,
  unscopedExpression,
  unwrap,
} from "../analyze/shapes.ts";
import type { RuntimeFunction } from "../operations/runtime.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { referenceTo } from "../parse/nodes.ts";
import * as b from "./builders.ts";
import { callResult } from "./calls.ts";
import { declareAhead } from "./declarations.ts";
import { onElement } from "./elements.ts";
import { scalar } from "./expressions.ts";
import { list } from "./lists.ts";
import { storedFloats } from "./literals.ts";
import type { Lowerer } from "./lowerer.ts";
import { cell, localized, onChosen } from "./lvalues.ts";
import { nameOperands } from "./operand-names.ts";
import { glob, lexical } from "./variables.ts";

const KINDS = {
  "@": { slot: "array", of: "arrayOf", in: "arrayIn", at: "arrayAt" },
  "%": { slot: "hash", of: "hashOf", in: "hashIn", at: "hashAt" },
  $: { slot: "scalar", of: "scalarOf", in: "scalarIn", at: undefined },
} as const;

/** The `PerlArray` or `PerlHash`. With `vivifies`, an undefined reference to it comes to life. */
export function container(cx: Lowerer, written: P.Expression, vivifies: boolean): J.Expression {
  const node = unwrap(written);
  switch (node.type) {
    case "Lexical":
      return lexical(cx, node.variable, node);
    case "Global":
      if (isArguments(node)) return b.method(b.id("args"), "array");
      return b.from(
        node,
        b.member(glob(cx, node.name, node.start), KINDS[node.sigil as "@" | "%"].slot),
      );
    case "Declaration":
      return container(cx, declareAhead(cx, node), vivifies);
    case "Local":
      return localized(cx, node.target, false);
    default:
      return b.from(node, dereference(cx, node as P.Deref, vivifies));
  }
}

/** Like `container`, for reading. `@_` is read through the frame, which has the same methods. */
export function readable(cx: Lowerer, node: P.Expression, vivifies: boolean): J.Expression {
  return isArguments(node) ? b.id("args") : container(cx, node, vivifies);
}

/** The array, hash or cell that a reference refers to. */
export function dereference(cx: Lowerer, node: P.Deref, vivifies: boolean): J.Expression {
  const kind = KINDS[node.sigil as keyof typeof KINDS];
  let operand = unwrap(node.operand);
  const sole = operand.type === "DoBlock" && vivifies ? soleExpression(operand.body) : undefined;
  if (operand.type === "DoBlock" && sole !== undefined) {
    if (unscopedExpression(operand) === undefined)
      return cx.call(kind.of, scalar(cx, referringBlock(node, operand, sole)));
    operand = unwrap(sole);
  }
  if (operand.type === "List" && operand.items.length > 1 && vivifies)
    return b.method(cell(cx, operand), kind.slot);
  if (operand.type === "Glob") return b.member(glob(cx, operand.name, operand.start), kind.slot);
  // Under `strict refs` an undefined reference is an error, which names no variable.
  if (!vivifies && !cx.hasHint(HINT.strictRefs))
    nameOperands(cx, `${kind.slot} dereference`, [operand]);
  if (!vivifies || isPlainScalar(operand, cx.facts)) return cx.call(kind.of, scalar(cx, operand));
  if (operand.type === "Conditional")
    return onChosen(cx, operand, (chosen) => dereference(cx, { ...node, operand: chosen }, true));
  if (operand.type === "Element" && kind.at !== undefined) return onElement(cx, operand, kind.at);
  if (operand.type === "Call" || operand.type === "MethodCall")
    return cx.call(kind.in, b.from(operand, callResult(cx, operand, "scalar", true)));
  return operand.type === "Element" || sigilOf(operand) === "$"
    ? b.method(cell(cx, operand), kind.slot)
    : cx.call(kind.of, scalar(cx, operand));
}

/** `scalar(@$reference)`, where the reference may be undefined. */
export function lengthThrough(cx: Lowerer, { operand }: P.Deref): J.Expression {
  nameOperands(cx, "array dereference", [operand]);
  return cx.call("lengthOfArray", scalar(cx, operand));
}

/** `do { \@{X} }` for `@{ do { X } }`: the reference comes to life before the block's scope ends. */
function referringBlock(node: P.Deref, block: P.DoBlock, operand: P.Expression): P.DoBlock {
  const [statement] = block.body.statements as P.ExpressionStatement[];
  const statements = [{ ...statement, expression: referenceTo({ ...node, operand }) }];
  return { ...block, body: { ...block.body, statements } };
}

/** The `Glob` for `*name` or `*$value`. */
export function globItself(cx: Lowerer, written: P.Expression): J.Expression {
  const node = unwrap(written);
  if (node.type === "Glob") return glob(cx, node.name, node.start);
  if (node.type === "Local") return localized(cx, node.target, false);
  return cx.call("globOf", scalar(cx, (node as P.Deref).operand));
}

/** A handle operand: a glob needs no copy made of it. */
export function handle(cx: Lowerer, node: P.Expression): J.Expression {
  return sigilOf(unwrap(node)) === "*" ? globItself(cx, node) : scalar(cx, node);
}

/** Perl evaluates the subscripts of a slice before its container. */
export function onSlice(cx: Lowerer, node: P.Slice, name: RuntimeFunction): J.Expression {
  return b.from(
    node,
    cx.callWith(name, [list(cx, node.keys), container(cx, node.container, true)]),
  );
}

/** The runtime searches a hash of this many keys without an index. */
const FEW_KEYS = 10;

/** Whether the list is pairs whose keys need none of the checks that the runtime would make. */
function isRecord(items: readonly P.Expression[]): boolean {
  if (items.length > FEW_KEYS * 2) return false;
  const names = new Set<string>();
  for (let at = 0; at < items.length; at += 2) {
    const key = items[at];
    if (isFieldName(key)) names.add(key.value);
  }
  return names.size * 2 === items.length;
}

/** `[LIST]` and `{LIST}` */
export function anonymous(cx: Lowerer, node: P.AnonArray | P.AnonHash): J.Expression {
  const name = node.type === "AnonArray" ? "newArray" : "newHash";
  if (node.items.length === 0) return cx.call(name);
  const items = flatten(node.items);
  for (const item of items) if (item.type === "Number" && item.isWholeFloat) storedFloats.add(item);
  const values = list(cx, node.items);
  const isFixed = node.type === "AnonHash" && items.every(isScalar) && isRecord(items);
  return cx.call(isFixed ? "newRecord" : name, values);
}
