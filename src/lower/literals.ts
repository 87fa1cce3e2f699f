// Strings, version strings and the literals that `overload::constant` replaces.
import type * as J from "estree";
import { ASSIGNED_STAND_IN, codePointAt } from "../../runtime/core/text.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import type { Lowerer } from "./lowerer.ts";

/** A string with the UTF-8 flag is an object, so is made once. */
export function stringLiteral(
  cx: Lowerer,
  value: string,
  utf8: boolean,
  offset: number,
): J.Expression {
  if (!utf8) return b.literal(value);
  return cx.hoist(`"${value}`, "text", offset, () => cx.call("text", portable(cx, value)));
}

/** A character above U+10FFFF has another stand-in in each run, so is written as its number. */
function portable(cx: Lowerer, chars: string): J.Expression {
  return chars
    .split(ASSIGNED_STAND_IN)
    .map((part, index): J.Expression =>
      index % 2 === 0 ? b.literal(part) : cx.call("charOf", b.literal(codePointAt(part, 0))),
    )
    .reduce((left, right) => b.binary("+", left, right));
}

/** The literals such as `1.0` that go straight into an array or a hash, where a serializer may see them. */
export const storedFloats = new WeakSet<P.NumberLiteral>();

export function literal(
  cx: Lowerer,
  node: P.NumberLiteral | P.StringLiteral | P.VString,
): J.Expression {
  if (node.type === "Number")
    return storedFloats.has(node)
      ? cx.call("wholeFloat", b.literal(node.value))
      : b.literal(node.value);
  const string = stringLiteral(cx, node.value, node.utf8, node.start);
  return node.type === "String" ? string : cx.call("vstring", string, b.literal(node.text));
}

/** The handler runs once, when the unit is compiled or replayed. */
export function overloadedConstant(cx: Lowerer, node: P.OverloadedConstant): J.Expression {
  return cx.hoist(node, "constant", node.end, () => {
    const usage = node.usage === undefined ? [] : [b.literal(node.usage)];
    const value = cx.call(
      "overloadedConstant",
      b.literal(node.kind),
      b.literal(node.text),
      literal(cx, node.literal),
      ...usage,
    );
    return b.sequence([cx.at(cx.line), value]);
  });
}
