// Questions that the form of an expression answers by itself.
import { builtinNamed } from "../operations/builtins.ts";
import type * as P from "../parse/ast.ts";
import { isAggregate, sigilOf, withoutParentheses as unwrap } from "../parse/nodes.ts";
import { forEachChild } from "../parse/walk.ts";

export { isAggregate, sigilOf, unwrap };

/** The items of nested lists, in order. */
export function flatten(nodes: readonly P.Expression[], into: P.Expression[] = []): P.Expression[] {
  for (const node of nodes) {
    if (node.type === "List") flatten(node.items, into);
    else into.push(node);
  }
  return into;
}

export function isListRepeat(node: P.Binary): boolean {
  return node.operator === "x" && node.left.type === "List" && node.left.parenthesized;
}

/** The operands of `a . b . c`, without recursion, since generated code has very long chains. */
export function concatenatedOperands(node: P.Binary): P.Expression[] {
  const operands: P.Expression[] = [];
  let rest: P.Expression = node;
  for (; rest.type === "Binary" && rest.operator === "."; rest = rest.left)
    operands.push(rest.right);
  operands.push(rest);
  return operands.reverse();
}

/** Whether the expression gives exactly one value, the same in every context. */
export function isScalar(node: P.Expression): boolean {
  switch (node.type) {
    case "Lexical":
    case "Global":
    case "Deref":
      return !isAggregate(node);
    case "Declaration":
    case "Local":
      return isScalar(node.target);
    case "List":
      return node.items.length === 1 && isScalar(node.items[0]);
    case "Reference":
      return isAggregate(node.operand) || isScalar(node.operand);
    case "Binary":
      return !isListRepeat(node);
    case "Logical":
      return isScalar(node.right);
    case "Conditional":
      return isScalar(node.consequent) && isScalar(node.alternate);
    case "Assign":
      return !node.list && !isAggregate(unwrap(node.target));
    case "Builtin":
      if (node.name === "delete") return isScalar(node.args[0]);
      if (node.name === "select") return node.args.length < 4;
      return builtinNamed(node.name).items === undefined;
    case "DoBlock":
      return givesOneValue(node.body);
    case "Slice":
    case "ListSlice":
    case "Range":
    case "Call":
    case "MethodCall":
    case "Sort":
    case "MapGrep":
    case "DoFile":
    case "EvalBlock":
    case "EvalString":
    case "Readline":
    case "FileGlob":
    case "Match":
    case "Split":
      return false;
    default:
      return true;
  }
}

export function givesOneValue(body: P.Block | P.Expression): boolean {
  if (body.type !== "Block") return isScalar(body);
  const last = body.statements.at(-1);
  return last?.type === "ExpressionStatement" && isScalar(last.expression);
}

export function isLiteral(
  node: P.Expression,
): node is P.NumberLiteral | P.StringLiteral | P.VString {
  return node.type === "Number" || node.type === "String" || node.type === "VString";
}

export function isUndef(node: P.Expression): boolean {
  return node.type === "Builtin" && node.name === "undef" && node.args.length === 0;
}

/** `@_` */
export function isArguments(node: P.Expression): boolean {
  return node.type === "Global" && node.sigil === "@" && node.name === "main::_";
}

/** `$_` */
export function isTopic(node: P.Expression): boolean {
  return node.type === "Global" && node.sigil === "$" && node.name === "main::_";
}

export function topicAt(range: P.Range): P.Global {
  return { type: "Global", sigil: "$", name: "main::_", start: range.start, end: range.start };
}

/** `$1`, `$&`, `@-` and the others that belong to the last match. */
export function isMatchVariable(node: P.Global): boolean {
  return /^main::(?:[1-9]\d*|[&`'+\-\x0e]|\x10(?:RE|OST)MATCH|\x0dATCH|\x03APTURE.*)$/.test(
    node.name,
  );
}

/**
 * Whether the expression gives only new values, so that an alias to one is as good as a copy. A call
 * counts as such, and whoever may write to its result must allow for an lvalue sub.
 */
export function isTemporary(node: P.Expression): boolean {
  switch (node.type) {
    case "Lexical":
    case "Global":
    case "Deref":
    case "Element":
    case "Slice":
    case "LastIndex":
    case "Declaration":
    case "Local":
    case "Assign":
      return false;
    case "List":
    case "ListSlice":
      return node.items.every(isTemporary);
    case "Update":
      return !node.prefix;
    case "Binary":
      return !isListRepeat(node) || isTemporary(node.left);
    case "Logical":
      return isTemporary(node.left) && isTemporary(node.right);
    case "Conditional":
      return isTemporary(node.consequent) && isTemporary(node.alternate);
    case "DoBlock": {
      const sole = unscopedExpression(node);
      return sole === undefined || isTemporary(sole);
    }
    case "Sort":
      return node.args.every(isTemporary);
    case "MapGrep":
      return node.name === "map" || node.args.every(isTemporary);
    case "Builtin":
      if (node.name === "reverse" || node.name === "scalar") return node.args.every(isTemporary);
      if (node.name === "substr" || node.name === "vec")
        return node.args.length > 3 || isTemporary(node.args[0]);
      return node.name !== "values" && node.name !== "pos" && node.name !== "shift";
    default:
      return true;
  }
}

/** The one expression that a block consists of, if it does. */
export function soleExpression(body: P.Block | P.Expression): P.Expression | undefined {
  if (body.type !== "Block") return body;
  const [first] = body.statements;
  const isSole =
    body.statements.length === 1 && first.type === "ExpressionStatement" && !first.labels;
  return isSole ? first.expression : undefined;
}

/** The targets of a list assignment, with `my` and `our` looked through. */
export function assignedItems(target: P.Expression): P.Expression[] {
  if (target.type === "Declaration") return flatten([target.target]);
  if (target.type !== "List") return [target];
  const items: P.Expression[] = [];
  for (const item of flatten(target.items))
    flatten([item.type === "Declaration" ? item.target : item], items);
  return items;
}

/** Whether each target takes one value, but for an array or hash at the end. */
export function arePositional(targets: readonly P.Expression[]): boolean {
  return targets.every((target, index) => {
    if (target.type === "Local" || target.type === "Conditional") return false;
    return isScalar(target) || (index === targets.length - 1 && isAggregate(target));
  });
}

export function modifiesTarget(node: P.Transliterate): boolean {
  if (node.flags.includes("r")) return false;
  const identical = node.replace.length === 0 || String(node.replace) === String(node.search);
  return (
    /[ds]/.test(node.flags) || !identical || (node.flags.includes("c") && node.replace.length > 0)
  );
}

/** Whether a match reads or sets `pos`, and so needs the cell of its target. */
export function usesPosition(node: P.Match): boolean {
  return (
    node.flags.includes("g") ||
    node.parts.some(
      (part) =>
        part.type === "PatternCode" || (part.type === "PatternText" && part.value.includes("\\G")),
    )
  );
}

/** Whether the expression only reads scalar variables and computes, so its order cannot matter. */
export function isSimpleValue(written: P.Expression): boolean {
  const node = unwrap(written);
  if (node.type === "Binary")
    return (
      node.operator !== "x" &&
      node.operator !== "." &&
      isSimpleValue(node.right) &&
      isSimpleValue(node.left)
    );
  return (
    node.type === "Number" ||
    node.type === "String" ||
    (node.type === "Lexical" && node.variable.sigil === "$")
  );
}

/** Whether evaluating the array or hash a second time gives the same one. */
export function isFixedContainer(node: P.Container): boolean {
  return node.type !== "Deref" || node.operand.type === "Lexical";
}

const MOST_SPELLED_OUT = 4;

/** `@a[$i, $j]` as `$a[$i], $a[$j]`, which needs no list of subscripts. Other nodes are kept. */
export function spelledOut(node: P.Expression): P.Expression[] {
  if (node.type !== "Slice" || node.keyValue || !isFixedContainer(node.container)) return [node];
  const keys = flatten(node.keys);
  if (keys.length === 0 || keys.length > MOST_SPELLED_OUT || !keys.every(isSimpleValue))
    return [node];
  const { kind, container, start, end } = node;
  return keys.map((key) => ({ type: "Element", kind, container, key, start, end }));
}

export interface RewrittenVariable {
  variable: P.Lexical;
  /** What comes first, in `(my $copy = $text) =~ ...`. */
  assignment: P.Assign | undefined;
}

/** The lexical scalar that an `s///` or `tr///` changes, if that can be done by assigning to it. */
export function rewrittenVariable(
  node: P.Substitute | P.Transliterate,
): RewrittenVariable | undefined {
  const changes = node.type === "Substitute" ? !node.flags.includes("r") : modifiesTarget(node);
  if (!changes || node.target === undefined) return undefined;
  // The variable is read before the pattern is put together, which must not change it.
  const isInert = ({ type }: P.PatternPart): boolean =>
    /^(?:PatternText|Lexical|Global)$/.test(type);
  if (node.type === "Substitute" && !node.parts.every(isInert)) return undefined;
  const target = unwrap(node.target);
  const isCopy = target.type === "Assign" && !target.list && target.operator === undefined;
  let variable = isCopy ? unwrap(target.target) : target;
  if (isCopy && variable.type === "Declaration" && variable.kind === "my")
    variable = variable.target;
  if (variable.type !== "Lexical" || variable.variable.sigil !== "$") return undefined;
  return { variable, assignment: isCopy ? target : undefined };
}

export function isLvalueSub(node: { attributes: P.Attribute[] }): boolean {
  return node.attributes.some(({ name }) => name === "lvalue");
}

export function isConstantSub(node: P.Subroutine): boolean {
  const value = node.prototype === "" ? soleExpression(node.body) : undefined;
  return value !== undefined && isLiteral(unwrap(value));
}

/** Whether `test` holds for the node or one inside it, the bodies of subs apart. */
export function contains(node: P.Node, test: (node: P.Node) => boolean): boolean {
  let found = false;
  const visit = (current: P.Node): void => {
    if (found || current.type === "SubDefinition" || current.type === "AnonSub") return;
    if (test(current)) found = true;
    else if (current.type === "Binary" && current.operator === ".")
      concatenatedOperands(current).forEach(visit);
    else forEachChild(current, visit);
  };
  visit(node);
  return found;
}

/** Whether the target is `\$x`, `\(@a)` or a list with such an item. */
export function isAliasingTarget(target: P.Expression): boolean {
  return assignedItems(target).some((item) => {
    if (item.type === "Conditional")
      return isAliasingTarget(item.consequent) || isAliasingTarget(item.alternate);
    return item.type === "Reference" || (item.type === "Local" && isAliasingTarget(item.target));
  });
}

/** The expression of a `do` block that needs no scope, and so gives just what that gives. */
export function unscopedExpression(node: P.DoBlock): P.Expression | undefined {
  const sole = soleExpression(node.body);
  const needsScope = ({ type }: P.Node): boolean =>
    type === "Local" || type === "Declaration" || type === "Match" || type === "Substitute";
  return sole === undefined || contains(sole, needsScope) ? undefined : sole;
}

/** Whether each target of a list assignment is a whole variable, or `undef`. */
export function hasOnlyVariables(node: P.Assign): boolean {
  const targets = assignedItems(node.target);
  const isVariable = (target: P.Expression): boolean =>
    target.type === "Lexical" || target.type === "Global" || isUndef(target);
  return arePositional(targets) && targets.every(isVariable);
}

/** Whether the statement has done all that it does by the time its block runs. */
export function isCompileTime(node: P.Statement): boolean {
  if (node.type === "ExpressionStatement" || node.type === "If") return false;
  if (node.type === "Package") return node.body === undefined;
  // A body for a lexical sub of another block is given when control passes it.
  if (node.type === "SubDefinition" && node.variable) return node.variable.start >= node.start;
  // A label is a statement, though one without a value.
  if (node.type === "Empty") return node.labels === undefined;
  return /^(?:SubDefinition|SubDeclaration|PhaseBlock|Use|Format|ClassStep)$/.test(node.type);
}
