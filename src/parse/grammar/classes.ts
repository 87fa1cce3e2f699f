/**
 * `class`, `field`, `method` and ADJUST. A method becomes an ordinary sub that takes `$self` and then
 * binds the fields that it uses, each as a variable of its own:
 *
 *     method area { $w * $h }    sub area { my $self = shift; FieldBinding($w, $h); $w * $h }
 */
import { olderCategory } from "../../../runtime/builtins/newer-perl.ts";
import type { FieldOptions } from "../../../runtime/program/classes.ts";
import type * as ast from "../ast.ts";
import type { Expression, Node, Range, Statement, StatementBase, Variable } from "../ast.ts";
import { fail, syntaxError, warn } from "../errors.ts";
import { builtinNode, variableNode, withoutParentheses } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { forEachChild } from "../walk.ts";
import { parseAttributes, parseDeclaredVariable } from "./declarations.ts";
import { parseExpression } from "./expressions.ts";
import { parsePackage } from "./packages.ts";
import { parseSignature } from "./signatures.ts";
import { endStatement, parseBlock } from "./statements.ts";
import { inSub } from "./subs.ts";

type MethodParts = Pick<ast.Subroutine, "signature" | "body">;

const REPLACED = { "=": undefined, "//=": "undef", "||=": "false" } as const;

function warnOfExperiment(p: Parser, word: string): void {
  warn(p, olderCategory("experimental::class")!, `${word} is experimental`, { byDefault: true });
}

function requireClass(p: Parser, word: string): string {
  const className = p.pragmas.package;
  if (p.errors.length === 0 && !p.host.isClass?.(className))
    fail(p, "outside-class", `Cannot '${word}' outside of a 'class'`);
  return className;
}

function perform<T extends ast.ClassStep | ast.Package>(p: Parser, node: T): T {
  if (p.errors.length === 0) p.host.changeClass?.(node);
  p.forgetSubs();
  return node;
}

/** Reads what stands between a class's version and its block, and declares the class. */
export function declareClass(p: Parser, node: ast.Package): void {
  node.class = { version: node.version };
  for (const { name, argument = "" } of parseAttributes(p)) {
    if (name !== "isa") fail(p, "class-attribute", `Unrecognized class attribute ${name}`);
    if (node.class.isa !== undefined)
      fail(p, "class-attribute", "Class already has a superclass, cannot add another");
    const [isa, isaVersion, ...rest] = argument.trim().split(/\s+/);
    if (rest.length > 0)
      fail(
        p,
        "class-attribute",
        `Unexpected characters while parsing class :isa attribute: ${rest[0]}`,
      );
    node.class = { ...node.class, isa, isaVersion };
  }
  perform(p, node);
}

function seal(p: Parser, className: string, at: number): ast.ClassStep {
  const base = { start: at, end: at, line: p.lineAt(at), pragmas: p.pragmas };
  return perform(p, { type: "ClassStep", ...base, className, change: { kind: "seal" } });
}

export function parseClass(p: Parser, base: StatementBase): Statement {
  warnOfExperiment(p, "class");
  const node = parsePackage(p, base, true);
  if (node.body === undefined) p.openClasses.push(node.name);
  else node.body.statements.push(seal(p, node.name, node.body.end - 1));
  return node;
}

/** A class without a block is complete where the block or file around it ends. */
export function sealClasses(p: Parser, outerCount: number): Statement[] {
  return p.openClasses.splice(outerCount).map((name) => seal(p, name, p.offset()));
}

/** The variables that some code names, or that a string eval in it could. */
function variablesUsedIn(root: Node): Set<Variable> {
  const used = new Set<Variable>();
  const pending = [root];
  for (let node; (node = pending.pop()) !== undefined;) {
    if (node.type === "Lexical") used.add(node.variable);
    if ("visible" in node) node.visible?.forEach((variable) => used.add(variable));
    forEachChild(node, (child) => pending.push(child));
  }
  return used;
}

/** Reads code that can see the fields of the current class. Also gives the statement that binds them. */
function withFields<T extends Node>(p: Parser, read: () => T): [T, ast.FieldBinding] {
  const { pragmas } = p;
  const at = p.offset();
  const range = { start: at, end: at };
  const outer = p.enterScope();
  const fields = p.scope
    .fields()
    .filter(({ field }) => field!.className === pragmas.package)
    .map((each): Variable => ({ ...each, ...range, field: { ...each.field!, isBound: true } }));
  for (const field of fields) p.scope.declare(field);
  p.scope.introduce();
  const code = read();
  p.leaveScope(outer);
  const used = variablesUsedIn(code);
  const binding: ast.FieldBinding = {
    type: "FieldBinding",
    ...range,
    line: p.lineAt(at),
    pragmas,
    self: variableNode(p.invocant!, range) as ast.Lexical,
    fields: fields.filter((field) => used.has(field)),
  };
  return [code, binding];
}

function statementOf(expression: Expression, { line, pragmas }: StatementBase): Statement {
  const { start, end } = expression;
  return { type: "ExpressionStatement", start, end, line, pragmas, expression };
}

/** `my $self = shift;` */
function takeInvocant(binding: ast.FieldBinding): Statement {
  const { self, start, end } = binding;
  const variables = [self.variable];
  const range = { start, end };
  const target: Expression = {
    type: "Declaration",
    ...range,
    kind: "my",
    target: { ...self },
    variables,
    attributes: [],
  };
  const value = builtinNode("shift", [], range);
  return statementOf({ type: "Assign", ...range, list: false, target, value }, binding);
}

function blockOf(p: Parser, statements: Statement[], { start, end }: Range): ast.Block {
  return { type: "Block", start, end, statements, endLine: p.lineAt(end) };
}

/** A default is evaluated before the body has bound the fields, so it binds its own. */
function parseDefault(p: Parser, read: () => Expression): Expression {
  const [value, binding] = withFields(p, read);
  if (binding.fields.length === 0) return value;
  const body = blockOf(p, [binding, statementOf(value, binding)], value);
  return { type: "DoBlock", start: value.start, end: value.end, body };
}

/** Reads a sub that has an invocant. A field's initializer has one too, but cannot name it. */
function inMethod(p: Parser, name: string | undefined, read: () => MethodParts): MethodParts {
  const outer = p.invocant;
  const at = p.offset();
  const parts = inSub(p, name === undefined ? "closure" : "named", name, () => {
    p.invocant = { start: at, end: at, name: "self", sigil: "$", kind: "my" };
    return read();
  });
  p.invocant = outer;
  return parts;
}

function parseMethodParts(p: Parser): MethodParts {
  const variable = p.invocant!;
  p.scope.declare(variable);
  p.scope.introduce();
  const parameters = p.peek() === "(" ? parseSignature(p, parseDefault) : undefined;
  p.skipSpace();
  const names = new Set(parameters?.flatMap((each) => each.variable ?? []));
  const [body, binding] = withFields(p, () => {
    // A parameter hides the field of its name.
    for (const parameter of names) p.scope.declare(parameter);
    p.scope.introduce();
    return parseBlock(p);
  });
  binding.start = binding.end = body.start + 1;
  body.statements.unshift(...(parameters ? [binding] : [takeInvocant(binding), binding]));
  const { start, end } = variable;
  const self = { start, end, sigil: "$", variable, optional: false, line: binding.line } as const;
  return { signature: parameters && [self, ...parameters], body };
}

export function parseAnonMethod(p: Parser, start: number): ast.AnonSub {
  warnOfExperiment(p, "method");
  const className = requireClass(p, "method");
  const attributes = parseAttributes(p);
  const parts = inMethod(p, undefined, () => parseMethodParts(p));
  return { type: "AnonSub", start, end: p.end(), attributes, className, ...parts };
}

/** Undefined if no name follows `method`. */
export function parseNamedMethod(p: Parser, base: StatementBase): Statement | undefined {
  p.skipSpace();
  const written = p.readName(true);
  if (!written) return undefined;
  warnOfExperiment(p, "method");
  const className = requireClass(p, "method");
  if (written.includes("::"))
    fail(p, "qualified-method", `Method ${written} can't be in another package`);
  if (written === "new")
    fail(p, "method-new", "Method new is reserved for the class's constructor");
  const head = { ...base, name: p.qualify(written), attributes: parseAttributes(p) };
  if (p.peek() !== "{" && p.peek() !== "(") {
    const node: ast.SubDeclaration = { type: "SubDeclaration", ...head };
    endStatement(p);
    if (p.errors.length === 0) p.host.declareSub(node);
    p.forgetSubs(head.name);
    return node;
  }
  const parts = inMethod(p, head.name, () => parseMethodParts(p));
  const node: ast.SubDefinition = { type: "SubDefinition", ...head, className, ...parts };
  node.end = p.end();
  if (p.errors.length === 0) p.host.defineSub(node);
  p.forgetSubs(head.name);
  return node;
}

/** A sub that the constructor calls. */
function hiddenMethod(
  p: Parser,
  base: StatementBase,
  name: string,
  read: () => MethodParts,
): ast.SubDefinition {
  const className = p.pragmas.package;
  const parts = inMethod(p, name, read);
  return {
    type: "SubDefinition",
    ...base,
    end: p.end(),
    name,
    attributes: [],
    className,
    ...parts,
  };
}

/** Undefined if no block follows. */
export function parseAdjust(p: Parser, base: StatementBase): Statement | undefined {
  if (p.peek() !== "{") return undefined;
  warnOfExperiment(p, "ADJUST");
  const className = requireClass(p, "ADJUST");
  const sub = hiddenMethod(p, base, "ADJUST", () => parseMethodParts(p));
  return perform(p, { type: "ClassStep", ...base, className, change: { kind: "adjust" }, sub });
}

function parseInitializer(p: Parser): MethodParts {
  p.skipSpace();
  const [value, binding] = withFields(p, () => parseExpression(p));
  const usesObject = binding.fields.length > 0 || variablesUsedIn(value).has(p.invocant!);
  const prologue = usesObject ? [takeInvocant(binding), binding] : [];
  return { body: blockOf(p, [...prologue, statementOf(value, binding)], value) };
}

/** An initializer that plain data can hold, with null for `undef`. */
function literalIn({ body }: ast.SubDefinition): FieldOptions["default"] {
  const node = withoutParentheses((body.statements.at(-1) as ast.ExpressionStatement).expression);
  if (node.type === "Builtin" && node.name === "undef" && node.args.length === 0) return null;
  if (node.type === "String") return node.utf8 || node.bareword ? undefined : node.value;
  if (node.type !== "Number" || typeof node.value !== "number") return undefined;
  return Number.isFinite(node.value) && !Object.is(node.value, -0) ? node.value : undefined;
}

function parseFieldAttributes(p: Parser, { sigil, name }: Variable): FieldOptions {
  const options: { param?: string; reader?: string } = {};
  for (const { name: attribute, argument } of parseAttributes(p)) {
    if (attribute !== "param" && attribute !== "reader")
      fail(p, "field-attribute", `Unrecognized field attribute ${attribute}`);
    if (attribute === "param" && sigil !== "$")
      fail(p, "field-attribute", "Only scalar fields can take a :param attribute");
    if (attribute === "param" && options.param !== undefined)
      fail(p, "field-attribute", "Field already has a parameter name, cannot add another");
    options[attribute] = argument?.trim() || name;
  }
  return options;
}

export function parseField(p: Parser, base: StatementBase): Statement {
  warnOfExperiment(p, "field");
  if (p.invocant !== undefined)
    fail(p, "field-in-method", "Field declarations are not allowed within methods");
  const className = requireClass(p, "field");
  const field = { className, key: "" };
  const variable = parseDeclaredVariable(p, "my", field);
  // Two fields may have one name, as in blocks of their own.
  let key = variable.sigil + variable.name;
  while (p.fieldKeys.has(`${className} ${key}`)) key += "_";
  p.fieldKeys.add(`${className} ${key}`);
  field.key = key;
  let options = parseFieldAttributes(p, variable);
  p.skipSpace();
  const operator = p.take(/=(?![=~>])|\/\/=|\|\|=/y)?.[0] as keyof typeof REPLACED | undefined;
  let sub = operator && hiddenMethod(p, base, "initialValue", () => parseInitializer(p));
  if (sub !== undefined) {
    const literal = variable.sigil === "$" ? literalIn(sub) : undefined;
    options = { ...options, default: literal, replaces: REPLACED[operator!] };
    if (literal !== undefined) sub = undefined;
  }
  endStatement(p);
  const change = { kind: "field", key, options } as const;
  return perform(p, { type: "ClassStep", ...base, className, change, field: variable, sub });
}

/** `__CLASS__` */
export function parseClassName(p: Parser, range: Range): Expression {
  if (p.invocant === undefined)
    fail(
      p,
      "outside-method",
      "Cannot use __CLASS__ outside of a method or field initializer expression",
    );
  if (p.eat("(") && !p.eat(")")) syntaxError(p);
  return builtinNode("ref", [variableNode(p.invocant, range)], range);
}

/** For a field that is in sight, but that the code being read has not bound. */
export function refuseField(p: Parser, { sigil, name, field }: Variable): never {
  const text =
    p.invocant === undefined
      ? `Field ${sigil}${name} is not accessible outside a method`
      : `Field ${sigil}${name} of "${field!.className}" is not accessible in a method of "${p.pragmas.package}"`;
  fail(p, "field-access", text);
}
