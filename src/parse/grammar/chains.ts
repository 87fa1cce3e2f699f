/**
 * Generated code has chains of thousands of operators. As trees they would be too deep for the later
 * passes and for JavaScript's own parser, so each kind is put in a shallow form that means the same.
 */
import type * as ast from "../ast.ts";
import type { Expression, Range, Statement } from "../ast.ts";
import { listNode, spanning, variableNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";

export const LONGEST_CHAIN = 300;

export type Branch = [test: Expression, consequent: Expression];

function base(p: Parser, { start, end }: Range): ast.StatementBase {
  return { start, end, line: p.lineAt(start), pragmas: p.pragmas };
}

function statementOf(p: Parser, expression: Expression): Statement {
  return { type: "ExpressionStatement", ...base(p, expression), expression };
}

function blockOf(p: Parser, statements: Statement[]): ast.Block {
  const range = spanning(statements[0], statements[statements.length - 1]);
  return { type: "Block", ...range, statements, endLine: p.lineAt(range.end) };
}

function doBlock(p: Parser, statements: Statement[]): Expression {
  const body = blockOf(p, statements);
  return { type: "DoBlock", start: body.start, end: body.end, body };
}

/** `a ? b : c ? d : e` as `do { if (a) { b } elsif (c) { d } else { e } }`. */
export function asIfStatement(p: Parser, branches: Branch[], last: Expression): Expression {
  const clauses = branches.map(([test, consequent]) => ({
    test,
    negated: false,
    body: blockOf(p, [statementOf(p, consequent)]),
    line: p.lineAt(test.start),
  }));
  const otherwise = blockOf(p, [statementOf(p, last)]);
  const range = spanning(branches[0][0], last);
  return doBlock(p, [{ type: "If", ...base(p, range), clauses, otherwise, modifier: false }]);
}

/** Regroups each run of one logical operator, `a || b || c || d`, as `(a || b) || (c || d)`. */
export function balanced(chain: Expression): Expression {
  const links: ast.Logical[] = [];
  let first = chain;
  for (; first.type === "Logical"; first = first.left) links.push(first);
  let operands: Expression[] = [first];
  links.reverse().forEach(({ operator, right }, index) => {
    operands.push(right);
    if (links[index + 1]?.operator !== operator) operands = [joined(operator, operands)];
  });
  return operands[0];
}

function joined(operator: ast.LogicalOperator, operands: Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  const left = joined(operator, operands.slice(0, operands.length >> 1));
  const right = joined(operator, operands.slice(operands.length >> 1));
  return { type: "Logical", start: left.start, end: right.end, operator, left, right };
}

/** Cuts `a + b + ...` or `$x->f->g...` into `(my $partial = ..., 1) ? $partial + ... : ()`. */
export class Stages {
  private readonly steps: Expression[] = [];

  /** Gives the variable that stands for the chain so far. */
  add(value: Expression): Expression {
    const range = { start: value.end, end: value.end };
    const variable: ast.Variable = { ...range, name: "partial", sigil: "$", kind: "my" };
    const declaration: ast.Declaration = {
      type: "Declaration",
      ...range,
      kind: "my",
      target: variableNode(variable, range),
      variables: [variable],
      attributes: [],
    };
    const { start, end } = value;
    this.steps.push({ type: "Assign", start, end, list: false, target: declaration, value });
    return variableNode(variable, range);
  }

  finish(last: Expression): Expression {
    const range = spanning(this.steps[0], last);
    const test = listNode([...this.steps, { type: "Number", ...range, value: 1 }], true, range);
    const alternate = listNode([], true, range);
    return { type: "Conditional", ...range, test, consequent: last, alternate };
  }
}

/**
 * Ends `count` parentheses that were read in a loop, as those of `(a, (b, (c)))` are near the limit
 * on nesting. That was right only if nothing stands between them.
 */
export function closeParentheses(p: Parser, count: number): void {
  for (let open = count; open > 0; open--) if (!p.eat(")")) p.failTooDeep();
}
