import type * as ast from "../ast.ts";
import type { Statement, StatementBase } from "../ast.ts";
import { lintBody } from "../checks/lint.ts";
import { checkPrototype } from "../checks/prototype-text.ts";
import { fail, reportAfter, syntaxError, warn, warnExperimental } from "../errors.ts";
import { qualify, unqualified } from "../names.ts";
import type { Parser } from "../parser.ts";
import { scanDelimited } from "../quotes/delimited.ts";
import { declare, parseAttributes } from "./declarations.ts";
import { runNow } from "./packages.ts";
import { parseSignature } from "./signatures.ts";
import { parseBlock } from "./statements.ts";

type Header = Pick<ast.Subroutine, "prototype" | "attributes">;

const PHASES = new Set(["BEGIN", "UNITCHECK", "CHECK", "INIT", "END"]);

function parseHeader(p: Parser, name: string): Header {
  let prototype: string | undefined;
  if (p.peek() === "(" && !p.has("signatures")) {
    prototype = p.decode(scanDelimited(p, { unterminated: "Prototype not terminated" }).text);
    checkPrototype(p, name, prototype);
  }
  const attributes: ast.Attribute[] = [];
  for (const attribute of parseAttributes(p)) {
    if (attribute.name !== "prototype" || attribute.argument === undefined) {
      attributes.push(attribute);
      continue;
    }
    checkPrototype(p, name, attribute.argument);
    if (prototype !== undefined) {
      const text = `Prototype '${prototype}' overridden by attribute 'prototype(${attribute.argument})' in ${name}`;
      warn(p, "prototype", text);
    }
    prototype = attribute.argument;
  }
  return { prototype, attributes };
}

function parseBody(p: Parser, header: Header): ast.Subroutine {
  const outer = p.enterScope();
  const signature = p.peek() === "(" && p.has("signatures") ? parseSignature(p) : undefined;
  if (signature && p.peek() === ":") {
    fail(p, "attribute-order", "Subroutine attributes must come before the signature");
  }
  const body = parseBlock(p);
  p.leaveScope(outer);
  p.lineMark = -1;
  if (p.errors.length === 0) lintBody(p, body, false);
  return { prototype: header.prototype, attributes: header.attributes, signature, body };
}

export function parseAnonSub(p: Parser, start: number): ast.AnonSub {
  const header = parseHeader(p, "?");
  if (p.peek() !== "{" && p.peek() !== "(") {
    if (p.startsWord()) syntaxError(p);
    fail(p, "illegal-sub", "Illegal declaration of anonymous subroutine");
  }
  if (hasAttribute(header, "const")) warnExperimental(p, "const_attr", ":const");
  const sub = parseBody(p, header);
  return { type: "AnonSub", start, end: p.end(), ...sub };
}

function hasAttribute(header: Header, name: string): boolean {
  return header.attributes.some((attribute) => attribute.name === name);
}

/** Undefined if no name follows `sub`. */
export function parseNamedSub(p: Parser, base: StatementBase): Statement | undefined {
  p.skipSpace();
  const name = p.readName(true);
  if (!name) return undefined;
  // A sub of this name declared with `my`, `state` or `our` is the one being defined.
  const variable = p.scope.lookUp("&", name);
  if (variable && variable.kind !== "our") return parseDefinition(p, base, name, variable);
  return parseDefinition(p, base, qualify(name, variable?.package ?? p.pragmas.package));
}

export function parseLexicalSub(
  p: Parser,
  base: StatementBase,
  kind: ast.Variable["kind"],
): Statement {
  const start = p.start();
  const name = p.readName();
  if (!name) fail(p, "missing-name", `Missing name in "${kind} sub"`);
  const variable = declare(p, kind, "&", name, start);
  return kind === "our"
    ? parseDefinition(p, base, p.qualify(name))
    : parseDefinition(p, base, name, variable);
}

/** The subs that may be defined without the word `sub`. */
export function parsePhaseBlock(
  p: Parser,
  base: StatementBase,
  name: string,
): Statement | undefined {
  const isDefinition = p.peek() === "{" || p.looksAt(/\([^()]*\)\s*\{|:\s*\w+\s*\{/y);
  return isDefinition ? parseDefinition(p, base, p.qualify(name)) : undefined;
}

function parseDefinition(
  p: Parser,
  base: StatementBase,
  name: string,
  variable?: ast.Variable,
): Statement {
  const header = parseHeader(p, name);
  if (hasAttribute(header, "const")) {
    reportAfter(p, "named-const", ":const is not permitted on named subroutines");
  }
  const next = p.peek();
  const hasBody = next === "{" || next === "(";
  if (!hasBody && next !== ";" && next !== "}" && next !== "") {
    fail(p, "illegal-sub", `Illegal declaration of subroutine ${name}`);
  }
  if (variable) {
    variable.prototype = header.prototype;
    variable.lvalue ||= hasAttribute(header, "lvalue");
  }
  if (!hasBody) {
    const node: ast.SubDeclaration = { type: "SubDeclaration", ...base, name, variable, ...header };
    node.end = p.end();
    p.host.declareSub(node);
    p.forgetSubs(name);
    return node;
  }
  const sub = parseBody(p, header);
  const end = p.end();
  if (!variable && PHASES.has(unqualified(name))) {
    const phase = unqualified(name) as ast.PhaseBlock["phase"];
    return finishPhaseBlock(p, { type: "PhaseBlock", ...base, end, phase, body: sub.body });
  }
  const node: ast.SubDefinition = { type: "SubDefinition", ...base, end, name, variable, ...sub };
  if (p.errors.length === 0) p.host.defineSub(node);
  p.forgetSubs(name);
  return node;
}

function finishPhaseBlock(p: Parser, node: ast.PhaseBlock): Statement {
  if (node.phase === "BEGIN") runNow(p, node);
  else if (p.errors.length === 0) p.host.registerPhaseBlock(node);
  return node;
}
