// Statements that leave early, such as `return unless $ok`, and evals whose failure ends in a `die`.
import type * as P from "../parse/ast.ts";
import { isErrorVariable, withoutParentheses } from "./conditions.ts";

export interface EarlyExit {
  test: P.Expression;
  /** The value of the test for which it leaves. */
  when: boolean;
  how: "dies" | "leaves";
}

function expressionOf(statement: P.Statement | undefined): P.Expression | undefined {
  return statement?.type === "ExpressionStatement" ? statement.expression : undefined;
}

/** The last part of the name of the sub that is called. */
export function calledName(node: P.Expression | undefined): string {
  return node?.type === "Call" && node.callee.type === "Global"
    ? node.callee.name.slice(node.callee.name.lastIndexOf(":") + 1)
    : "";
}

function exitBy(node: P.Expression | undefined): EarlyExit["how"] | undefined {
  if (node === undefined) return undefined;
  if (node.type === "DoBlock") return exitFrom(node.body);
  const name = node.type === "Builtin" ? node.name : calledName(node);
  if (/^(?:die|croak|confess)$/.test(name)) return "dies";
  // A test leaves by `skip`, or by `plan skip_all`.
  const leaves = /^(?:exit|skip|skip_all|plan)$/.test(name);
  return leaves || /^(?:Return|LoopExit|Goto)$/.test(node.type) ? "leaves" : undefined;
}

export function exitFrom({ statements }: P.Block): EarlyExit["how"] | undefined {
  return exitBy(expressionOf(statements.at(-1)));
}

function normalised(test: P.Expression, when: boolean, how: EarlyExit["how"]): EarlyExit {
  const node = withoutParentheses(test);
  const isNegated = node.type === "Unary" && node.operator === "!";
  return isNegated ? normalised(node.operand, !when, how) : { test: node, when, how };
}

export function earlyExit(statement: P.Statement): EarlyExit | undefined {
  if (statement.type === "If") {
    const [{ test, negated, body }] = statement.clauses;
    const how = exitFrom(body);
    return how && normalised(test, !negated, how);
  }
  const node = expressionOf(statement);
  if (node?.type !== "Logical") return undefined;
  const how = exitBy(node.right);
  return how && normalised(node.left, node.operator === "&&", how);
}

/** The eval whose failure a statement turns into a `die`, and which therefore guards nothing. */
export function rethrownEval(
  { test, when, how }: EarlyExit,
  previous: P.Statement | undefined,
): P.Expression | undefined {
  if (how !== "dies") return undefined;
  const before = expressionOf(previous);
  const value = before?.type === "Assign" ? before.value : before;
  if (when) return isErrorVariable(test) ? value : undefined;
  return test.type === "Lexical" && before?.type === "Assign" ? value : test;
}
