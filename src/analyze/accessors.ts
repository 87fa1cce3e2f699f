// Finds the subs that, given only an object, do nothing but return one of its fields.
import type { Optimizations } from "../operations/optimizations.ts";
import type * as P from "../parse/ast.ts";
import { assignedItems, flatten, isArguments, unwrap } from "./shapes.ts";

/** A key that starts with a digit may be stored as a number, and a flagged one must stay flagged. */
export function isFieldName(key: P.Expression): key is P.StringLiteral {
  return key.type === "String" && !key.utf8 && !/^\d/.test(key.value);
}

function isShift(node: P.Expression): boolean {
  return node.type === "Builtin" && node.name === "shift" && node.args.every(isArguments);
}

function isFirstArgument(node: P.Expression): boolean {
  if (node.type !== "Element") return isShift(node);
  return isArguments(node.container) && node.key.type === "Number" && node.key.value === 0;
}

/** The variable of `my $self = shift`, `my $self = $_[0]` or `my ($self) = @_`. */
function selfIn(statement: P.Statement): { variable: P.Variable; shifts: boolean } | undefined {
  const node = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (node?.type !== "Assign" || node.operator !== undefined) return undefined;
  const { target } = node;
  if (target.type !== "Declaration" || target.kind !== "my" || target.attributes.length > 0)
    return undefined;
  const [first] = assignedItems(target);
  const [value, ...more] = flatten([node.value]);
  if (first?.type !== "Lexical" || first.variable.sigil !== "$") return undefined;
  if (value === undefined || more.length > 0) return undefined;
  const takesFirst = isFirstArgument(value) || (node.list && isArguments(value));
  return takesFirst ? { variable: first.variable, shifts: isShift(value) } : undefined;
}

/** `if (@_) {...}` or `... if @_`, which a getter that is also a setter skips when it gets. */
function isForSetting(node: P.Statement): boolean {
  if (node.type !== "If" || node.clauses.length > 1 || node.otherwise !== undefined) return false;
  return isArguments(unwrap(node.clauses[0].test));
}

function resultOf(statement: P.Statement | undefined): P.Expression | undefined {
  if (statement?.type !== "ExpressionStatement") return undefined;
  const node = unwrap(statement.expression);
  return node.type === "Return" ? node.value && unwrap(node.value) : node;
}

export function accessedField(
  { body, signature, attributes }: P.Subroutine,
  optimizations: Optimizations,
): string | undefined {
  if (!optimizations["inline-accessors"]) return undefined;
  const { statements } = body;
  if (signature !== undefined || attributes.length > 0 || statements.length > 3) return undefined;
  const result = resultOf(statements.at(-1));
  if (result?.type !== "Element" || result.kind !== "hash" || !isFieldName(result.key))
    return undefined;
  if (result.container.type !== "Deref") return undefined;
  const object = unwrap(result.container.operand);
  if (statements.length === 1) return isFirstArgument(object) ? result.key.value : undefined;
  const self = selfIn(statements[0]);
  if (object.type !== "Lexical" || object.variable !== self?.variable) return undefined;
  const isGetter = statements.length === 2 || (self.shifts && isForSetting(statements[1]));
  return isGetter ? result.key.value : undefined;
}
