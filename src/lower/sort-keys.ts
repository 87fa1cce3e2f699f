// Recognizes a comparator that starts `KEY($a) <=> KEY($b)`, so that each key can be worked out once.
import { soleExpression, unwrap } from "../analyze/shapes.ts";
import type * as P from "../parse/ast.ts";

export interface SortKey {
  /** In terms of `$a`. */
  key: P.Expression;
  operator: "<=>" | "cmp";
  descending: boolean;
  /** Whether more comparisons follow, to break ties. */
  hasMore: boolean;
}

const PURE_BUILTINS = new Set(["abs", "fc", "int", "lc", "length", "scalar", "substr", "uc"]);

/** Whether `ofB` is `ofA` with `$b` for `$a`, and both do nothing but read. */
function mirrors(
  writtenA: P.Expression,
  writtenB: P.Expression,
  globals: readonly string[],
): boolean {
  const ofA = unwrap(writtenA);
  const ofB = unwrap(writtenB);
  const inner = (left: P.Expression, right: P.Expression): boolean => mirrors(left, right, globals);
  switch (ofA.type) {
    case "Number":
    case "String":
      return ofB.type === ofA.type && ofB.value === ofA.value;
    case "Lexical":
      return ofB.type === ofA.type && ofB.variable === ofA.variable;
    case "Global": {
      const isTopic = ofA.sigil === "$" && globals.includes(ofA.name);
      if (ofB.type !== ofA.type || ofB.sigil !== ofA.sigil) return false;
      return isTopic ? ofA.name === globals[0] && ofB.name === globals[1] : ofB.name === ofA.name;
    }
    case "Deref":
      return ofB.type === ofA.type && ofB.sigil === ofA.sigil && inner(ofA.operand, ofB.operand);
    case "Element":
      return (
        ofB.type === ofA.type &&
        ofB.kind === ofA.kind &&
        inner(ofA.container, ofB.container) &&
        inner(ofA.key, ofB.key)
      );
    case "Binary":
      return (
        ofB.type === ofA.type &&
        ofB.operator === ofA.operator &&
        /^[-+*]$/.test(ofA.operator) &&
        inner(ofA.left, ofB.left) &&
        inner(ofA.right, ofB.right)
      );
    case "Builtin":
      return (
        ofB.type === ofA.type &&
        ofB.name === ofA.name &&
        PURE_BUILTINS.has(ofA.name) &&
        ofA.args.length === ofB.args.length &&
        ofA.args.length < 4 &&
        ofA.args.every((arg, index) => inner(arg, ofB.args[index]))
      );
    default:
      return false;
  }
}

/** `globals` are the full names of `$a` and `$b`. */
export function sortKeyOf(body: P.Block, globals: readonly string[]): SortKey | undefined {
  const sole = soleExpression(body);
  let node = sole && unwrap(sole);
  const hasMore = node?.type === "Logical";
  while (node?.type === "Logical" && node.operator === "||") node = unwrap(node.left);
  if (node?.type !== "Binary" || (node.operator !== "<=>" && node.operator !== "cmp"))
    return undefined;
  const { operator, left, right } = node;
  if (mirrors(left, right, globals))
    return { key: unwrap(left), operator, descending: false, hasMore };
  return mirrors(right, left, globals)
    ? { key: unwrap(right), operator, descending: true, hasMore }
    : undefined;
}
