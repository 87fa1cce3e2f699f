// Finds the code that needs no `at(line)`: it cannot warn, die, call anything or make a temporary.
import { isArguments, isUndef } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";
import type { Lowerer } from "./lowerer.ts";
import { isPlainScalar, privateTopic } from "./variables.ts";

const SAFE_ON_NUMBERS = new Set(["+", "-", "*", "<", ">", "<=", ">=", "==", "!="]);

function isQuietNumber(cx: Lowerer, node: P.Expression): boolean {
  return isQuiet(cx, node) && cx.typeOf(node) === "numeric";
}

/** Like `isQuiet`, where the value is tested too, which an object could overload. */
export function isQuietCondition(cx: Lowerer, node: P.Expression): boolean {
  return isQuiet(cx, node) && cx.typeOf(node) !== "any";
}

function isQuietAssignment(cx: Lowerer, { target, value, operator }: P.Assign): boolean {
  if (operator !== undefined)
    return (
      SAFE_ON_NUMBERS.has(operator) &&
      isPlainScalar(cx, target) &&
      isQuietNumber(cx, target) &&
      isQuietNumber(cx, value)
    );
  const isNew =
    target.type === "Declaration" &&
    isQuiet(cx, target) &&
    target.variables.every(({ sigil }) => sigil !== "%");
  return (isNew || isPlainScalar(cx, target)) && isQuiet(cx, value);
}

export function isQuiet(cx: Lowerer, node: P.Expression): boolean {
  switch (node.type) {
    case "Number":
    case "String":
      return true;
    case "Lexical":
      return isPlainScalar(cx, node);
    case "Global":
      return isArguments(node) || privateTopic(cx, node) !== undefined;
    case "List":
      return node.items.every((item) => isQuiet(cx, item));
    case "Declaration":
      return node.attributes.length === 0 && node.kind !== "state";
    case "Assign":
      return isQuietAssignment(cx, node);
    case "Update":
      return isPlainScalar(cx, node.operand) && cx.typeOf(node.operand) === "numeric";
    case "Binary":
      return (
        SAFE_ON_NUMBERS.has(node.operator) &&
        isQuietNumber(cx, node.right) &&
        isQuietNumber(cx, node.left)
      );
    case "Logical":
      return isQuietCondition(cx, node.right) && isQuietCondition(cx, node.left);
    case "Element":
      return isArguments(node.container) && node.key.type === "Number";
    case "Builtin":
      return isUndef(node) || (node.name === "shift" && node.args.length === 0);
    case "Return":
      return node.value === undefined || isQuiet(cx, node.value);
    case "LoopExit":
      return (
        node.label === undefined &&
        cx.fn.targets.some(({ landings }) => landings.last !== undefined)
      );
    default:
      return false;
  }
}
