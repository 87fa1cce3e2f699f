// Finds the subs that need not be run: those that only return a literal, and those that, given only an
// object, only return one of its fields if that is defined ("frameless-calls").
import type { Optimizations } from "../operations/optimizations.ts";
import type * as P from "../parse/ast.ts";
import {
  assignedItems,
  flatten,
  isArguments,
  isCompileTime,
  soleExpression,
  unwrap,
} from "./shapes.ts";

/** A key that starts with a digit may be stored as a number, and a flagged one must stay flagged. */
export function isFieldName(key: P.Expression): key is P.StringLiteral {
  return key.type === "String" && !key.utf8 && !/^\d/.test(key.value);
}

const COMPARISONS: Partial<Record<P.BinaryOperator, (left: number, right: number) => boolean>> = {
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "<": (left, right) => left < right,
};

/** Follows a sub that is given only an object. Each method gives `undefined` for what it cannot follow. */
class GetterTrace {
  /** The one field that the sub may look at, which is taken to be defined. */
  field: string | undefined;
  private self: P.Variable | undefined;
  /** How many arguments have not been shifted. */
  private count = 1;

  private isObject(written: P.Expression): boolean {
    const node = unwrap(written);
    if (node.type === "Lexical") return node.variable === this.self;
    if (this.count === 0) return false;
    if (node.type === "Element")
      return isArguments(node.container) && node.key.type === "Number" && node.key.value === 0;
    const shifts = node.type === "Builtin" && node.name === "shift" && node.args.every(isArguments);
    if (shifts) this.count = 0;
    return shifts;
  }

  private isField(written: P.Expression): boolean {
    const node = unwrap(written);
    if (node.type !== "Element" || node.kind !== "hash" || !isFieldName(node.key)) return false;
    if (node.container.type !== "Deref" || !this.isObject(node.container.operand)) return false;
    return (this.field ??= node.key.value) === node.key.value;
  }

  private number(written: P.Expression): number | undefined {
    const node = unwrap(written);
    if (node.type === "Number") return Number(node.value);
    if (node.type === "Builtin" && node.name === "scalar") return this.number(node.args[0]);
    if (node.type === "LastIndex" && isArguments(node.container)) return this.count - 1;
    return isArguments(node) ? this.count : undefined;
  }

  private truth(written: P.Expression): boolean | undefined {
    const node = unwrap(written);
    if (node.type === "Builtin" && (node.name === "exists" || node.name === "defined"))
      return (node.args.length === 1 && this.isField(node.args[0])) || undefined;
    if (node.type === "Unary" && node.operator === "!") {
      const operand = this.truth(node.operand);
      return operand === undefined ? undefined : !operand;
    }
    const [left, right] =
      node.type === "Binary"
        ? [this.number(node.left), this.number(node.right)]
        : [this.number(node), 0];
    if (left === undefined || right === undefined) return undefined;
    return COMPARISONS[node.type === "Binary" ? node.operator : "!="]?.(left, right);
  }

  private givesField(written: P.Expression): boolean {
    const node = unwrap(written);
    if (node.type === "Return") return node.value !== undefined && this.givesField(node.value);
    if (node.type === "Assign" && node.operator === "//") return this.isField(node.target);
    if (node.type !== "Conditional") return this.isField(node);
    const test = this.truth(node.test);
    return test !== undefined && this.givesField(test ? node.consequent : node.alternate);
  }

  /** `my $self = shift`, `my $self = $_[0]` or `my ($self, ...) = @_`. */
  private takesObject(node: P.Expression): boolean {
    if (node.type !== "Assign" || node.operator !== undefined || this.self !== undefined)
      return false;
    const { target } = node;
    if (target.type !== "Declaration" || target.kind !== "my" || target.attributes.length > 0)
      return false;
    const [first] = assignedItems(target);
    const [value, ...more] = flatten([node.value]);
    if (first?.type !== "Lexical" || first.variable.sigil !== "$" || value === undefined)
      return false;
    if (more.length > 0 || !((node.list && isArguments(value)) || this.isObject(value)))
      return false;
    this.self = first.variable;
    return true;
  }

  /** Whether the statements return the field. False if they end without doing anything. */
  returnsField(block: P.Block, isLast: boolean): boolean | undefined {
    const nodes = block.statements.filter((node) => !isCompileTime(node));
    for (const node of nodes) {
      const returns = this.statement(node, isLast && node === nodes.at(-1));
      if (returns !== false) return returns;
    }
    return false;
  }

  private statement(node: P.Statement, isLast: boolean): boolean | undefined {
    if (node.type === "ExpressionStatement") {
      const expression = unwrap(node.expression);
      if (isLast || expression.type === "Return") return this.givesField(expression) || undefined;
      return this.takesObject(expression) ? false : undefined;
    }
    if (node.type !== "If") return undefined;
    for (const { test, negated, body } of node.clauses) {
      const truth = this.truth(test);
      if (truth === undefined) return undefined;
      if (truth !== negated) return this.returnsField(body, isLast);
    }
    return node.otherwise !== undefined && this.returnsField(node.otherwise, isLast);
  }
}

function literalResult(body: P.Block): string | number | undefined {
  const sole = soleExpression(body);
  const node = sole?.type === "Return" ? sole.value && unwrap(sole.value) : sole;
  if (node?.type === "String" && !node.utf8) return node.value;
  const isSmall =
    node?.type === "Number" && Number.isInteger(node.value) && Math.abs(Number(node.value)) < 1e9;
  return isSmall ? Number(node.value) : undefined;
}

/** The traits that let a call answer for the sub. */
export function shortcutOf(
  { body, signature, attributes }: P.Subroutine,
  optimizations: Optimizations,
): { field?: string; result?: string | number } {
  if (!optimizations["frameless-calls"] || signature !== undefined || attributes.length > 0)
    return {};
  const trace = new GetterTrace();
  return trace.returnsField(body, true) ? { field: trace.field } : { result: literalResult(body) };
}
