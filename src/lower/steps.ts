// What takes effect while a file is compiled: each becomes a call of a method of the unit.
import type * as J from "estree";
import type { Step } from "../analyze/facts.ts";
import type * as P from "../parse/ast.ts";
import { functionBody } from "./blocks.ts";
import * as b from "./builders.ts";
import { classDeclaration, classObject, classStep } from "./classes.ts";
import { documentedSubs } from "./documentation.ts";
import { formatBody } from "./formats.ts";
import { list } from "./lists.ts";
import { literal } from "./literals.ts";
import type { Lowerer } from "./lowerer.ts";
import { subBody, subFunction, subOptions } from "./subs.ts";

export function onUnit(method: string, ...args: J.Expression[]): J.Expression {
  return b.method(b.id("unit"), method, ...args);
}

/** The code of a step that has any. That of a `use` gives its import list. */
export function stepBody(
  cx: Lowerer,
  node: P.SubDefinition | P.PhaseBlock | P.Use | P.Format,
): J.FunctionExpression {
  cx.pragmas = node.pragmas;
  cx.line = node.line;
  switch (node.type) {
    case "SubDefinition":
      return subBody(cx, node);
    case "PhaseBlock":
      return subFunction(cx, node, node.phase, () => functionBody(cx, node.body, "void"));
    case "Use":
      return subFunction(cx, node, undefined, () => [b.returns(list(cx, node.args))]);
    case "Format":
      return subFunction(cx, node, undefined, () => formatBody(cx, node));
  }
}

/** An import list of literals is given as it is, and any other as a function. */
function importList(cx: Lowerer, node: P.Use): J.Expression {
  if (!node.imports) return b.undef();
  const body = stepBody(cx, node);
  const [only] = body.body.body;
  const value = only.type === "ReturnStatement" ? only.argument : undefined;
  return value?.type === "ArrayExpression" &&
    value.elements.every((element) => element?.type === "Literal")
    ? value
    : body;
}

function use(cx: Lowerer, node: P.Use, module: string): J.Expression {
  const version =
    node.versionLiteral === undefined
      ? []
      : [literal(cx, node.versionLiteral as P.NumberLiteral | P.VString)];
  return onUnit(node.negated ? "no" : "use", b.literal(module), importList(cx, node), ...version);
}

function subTarget(
  cx: Lowerer,
  { name, variable }: P.SubDefinition | P.SubDeclaration,
): J.Expression {
  return variable === undefined ? b.literal(name) : b.id(cx.statics.get(variable)!);
}

function method(cx: Lowerer, node: P.SubDefinition, className: string): J.Expression {
  const owner = classObject(cx, className, node.start);
  const name = b.literal(node.name.slice(className.length + "::".length));
  return b.method(owner, "method", name, stepBody(cx, node), ...subOptions(cx, node));
}

function stepCall(cx: Lowerer, node: Step): J.Expression | undefined {
  switch (node.type) {
    case "ClassStep":
      return classStep(cx, node);
    case "Package":
      if (node.class !== undefined) return classDeclaration(cx, node);
      return onUnit(
        "package",
        ...[node.name, ...(node.version === undefined ? [] : [node.version])].map(b.literal),
      );
    case "Use":
      // All that `use VERSION` does is in the pragmas already.
      return node.module === undefined ? undefined : use(cx, node, node.module);
    case "ScopeEnd":
      return onUnit("endScope", b.literal(node.watchers));
    case "SubDeclaration":
      return onUnit("declare", subTarget(cx, node), ...subOptions(cx, node));
    case "SubDefinition":
      if (node.className !== undefined) return method(cx, node, node.className);
      return onUnit("sub", subTarget(cx, node), stepBody(cx, node), ...subOptions(cx, node));
    case "PhaseBlock":
      return node.phase === "BEGIN"
        ? onUnit("begin", stepBody(cx, node))
        : onUnit("phase", b.literal(node.phase), stepBody(cx, node));
    case "Format":
      return onUnit("format", b.literal(node.name), stepBody(cx, node));
  }
}

export function lowerStep(cx: Lowerer, node: Step): void {
  cx.pragmas = node.pragmas;
  const call = stepCall(cx, node);
  if (call === undefined) return;
  const line = ("endLine" in node ? node.endLine : undefined) ?? node.line;
  const cannotFail =
    node.type === "Package"
      ? !node.class
      : node.type === "ClassStep" && node.change.kind === "seal";
  const statements = [
    ...(cannotFail ? [] : [cx.atStatement(line)]),
    b.from(node, b.statement(call)),
  ];
  statements[0].above = node.comments;
  if (node.type === "SubDefinition" && cx.source !== "")
    statements[0].documentation = (cx.documentation ??= documentedSubs(cx.source)).get(
      node.name.replace(/.*::/, ""),
    );
  const isOneLine = node.type === "ClassStep" && node.change.kind === "field" && !node.sub;
  statements[0].isSpaced = node.type !== "Use" && node.type !== "SubDeclaration" && !isOneLine;
  const hasBody =
    node.type === "SubDefinition" ||
    node.type === "Format" ||
    (node.type === "PhaseBlock" && node.phase !== "BEGIN");
  cx.topLevel.push({
    offset: node.type === "Package" ? node.start : node.end,
    statements,
    subject: hasBody ? node : (node as P.ClassStep).sub,
  });
}
