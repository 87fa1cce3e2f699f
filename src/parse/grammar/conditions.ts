/** The tests that perl adds to the conditions of `while` and `when`. */
import type { Expression } from "../ast.ts";
import { builtinNode, isAggregate, referenceTo, topic, withoutParentheses } from "../nodes.ts";

function isIterator(node: Expression): boolean {
  if (node.type === "Builtin") return node.name === "readdir" || node.name === "each";
  return (
    node.type === "Readline" ||
    node.type === "FileGlob" ||
    (node.type === "Call" && node.overrides === "glob")
  );
}

/** `while (<FH>)` assigns to `$_`, and both it and `while ($x = <FH>)` stop only at `undef`. */
export function loopCondition(written: Expression): Expression {
  let test = withoutParentheses(written);
  if (isIterator(test)) {
    const { start, end } = test;
    test = { type: "Assign", start, end, list: false, target: topic(test), value: test };
  }
  if (test.type !== "Assign" || test.list || test.operator) return written;
  return isIterator(withoutParentheses(test.value))
    ? builtinNode("defined", [test], test)
    : written;
}

const BOOLEAN_OPERATORS = new Set("< > <= >= == != lt gt le ge eq ne ~~ xor isa".split(" "));
const BOOLEAN_BUILTINS = new Set(["defined", "exists", "eof"]);

function looksBoolean(written: Expression): boolean {
  const node = withoutParentheses(written);
  switch (node.type) {
    case "Logical":
      return looksBoolean(node.left) && (node.operator !== "&&" || looksBoolean(node.right));
    case "Binary":
      return BOOLEAN_OPERATORS.has(node.operator);
    case "Builtin":
      return BOOLEAN_BUILTINS.has(node.name);
    case "Unary":
      return node.operator === "!";
    case "FileTest":
      return !"sMAC".includes(node.test);
    case "MapGrep":
      return node.name === "grep";
    case "Call":
      return !node.constant;
    case "MethodCall":
    case "Match":
    case "Range":
    case "ChainedComparison":
      return true;
    default:
      return false;
  }
}

/** `when (X)` means `when ($_ ~~ X)`, unless X is plainly a test already. */
export function whenCondition(right: Expression): Expression {
  if (looksBoolean(right)) return right;
  const { start, end } = right;
  return {
    type: "Binary",
    start,
    end,
    operator: "~~",
    left: topic(right),
    right: smartOperand(right),
  };
}

/** `~~` takes arrays, hashes and slices by reference, and a match as a pattern. */
export function smartOperand(written: Expression): Expression {
  const node = withoutParentheses(written);
  const { start, end } = node;
  if (isAggregate(node)) return referenceTo(node);
  if (node.type === "Slice") return { type: "AnonArray", start, end, items: [node] };
  if (node.type !== "Match" || node.target) return written;
  return { type: "QuoteRegex", start, end, parts: node.parts, flags: node.flags };
}
