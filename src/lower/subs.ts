// Sub bodies, signatures and closures.
import type * as J from "estree";
import { shortcutOf } from "../analyze/accessors.ts";
import type { FunctionNode } from "../analyze/facts.ts";
import { isConstantSub, isLvalueSub } from "../analyze/index.ts";
import type * as P from "../parse/ast.ts";
import { attributeList, userAttributes } from "./attributes.ts";
import { functionBody } from "./blocks.ts";
import * as b from "./builders.ts";
import { declare, fresh } from "./declarations.ts";
import { scalar } from "./expressions.ts";
import type { Lowerer } from "./lowerer.ts";
import { inFunction, withDeclarations } from "./scopes.ts";
import { declareVariable, isPlain, lexical } from "./variables.ts";

/** `function (args, want) {...}` */
export function subFunction(
  cx: Lowerer,
  node: FunctionNode,
  preferredName: string | undefined,
  lower: () => J.Statement[],
): J.FunctionExpression {
  const body = inFunction(
    cx,
    { kind: "sub", context: "caller", facts: cx.facts.functions.get(node) },
    lower,
  );
  const id = preferredName === undefined ? null : cx.names.ofFunction(preferredName);
  return { ...b.func(undefined, [b.id("args"), b.id("want")], body), id };
}

function parameter(cx: Lowerer, node: P.Parameter, index: number): J.Statement[] {
  const args = b.id("args");
  const { variable } = node;
  if (node.sigil !== "$")
    return variable === undefined
      ? []
      : declare(cx, variable, b.method(args, "values", b.literal(index)));
  let value: J.Expression = b.method(args, "get", b.literal(index));
  if (node.default !== undefined) {
    const fallback = b.sequence([cx.at(node.line), scalar(cx, node.default)]);
    if (node.operator === "//") value = b.logical("??", value, fallback);
    else if (node.operator === "||") {
      const [first, again] = cx.share(value);
      value = b.conditional(cx.call("truthy", first), again, fallback);
    } else {
      const isGiven = b.binary(">", b.member(args, "length"), b.literal(index));
      value = b.conditional(isGiven, value, fallback);
    }
  }
  if (variable !== undefined) return declare(cx, variable, value);
  return node.default === undefined ? [] : b.discard(value);
}

function signature(cx: Lowerer, parameters: readonly P.Parameter[]): J.Statement[] {
  const scalars = parameters.filter(({ sigil }) => sigil === "$");
  const slurpy = parameters.find(({ sigil }) => sigil !== "$");
  const counts = [scalars.filter(({ optional }) => !optional).length, scalars.length].map(
    b.literal,
  );
  const rest = slurpy === undefined ? [] : [b.literal(slurpy.sigil)];
  const check = cx.callWith("checkSignature", [b.id("args"), ...counts, ...rest]);
  return [
    b.statement(check),
    ...parameters.flatMap((node, index) => withDeclarations(cx, () => parameter(cx, node, index))),
  ];
}

export function subBody(cx: Lowerer, node: P.AnonSub | P.SubDefinition): J.FunctionExpression {
  const name = node.type === "SubDefinition" ? node.name.replace(/.*::/, "") : undefined;
  const lower = (): J.Statement[] => [
    ...(node.signature === undefined ? [] : signature(cx, node.signature)),
    ...functionBody(cx, node.body, "caller"),
  ];
  return b.from(node, { ...subFunction(cx, node, name, lower), isSub: true });
}

/** `SubTraits.source`. Code that people read has none, unless the program uses B::Deparse. */
function sourceOf(cx: Lowerer, node: P.Range): J.Expression | undefined {
  const { packedRecord } = cx;
  if (packedRecord === undefined && cx.source !== "") return undefined;
  const record =
    packedRecord === undefined
      ? b.member(b.id("unit"), "record")
      : cx.hoist("packed record", "packedSource", -2, () => b.literal(packedRecord));
  return b.array([record, b.literal(node.start)]);
}

/** The `SubOptions` of a sub, as a trailing argument if it has any. */
export function subOptions(
  cx: Lowerer,
  node: P.AnonSub | P.SubDefinition | P.SubDeclaration,
): [] | [J.Expression] {
  const flag = (isSet: boolean): J.Expression | undefined => (isSet ? b.literal(true) : undefined);
  const attributes = userAttributes(node);
  const { field, result } =
    node.type === "SubDeclaration" ? {} : shortcutOf(node, cx.facts.optimizations);
  const options = b.object({
    prototype: node.prototype === undefined ? undefined : b.literal(node.prototype),
    lvalue: flag(isLvalueSub(node)),
    method: flag(node.attributes.some(({ name }) => name === "method")),
    hasInvocant: flag(node.type === "AnonSub" && node.className !== undefined),
    constant: flag(node.type !== "SubDeclaration" && isConstantSub(node)),
    field: field === undefined ? undefined : b.literal(field),
    result: result === undefined ? undefined : b.literal(result),
    attributes:
      node.type !== "AnonSub" && attributes.length > 0 ? attributeList(attributes) : undefined,
    source: node.type === "SubDeclaration" ? undefined : sourceOf(cx, node),
  });
  if (options.properties.length === 0) return [];
  // All the closures of one `sub` share them.
  if (node.type !== "AnonSub" || cx.source !== "") return [options];
  return [cx.hoist(node.body, `optionsAt${node.start}`, -1, () => options)];
}

/** The body of a closure and the variables that it owns, among them `state` variables of its own. */
export function closureParts(
  cx: Lowerer,
  node: FunctionNode,
  lowerBody: () => J.Expression,
): [J.Expression, J.ArrayExpression] {
  const facts = cx.facts.functions.get(node)!;
  const states = facts.states.filter((variable) => !cx.factsOf(variable).isStatic);
  for (const variable of states)
    cx.fn.pending.push(declareVariable(cx, variable, fresh(cx, variable)));
  const flipFlops: J.Identifier[] = [];
  cx.flipFlops.set(facts, flipFlops);
  const body = lowerBody();
  for (const name of flipFlops)
    cx.fn.pending.push(b.from(node, b.declare("const", name, cx.call("cellOf"))));
  const owned = [...facts.captures, ...states].filter((variable) => !isPlain(cx, variable));
  return [body, b.array(owned.map((variable) => lexical(cx, variable)))];
}

export function anonymousSub(cx: Lowerer, node: P.AnonSub): J.Expression {
  const [body, captures] = closureParts(cx, node, () => subBody(cx, node));
  const options = subOptions(cx, node);
  const { captures: named, states, hasStringEval } = cx.facts.functions.get(node)!;
  // Perl makes a new sub each time only if it closes over something.
  const isClosure = named.size > 0 || states.length > 0 || hasStringEval;
  const isShared = !isClosure && !node.attributes.some(({ name }) => name === "const");
  const site = (): J.Expression =>
    cx.hoist(node, `subOfLine${cx.line}`, -1, () => cx.call("sharedSub"));
  const rest = captures.elements.length > 0 || options.length > 0 ? [captures, ...options] : [];
  const code = isShared
    ? b.method(site(), "of", body, ...options)
    : cx.callWith("closure", [body, ...rest]);
  if (node.attributes.some(({ name }) => name === "const")) return cx.call("frozenSub", code);
  const attributes = userAttributes(node);
  if (attributes.length === 0) return code;
  const attributed = cx.hoist(node.attributes, "attributed", -1, () =>
    cx.call("attributedSub", b.literal(cx.pragmas.package), attributeList(attributes)),
  );
  return b.method(attributed, "of", code, b.literal(isClosure));
}

/** `my sub` is a closure, made when control passes it. One that is made with the unit is a step. */
export function lexicalSubDefinition(
  cx: Lowerer,
  node: P.SubDefinition,
  variable: P.Variable,
): J.Statement[] {
  if (cx.factsOf(variable).isStatic) return [];
  const [body, captures] = closureParts(cx, node, () => subBody(cx, node));
  return [
    b.statement(
      cx.call("defineLexicalSub", lexical(cx, variable), body, captures, ...subOptions(cx, node)),
    ),
  ];
}
