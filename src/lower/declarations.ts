// `my`, `state` and `our`.
import type * as J from "estree";
import { isLargeFloat, type Value } from "../../runtime/index.ts";
import type { Frame } from "../../runtime/core/index.ts";
import { staysInItsCall } from "../analyze/facts.ts";
import { mayBeObject } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { attributeList } from "./attributes.ts";
import * as b from "./builders.ts";
import type { Lowerer } from "./lowerer.ts";
import { asIdentifier } from "./names.ts";
import {
  assignable,
  declareVariable,
  glob,
  isPlain,
  lexical,
  remembersNumbers,
} from "./variables.ts";

const MAKERS = { $: "myScalar", "@": "myArray", "%": "myHash" } as const;

/** For each way to read an argument, the frame's method that also makes the variable. */
type ParameterMethods = Partial<Record<string, keyof Frame>>;
const COPIERS: ParameterMethods = { get: "copy", shift: "shiftCopy" };
const HOLDERS: ParameterMethods = { get: "hold", shift: "shiftAndHold" };

function fromArguments(value: J.Expression, methods: ParameterMethods): J.Expression | undefined {
  const method = methods[b.methodCalledOn(value, "args") ?? ""];
  return method && b.method(b.id("args"), method, ...(value as J.CallExpression).arguments);
}

/** A value in the form in which a plain variable holds it. */
function asHeld(cx: Lowerer, variable: P.Variable, value: J.Expression): J.Expression {
  const isNumber =
    value.type === "Literal" &&
    typeof value.value !== "string" &&
    !isLargeFloat(value.value as Value);
  return remembersNumbers(cx, variable) && !isNumber ? cx.call("numeral", value) : value;
}

/** A plain variable owns an object through the scope: once with `hold`, or by a keeper if it changes. */
function declarePlain(cx: Lowerer, variable: P.Variable, given?: J.Expression): J.Statement[] {
  const { type, changed } = cx.factsOf(variable);
  const value = given && asHeld(cx, variable, given);
  const isObject = value !== undefined && given!.type !== "Literal" && mayBeObject(type);
  if (!changed || !mayBeObject(type))
    return [
      declareVariable(
        cx,
        variable,
        isObject ? cx.pushing(fromArguments(value, HOLDERS) ?? cx.call("hold", value)) : value,
      ),
    ];
  const keeper = b.id(cx.names.local(`${asIdentifier(variable.name)}Keeper`));
  const statements = [
    b.declare("const", keeper, cx.pushing(cx.call("keeper"))),
    declareVariable(cx, variable, isObject ? cx.call("own", keeper, value) : value),
  ];
  cx.bindings.get(variable)!.keeper = keeper;
  return statements;
}

/** A new variable that the current scope owns. `value` is a list for an array or a hash. */
export function fresh(cx: Lowerer, variable: P.Variable, value?: J.Expression): J.Expression {
  if (variable.sigil === "&") return cx.pushing(cx.call("mySub", b.literal(variable.name)));
  const parameter = variable.sigil === "$" && value && fromArguments(value, COPIERS);
  const made = parameter || cx.callWith(MAKERS[variable.sigil], value === undefined ? [] : [value]);
  made.makesPrivateCell = variable.sigil === "$" && staysInItsCall(variable, cx.facts);
  return cx.pushing(made);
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
  if (isPlain(cx, variable)) return declarePlain(cx, variable, value);
  if (!facts.isStatic) {
    const declaration = declareVariable(cx, variable, fresh(cx, variable, value));
    cx.bindings.get(variable)!.value = value;
    return [declaration];
  }
  const statements: J.Statement[] = [];
  if (facts.repeated && variable.sigil !== "&") {
    const shared = b.id(cx.statics.get(variable)!);
    const instance = cx.pushing(cx.call("nextInstance", shared));
    // A format sees the variable as it is now, where a named sub keeps the first.
    statements.push(
      declareVariable(cx, variable, facts.usedByFormat ? b.assign(shared, instance) : instance),
    );
  }
  if (!facts.isPinned && !facts.rebound && variable.sigil !== "&")
    statements.push(b.statement(cx.pushing(cx.call("emptiedOnLeave", lexical(cx, variable)))));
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

/** Assigns to a plain variable. */
export function setPlain(cx: Lowerer, node: P.Lexical, given: J.Expression): J.Expression {
  const { variable } = node;
  const value = asHeld(cx, variable, given);
  const keeper = cx.bindings.get(variable)?.keeper;
  const { changed, type } = cx.factsOf(variable);
  let owned = keeper === undefined ? value : cx.call("own", keeper, value);
  // Only its declaration assigns to one that never changes.
  if (!changed && mayBeObject(type)) owned = cx.pushing(cx.call("hold", value));
  const assigned = b.assign(assignable(cx, variable, node), owned);
  return remembersNumbers(cx, variable) ? b.optional(cx.call("copyOf", assigned)) : assigned;
}
