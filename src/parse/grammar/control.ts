/** Branches, loops and the other compound statements, and the statement modifiers. */
import type * as ast from "../ast.ts";
import type { Block, Expression, Statement, StatementBase } from "../ast.ts";
import { forbidJumpsOut } from "../checks/jumps.ts";
import { checkCondition, checkConditionalMy, checkBranchTest } from "../checks/lint.ts";
import { noteDeclaredReference, requireRefAliasing } from "../checks/aliases.ts";
import { fail, syntaxError, warn, warnExperimental } from "../errors.ts";
import { itemsOf, negation, topic, variableNode } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { loopCondition, whenCondition } from "./conditions.ts";
import { parseDeclaredVariable, readClassName } from "./declarations.ts";
import { parseExpression, parseOptionalExpression } from "./expressions.ts";
import { asksForNewerPerl } from "./newer-perl.ts";
import { parseBlock } from "./statements.ts";
import { parseBareVariable } from "./variables.ts";

type CompoundParser = (p: Parser, base: StatementBase, word: string) => Statement;

function compoundParser(word: string): [CompoundParser, ast.Feature?] | undefined {
  switch (word) {
    case "if":
    case "unless":
      return [parseIf];
    case "while":
    case "until":
      return [parseWhile];
    case "for":
    case "foreach":
      return [parseFor];
    case "try":
      return [parseTry, "try"];
    case "defer":
      return [parseDefer, "defer"];
    case "given":
      return [parseGiven, "switch"];
    case "when":
    case "default":
      return [parseWhen, "switch"];
    default:
      return undefined;
  }
}

/** Reads the statement that `word` began, if it is a compound one. */
export function parseCompound(
  p: Parser,
  word: string,
  base: StatementBase,
  fromCore: boolean,
): Statement | undefined {
  const entry = compoundParser(word);
  if (!entry || (entry[1] && !fromCore && !p.has(entry[1]))) return undefined;
  // What the head declares lasts to the end of the whole statement.
  const outer = p.enterScope();
  const statement = entry[0](p, base, word);
  p.leaveScope(outer);
  return statement;
}

function parseContinue(p: Parser): Block | undefined {
  const from = p.pos;
  if (p.eatWord("continue") && p.peek() === "{") return parseBlock(p);
  p.pos = from;
  return undefined;
}

export function parseBareBlock(p: Parser, base: StatementBase): Statement {
  return { type: "BareBlock", ...base, body: parseBlock(p), continue: parseContinue(p) };
}

function parseHead(p: Parser): Expression {
  p.expect("(");
  const expression = parseExpression(p);
  p.expect(")");
  p.scope.introduce();
  return expression;
}

function parseClause(p: Parser, negated: boolean): ast.IfClause {
  const line = p.lineAt(p.start());
  const test = checkCondition(p, parseHead(p));
  checkBranchTest(p, test);
  return { test, negated, body: parseBlock(p), line };
}

function parseIf(p: Parser, base: StatementBase, word: string): Statement {
  const clauses = [parseClause(p, word === "unless")];
  while (p.eatWord("elsif")) clauses.push(parseClause(p, false));
  if (p.peekWord() === "elseif") warn(p, "syntax", "elseif should be elsif", { byDefault: true });
  const otherwise = p.eatWord("else") ? parseBlock(p) : undefined;
  return { type: "If", ...base, clauses, otherwise, modifier: false };
}

function loopTest(p: Parser, test: Expression, word: string): Expression {
  checkCondition(p, test);
  return word === "until" ? negation(test) : loopCondition(test);
}

function parseWhile(p: Parser, base: StatementBase, word: string): Statement {
  p.expect("(");
  const written = word === "until" ? parseExpression(p) : parseOptionalExpression(p);
  p.expect(")");
  p.scope.introduce();
  const test = written && loopTest(p, written, word);
  const body = parseBlock(p);
  const continued = parseContinue(p);
  return {
    type: "While",
    ...base,
    test,
    body,
    continue: continued,
    modifier: false,
    bodyFirst: false,
  };
}

function parseFor(p: Parser, base: StatementBase): Statement {
  const head = p.peek() === "(" ? undefined : parseLoopVariables(p);
  p.expect("(");
  const first = parseOptionalExpression(p);
  if (!head && p.eat(";")) return parseThreePartFor(p, base, first);
  if (!first) syntaxError(p);
  p.expect(")");
  p.scope.introduce();
  const { variables, declares } = head ?? { variables: [topic(base)], declares: false };
  const items = itemsOf(first);
  const body = parseBlock(p);
  const continued = parseContinue(p);
  return {
    type: "Foreach",
    ...base,
    variables,
    declares,
    items,
    body,
    continue: continued,
    modifier: false,
  };
}

function parseThreePartFor(p: Parser, base: StatementBase, init?: Expression): Statement {
  p.scope.introduce();
  const written = parseOptionalExpression(p);
  const test = written && loopTest(p, written, "while");
  p.expect(";");
  p.scope.introduce();
  const step = parseOptionalExpression(p);
  p.expect(")");
  p.scope.introduce();
  return { type: "For", ...base, init, test, step, body: parseBlock(p) };
}

function parseLoopVariables(p: Parser): Pick<ast.Foreach, "variables" | "declares"> {
  const start = p.start();
  let aliases = p.eat("\\");
  const fromCore = p.eat("CORE::");
  const kind = (["my", "our", "state"] as const).find((word) => p.eatWord(word));
  if (kind && kind !== "state" && !fromCore) readClassName(p, kind);
  if (kind === "my" && !aliases && p.eat("(")) {
    return { variables: parseSeveralLoopVariables(p), declares: true };
  }
  if (kind && !aliases && p.eat("\\")) {
    noteDeclaredReference(p);
    aliases = true;
  }
  if (!aliases && p.peek() !== "$") fail(p, "loop-variable", "Missing $ on loop variable");
  let variable: Expression = kind ? declaredNode(p, kind) : parseBareVariable(p);
  if (aliases) {
    variable = { type: "Reference", start, end: variable.end, operand: variable };
    requireRefAliasing(p);
  }
  return { variables: [variable], declares: kind === "my" || kind === "state" };
}

function declaredNode(p: Parser, kind: ast.Variable["kind"]): Expression {
  const variable = parseDeclaredVariable(p, kind);
  return variableNode(variable, variable);
}

function parseSeveralLoopVariables(p: Parser): Expression[] {
  const variables: Expression[] = [];
  do {
    if (p.peek() !== "$") syntaxError(p);
    variables.push(declaredNode(p, "my"));
    if (p.peek() !== ",") break;
    while (p.eat(","));
  } while (p.peek() !== ")");
  p.expect(")");
  if (!asksForNewerPerl(p)) warnExperimental(p, "for_list", "for my (...)");
  return variables;
}

function parseTry(p: Parser, base: StatementBase): Statement {
  if (!asksForNewerPerl(p)) warnExperimental(p, "try", "try/catch");
  const body = parseBlock(p);
  if (!p.eatWord("catch")) syntaxError(p, "catch");
  if (!asksForNewerPerl(p)) warnExperimental(p, "try", "try/catch");
  if (p.peek() === "{") fail(p, "catch-variable", "catch block requires a (VAR)");
  const outer = p.enterScope();
  p.expect("(");
  if (p.peek() !== "$") syntaxError(p);
  const variable = parseDeclaredVariable(p, "my");
  p.expect(")");
  p.scope.introduce();
  const statement: ast.Try = {
    type: "Try",
    ...base,
    body,
    catch: { variable, body: parseBlock(p) },
  };
  p.leaveScope(outer);
  if (p.eatWord("finally")) {
    warnExperimental(p, "try", "try/catch/finally");
    statement.finally = forbidJumpsOut(p, parseBlock(p), "finally");
  }
  return statement;
}

function parseDefer(p: Parser, base: StatementBase): Statement {
  warnExperimental(p, "defer", "defer");
  return { type: "Defer", ...base, body: forbidJumpsOut(p, parseBlock(p), "defer") };
}

function parseGiven(p: Parser, base: StatementBase): Statement {
  warnExperimental(p, "smartmatch", "given");
  return { type: "Given", ...base, topic: parseHead(p), body: parseBlock(p) };
}

function parseWhen(p: Parser, base: StatementBase, word: string): Statement {
  if (word === "when") warnExperimental(p, "smartmatch", "when");
  const test = word === "when" ? whenCondition(parseHead(p)) : undefined;
  return { type: "When", ...base, test, body: parseBlock(p), modifier: false };
}

const MODIFIERS = new Set(["if", "unless", "while", "until", "for", "foreach", "when"]);

/** Wraps a simple statement in the modifier that follows it, if one does. */
export function parseModifier(p: Parser, inner: ast.ExpressionStatement): Statement | undefined {
  const fromCore = p.eat("CORE::");
  const word = p.peekWord();
  if (!MODIFIERS.has(word) || (word === "when" && !fromCore && !p.has("switch"))) return undefined;
  p.pos += word.length;
  const { start, end, pragmas, expression } = inner;
  const keywordEnd = p.offset();
  const line = p.lineAt(keywordEnd);
  const base = { start, end, line, pragmas };
  const operand = parseExpression(p);
  const body: Block = { type: "Block", start, end, statements: [inner], endLine: line };
  switch (word) {
    case "if":
    case "unless": {
      checkConditionalMy(p, operand, word === "if", expression);
      checkBranchTest(p, operand);
      const clause = { test: checkCondition(p, operand), negated: word === "unless", body, line };
      return { type: "If", ...base, clauses: [clause], modifier: true };
    }
    case "while":
    case "until": {
      const test = loopTest(p, operand, word);
      const bodyFirst = expression.type === "DoBlock";
      return {
        type: "While",
        ...base,
        test,
        body: bodyFirst ? expression.body : body,
        modifier: true,
        bodyFirst,
      };
    }
    case "when":
      warnExperimental(p, "smartmatch", "when");
      return { type: "When", ...base, test: whenCondition(operand), body, modifier: true };
    default: {
      // The whole statement reports the line of its `for`.
      p.lineMark = keywordEnd;
      const variables = [topic(inner)];
      return {
        type: "Foreach",
        ...base,
        variables,
        declares: false,
        items: itemsOf(operand),
        body,
        modifier: true,
      };
    }
  }
}
