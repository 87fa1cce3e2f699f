// Blocks and statements.
import type * as P from "../parse/ast.ts";
import { withoutParentheses } from "../parse/nodes.ts";
import { keyword } from "./calls.ts";
import { classHead, classStep } from "./classes.ts";
import { expression, flatList, list } from "./expressions.ts";
import { folded, stringText } from "./literals.ts";
import { update } from "./operators.ts";
import { changePragmas, REWRITTEN_PRAGMAS } from "./pragmas.ts";
import { braced, Level, type Printer, verbatim } from "./printer.ts";
import { namedSub } from "./subs.ts";
import { shortName } from "./variables.ts";

/** What would make perl take the block that it starts for an anonymous hash. */
const LOOKS_LIKE_PAIRS = /^(?:(?:'[^']*'|"[^"]*"|`[^`]*`|[^a-z\W]\w*),|q[qx]?\W)/;

/** A brace at the start of a statement would open a block. */
export function asStatement(text: string): string {
  return text.startsWith("{") ? `+${text}` : text;
}

function saysMoreThanPragmas(cx: Printer, node: P.Package): boolean {
  return cx.isProgram && (node.version !== undefined || node.class !== undefined);
}

function isLeftOut(cx: Printer, node: P.Statement): boolean {
  switch (node.type) {
    case "Use":
      return !cx.isProgram || node.module === "O" || REWRITTEN_PRAGMAS.test(node.module ?? "");
    case "Package":
      return node.body === undefined && !saysMoreThanPragmas(cx, node);
    case "ClassStep":
      return !cx.isProgram || node.change.kind === "seal";
    case "FieldBinding":
      return true;
    case "SubDefinition":
    case "SubDeclaration":
      return !cx.isProgram && node.variable === undefined;
    case "PhaseBlock":
    case "Format":
      return !cx.isProgram;
    default:
      return false;
  }
}

function givesValue({ type }: P.Statement): boolean {
  return !/^(?:Use|PhaseBlock|Format|ClassStep|SubDe\w+)$/.test(type);
}

/** `isVoid`: nothing uses the value of the last statement. */
export function statementLines(cx: Printer, { statements }: P.Block, isVoid: boolean): string[] {
  const outer = cx.pragmas;
  const last = statements.findLast(givesValue);
  const lines: string[] = [];
  let followsImport = false;
  for (const node of statements) {
    if (followsImport) {
      // It will set its own keys of `%^H` again. What it did to the other pragmas is shown.
      cx.pragmas = { ...cx.pragmas, hintHash: node.pragmas.hintHash };
      lines.push(...changePragmas(cx, node.pragmas));
    }
    const labels = (node.labels ?? []).map((label) => `${label}: `).join("");
    followsImport = false;
    if (isLeftOut(cx, node)) {
      if (labels !== "") lines.push(`${labels};`);
      continue;
    }
    lines.push(...changePragmas(cx, node.pragmas));
    if (cx.options.marksLines) lines.push(`#line ${node.line} "${node.pragmas.file}"`);
    lines.push(labels + statement(cx, node, isVoid || node !== last));
    followsImport = node.type === "Use" || node.type === "PhaseBlock";
  }
  cx.pragmas = outer;
  return lines;
}

function block(cx: Printer, body: P.Block, isVoid: boolean): string {
  return braced(statementLines(cx, body, isVoid).join("\n") || "();");
}

function unambiguous(text: string): string {
  return LOOKS_LIKE_PAIRS.test(text) ? `+${text}` : text || "();";
}

/** The inside of a block that stands within an expression. */
export function inlineStatements(cx: Printer, body: P.Block): string {
  return unambiguous(statementLines(cx, body, false).join("\n"));
}

export function doBlock(cx: Printer, body: P.Block, isVoid: boolean = false): string {
  return `do ${braced(statementLines(cx, body, isVoid).join("\n").replace(/;$/, "") || "()")}`;
}

function simple(cx: Printer, written: P.Expression, isVoid: boolean): string {
  const node = withoutParentheses(written);
  // What stands for a useless constant would itself be warned of.
  if (isVoid && cx.pragmas.warnings === undefined && folded(cx, node) !== undefined)
    return cx.options.uselessConstant;
  if (node.type === "Update") return update(cx, node, Level.whole, isVoid);
  return asStatement(expression(cx, node, Level.whole));
}

function negatedOperand(test: P.Expression): P.Expression | undefined {
  const node = withoutParentheses(test);
  return node.type === "Unary" && node.operator === "!" ? node.operand : undefined;
}

/** `if not` is `unless`, but for the value that the statement has when its body is passed over. */
function condition(
  cx: Printer,
  test: P.Expression,
  isNegated: boolean,
  mayInvert: boolean,
): [word: string, test: string] {
  const operand = mayInvert ? negatedOperand(test) : undefined;
  if (operand !== undefined) return condition(cx, operand, !isNegated, true);
  return [isNegated ? "unless" : "if", expression(cx, test, Level.whole)];
}

function guarded(
  cx: Printer,
  action: P.Expression,
  test: P.Expression,
  isNegated: boolean,
  isVoid: boolean,
): string {
  if (cx.options.parenthesizes) {
    const operator = isNegated ? "||" : "&&";
    return `${simple(cx, { ...test, type: "Logical", operator, left: test, right: action }, isVoid)};`;
  }
  return `${simple(cx, action, isVoid)} ${condition(cx, test, isNegated, isVoid).join(" ")};`;
}

function modified({ statements }: P.Block): P.Expression {
  return (statements[0] as P.ExpressionStatement).expression;
}

function expressionStatement(cx: Printer, written: P.Expression, isVoid: boolean): string {
  const node = withoutParentheses(written);
  if (node.type === "Logical" && node.operator !== "//")
    return guarded(cx, node.right, node.left, node.operator === "||", isVoid);
  return `${simple(cx, node, isVoid)};`;
}

/** Joins the parts of a compound statement. */
function compound(cx: Printer, parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(cx.options.cuddles ? " " : "\n");
}

function ifStatement(cx: Printer, node: P.If, isVoid: boolean): string {
  const { clauses, otherwise } = node;
  const [first] = clauses;
  if (node.modifier) return guarded(cx, modified(first.body), first.test, first.negated, isVoid);
  if (first.negated && clauses.length === 1 && otherwise !== undefined) {
    const swapped = [{ ...first, negated: false, body: otherwise }];
    return ifStatement(cx, { ...node, clauses: swapped, otherwise: first.body }, isVoid);
  }
  const mayInvert = isVoid && clauses.length === 1 && otherwise === undefined;
  const parts = clauses.map((clause) => {
    const [word, test] = condition(cx, clause.test, clause.negated, mayInvert);
    return `${clause === first ? word : "elsif"} (${test}) ${block(cx, clause.body, isVoid)}`;
  });
  return compound(cx, [...parts, otherwise && `else ${block(cx, otherwise, isVoid)}`]);
}

function withContinue(cx: Printer, loop: string, continued: P.Block | undefined): string {
  return compound(cx, [loop, continued && `continue ${block(cx, continued, true)}`]);
}

function whileLoop(cx: Printer, node: P.While): string {
  const operand = node.test && negatedOperand(node.test);
  const word = operand ? "until" : "while";
  const test = node.test ? expression(cx, operand ?? node.test, Level.whole) : "1";
  if (node.bodyFirst) return `${doBlock(cx, node.body, true)} ${word} ${test};`;
  if (node.modifier) return `${simple(cx, modified(node.body), true)} ${word} ${test};`;
  return withContinue(cx, `${word} (${test}) ${block(cx, node.body, true)}`, node.continue);
}

function forLoop(cx: Printer, { init, test, step, body }: P.For): string {
  const tested = test ? expression(cx, test, Level.whole) : "";
  if (init === undefined && step === undefined)
    return `while (${tested || 1}) ${block(cx, body, true)}`;
  const [first, last] = [init, step].map((part) => (part ? simple(cx, part, true) : ""));
  return `for (${first}; ${tested}; ${last}) ${block(cx, body, true)}`;
}

function loopVariables(cx: Printer, { variables, declares }: P.Foreach): string {
  const [first] = variables;
  if (variables.length > 1) return `my (${list(cx, variables)})`;
  const variable = first.type === "Reference" ? first.operand : first;
  const isOur = variable.type === "Global" && variable.our?.start === variable.start;
  const declared = declares && variable.type === "Lexical" ? `${variable.variable.kind} ` : "";
  return (first === variable ? "" : "\\") + (isOur ? "our " : declared) + list(cx, [variable]);
}

function foreachLoop(cx: Printer, node: P.Foreach): string {
  const { items, body } = node;
  const isSole = items.length === 1;
  const values = isSole ? expression(cx, items[0], Level.whole) : flatList(cx, items);
  if (node.modifier) return `${simple(cx, modified(body), true)} foreach (${values});`;
  const loop = `foreach ${loopVariables(cx, node)} (${values}) ${block(cx, body, true)}`;
  return withContinue(cx, loop, node.continue);
}

function tryStatement(cx: Printer, node: P.Try, isVoid: boolean): string {
  const caught = node.catch;
  return compound(cx, [
    `${keyword(cx, "try")} ${block(cx, node.body, isVoid)}`,
    caught && `catch($${caught.variable.name}) ${block(cx, caught.body, isVoid)}`,
    node.finally && `finally ${block(cx, node.finally, true)}`,
  ]);
}

function whenStatement(cx: Printer, { test, body, modifier }: P.When): string {
  if (test === undefined) return `${keyword(cx, "default")} ${block(cx, body, false)}`;
  const head = `${keyword(cx, "when")} (${expression(cx, test, Level.whole)})`;
  return modifier
    ? `${simple(cx, modified(body), false)} ${head};`
    : `${head} ${block(cx, body, false)}`;
}

function bareBlock(cx: Printer, body: P.Block, isVoid: boolean): string {
  return braced(unambiguous(statementLines(cx, body, isVoid).join("\n")));
}

function packageStatement(cx: Printer, node: P.Package, isVoid: boolean): string {
  const { name, body } = node;
  if (!saysMoreThanPragmas(cx, node)) return bareBlock(cx, body!, isVoid);
  const outer = cx.pragmas;
  cx.pragmas = { ...outer, package: name };
  if (body === undefined) return `${classHead(node)};`;
  const text = `${classHead(node)} ${block(cx, body, isVoid)}`;
  cx.pragmas = outer;
  return text;
}

export function useStatement(
  cx: Printer,
  { negated, module, version, imports, args }: P.Use,
): string {
  const items = args.length > 0 ? `(${flatList(cx, args)})` : undefined;
  const words = [negated ? "no" : "use", module, version, module && !imports ? "()" : items];
  return `${words.filter(Boolean).join(" ")};`;
}

function format(cx: Printer, { name, lines }: P.Format): string {
  const texts = lines.map(({ picture, args }) =>
    /[@^]/.test(picture) ? `${picture}${list(cx, args).replace(/\n\t*/g, " ")}\n` : picture,
  );
  return verbatim(`format ${shortName(cx, name)} =\n${texts.join("")}.`);
}

function statement(cx: Printer, node: P.Statement, isVoid: boolean): string {
  switch (node.type) {
    case "ExpressionStatement":
      return expressionStatement(cx, node.expression, isVoid);
    case "Empty":
    case "FieldBinding":
      return ";";
    case "ClassStep":
      return classStep(cx, node);
    case "BareBlock":
      return withContinue(cx, bareBlock(cx, node.body, isVoid), node.continue);
    case "If":
      return ifStatement(cx, node, isVoid);
    case "While":
      return whileLoop(cx, node);
    case "For":
      return forLoop(cx, node);
    case "Foreach":
      return foreachLoop(cx, node);
    case "Try":
      return tryStatement(cx, node, isVoid);
    case "Defer":
      return `${keyword(cx, "defer")} ${block(cx, node.body, true)}`;
    case "Given": {
      const topic = expression(cx, node.topic, Level.whole);
      return `${keyword(cx, "given")} (${topic}) ${block(cx, node.body, isVoid)}`;
    }
    case "When":
      return whenStatement(cx, node);
    case "Package":
      return packageStatement(cx, node, isVoid);
    case "SubDefinition":
    case "SubDeclaration":
      return namedSub(cx, node);
    case "PhaseBlock":
      return `sub ${node.phase} ${block(cx, node.body, false)}`;
    case "Use":
      return useStatement(cx, node);
    case "Format":
      return format(cx, node);
    case "Unimplemented":
      return `die ${stringText("Unimplemented")};`;
  }
}
