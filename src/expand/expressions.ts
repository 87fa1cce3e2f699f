// The walk over expressions.
import type * as J from "estree";
import * as b from "../lower/builders.ts";
import { subCall } from "./calls.ts";
import { allOf, type Expander, hasType, isAt, type SlotVariable } from "./expander.ts";
import { Operands, readied, usesOf } from "./operands.ts";
import { cellAssignment, expansionOf } from "./operators.ts";
import { cellOfSlot, slotMethod } from "./slots.ts";
import { callback, subBody, whileCatching } from "./statements.ts";

/** The calls that change the scope stack, besides those that lowering has marked. */
const SCOPE_CALLS = new Set(["enter", "enterNested", "leave", "localMatch", "keepTemporaries"]);

/** Unless `isUsed`, the result may have any value. */
export function expression(ex: Expander, node: J.Expression, isUsed: boolean = true): J.Expression {
  if (node.type === "Literal") return node;
  const { height } = ex;
  ex.height = 0;
  const expanded = expandNode(ex, node, isUsed);
  ex.height = Math.max(ex.height, height);
  if (node.pushes) ex.closeSegment();
  return node.origin === undefined ? expanded : b.from(node.origin, expanded);
}

function each<T extends J.Node | null>(ex: Expander, nodes: readonly T[]): T[] {
  return nodes.map((node) =>
    node?.type === "SpreadElement"
      ? { ...node, argument: expression(ex, node.argument) }
      : (expression(ex, node as J.Expression) as T),
  );
}

function expandNode(ex: Expander, node: J.Expression, isUsed: boolean): J.Expression {
  switch (node.type) {
    case "Identifier": {
      const variable = ex.variableOf(node);
      return variable === undefined ? node : cellOfSlot(ex, variable);
    }
    case "CallExpression":
      return call(ex, node, isUsed);
    case "MemberExpression": {
      const object = expression(ex, node.object as J.Expression);
      const property = node.computed
        ? expression(ex, node.property as J.Expression)
        : node.property;
      return { ...node, object, property };
    }
    case "ArrayExpression":
      return { ...node, elements: each(ex, node.elements) };
    case "ObjectExpression": {
      const properties = (node.properties as J.Property[]).map((property) => {
        const value = expression(ex, property.value as J.Expression);
        return value === property.value ? property : { ...property, value, shorthand: false };
      });
      return { ...node, properties };
    }
    case "SequenceExpression": {
      const last = node.expressions.length - 1;
      return b.sequence(
        node.expressions.map((part, at) => expression(ex, part, isUsed && at === last)),
      );
    }
    case "BinaryExpression":
    case "LogicalExpression":
      return {
        ...node,
        left: expression(ex, node.left as J.Expression),
        right: expression(ex, node.right),
      };
    case "ConditionalExpression":
      return {
        ...node,
        test: expression(ex, node.test),
        consequent: expression(ex, node.consequent, isUsed),
        alternate: expression(ex, node.alternate, isUsed),
      };
    case "AssignmentExpression":
      return { ...node, right: expression(ex, node.right) };
    case "UnaryExpression":
      return { ...node, argument: expression(ex, node.argument) };
    case "UpdateExpression":
      return node;
    case "ArrowFunctionExpression":
      return callback(ex, node);
    case "FunctionExpression":
      return subBody(ex, node);
    default:
      throw new Error(`pl2js cannot expand a ${node.type}: this is a bug in pl2js`);
  }
}

/** A method of a variable's cell. Undefined for one that stays a call. */
function cellMethod(
  ex: Expander,
  node: J.CallExpression,
  isUsed: boolean,
): J.Expression | undefined {
  const { callee } = node;
  if (callee.type !== "MemberExpression" || callee.object.type !== "Identifier") return undefined;
  const { name } = callee.property as J.Identifier;
  const args = node.arguments as J.Expression[];
  const variable = ex.variableOf(callee.object);
  if (variable !== undefined) return slotMethod(ex, variable, name, args, isUsed);
  const isAssignment = ex.expands && callee.object.isCell && name === "set";
  return isAssignment ? cellAssignment(ex, callee.object, expression(ex, args[0])) : undefined;
}

/** `$x++` on a slot variable, for its value. */
function postStep(
  ex: Expander,
  node: J.SimpleCallExpression,
  variable: SlotVariable,
): J.Expression {
  const { name } = variable;
  const isSmall = b.binary("===", b.binary("|", name, b.literal(0)), name);
  const step = b.update(ex.calledBy(node) === "postIncrement" ? "++" : "--", name);
  const slowly = { ...node, arguments: [cellOfSlot(ex, variable)] };
  return b.conditional(allOf([hasType(name, "number"), isSmall]), step, slowly);
}

function call(ex: Expander, node: J.SimpleCallExpression, isUsed: boolean): J.Expression {
  if (isAt(node as J.Node)) return node;
  if (node.argumentsFrom !== undefined) return subCall(ex, node, isUsed);
  const name = ex.calledBy(node);
  const given = node.arguments as J.Expression[];
  if (name === undefined) {
    const method = cellMethod(ex, node, isUsed);
    if (method !== undefined) return method;
  }
  if (SCOPE_CALLS.has(name!)) ex.closeSegment();
  if (name === "evalBlock") return { ...node, arguments: whileCatching(ex, () => each(ex, given)) };
  if (name === "defer") ex.catchers++;
  const stepped =
    name === "postIncrement" || name === "postDecrement" ? ex.variableOf(given[0]) : undefined;
  if (stepped !== undefined) return postStep(ex, node, stepped);

  const uses = usesOf(ex, node);
  const expansion = ex.expands ? expansionOf(name) : undefined;
  const callee = expression(ex, node.callee as J.Expression);
  if (uses === undefined && expansion === undefined)
    return { ...node, callee, arguments: each(ex, given) };
  const operands = new Operands(ex);
  const args = operands.add(
    given,
    (at) => uses?.[at] !== undefined,
    (at) => uses?.[at] === "list",
  );
  const steps = operands.save(expansion !== undefined);
  const slowly = {
    ...node,
    callee,
    arguments: args.map((arg, at) => readied(ex, arg, uses?.[at])),
  };
  return b.sequence([...steps, expansion?.(ex, args, slowly) ?? slowly]);
}
