// Slot variables: see runtime/core/slot-variables.ts. Lowering has written each as a cell. Here the uses
// that need only its value get that, and any other use makes the cell.
import type * as J from "estree";
import * as b from "../lower/builders.ts";
import {
  allOf,
  type Expander,
  hasType,
  isSimple,
  type Segment,
  type SlotVariable,
} from "./expander.ts";
import { expression } from "./expressions.ts";
import { readied } from "./operands.ts";

export function newSegment(ex: Expander): Segment {
  return { first: ex.newName(), count: { type: "Literal", value: 0 } };
}

export function nextPlace({ first, count }: Segment): J.Expression {
  const offset = count.value++;
  return offset === 0 ? first : b.binary("+", first, b.literal(offset));
}

export function startSlot(ex: Expander, id: J.Identifier, place: J.Expression): void {
  ex.declare(id, {
    name: b.id(id.name),
    place,
    catchers: ex.catchers,
    mayHoldCell: false,
    reads: [],
  });
}

/** Ends the variables that were declared after the first `count`. */
export function endVariables(ex: Expander, count: number): void {
  while (ex.declared.length > count) {
    const [name, hidden] = ex.declared.pop()!;
    const variable = ex.variables.get(name);
    if (variable?.mayHoldCell === false)
      for (const read of variable.reads) Object.assign(read, variable.name);
    ex.variables.set(name, hidden);
  }
}

/** What a cell is made with: the argument of `myScalar`, or one of the sub's. */
function firstValue(ex: Expander, init: J.CallExpression): J.Expression {
  const method = b.methodCalledOn(init, "args");
  if (method !== undefined)
    return b.method(b.id("args"), method === "copy" ? "get" : "shift", ...init.arguments);
  return init.arguments.length === 0
    ? b.undef()
    : expression(ex, init.arguments[0] as J.Expression);
}

export function declareSlot(
  ex: Expander,
  id: J.Identifier,
  init: J.CallExpression,
): J.VariableDeclarator[] {
  const value = firstValue(ex, init);
  const isFirst = ex.segment === undefined;
  const segment = (ex.segment ??= newSegment(ex));
  const place = nextPlace(segment);
  ex.pushes++;
  startSlot(ex, id, place);
  if (isFirst)
    return [
      { type: "VariableDeclarator", id, init: value },
      {
        type: "VariableDeclarator",
        id: segment.first,
        init: ex.call("reserve", segment.count, b.id(id.name)),
      },
    ];
  const owned = ifObject(ex, value, (object) => ex.call("own", place, object));
  return [{ type: "VariableDeclarator", id, init: owned }];
}

export function isPrimitive(value: J.Expression): boolean {
  return value.type === "Literal" || (value.type === "Identifier" && value.name === "undefined");
}

/** The value, put through `change` if it is an object. */
export function ifObject(
  ex: Expander,
  value: J.Expression,
  change: (object: J.Expression) => J.Expression,
): J.Expression {
  if (isPrimitive(value)) return value;
  const [first, again] = shared(ex, value);
  return b.conditional(hasType(first, "object"), change(again), again);
}

/** For a value that is needed twice: the expression that evaluates it, and one that repeats it. */
export function shared(ex: Expander, value: J.Expression): [J.Expression, J.Expression] {
  if (isSimple(value)) return [value, value];
  const name = ex.temporary();
  return [b.assign(name, value), name];
}

export function readSlot(ex: Expander, variable: SlotVariable): J.Expression {
  const read = ifObject(ex, variable.name, (held) => ex.call("valueOf", held));
  variable.reads.push(read);
  return read;
}

export function cellOfSlot(ex: Expander, variable: SlotVariable): J.Expression {
  variable.mayHoldCell = true;
  return b.assign(variable.name, ex.call("cellAt", variable.place, variable.name));
}

function assignSlot(
  ex: Expander,
  { name, place }: SlotVariable,
  value: J.Expression,
  isUsed: boolean,
): J.Expression {
  const [first, again] = shared(ex, value);
  const slowly = b.assign(name, ex.call("reassign", place, name, again));
  const tests = [...(isPrimitive(value) ? [] : [first]), name].map((each) =>
    b.not(hasType(each, "object")),
  );
  const assigned = b.conditional(allOf(tests), b.assign(name, again), slowly);
  return isUsed ? b.sequence([assigned, again]) : assigned;
}

/** A method of `Scalar`, called on a slot variable. Undefined for one that needs the cell. */
export function slotMethod(
  ex: Expander,
  variable: SlotVariable,
  method: string,
  args: readonly J.Expression[],
  isUsed: boolean,
): J.Expression | undefined {
  const { name } = variable;
  switch (method) {
    case "get":
      return readSlot(ex, variable);
    case "set":
      return assignSlot(ex, variable, expression(ex, args[0]), isUsed);
    case "number":
      return b.conditional(
        hasType(name, "number"),
        name,
        ex.call("numberIn", readied(ex, name, "number")),
      );
    case "array":
      return ex.call("arrayIn", readied(ex, name, "array"));
    case "hash":
      return ex.call("hashIn", readied(ex, name, "hash"));
    default:
      return undefined;
  }
}
