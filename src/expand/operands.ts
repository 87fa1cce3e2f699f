// The operands of the runtime's functions that take a value as well as a cell. A slot variable is passed
// to them as it is. Perl's stack holds a variable and not its value, so it is read after all the others.
import type * as J from "estree";
import * as b from "../lower/builders.ts";
import { OPERATORS } from "../operations/operators.ts";
import type { RuntimeName } from "../operations/runtime.ts";
import { type Expander, isSimple } from "./expander.ts";
import { expression } from "./expressions.ts";

/**
 * What a function does with an operand. It may read its "value", or those in a "list"; read it as a
 * "number", which a string remembers; or follow it to an "array" or a "hash", made if it is undefined.
 */
export type Use = "value" | "list" | "number" | "array" | "hash";

const USES: Partial<Record<RuntimeName, readonly Use[]>> = {
  truthy: ["value"],
  valueOf: ["value"],
  numberIn: ["number"],
  interpolate: ["list"],
  readAll: ["list"],
  join: ["value", "list"],
  matches: ["value"],
  matchList: ["value"],
  substituted: ["value"],
  elementOf: ["array", "number"],
  elementAsNumber: ["array", "number"],
  setElement: ["array", "number"],
  arrayInElement: ["array", "number"],
  hashInElement: ["array", "number"],
  entryOf: ["hash", "value"],
  hasEntry: ["hash", "value"],
  setEntry: ["hash", "value"],
  arrayInEntry: ["hash", "value"],
  hashInEntry: ["hash", "value"],
};

for (const { takesCells, reads, call, assigning, numeric } of Object.values(OPERATORS)) {
  if (!takesCells) continue;
  const use = reads === "strings" ? "value" : "number";
  USES[call] = USES[numeric ?? call] = [use, use];
  // The left side of an assignment operator is about to be replaced.
  if (assigning !== undefined) USES[assigning] = ["value", use];
}

export function usesOf(ex: Expander, node: J.CallExpression): readonly Use[] | undefined {
  if (node.followsHash) return ["hash"];
  const name = ex.calledBy(node);
  return name && USES[name];
}

/** An operand, after what the function would have done to its cell if it is a slot variable. */
export function readied(ex: Expander, operand: J.Expression, use: Use | undefined): J.Expression {
  const variable = ex.variableOf(operand);
  if (variable === undefined || use === undefined || use === "value" || use === "list")
    return operand;
  const { name, place } = variable;
  if (use === "number") {
    variable.mayHoldCell = true;
    return b.assign(name, ex.call("readAsNumber", place, name));
  }
  const made = ex.call("own", place, ex.call(use === "array" ? "newArray" : "newHash"));
  return b.logical("??", name, b.assign(name, made));
}

/** Spilling more operands than this would make the function's frame large. */
const MOST_SAVED = 24;

/** The operands of one call, which may be nested in lists. */
export class Operands {
  /** Each is an item of some array of arguments or elements, which `save` changes. */
  private readonly places: { items: J.Expression[]; index: number }[] = [];

  constructor(private readonly ex: Expander) {}

  /** Expands some items, and leaves a slot variable bare where `keeps` says that it may be. */
  add(
    nodes: readonly J.Expression[],
    keeps: (index: number) => boolean,
    isList: (index: number) => boolean,
  ): J.Expression[] {
    const items: J.Expression[] = [];
    nodes.forEach((node, index) => {
      const list = isList(index) ? this.list(node, () => true) : undefined;
      const isBare = this.ex.variableOf(node) !== undefined && keeps(index);
      items.push(list ?? (isBare ? node : expression(this.ex, node)));
      if (list === undefined) this.places.push({ items, index });
    });
    return items;
  }

  /** `[...]` or `flat([...])`. Undefined for any other expression. */
  list(
    node: J.Expression,
    keeps: (index: number, items: readonly J.Expression[]) => boolean,
  ): J.Expression | undefined {
    if (this.ex.calledBy(node) === "flat") {
      const call = node as J.SimpleCallExpression;
      const parts = this.list(call.arguments[0] as J.Expression, keeps);
      return parts && { ...call, arguments: [parts] };
    }
    if (node.type !== "ArrayExpression" || node.elements.length > MOST_SAVED) return undefined;
    if (node.elements.some((item) => item?.type === "SpreadElement")) return undefined;
    const items = node.elements as J.Expression[];
    return {
      ...node,
      elements: this.add(
        items,
        (index) => keeps(index, items),
        () => false,
      ),
    };
  }

  /** The steps that evaluate the operands into temporaries: all, or those that a variable must wait for. */
  save(isAll: boolean = false): J.Expression[] {
    const operands = this.places.map(({ items, index }) => items[index]);
    const last = operands.findLastIndex((operand) => !isSimple(operand));
    if (!isAll && !operands.some((operand, at) => at < last && this.ex.variableOf(operand)))
      return [];
    return this.places.flatMap(({ items, index }) => {
      const operand = items[index];
      return isSimple(operand) ? [] : [b.assign((items[index] = this.ex.temporary()), operand)];
    });
  }
}
