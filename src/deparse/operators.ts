// Prefix, postfix and infix operators.
import type * as P from "../parse/ast.ts";
import { isAggregate, sigilOf, withoutParentheses } from "../parse/nodes.ts";
import { asString, expression, list } from "./expressions.ts";
import { folded } from "./literals.ts";
import { Level, type Printer } from "./printer.ts";
import { split } from "./quotes.ts";
import { declaration } from "./variables.ts";

const OPERATORS_BY_LEVEL: [Level, string][] = [
  [Level.power, "**"],
  [Level.multiplicative, "* / % x"],
  [Level.additive, "+ - ."],
  [Level.shift, "<< >>"],
  [Level.relation, "< > <= >= lt gt le ge isa"],
  [Level.equality, "== != <=> eq ne cmp ~~"],
  [Level.bitAnd, "& &."],
  [Level.bitOr, "| ^ |. ^."],
  [Level.lowOr, "xor"],
];

const LEVELS = new Map(
  OPERATORS_BY_LEVEL.flatMap(([level, texts]) => texts.split(" ").map((text) => [text, level])),
);

const LOGICAL = {
  "&&": { level: Level.and, word: "and", wordLevel: Level.lowAnd },
  "||": { level: Level.or, word: "or", wordLevel: Level.lowOr },
  "//": { level: Level.or, word: "//", wordLevel: Level.statement },
} as const;

/** The operators that run on to the left without parentheses. Adding and joining do not mix. */
function familyOf(operator: string): string | undefined {
  if (operator === "+" || operator === "-") return "+";
  if (operator === "*" || operator === "/" || operator === "%") return "*";
  if (operator === "<<" || operator === ">>") return "<<";
  return /^(?:[.&|^]|[&|^]\.|&&|\|\||\/\/|xor)$/.test(operator) ? operator : undefined;
}

/** The operations down the left side of `a + b - c`, innermost first. Such runs can be very long. */
function runOf<T extends P.Binary | P.Logical>(cx: Printer, node: T): T[] {
  const run = [node];
  const family = cx.options.parenthesizes ? undefined : familyOf(node.operator);
  while (family !== undefined) {
    const left = withoutParentheses(run.at(-1)!.left) as T;
    if (left.type !== node.type || familyOf(left.operator) !== family) break;
    if (folded(cx, left) !== undefined) break;
    run.push(left);
  }
  return run.reverse();
}

/** Parentheses before `x` make it repeat a list. */
function repeated(cx: Printer, left: P.Expression): string {
  if (left.type === "List") return `(${list(cx, left.items)})`;
  const text = expression(cx, left, Level.multiplicative);
  return text.startsWith("(") ? `scalar(${text})` : text;
}

export function binary(cx: Printer, node: P.Binary, place: Level): string {
  const level = LEVELS.get(node.operator)!;
  const run = runOf(cx, node);
  const operand = node.operator === "." ? asString : expression;
  let text = node.operator === "x" ? repeated(cx, node.left) : operand(cx, run[0].left, level);
  for (const { operator, right } of run) {
    const isSigned = operator === "**" && (folded(cx, right) as number) < 0;
    text += ` ${operator} ${operand(cx, right, isSigned ? Level.arrow : level)}`;
  }
  return cx.grouped(text, level, place);
}

export function logical(cx: Printer, node: P.Logical, place: Level): string {
  const { level, word, wordLevel } = LOGICAL[node.operator];
  const isWord = node.operator !== "//" && place <= wordLevel;
  const own = isWord ? wordLevel : level;
  const run = runOf(cx, node);
  const operands = [run[0].left, ...run.map(({ right }) => right)];
  const texts = operands.map((operand) => expression(cx, operand, own));
  return cx.grouped(texts.join(` ${isWord ? word : node.operator} `), own, place);
}

export function chainedComparison(cx: Printer, node: P.ChainedComparison, place: Level): string {
  const level = LEVELS.get(node.operators[0])!;
  const [first, ...others] = node.operands.map((operand) => expression(cx, operand, level));
  const rest = others.map((text, index) => ` ${node.operators[index]} ${text}`);
  return cx.grouped(first + rest.join(""), level, place);
}

export function range(cx: Printer, node: P.RangeOperator, place: Level): string {
  const [left, right] = [node.left, node.right].map((end) => expression(cx, end, Level.range));
  const space = place === Level.comma && /^\d+$/.test(left + right) ? "" : " ";
  return cx.grouped(`${left}${space}${node.operator}${space}${right}`, Level.range, place);
}

export function conditional(cx: Printer, node: P.Conditional, place: Level): string {
  const test = expression(cx, node.test, Level.conditional);
  const consequent = expression(cx, node.consequent, Level.comma);
  const alternate = expression(cx, node.alternate, Level.conditional);
  return cx.grouped(`${test} ? ${consequent} : ${alternate}`, Level.conditional, place);
}

export function unary(cx: Printer, { operator, operand }: P.Unary, place: Level): string {
  if (operator === "!" && place <= Level.lowNot) {
    const text = expression(cx, operand, Level.comma);
    return cx.applied("not", text, Level.whole);
  }
  const text = expression(cx, operand, Level.unary);
  // These would read as `--` and as a file test.
  const isAmbiguous = operator === "-" && /^(?:-|[A-Za-z]\b)/.test(text);
  return cx.grouped(operator + (isAmbiguous ? `(${text})` : text), Level.unary, place);
}

export function reference(cx: Printer, { operand }: P.Reference, place: Level): string {
  const text =
    operand.type === "List" ? `(${list(cx, operand.items)})` : expression(cx, operand, Level.unary);
  return place > Level.unary ? `(\\${text})` : `\\${text}`;
}

/** Where its value is not used, perl makes `$x++` into `++$x`. */
export function update(cx: Printer, node: P.Update, place: Level, isVoid: boolean = false): string {
  const operand = expression(cx, node.operand, Level.increment);
  const text = node.prefix || isVoid ? node.operator + operand : operand + node.operator;
  return cx.grouped(text, Level.increment, place);
}

function listTarget(cx: Printer, target: P.Expression): string {
  if (target.type === "List") return `(${list(cx, target.items)})`;
  if (target.type === "Declaration" || target.type === "Local")
    return declaration(cx, target, Level.assignment, true);
  return expression(cx, target, Level.assignment);
}

/** `split` stops one field after the last of the scalars that it is assigned to. */
function impliedLimit(target: P.Expression): number | undefined {
  if (target.type === "Declaration" || target.type === "Local") return impliedLimit(target.target);
  if (target.type !== "List") return isAggregate(target) || target.type === "Slice" ? 0 : undefined;
  const isScalar = (item: P.Expression): boolean =>
    sigilOf(item) === "$" ||
    item.type === "Element" ||
    (item.type === "Builtin" && item.name === "undef");
  return target.items.every(isScalar) ? target.items.length + 1 : 0;
}

export function assignment(cx: Printer, node: P.Assign, place: Level): string {
  const { operator = "", target } = node;
  const value = withoutParentheses(node.value);
  const fillsArray = value.type === "Split" && isAggregate(target);
  const left =
    node.list && !fillsArray ? listTarget(cx, target) : expression(cx, target, Level.assignment);
  let right: string;
  if (node.list && value.type === "Split") right = split(cx, value, impliedLimit(target));
  else if (value.type === "Assign" && !cx.options.parenthesizes)
    right = assignment(cx, value, Level.comma);
  else right = expression(cx, value, operator === "" ? Level.assignment : Level.conditional);
  return cx.grouped(`${left} ${operator}= ${right}`, Level.assignment, place);
}
