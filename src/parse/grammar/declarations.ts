import type { Attribute, Declaration, Expression, Sigil, Use, Variable } from "../ast.ts";
import { noteDeclaredReference } from "../checks/aliases.ts";
import { announceGlobal, noteGlob } from "../checks/mentions.ts";
import { describe } from "../checks/describe.ts";
import { checkLocal } from "../checks/lvalues.ts";
import { abortAfterErrors, fail, reportAfter, reportNear, syntaxError, warn } from "../errors.ts";
import {
  attributeText,
  builtinNode,
  derefNode,
  listNode,
  referenceTo,
  sigilOf,
  stringNode,
  variableNode,
} from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { scanDelimited } from "../quotes/delimited.ts";
import { isWordStart } from "../scan/chars.ts";
import { parseAssignment, parseOperand } from "./expressions.ts";
import { isInfixWord } from "./keywords.ts";
import { PRECEDENCE } from "./operators.ts";
import { runNow } from "./packages.ts";
import { parseElement } from "./subscripts.ts";
import { readReferent } from "./variables.ts";

type Kind = Variable["kind"];

function checkName(p: Parser, kind: Kind, sigil: Sigil, name: string): void {
  const first = name.charCodeAt(0);
  if (name.includes("::")) {
    const noun = sigil === "&" ? "subroutine" : "variable";
    const text =
      kind === "our"
        ? `No package name allowed for ${noun} ${sigil}${name} in "our"`
        : `"${kind}" ${noun} ${sigil}${name} can't be in a package`;
    reportAfter(p, "qualified-declaration", text);
  } else if (
    kind !== "our" &&
    sigil !== "&" &&
    (name === "_" || !(isWordStart(first) || first > 127))
  ) {
    const shown = first < 32 ? `^${String.fromCharCode(first + 64)}${name.slice(1)}` : name;
    reportAfter(p, "global-declaration", `Can't use global ${sigil}${shown} in "${kind}"`);
  }
}

function warnOfClash(p: Parser, variable: Variable): void {
  const { kind, sigil, name } = variable;
  const clash = p.scope.clash(sigil, name);
  if (!clash || clash.earlier.field?.className !== variable.field?.className) return;
  const subject = `"${variable.field ? "field" : kind}" ${sigil === "&" ? "subroutine" : "variable"} ${sigil}${name}`;
  const isOuter = clash.where === "outer scope";
  if (kind === "our" && clash.earlier.kind === "our") {
    const note = isOuter ? 'Did you mean "local" instead of "our"?' : undefined;
    if (clash.earlier.package === variable.package)
      warn(p, "shadow", `${subject} redeclared`, { note });
  } else if (!isOuter) {
    warn(p, "shadow", `${subject} masks earlier declaration in same ${clash.where}`);
  }
}

/** Declares the name just read; it comes into sight with the next statement. */
export function declare(
  p: Parser,
  kind: Kind,
  sigil: Sigil,
  name: string,
  start: number,
  field?: Variable["field"],
): Variable {
  checkName(p, kind, sigil, name);
  const variable: Variable = { start, end: p.end(), name, sigil, kind };
  if (field) variable.field = field;
  if (kind === "our") {
    variable.package = p.pragmas.package;
    noteGlob(p, p.qualify(name));
    announceGlobal(p, sigil, p.qualify(name));
  }
  warnOfClash(p, variable);
  p.scope.declare(variable);
  return variable;
}

function cannotDeclare(p: Parser, kind: Kind, node: Expression): never {
  reportNear(p, "bad-declaration", `Can't declare ${describe(node)} in "${kind}"`, { at: node });
  abortAfterErrors(p);
}

export function parseDeclaredVariable(p: Parser, kind: Kind, field?: Variable["field"]): Variable {
  const start = p.start();
  const sigil = p.char();
  if (sigil !== "$" && sigil !== "@" && sigil !== "%") syntaxError(p);
  p.pos++;
  const name = readReferent(p);
  if (typeof name !== "string") cannotDeclare(p, kind, derefNode(sigil, name, name));
  return declare(p, kind, sigil, name, start, field);
}

/** `my Dog $spot`: the class must exist. */
export function readClassName(p: Parser, kind: Kind): string | undefined {
  p.skipSpace();
  const name = p.readName().replace(/::$/, "");
  if (name === "" || name === "__PACKAGE__") return name ? p.pragmas.package : undefined;
  const named = p.host.constantText?.(p.qualify(name)) ?? name;
  if (!p.packageExists(named)) {
    reportAfter(p, "no-such-class", `No such class ${name}`, {
      hint: `\`${kind}\` takes a variable.`,
    });
  }
  return named;
}

function parseTarget(p: Parser, kind: Kind, variables: Variable[], inList: boolean): Expression {
  const start = p.start();
  const next = p.char();
  if (next === "$" || next === "@" || next === "%") {
    const variable = parseDeclaredVariable(p, kind);
    variables.push(variable);
    return variableNode(variable, variable);
  }
  if (next !== "\\" && next !== "(") {
    if (!inList) syntaxError(p);
    if (p.eatWord("undef")) {
      if (p.eat("(")) p.expect(")");
      return builtinNode("undef", [], { start, end: p.end() });
    }
    const inner = ["my", "our", "state"].find((word) => p.eatWord(word));
    if (!inner) cannotDeclare(p, kind, parseAssignment(p));
    reportAfter(p, "bad-declaration", `Can't redeclare "${inner}" in "${kind}"`);
    return parseTarget(p, kind, variables, false);
  }
  p.pos++;
  p.descend();
  const target = next === "(" ? parseTargetList(p, kind, variables, start) : undefined;
  if (!target) noteDeclaredReference(p);
  const operand = target ?? parseTarget(p, kind, variables, inList);
  // `**` binds more tightly than `\`.
  if (!target && p.sees("**")) cannotDeclare(p, kind, parseAssignment(p, operand));
  p.ascend();
  return target ?? { type: "Reference", start, end: operand.end, operand };
}

function parseTargetList(p: Parser, kind: Kind, variables: Variable[], start: number): Expression {
  const items: Expression[] = [];
  while (p.peek() !== ")") {
    const item = parseTarget(p, kind, variables, true);
    const whole = parseAssignment(p, item);
    if (whole !== item) cannotDeclare(p, kind, whole);
    items.push(item);
    if (p.peek() === "[" || p.peek() === "{") {
      cannotDeclare(p, kind, parseElement(p, derefNode("@", item, item)));
    }
    if (p.peek() !== "," && !p.sees("=>")) break;
    while (p.eat(",") || p.eat("=>"));
  }
  p.expect(")");
  return listNode(items, true, { start, end: p.end() });
}

/** `my $a, $b = ...` declares only the first. */
const FORGOTTEN_PARENTHESES = /(?:[, \t\n]*[$@%]\w+)+[, \t\n]*[;=]/y;

/** `our $x :Name` is `use attributes __PACKAGE__, \$x, "Name"` ahead of its statement. */
function applyAttributesNow(p: Parser, variables: Variable[], attributes: Attribute[]): void {
  for (const variable of variables) {
    const { start } = variable;
    const texts = [variable.className ?? p.pragmas.package, ...attributes.map(attributeText)];
    const args: Expression[] = texts.map((text) => stringNode(text, variable, p.isFlagged(text)));
    args.splice(1, 0, referenceTo(variableNode(variable, variable)));
    const base = { start, end: p.end(), line: p.lineAt(start), pragmas: p.pragmas };
    const node: Use = {
      type: "Use",
      ...base,
      negated: false,
      module: "attributes",
      args,
      imports: true,
    };
    runNow(p, node);
    p.impliedStatements.push(node);
  }
}

export function parseDeclaration(p: Parser, kind: Kind, start: number): Declaration {
  const className = readClassName(p, kind);
  p.markLine();
  const variables: Variable[] = [];
  const target = parseTarget(p, kind, variables, false);
  if (className !== undefined) for (const variable of variables) variable.className = className;
  if (target.type !== "List" && p.char() === "," && p.looksAt(FORGOTTEN_PARENTHESES)) {
    warn(p, "parenthesis", `Parentheses missing around "${kind}" list`);
  }
  if (p.sees(":=")) {
    fail(p, "empty-attributes", "Use of := for an empty attribute list is not allowed");
  }
  // The colon may be that of `$test ? my $x : $y`.
  const attributes = p.looksAt(/:(?!\s*\w+\s*[$@%])\s*(?:[A-Za-z_=;\x80-\uffff]|$)/y)
    ? parseAttributes(p)
    : [];
  if (kind === "our" && attributes.length > 0)
    applyAttributesNow(p, variables, attributes.splice(0));
  return { type: "Declaration", start, end: p.end(), kind, target, variables, attributes };
}

function isAttributeName(p: Parser, word: string): boolean {
  return word === "isa" || (word !== "" && !isInfixWord(p, word));
}

export function parseAttributes(p: Parser): Attribute[] {
  const attributes: Attribute[] = [];
  if (p.peek() !== ":" || p.char(1) === ":") return attributes;
  p.pos++;
  for (let name = p.peekWord(); isAttributeName(p, name); name = p.peekWord()) {
    p.readWord();
    if (p.text.startsWith("::", p.pos)) break;
    const attribute: Attribute = { name };
    if (p.char() === "(") {
      const unterminated = "Unterminated attribute parameter in attribute list";
      attribute.argument = p.decode(
        scanDelimited(p, { unterminated, keepEscapedBrackets: true }).text,
      );
    }
    attributes.push(attribute);
    p.eat(":");
  }
  if (!/^[;{}()=,]?$/.test(p.char()) && !p.startsWord() && !p.looksAt(/\/\/=|\|\|=/y)) {
    const quote = p.char() === "'" ? '"' : "'";
    reportNear(
      p,
      "bad-attribute",
      `Invalid separator character ${quote}${p.char()}${quote} in attribute list`,
    );
    abortAfterErrors(p);
  }
  return attributes;
}

export function parseLocal(p: Parser, start: number): Expression {
  const target = parseOperand(p, PRECEDENCE.power + 1);
  if (target.type !== "List" && p.char() === "," && p.looksAt(FORGOTTEN_PARENTHESES))
    warn(p, "parenthesis", 'Parentheses missing around "local" list');
  checkLocal(p, target);
  return localized(target, start);
}

const LOCALIZABLE = new Set("Global Glob Deref Element Slice Conditional Declaration".split(" "));

/** Before anything else that can be assigned to, `local` does nothing. */
function isLocalizable(node: Expression): boolean {
  if (node.type === "List") return node.items.every(isLocalizable);
  return LOCALIZABLE.has(node.type) && sigilOf(node) !== "&";
}

/** `local \$x` is `\local $x`. */
function localized(target: Expression, start: number, isReferenced = false): Expression {
  if (target.type === "Reference")
    return { ...target, operand: localized(target.operand, start, true) };
  if (target.type === "List" && (isReferenced || !isLocalizable(target))) {
    return { ...target, items: target.items.map((item) => localized(item, item.start)) };
  }
  return isLocalizable(target) ? { type: "Local", start, end: target.end, target } : target;
}
