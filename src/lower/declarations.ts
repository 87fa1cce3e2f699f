// `my`, `state` and `our`.
import type * as J from "estree";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { attributeList } from "./attributes.ts";
import * as b from "./builders.ts";
import type { Lowerer } from "./lowerer.ts";
import { assignable, declareVariable, glob, isPlain, lexical } from "./variables.ts";

const MAKERS = { $: "myScalar", "@": "myArray", "%": "myHash", "&": "mySub" };

/** Keeps what a plain variable is given alive for as long as the variable. */
export function held(cx: Lowerer, variable: P.Variable, value: J.Expression): J.Expression {
  const needsHolding = cx.factsOf(variable).type === "any" && value.type !== "Literal";
  return needsHolding ? cx.pushing(cx.call("hold", value)) : value;
}

/** A new variable that the current scope owns. `value` is a list for an array or a hash. */
export function fresh(cx: Lowerer, variable: P.Variable, value?: J.Expression): J.Expression {
  const argument = variable.sigil === "&" ? b.literal(variable.name) : value;
  return cx.pushing(cx.call(MAKERS[variable.sigil], ...(argument === undefined ? [] : [argument])));
}

/** Stores in a variable that exists. */
export function stored(
  variable: P.Variable,
  target: J.Expression,
  value: J.Expression,
): J.Expression {
  return b.method(target, variable.sigil === "$" ? "set" : "assign", value);
}

/** `my $x = VALUE` as statements. */
export function declare(cx: Lowerer, variable: P.Variable, value?: J.Expression): J.Statement[] {
  const facts = cx.factsOf(variable);
  if (variable.kind === "state") return [];
  if (isPlain(cx, variable))
    return [declareVariable(cx, variable, value && held(cx, variable, value))];
  if (!facts.isStatic) return [declareVariable(cx, variable, fresh(cx, variable, value))];
  const statements: J.Statement[] = [];
  if (facts.repeated && variable.sigil !== "&") {
    const shared = b.id(cx.statics.get(variable)!);
    const instance = cx.pushing(cx.call("nextInstance", shared));
    // A format sees the variable as it is now, where a named sub keeps the first.
    statements.push(
      declareVariable(cx, variable, facts.usedByFormat ? b.assign(shared, instance) : instance),
    );
  }
  if (value !== undefined)
    statements.push(b.statement(stored(variable, lexical(cx, variable, variable), value)));
  return statements;
}

/**
 * For a declaration inside an expression: declares its variables ahead of the statement, where they
 * exist even if the expression is skipped, and gives the target as if it had been written plainly.
 */
export function declareAhead(cx: Lowerer, node: P.Declaration): P.Expression {
  const { pending } = cx.fn;
  // Code that is lowered once for each context must not declare twice.
  if (cx.declaredOutside.has(node) || pending.some(({ origin }) => origin === node))
    return node.target;
  for (const variable of node.variables) {
    if (node.kind !== "our")
      pending.push(...declare(cx, variable).map((statement) => b.from(node, statement)));
    if (node.attributes.length === 0) continue;
    const apply = cx.call(
      "applyAttributes",
      b.literal(variable.className ?? cx.pragmas.package),
      referent(cx, variable),
      attributeList(node.attributes),
    );
    pending.push(cx.atStatement(cx.line), b.from(node, b.statement(apply)));
  }
  return node.target;
}

/** What the list of a `for` modifier declares belongs to the block around it, not to the loop. */
export function declareOutside(cx: Lowerer, nodes: readonly P.Node[]): void {
  for (const node of nodes) {
    if (node.type === "Declaration") {
      cx.declaredOutside.delete(node);
      declareAhead(cx, node);
      cx.declaredOutside.add(node);
    } else if (node.type !== "Block") {
      forEachChild(node, (child) => declareOutside(cx, [child]));
    }
  }
}

const GLOB_SLOTS = { $: "scalar", "@": "array", "%": "hash", "&": "code" };

function referent(cx: Lowerer, variable: P.Variable): J.Expression {
  const thing = lexical(cx, variable);
  return variable.sigil === "$" ? b.method(thing, "reference") : thing;
}

/** `our @name;` makes the variable, which `*name{ARRAY}` and Exporter can see. */
export function declareOur(cx: Lowerer, node: P.Declaration): void {
  for (const variable of node.variables) {
    const name = `${variable.package}::${variable.name}`;
    const symbol = glob(cx, name, variable.start);
    if (variable.sigil !== "$")
      cx.topLevel.push({
        offset: variable.end,
        statements: [b.statement(b.member(symbol, GLOB_SLOTS[variable.sigil]))],
      });
  }
}

/** Assigns to a plain variable. `isFirst` marks the value that it is declared with. */
export function setPlain(
  cx: Lowerer,
  node: P.Lexical,
  value: J.Expression,
  isFirst: boolean,
): J.Expression {
  return b.assign(
    assignable(cx, node.variable, node),
    isFirst ? held(cx, node.variable, value) : value,
  );
}
