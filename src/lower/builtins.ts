// The named operators. Most are one call of the runtime function of the same name.
import type * as J from "estree";
import { isEditedString } from "../analyze/edits.ts";
import { isPlainScalar } from "../analyze/facts.ts";
import {
  flatten,
  isAggregate,
  isLiteral,
  isScalar,
  sigilOf,
  topicAt,
  unwrap,
} from "../analyze/shapes.ts";
import { writesCount } from "../analyze/uses.ts";
import { builtinNamed } from "../operations/builtins.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { store } from "./assignment.ts";
import { currentFrame } from "./blocks.ts";
import { switchExit } from "./branches.ts";
import * as b from "./builders.ts";
import { existingSub } from "./calls.ts";
import { containerBuiltin } from "./container-builtins.ts";
import { container, dereference, globItself } from "./containers.ts";
import { setPlain } from "./declarations.ts";
import { onElement } from "./elements.ts";
import { eitherContext, scalar } from "./expressions.ts";
import { systemBuiltin } from "./files.ts";
import { givesAliases, list, type ListMode, slot } from "./lists.ts";
import type { Context, Lowerer } from "./lowerer.ts";
import { cell, onChosen } from "./lvalues.ts";
import { nameOperands } from "./operand-names.ts";
import { existingAliases, listOperands, scalars } from "./operands.ts";

function defined(cx: Lowerer, operand: P.Expression): J.Expression {
  if (sigilOf(operand) === "&")
    return cx.call("isDefinedSub", existingSub(cx, operand as P.Container));
  if (operand.type === "Deref" && operand.sigil === "*")
    return cx.call("isDefinedGlob", scalar(cx, operand.operand));
  if (operand.type === "Deref" && operand.sigil === "$" && !cx.hasHint(HINT.strictRefs))
    return cx.call("isDefinedScalar", scalar(cx, operand.operand));
  return b.binary("!==", scalar(cx, operand), b.undef());
}

function undefine(cx: Lowerer, operand: P.Expression): J.Expression {
  if (sigilOf(operand) === "&")
    return cx.call("undefineSub", existingSub(cx, operand as P.Container));
  if (sigilOf(operand) === "*") return b.method(globItself(cx, operand), "undefine");
  return isAggregate(operand)
    ? b.method(container(cx, operand, true), "undefine")
    : store(cx, operand, b.undef());
}

/** What `tie` works on: a cell, an array, a hash or a glob. */
function tieTarget(cx: Lowerer, operand: P.Expression): J.Expression {
  if (sigilOf(operand) === "*") return globItself(cx, operand);
  return isAggregate(operand) ? container(cx, operand, true) : cell(cx, operand);
}

function chomp(cx: Lowerer, node: P.Builtin, context: Context): J.Expression {
  const [first, ...rest] = flatten(node.args);
  const isOfOne =
    node.name === "chomp" && first !== undefined && rest.length === 0 && isScalar(first);
  const op = isOfOne ? "scalar chomp" : node.name;
  nameOperands(cx, op, node.args);
  if (isOfOne && context === "void" && isPlainScalar(first, cx.facts)) {
    return setPlain(cx, first, cx.call("chomped", scalar(cx, first)));
  }
  const aliases = list(cx, node.args, "aliases");
  if (isOfOne && sigilOf(first) === "$" && aliases.type === "ArrayExpression")
    return cx.call("chompCell", aliases.elements[0] as J.Expression);
  const cells = cx.call("cellsOf", aliases);
  return isOfOne
    ? cx.call("chomp", cells, b.literal(op))
    : cx.call(node.name as "chomp" | "chop", cells);
}

/** The cell of a string that is only being read, so that nothing comes to life. */
function editedCell(cx: Lowerer, written: P.Expression): J.Expression {
  const node = unwrap(written);
  if (node.type === "Element") return onElement(cx, node, "argument");
  return node.type === "Deref" ? dereference(cx, node, false) : cell(cx, node);
}

function wantarray(cx: Lowerer): J.Expression {
  const { context } = currentFrame(cx);
  if (context === "caller") return cx.call("wantarray", cx.want(context));
  return context === "void" ? b.undef() : b.literal(context === "list");
}

/** For an operator with one function for each context. */
function byContext(
  cx: Lowerer,
  node: P.Builtin,
  context: Context,
  many: () => J.Expression,
  one: () => J.Expression,
): J.Expression {
  if (context === "caller") return eitherContext(cx, node);
  return context === "list" ? many() : one();
}

/** In list context, only for the builtins that can give a list. */
export function builtin(
  cx: Lowerer,
  node: P.Builtin,
  context: Context,
  mode: ListMode = "values",
): J.Expression {
  const { name, args } = node;
  const [first] = args;
  const { form, call, numbers } = builtinNamed(name);
  const values = (from: number = 0): J.Expression[] =>
    scalars(cx, args.slice(from), (index) => numbers?.includes(index + from) === true);
  if (/^(?:length|substr)$/.test(name) && args.length < 4 && isEditedString(first, cx.facts)) {
    nameOperands(cx, name, args);
    const onEdited = name === "length" ? "lengthOfEdited" : "substrOfEdited";
    return cx.callWith(onEdited, [editedCell(cx, first), ...values(1)]);
  }
  if (form === "scalars") {
    nameOperands(cx, name, args);
    return cx.callWith(call!, values());
  }
  if (writesCount(node)) {
    const slots = flatten(args).map((arg) =>
      isScalar(arg) ? cell(cx, arg) : b.spread(list(cx, [arg], "arguments")),
    );
    return cx.call("sprintf", b.array(slots));
  }
  if (form === "list") {
    nameOperands(cx, name, args);
    const takesTemplate = name === "sprintf" || name === "pack";
    return cx.callWith(call!, [
      list(cx, takesTemplate ? [inScalarContext(first), ...args.slice(1)] : args),
    ]);
  }
  switch (name) {
    case "scalar":
      return scalar(cx, first);
    case "defined":
      return defined(cx, first);
    case "undef":
      return first === undefined
        ? b.undef()
        : onChosen(cx, first, (chosen) => undefine(cx, chosen));
    case "wantarray":
      return wantarray(cx);
    case "__SUB__":
      return b.member(b.id("args"), "code");
    case "caller":
      return cx.callWith("caller", [cx.want(context), ...values()]);
    case "bless": {
      const [object, className = b.literal(cx.pragmas.package)] = values();
      return cx.call("bless", object, className);
    }
    case "join":
      nameOperands(cx, "join or string", args);
      return cx.call("join", scalar(cx, first), listOperands(cx, flatten(args.slice(1))));
    case "substr":
      nameOperands(cx, name, args);
      return args.length < 4
        ? cx.callWith(name, values())
        : cx.callWith("replaceSubstr", [cell(cx, first), ...values(1)]);
    case "vec": {
      const string = isEditedString(first, cx.facts)
        ? editedCell(cx, first)
        : slot(cx, first, sigilOf(first) === "$" ? "arguments" : "values");
      return cx.callWith(name, [string, ...values(1)]);
    }
    case "pos":
      return cx.call("position", cell(cx, first));
    case "study":
      return b.binary("!==", cx.call("str", scalar(cx, first)), b.literal(""));
    case "lock":
      return sigilOf(first) === "&"
        ? scalar(cx, first)
        : cx.pushing(cx.call("lock", tieTarget(cx, first)));
    case "chomp":
    case "chop":
      return chomp(cx, node, context);
    case "reverse":
      return byContext(
        cx,
        node,
        context,
        () =>
          b.method(
            givesAliases(mode) ? existingAliases(cx, args, mode) : list(cx, args),
            "reverse",
          ),
        () => cx.call("reverseString", list(cx, args.length === 0 ? [topicAt(node)] : args)),
      );
    case "unpack":
      nameOperands(cx, name, args);
      return byContext(
        cx,
        node,
        context,
        () => cx.callWith("unpack", values()),
        () => cx.callWith("unpackFirst", values()),
      );
    case "tie":
      return cx.call(
        name,
        tieTarget(cx, first),
        scalar(cx, args[1]),
        list(cx, args.slice(2), "arguments"),
      );
    case "dbmopen":
      return cx.call(name, tieTarget(cx, first), scalar(cx, args[1]), scalar(cx, args[2]));
    case "dbmclose":
      return cx.call("untie", tieTarget(cx, first));
    case "tied":
    case "untie":
      return cx.call(name, tieTarget(cx, first));
    case "break":
    case "continue":
      return cx.after(switchExit(cx, name), b.undef());
    default:
      return containerBuiltin(cx, node, context, mode) ?? systemBuiltin(cx, node, context);
  }
}

export function inScalarContext(node: P.Expression): P.Expression {
  return isLiteral(node) || sigilOf(node) === "$"
    ? node
    : { type: "Builtin", name: "scalar", args: [node], start: node.start, end: node.end };
}
