// Input, output and the builtins that reach the operating system.
import type * as J from "estree";
import { sigilOf, unwrap } from "../analyze/shapes.ts";
import { writesCount } from "../analyze/uses.ts";
import { builtinNamed } from "../operations/builtins.ts";
import type * as P from "../parse/ast.ts";
import { builtinSignature } from "../parse/builtins.ts";
import * as b from "./builders.ts";
import { inScalarContext } from "./builtins.ts";
import { handle } from "./containers.ts";
import { declareOutside } from "./declarations.ts";
import { scalar } from "./expressions.ts";
import { list, slot } from "./lists.ts";
import type { Context, Lowerer } from "./lowerer.ts";
import { cell, onChosen } from "./lvalues.ts";
import { nameOperands } from "./operand-names.ts";

export function print(cx: Lowerer, node: P.Print): J.Expression {
  nameOperands(cx, node.name, node.args);
  const target = node.handle === undefined ? cx.call("selected") : handle(cx, node.handle);
  return cx.call(node.name, target, list(cx, node.args, writesCount(node) ? "aliases" : "values"));
}

export function readline(cx: Lowerer, node: P.Readline, isList: boolean): J.Expression {
  const name = isList ? "readLines" : "readLine";
  const source = handle(cx, node.handle);
  return node.doubleDiamond ? cx.call(name, source, b.literal(true)) : cx.call(name, source);
}

export function fileGlob(cx: Lowerer, node: P.FileGlob, isList: boolean): J.Expression {
  const pattern = scalar(cx, node.pattern);
  return isList
    ? cx.call("globFiles", pattern)
    : b.call(
        cx.hoist(node, "nextFile", node.start, () => cx.call("globIterator")),
        [pattern],
      );
}

export function fileTest(cx: Lowerer, node: P.FileTest): J.Expression {
  let letters = node.test;
  let inner = node;
  while (inner.stacked) letters += (inner = inner.operand as P.FileTest).test;
  const { operand } = inner;
  if (
    inner.test === "l" &&
    operand.type === "Glob" &&
    operand.bareword &&
    operand.name !== "main::_"
  )
    return cx.call("linkTestOfHandle", handle(cx, operand));
  nameOperands(cx, `-${inner.test}`, [inner.operand]);
  return cx.call(
    letters.length > 1 ? "stackedFileTest" : "fileTest",
    b.literal(letters),
    handle(cx, inner.operand),
  );
}

/** What a new handle is called in messages: `$fh`, or `$handles{...}`. */
function handleName(node: P.Expression): string {
  if (node.type === "Declaration" || node.type === "Local") return handleName(unwrap(node.target));
  if (node.type === "Lexical") return `$${node.variable.name}`;
  if (node.type === "Global") return `$${node.name.replace(/.*::/, "")}`;
  if (node.type !== "Element") return "_GEN_0";
  const { container } = node;
  return (
    handleName(container.type === "Deref" ? container.operand : container) +
    (node.kind === "array" ? "[...]" : "{...}")
  );
}

/** A handle to open, which an undefined variable gets a new glob for. */
function newHandle(cx: Lowerer, written: P.Expression): J.Expression {
  return onChosen(cx, written, (node) => {
    const variable = node.type === "Local" ? unwrap(node.target) : node;
    return sigilOf(variable) === "$" || variable.type === "Element"
      ? cx.call("vivifyHandle", cell(cx, node), b.literal(handleName(node)))
      : handle(cx, node);
  });
}

function systemOperands(cx: Lowerer, { name, args }: P.Builtin): J.Expression[] {
  const { parameters } = builtinSignature(name)!;
  if (name === "open")
    return [
      newHandle(cx, args[0]),
      list(cx, [...args.slice(1, 2).map(inScalarContext), ...args.slice(2)]),
    ];
  const rest = parameters.indexOf("@");
  const fixed = (rest < 0 ? args : args.slice(0, rest)).map((arg, index) => {
    if (parameters[index] === "R") return cell(cx, arg);
    if (parameters[index] !== "*") return scalar(cx, arg);
    return builtinNamed(name).cells?.[0].includes(index) ? newHandle(cx, arg) : handle(cx, arg);
  });
  return rest < 0
    ? fixed
    : [...fixed, list(cx, args.slice(rest), name === "formline" ? "arguments" : "values")];
}

export function systemBuiltin(cx: Lowerer, node: P.Builtin, context: Context): J.Expression {
  const { name, args, program } = node;
  const { call, items } = builtinNamed(name);
  if (call === undefined) {
    // The code after it still names what its arguments declare, as in `shmread($id, my $bytes, ...)`.
    declareOutside(cx, args);
    return cx.call("unsupported", b.literal(name));
  }
  nameOperands(cx, name, args);
  if (name === "readpipe") return cx.call("backticks", scalar(cx, args[0]), cx.want(context));
  if (name === "eof" && args.length === 0 && node.parenthesized) return cx.call("eofAll");
  if (name === "select" && args.length === 4)
    return cx.callWith("selectReady", [
      cx.want(context),
      ...args.map((arg) => slot(cx, arg, "arguments")),
    ]);
  return cx.callWith(call, [
    ...(items === undefined ? [] : [cx.want(context)]),
    ...systemOperands(cx, node),
    ...(program === undefined ? [] : [scalar(cx, program)]),
  ]);
}
