// The `my (...) = @_` and `my $x = shift` that a sub starts with become parameters of its function:
// see runtime/core/parameters.ts.
import type * as J from "estree";
import { MOST_PARAMETERS } from "../../runtime/index.ts";
import * as b from "../lower/builders.ts";
import { type Expander, isAt } from "./expander.ts";
import { numeralOf } from "./operators.ts";
import { newSegment, nextPlace, startSlot } from "./slots.ts";

export interface Opening {
  params: J.Identifier[];
  /** The `ParameterList`. */
  list: J.Expression;
  statements: J.Statement[];
  /** The rest of the body, which has yet to be expanded. */
  rest: readonly J.Statement[];
}

/** How a declaration copies an argument. */
interface Copy {
  /** Undefined where it shifts. */
  index: unknown;
  form: "cell" | "value" | "numeral";
}

const FORMS: Partial<Record<string, Copy["form"]>> = {
  copy: "cell",
  shiftCopy: "cell",
  hold: "value",
  shiftAndHold: "value",
};

function firstArgument(node: J.Expression): J.Expression {
  return (node as J.CallExpression).arguments[0] as J.Expression;
}

function copyIn(ex: Expander, init: J.Expression): Copy | undefined {
  const isNumeral = ex.calledBy(init) === "hold" && ex.calledBy(firstArgument(init)) === "numeral";
  const read = isNumeral ? firstArgument(firstArgument(init)) : init;
  const method = b.methodCalledOn(read, "args") ?? "";
  const form = isNumeral && /^(?:get|shift)$/.test(method) ? "numeral" : FORMS[method];
  return form && { form, index: (firstArgument(read) as J.Literal | undefined)?.value };
}

function variableFor(
  ex: Expander,
  { id, init }: J.VariableDeclarator,
  { form }: Copy,
  param: J.Identifier,
): J.Statement {
  const name = id as J.Identifier;
  const place = nextPlace(ex.segment!);
  ex.declare(name);
  if (form === "numeral") return b.declare("const", name, numeralOf(ex, param));
  if (form === "value") return b.declare("const", name, param);
  if (!init!.makesPrivateCell || !ex.optimizes("slot-variables"))
    return b.declare("let", name, ex.call("cellAt", place, param));
  startSlot(ex, name, place);
  return b.declare("let", name, param);
}

/** What `shift` would have done. A frame that has built its `@_` has no `end`. */
function dropped(count: number): J.Statement {
  const [args, shifts] = [b.id("args"), b.literal(count)];
  const start = b.member(args, "start");
  const hasRoom = b.binary(">=", b.binary("-", b.member(args, "end"), start), shifts);
  return b.statement(
    b.conditional(hasRoom, b.assign(start, shifts, "+="), b.method(args, "drop", shifts)),
  );
}

export function takeParameters(ex: Expander, nodes: readonly J.Statement[]): Opening | undefined {
  const segment = (ex.segment = newSegment(ex));
  const params: J.Identifier[] = [];
  const positions: J.Expression[] = [];
  const statements: J.Statement[] = [];
  let at: J.CallExpression | undefined;
  let shifts = 0;
  let taken = 0;
  for (const [index, node] of nodes.entries()) {
    if (node.type === "ExpressionStatement" && isAt(node.expression)) {
      at = node.expression;
      continue;
    }
    if (node.type !== "VariableDeclaration" || params.length === MOST_PARAMETERS) break;
    const [declarator] = node.declarations;
    if (index === 0 && !declarator.init) {
      statements.push(node);
      continue;
    }
    const copy = declarator.init ? copyIn(ex, declarator.init) : undefined;
    if (at === undefined || copy === undefined || (copy.index ?? 0) !== params.length - shifts)
      break;
    if (copy.index === undefined) shifts++;
    params.push(ex.newName());
    positions.push(ex.positionOf(at));
    statements.push({ ...variableFor(ex, declarator, copy, params.at(-1)!), origin: node.origin });
    taken = index + 1;
  }
  if (params.length === 0) return (ex.segment = undefined);
  if (shifts > 0) statements.push(dropped(shifts));
  const rest = nodes.slice(taken);
  // What follows may be part of the last statement, or rely on it for its line.
  const isPositioned = rest[0]?.type === "ExpressionStatement" && isAt(rest[0].expression);
  const last = nodes.slice(0, taken).findLast((node) => node.type === "ExpressionStatement")!;
  const list = ex.constant(b.object({ positions: b.array(positions), places: segment.count }));
  return {
    params: [segment.first, ...params],
    list,
    statements,
    rest: isPositioned ? rest : [last, ...rest],
  };
}
