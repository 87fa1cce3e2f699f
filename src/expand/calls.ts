// Calls of Perl subs, to which slot variables are lent: see runtime/core/loans.ts.
import type * as J from "estree";
import { ALIAS, ALIASES, FIRST_LENT_BIT, LIST, SCALAR, VOID } from "../../runtime/index.ts";
import * as b from "../lower/builders.ts";
import type { Expander, SlotVariable } from "./expander.ts";
import { Operands } from "./operands.ts";

/** Whether an item of a list is sure to be one argument, so that the places of later ones are known. */
function isOneArgument(ex: Expander, node: J.Expression): boolean {
  return node.type === "Literal" || node.isCell === true || ex.variableOf(node) !== undefined;
}

export function subCall(ex: Expander, node: J.SimpleCallExpression, isUsed: boolean): J.Expression {
  const from = node.argumentsFrom!;
  const given = node.arguments as J.Expression[];
  const lent = new Map<SlotVariable, number>();
  // After a call that dies there is no taking back, so what goes on from there needs the cell.
  const lends = (item: J.Expression, index: number): boolean => {
    const variable = ex.variableOf(item)!;
    if (lent.has(variable) || variable.catchers !== ex.catchers) return false;
    lent.set(variable, index);
    return (variable.mayHoldCell = true);
  };
  const operands = new Operands(ex);
  const leading = operands.add(
    given.slice(0, from),
    () => true,
    () => false,
  );
  const rest = given.slice(from);
  const isApplied = ((node.callee as J.MemberExpression).property as J.Identifier).name === "apply";
  const isFlat = isApplied && ex.calledBy(rest[0]) === "flat";
  const list = !isApplied
    ? undefined
    : operands.list(rest[0], (index, items) => {
        const isPlaced = !isFlat || items.slice(0, index).every((item) => isOneArgument(ex, item));
        return isPlaced && lends(items[index], index);
      });
  const args = list
    ? [list]
    : operands.add(
        rest,
        (index) => lends(rest[index], index),
        () => false,
      );
  const steps = operands.save();
  if (lent.size === 0) return b.sequence([...steps, { ...node, arguments: [...leading, ...args] }]);

  const bits = [...lent.values()].reduce((all, index) => all | (1 << (index + FIRST_LENT_BIT)), 0);
  leading[0] = withBits(ex, leading[0], bits);
  const call: J.Expression = { ...node, arguments: [...leading, ...args] };
  const takings = [...lent].map(([{ name, place }, index]) =>
    b.assign(name, ex.call("takeBack", place, name, b.literal(index))),
  );
  const hasLoans = b.binary("!==", b.member(ex.runtime("state"), "loans"), b.undef());
  const afterwards = b.logical("&&", hasLoans, b.sequence(takings));
  if (!isUsed) return b.sequence([...steps, call, afterwards]);
  const result = ex.temporary();
  return b.sequence([...steps, b.assign(result, call), afterwards, result]);
}

const WANTS = { VOID, SCALAR, LIST, ALIAS, ALIASES };

function withBits(ex: Expander, want: J.Expression, bits: number): J.Expression {
  const known = Object.entries(WANTS).find(
    ([name]) => ex.imports.get(name as keyof typeof WANTS) === want,
  );
  return known ? b.literal(known[1] | bits) : b.binary("|", want, b.literal(bits));
}
