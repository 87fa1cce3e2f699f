// The elements of arrays and hashes, each reached by the shortest of the runtime's ways that fits.
import type * as J from "estree";
import type { Field, Frame } from "../../runtime/core/index.ts";
import { isFieldName } from "../analyze/accessors.ts";
import { effectsOfOperand } from "../analyze/effects.ts";
import { isPlainScalar } from "../analyze/facts.ts";
import { contains, isArguments, sigilOf, unwrap } from "../analyze/shapes.ts";
import { Effect, type Effects, NOTICEABLE } from "../operations/effects.ts";
import type { RuntimeFunction } from "../operations/runtime.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { callResult } from "./calls.ts";
import { container } from "./containers.ts";
import { scalar } from "./expressions.ts";
import { list } from "./lists.ts";
import type { Lowerer } from "./lowerer.ts";
import { cell } from "./lvalues.ts";
import { nameOperands } from "./operand-names.ts";
import { number, operand } from "./operands.ts";
import { glob } from "./variables.ts";

/** What arrays and hashes can do with one element. */
export type ElementMethod =
  | "get"
  | "number"
  | "operand"
  | "existing"
  | "argument"
  | "cell"
  | "set"
  | "update"
  | "exists"
  | "delete"
  | "arrayAt"
  | "hashAt";

/** What a `Field` calls each, where it has a way of its own. */
const FIELD_METHODS: Partial<Record<ElementMethod, keyof Field>> = {
  get: "of",
  number: "number",
  operand: "operand",
  existing: "existing",
  argument: "argument",
  set: "set",
  update: "update",
  exists: "exists",
  arrayAt: "arrayOf",
  hashAt: "hashOf",
};

/** The functions that also follow the reference. */
const IN_ONE_STEP: Record<P.Element["kind"], Partial<Record<ElementMethod, RuntimeFunction>>> = {
  array: {
    get: "elementOf",
    number: "elementAsNumber",
    set: "setElement",
    arrayAt: "arrayInElement",
    hashAt: "hashInElement",
  },
  hash: {
    get: "entryOf",
    exists: "hasEntry",
    set: "setEntry",
    arrayAt: "arrayInEntry",
    hashAt: "hashInEntry",
  },
};

/** What a frame can do with an argument without building `@_`, given an index that is not negative. */
const FRAME_METHODS: Partial<Record<ElementMethod, keyof Frame>> = {
  get: "get",
  number: "number",
  operand: "slot",
  existing: "slot",
  set: "set",
  cell: "cell",
  argument: "argument",
  arrayAt: "arrayAt",
  hashAt: "hashAt",
};

/** `$h{$a, $b}` joins its keys with `$;`. */
export function subscript(cx: Lowerer, node: P.Element): J.Expression {
  const { key } = node;
  nameOperands(cx, `${node.kind} element`, [key]);
  if (node.kind === "array") return number(cx, key);
  if (key.type !== "List" || key.items.length < 2) return scalar(cx, key);
  const separator = b.method(b.member(glob(cx, "main::;", key.start), "scalar"), "get");
  return cx.call("join", separator, list(cx, key.items));
}

function argumentIndex({ container: owner, key }: P.Element): number | undefined {
  const isFixed = isArguments(owner) && key.type === "Number" && Number.isInteger(key.value);
  return isFixed && key.value >= 0 ? Number(key.value) : undefined;
}

/** Whether `referenceTo` can give what the element is reached through. */
function isThroughReference({ container: owner }: P.Element): boolean {
  if (owner.type !== "Deref") return false;
  const node = unwrap(owner.operand);
  if (node.type === "Element") return argumentIndex(node) !== undefined;
  if (node.type === "Lexical" || node.type === "Global") return sigilOf(node) === "$";
  return node.type === "MethodCall" || (node.type === "Builtin" && node.name === "shift");
}

/** A reference, or the cell that holds one and is given one if it is undefined. */
function referenceTo(cx: Lowerer, { container: owner }: P.Element): J.Expression {
  const node = unwrap((owner as P.Deref).operand);
  if (node.type === "Element") return b.method(b.id("args"), "reference", subscript(cx, node));
  if (node.type === "MethodCall") return b.from(node, callResult(cx, node, "scalar", true));
  const isValue = node.type === "Builtin" || isPlainScalar(node, cx.facts);
  return isValue ? scalar(cx, node) : cell(cx, node);
}

/** The site for a key that is written in the source. */
function fieldSite(cx: Lowerer, { kind, key }: P.Element): J.Identifier | undefined {
  if (kind !== "hash" || !isFieldName(key) || !cx.optimizes("field-sites")) return undefined;
  const name = /^[A-Za-z_]\w{0,40}$/.test(key.value) ? key.value : `${key.value.slice(0, 20)}Key`;
  return cx.hoist(
    `{${key.value}}`,
    name,
    -1,
    () => cx.call("field", b.literal(key.value)),
    "Field",
  );
}

/** Whether a subscript cannot tell that it was evaluated before the reference was followed. */
function isIndifferent(cx: Lowerer, key: P.Expression): boolean {
  return key.type !== "List" && (effectsOfOperand(key, cx.facts) & NOTICEABLE) === 0;
}

/** Does something with an element. */
export function onElement(
  cx: Lowerer,
  node: P.Element,
  method: ElementMethod,
  ...rest: J.Expression[]
): J.Expression {
  if (method === "exists" || method === "delete") nameOperands(cx, method, [node.key]);
  return b.from(node, access(cx, node, method, rest));
}

function access(
  cx: Lowerer,
  node: P.Element,
  method: ElementMethod,
  rest: J.Expression[],
): J.Expression {
  const ofFrame = argumentIndex(node) === undefined ? undefined : FRAME_METHODS[method];
  if (ofFrame !== undefined)
    return b.method(
      b.id("args"),
      ofFrame,
      subscript(cx, node),
      ...(ofFrame === "slot" ? [] : rest),
    );
  const isThrough = isThroughReference(node);
  const ofField = isThrough ? FIELD_METHODS[method] : method === "get" && "in";
  const site = ofField ? fieldSite(cx, node) : undefined;
  if (ofField && site !== undefined) {
    const hash = isThrough ? referenceTo(cx, node) : container(cx, node.container, true);
    return { ...b.method(site, ofField, hash, ...rest), followsHash: isThrough };
  }
  const inOneStep = isThrough ? IN_ONE_STEP[node.kind][method] : undefined;
  if (inOneStep !== undefined && isIndifferent(cx, node.key)) {
    nameOperands(cx, `${node.kind} element`, [node.key]);
    const reference = referenceTo(cx, node);
    return cx.callWith(inOneStep, [
      reference,
      operand(cx, node.key, Effect.none, node.kind === "array"),
      ...rest,
    ]);
  }
  return b.method(container(cx, node.container, true), method, subscript(cx, node), ...rest);
}

/** An element that only hidden code could change before its operator runs: see `mustKeepAlias`. */
export function elementOperand(
  cx: Lowerer,
  node: P.Element,
  later: Effects,
  isNumber: boolean,
): J.Expression {
  const hazard = cx.runtime((later & Effect.hooks) === 0 ? "BEFORE_READ" : "BEFORE_OPERATOR");
  return onElement(cx, node, "operand", hazard, ...(isNumber ? [cx.runtime("AS_NUMBER")] : []));
}

/** `$variable->{key}` or `$variable->[$index]`, where the reference is followed in the last step. */
export function isSetInOneStep(cx: Lowerer, node: P.Element): boolean {
  const { container: owner, key } = node;
  if (owner.type !== "Deref" || unwrap(owner.operand).type !== "Lexical") return false;
  return isThroughReference(node) && isIndifferent(cx, key) && !readsGlobal(key);
}

/** Such as `$1`, which is read where it stands, and which a match in the value would change. */
function readsGlobal(key: P.Expression): boolean {
  return contains(key, (node) => node.type === "Global");
}
