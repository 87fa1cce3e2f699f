/** Operators, by precedence climbing. Each function may be handed a first term already read. */
import type * as ast from "../ast.ts";
import type { Expression } from "../ast.ts";
import { checkUnaryOperand } from "../checks/ambiguity.ts";
import {
  checkBitOperands,
  checkCondition,
  checkConditionalMy,
  checkLogical,
  checkReversedOperator,
  checkScalarValue,
  checkBranchTest,
} from "../checks/lint.ts";
import { checkAssignment, checkBinding, checkModifiable, isListTarget } from "../checks/lvalues.ts";
import { syntaxError, warnExperimental } from "../errors.ts";
import { HINT } from "../hints.ts";
import {
  itemsOf,
  negation,
  spanning,
  stringNode,
  subNotCall,
  withoutParentheses,
} from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { defaultFlags, visibleToPattern } from "../quotes/patterns.ts";
import {
  asIfStatement,
  balanced,
  type Branch,
  closeParentheses,
  LONGEST_CHAIN,
  Stages,
} from "./chains.ts";
import { smartOperand } from "./conditions.ts";
import { parseFileTest } from "./files.ts";
import { type Operator, peekOperator, PRECEDENCE } from "./operators.ts";
import { parsePostfix } from "./subscripts.ts";
import { parseTerm, startsTerm } from "./terms.ts";

export function parseOptionalExpression(p: Parser): Expression | undefined {
  return startsTerm(p) ? parseExpression(p) : undefined;
}

function eatWordOperator(p: Parser, word: string): boolean {
  return p.eatWord(word) || (p.char() === "C" && p.eat(`CORE::${word}`));
}

/** A whole expression, down to `or` and `xor`. */
export function parseExpression(p: Parser, first?: Expression): Expression {
  let left = parseAnd(p, first);
  let length = 0;
  for (; p.startsWord(); length++) {
    if (eatWordOperator(p, "or")) left = logical(p, "||", left, parseAnd(p));
    else if (eatWordOperator(p, "xor")) left = binary("xor", left, parseAnd(p));
    else break;
  }
  return length > LONGEST_CHAIN ? balanced(left) : left;
}

function parseAnd(p: Parser, first?: Expression): Expression {
  let left = parseCommas(p, first);
  let length = 0;
  for (; p.startsWord() && eatWordOperator(p, "and"); length++) {
    left = logical(p, "&&", left, parseCommas(p));
  }
  return length > LONGEST_CHAIN ? balanced(left) : left;
}

function eatComma(p: Parser): boolean {
  const next = p.peek();
  if (next === ",") p.pos++;
  else if (next === "=" && p.char(1) === ">") p.pos += 2;
  else return false;
  return true;
}

export function parseCommas(p: Parser, first?: Expression): Expression {
  const head = parseAssignment(p, first);
  if (!eatComma(p)) return head;
  const items = [head];
  do {
    if (startsTerm(p)) items.push(parseAssignment(p));
  } while (eatComma(p));
  return { type: "List", start: head.start, end: p.end(), items, parenthesized: false };
}

/** The arguments of a list operator, up to the closing parenthesis if it has one. */
export function parseArguments(
  p: Parser,
  parenthesized: boolean,
  first?: Expression,
): Expression[] {
  const parse = parenthesized ? parseExpression : parseCommas;
  const args = itemsOf(first || startsTerm(p) ? parse(p, first) : undefined);
  if (parenthesized) closeBracket(p, ")");
  return args;
}

/** What follows an opening parenthesis, with the lists that nest at its end made part of it. */
export function parseNestedLists(p: Parser): Expression[] {
  const items: Expression[] = [];
  let open = 1;
  do {
    while (p.eat("(")) open++;
    if (startsTerm(p)) items.push(parseAssignment(p));
  } while (eatComma(p));
  closeParentheses(p, open);
  return items;
}

export function closeBracket(p: Parser, bracket: string): void {
  if (!p.eat(bracket)) p.expectedOperator(bracket);
  p.markLine();
}

/** One item of a list. */
export function parseAssignment(p: Parser, first?: Expression): Expression {
  return parseOperand(p, PRECEDENCE.assignment, first);
}

/** The argument of a named unary operator that has no parentheses. */
export function parseUnaryOperand(p: Parser, builtin?: string): Expression | undefined {
  if (builtin) checkUnaryOperand(p, builtin);
  return startsTerm(p) ? parseOperand(p, PRECEDENCE.shift) : undefined;
}

/** An expression whose operators all bind at least as tightly as `lowest`. */
export function parseOperand(p: Parser, lowest: number, first?: Expression): Expression {
  p.descend();
  let left = first ? parsePostfix(p, first) : parseUnary(p);
  let length = 0;
  let stages: Stages | undefined;
  for (let next = peekOperator(p); next && next.precedence >= lowest; next = peekOperator(p)) {
    p.pos += next.text.length;
    // The later passes walk a run of `.` in a loop.
    if (next.text !== ".") length++;
    if (length > LONGEST_CHAIN && left.type === "Binary") {
      left = (stages ??= new Stages()).add(left);
      length = 0;
    } else if (length > LONGEST_CHAIN && next.precedence < PRECEDENCE.or) {
      left = balanced(left);
    }
    left = parseInfix(p, left, next);
  }
  p.ascend();
  if (length > LONGEST_CHAIN) left = balanced(left);
  return stages ? stages.finish(left) : left;
}

function parseInfix(p: Parser, left: Expression, operator: Operator): Expression {
  const { text, precedence } = operator;
  switch (precedence) {
    case PRECEDENCE.assignment:
      if (text === "=") checkReversedOperator(p);
      return assignment(p, text, left, parseOperand(p, precedence));
    case PRECEDENCE.conditional:
      return parseConditional(p, left);
    case PRECEDENCE.range: {
      const right = parseOperand(p, precedence + 1);
      if (peekOperator(p)?.precedence === precedence) syntaxError(p);
      return {
        type: "Range",
        ...spanning(left, right),
        operator: text as ".." | "...",
        left,
        right,
      };
    }
    case PRECEDENCE.or:
    case PRECEDENCE.and:
      if (text === "^^") return binary("xor", left, parseOperand(p, precedence + 1));
      return logical(p, text as ast.LogicalOperator, left, parseOperand(p, precedence + 1));
    case PRECEDENCE.equality:
    case PRECEDENCE.relation:
      return parseComparison(p, left, operator);
    case PRECEDENCE.binding: {
      const operation = bind(p, left, parseOperand(p, precedence + 1), text === "!~");
      return text === "!~" ? negation(operation) : operation;
    }
    case PRECEDENCE.bitOr:
    case PRECEDENCE.bitAnd: {
      const right = parseOperand(p, precedence + 1);
      checkBitOperands(p, text, [left, right]);
      return binary(text as ast.BitOperator, left, right);
    }
    case PRECEDENCE.power:
      return binary("**", left, parseOperand(p, precedence));
    default:
      return binary(text as ast.BinaryOperator, left, parseOperand(p, precedence + 1));
  }
}

function binary(operator: ast.BinaryOperator, left: Expression, right: Expression): Expression {
  return { type: "Binary", start: left.start, end: right.end, operator, left, right };
}

function logical(
  p: Parser,
  operator: ast.LogicalOperator,
  left: Expression,
  right: Expression,
): Expression {
  checkLogical(p, left);
  if (operator !== "//") {
    checkConditionalMy(p, left, operator === "&&", right);
    checkBranchTest(p, left);
  }
  return { type: "Logical", start: left.start, end: right.end, operator, left, right };
}

function assignment(p: Parser, text: string, target: Expression, value: Expression): Expression {
  const operator = text === "=" ? undefined : (text.slice(0, -1) as ast.Assign["operator"]);
  const list = !operator && isListTarget(p, target);
  const node: ast.Assign = {
    type: "Assign",
    start: target.start,
    end: value.end,
    operator,
    list,
    target,
    value,
  };
  checkAssignment(p, node);
  if (!list) checkScalarValue(p, value);
  return node;
}

/** A chain `a ? b : c ? d : e` is read in a loop, since generated code has very long ones. */
function parseConditional(p: Parser, first: Expression): Expression {
  const branches: Branch[] = [];
  let rest = first;
  let open = 0;
  do {
    branches.push([checkCondition(p, rest), parseAssignment(p)]);
    p.expect(":");
    if (p.isNearlyTooDeep() && p.eat("(")) open++;
    rest = parseOperand(p, PRECEDENCE.conditional + 1);
  } while (p.eat("?"));
  closeParentheses(p, open);
  if (open > 0 && p.peek() !== ")") p.failTooDeep();
  if (branches.length > LONGEST_CHAIN) return asIfStatement(p, branches, rest);
  for (const [test, consequent] of branches.reverse()) {
    rest = {
      type: "Conditional",
      start: test.start,
      end: rest.end,
      test,
      consequent,
      alternate: rest,
    };
  }
  return rest;
}

function chains(operator: string): operator is ast.Comparison {
  return operator !== "<=>" && operator !== "cmp" && operator !== "~~" && operator !== "isa";
}

function parseComparison(p: Parser, left: Expression, { text, precedence }: Operator): Expression {
  if (text === "~~") warnExperimental(p, "smartmatch", "Smartmatch");
  const right = parseOperand(p, precedence + 1);
  let next = peekOperator(p);
  if (next?.precedence !== precedence) {
    if (text === "isa" && right.type === "String") p.barewords.delete(right);
    if (text === "~~") return binary(text, smartOperand(left), smartOperand(right));
    return binary(text as ast.BinaryOperator, left, right);
  }
  if (!chains(text)) syntaxError(p);
  const operators = [text];
  const operands = [left, right];
  for (; next?.precedence === precedence; next = peekOperator(p)) {
    if (!chains(next.text)) syntaxError(p);
    p.pos += next.text.length;
    operators.push(next.text);
    operands.push(parseOperand(p, precedence + 1));
  }
  return { type: "ChainedComparison", start: left.start, end: p.end(), operators, operands };
}

/** `=~` gives a match, substitution or transliteration its target; anything else is a pattern. */
function bind(p: Parser, target: Expression, written: Expression, negated: boolean): Expression {
  const right = withoutParentheses(written);
  const range = spanning(target, written);
  const binds =
    right.type === "Match" || right.type === "Substitute" || right.type === "Transliterate";
  const operation: ast.Match | ast.Substitute | ast.Transliterate =
    binds && !right.target
      ? Object.assign(right, range)
      : {
          type: "Match",
          ...range,
          parts: [written],
          flags: defaultFlags(p, ""),
          visible: visibleToPattern(p, [written]),
          once: false,
        };
  operation.target = target;
  checkBinding(p, operation, target, negated);
  return operation;
}

const FILE_TEST = /-[rwxoRWXOezsfdlpSbcugktTBAMC](?!\w|\s*=>)/y;
const NEGATED_KEY = /-[A-Za-z_]\w*(?=[ \t]*=>)/y;

function parseUnary(p: Parser): Expression {
  const start = p.start();
  const operator = p.char();
  switch (operator) {
    case "-":
    case "+":
      if (p.char(1) === operator)
        return parsePrefixUpdate(p, start, operator === "+" ? "++" : "--");
      return operator === "-" ? parseMinus(p, start) : parsePlus(p);
    case "!":
    case "~": {
      const isString = operator === "~" && p.char(1) === "." && p.has("bitwise");
      p.pos += isString ? 2 : 1;
      const operand = parseOperand(p, PRECEDENCE.unary);
      return {
        type: "Unary",
        start,
        end: operand.end,
        operator: isString ? "~." : operator,
        operand,
      };
    }
    case "\\": {
      p.pos++;
      const operand = subNotCall(parseOperand(p, PRECEDENCE.unary));
      return { type: "Reference", start, end: operand.end, operand };
    }
    default:
      return parsePostfix(p, parseTerm(p));
  }
}

function parsePlus(p: Parser): Expression {
  p.pos++;
  return parseOperand(p, PRECEDENCE.unary);
}

function parsePrefixUpdate(p: Parser, start: number, operator: "++" | "--"): Expression {
  p.pos += 2;
  const operand = parseOperand(p, PRECEDENCE.power + 1);
  checkModifiable(p, operand, operator === "++" ? "preincrement (++)" : "predecrement (--)");
  return { type: "Update", start, end: operand.end, operator, prefix: true, operand };
}

function parseMinus(p: Parser, start: number): Expression {
  if (p.looksAt(FILE_TEST) && !p.startsWord(2)) return parseFileTest(p, start);
  const key = p.take(NEGATED_KEY);
  if (key) return stringNode(key[0], { start, end: p.end() });
  p.pos++;
  const operand = parseOperand(p, PRECEDENCE.unary);
  const { end } = operand;
  if (operand.type === "String") p.barewords.delete(operand);
  // Larger integers can leave the 64-bit range when negated, and `use integer` truncates fractions.
  if (operand.type === "Number" && typeof operand.value === "number" && hasSign(p, operand)) {
    if (!p.hinted(HINT.integer)) return { ...operand, start, value: -operand.value };
  }
  return { type: "Unary", start, end, operator: "-", operand };
}

/** Whether a minus makes a negative number of a literal: `-0.0` is one, but `-0` is not. */
function hasSign(p: Parser, { value, start }: ast.NumberLiteral): boolean {
  return value > 0 || (value === 0 && p.text[start + 1] === ".");
}
