/** The named operators that `builtins.ts` describes. */
import type { Builtin, Expression } from "../ast.ts";
import type { BuiltinSignature } from "../builtins.ts";
import { checkOpenPrecedence } from "../checks/ambiguity.ts";
import { checkOperand, checkContainer } from "../checks/arguments.ts";
import { checkScalarValue } from "../checks/lint.ts";
import { describeBuiltin } from "../checks/describe.ts";
import { reportAfter, reportNear } from "../errors.ts";
import {
  builtinNode,
  itemsOf,
  listNode,
  soleVariable,
  subNotCall,
  topic,
  withoutParentheses,
} from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { parseArguments, parseUnaryOperand } from "./expressions.ts";
import { asHandle, readBarewordHandle } from "./files.ts";
import { parseIndirectOperand } from "./list-operators.ts";

/** After these, `//` and `~~` are operators, and not the start of an operand. */
const BEFORE_DEFINED_OR = new Set(
  "getc pop pos readline readlink readpipe shift umask undef".split(" "),
);
const DEFAULTS_TO_TOPIC = new Set("chomp chop defined lstat pos stat study unlink".split(" "));
const TAKES_SUB_ITSELF = new Set(["defined", "exists", "undef", "lock"]);

function seesOperator(p: Parser, name: string): boolean {
  return BEFORE_DEFINED_OR.has(name) && (p.sees("//") || p.sees("~~"));
}

/** The operand of a named unary operator, in parentheses or not. */
export function parseSoleOperand(p: Parser, name: string): Expression | undefined {
  if (!p.eat("("))
    return seesOperator(p, name) ? undefined : parseUnaryOperand(p, name.split(" ")[0]);
  const args = parseArguments(p, true);
  if (args.length > 1) reportAfter(p, "argument-count", `Too many arguments for ${name}`);
  return args[0];
}

function parseGiven(p: Parser, node: Builtin, { parameters }: BuiltinSignature): Expression[] {
  const { name } = node;
  if (name === "open") checkOpenPrecedence(p);
  const parenthesized = p.eat("(");
  node.parenthesized = parenthesized;
  if (parameters === "") {
    if (parenthesized) p.expect(")");
    return [];
  }
  if (name === "exec" || name === "system") {
    const { operand, first } = parseIndirectOperand(p, false);
    node.program = operand;
    return parseArguments(p, parenthesized, first);
  }
  const handle = parameters[0] === "*" ? readBarewordHandle(p) : undefined;
  // Without parentheses `chomp` and `chop` take one operand, though it may be a list.
  const isUnary =
    parameters.length === 1 && (parameters !== "@" || name === "chomp" || name === "chop");
  if (parenthesized || !isUnary) return parseArguments(p, parenthesized, handle);
  if (handle) return [handle];
  return seesOperator(p, name) ? [] : itemsOf(parseUnaryOperand(p, name));
}

/** `pipe my ($in, $out)` has two operands. */
function declaredSingly(node: Expression): Expression[] {
  if (node.type !== "Declaration" || node.target.type !== "List") return [node];
  const { items } = node.target;
  if (items.length !== node.variables.length) return [node];
  return items.map((target, index) => ({ ...node, target, variables: [node.variables[index]] }));
}

export function parseBuiltin(
  p: Parser,
  name: string,
  signature: BuiltinSignature,
  start: number,
): Builtin {
  const node = builtinNode(name, [], { start, end: start });
  let args = parseGiven(p, node, signature);
  node.end = p.end();
  const { parameters, required } = signature;
  if (name === "scalar" && args.length > 1) args = [listNode(args, true, node)];
  // Doubled parentheses change nothing: `atan2((1, 2))`.
  else if (args.length === 1 && args[0].type === "List" && args[0].items.length !== 1) {
    if (parameters.length > 1) args = args[0].items;
  }
  if (args.length === 1 && required > 1) args = declaredSingly(args[0]);
  if (parameters[args.length] === "_" || (args.length === 0 && DEFAULTS_TO_TOPIC.has(name))) {
    args.push(topic(node));
  }
  const complain = node.parenthesized ? reportAfter : reportNear;
  const isSystemSelect = name === "select" && args.length > 1;
  if (args.length < (isSystemSelect ? 4 : required)) {
    const shown = isSystemSelect ? "select system call" : describeBuiltin(name);
    complain(p, "argument-count", `Not enough arguments for ${shown}`);
  } else if (args.length > parameters.length && !parameters.endsWith("@")) {
    complain(p, "argument-count", `Too many arguments for ${describeBuiltin(name)}`);
  }
  for (let i = 0; i < args.length && i < parameters.length && !isSystemSelect; i++) {
    args[i] = fit(p, name, parameters[i], args[i]);
  }
  // In `open my $copy, ">&", STDOUT` the last word is a handle too.
  if (
    name === "open" &&
    args.length === 3 &&
    args[1].type === "String" &&
    args[1].value.includes("&")
  )
    args[2] = asHandle(p, args[2]);
  node.args = args;
  checkOperand(p, node);
  if (name === "scalar" && args[0]) checkScalarValue(p, args[0]);
  return node;
}

function fit(p: Parser, name: string, parameter: string, arg: Expression): Expression {
  switch (parameter) {
    case "*":
      return asHandle(p, soleVariable(arg));
    case "A":
    case "H":
    case "C":
      return checkContainer(p, name, parameter, soleVariable(arg));
    case "R":
      return TAKES_SUB_ITSELF.has(name) ? subNotCall(withoutParentheses(arg)) : soleVariable(arg);
    default:
      return arg;
  }
}
