import type * as ast from "../ast.ts";
import type { Statement, StatementBase } from "../ast.ts";
import { forbidJumpsIn } from "../checks/jumps.ts";
import { lintBody } from "../checks/lint.ts";
import { checkEarlyCalls } from "../checks/mentions.ts";
import { checkPrototype } from "../checks/prototype-text.ts";
import { checkArgumentsUse } from "../checks/signature-arguments.ts";
import { fail, reportAfter, syntaxError, warn, warnExperimental } from "../errors.ts";
import { qualify, unqualified } from "../names.ts";
import type { Parser } from "../parser.ts";
import { scanDelimited } from "../quotes/delimited.ts";
import type { SubFrame } from "../scope.ts";
import { declare, parseAttributes } from "./declarations.ts";
import { leadJumpsIntoExpressions } from "./goto-into.ts";
import { declareImport } from "./newer-perl.ts";
import { runNow } from "./packages.ts";
import { parseSignature } from "./signatures.ts";
import { parseBlock } from "./statements.ts";

type Header = Pick<ast.Subroutine, "prototype" | "attributes">;

const PHASES = new Set(["BEGIN", "UNITCHECK", "CHECK", "INIT", "END"]);

/** `name` is for messages, and is absent for an anonymous sub. */
function parseHeader(p: Parser, name?: string): Header {
  let written: string | undefined;
  if (p.peek() === "(" && !p.has("signatures")) {
    written = p.decode(scanDelimited(p, { unterminated: "Prototype not terminated" }).text);
    checkPrototype(p, name ?? "?", written);
  }
  const attributes: ast.Attribute[] = [];
  let prototype: string | undefined;
  for (const attribute of parseAttributes(p)) {
    if (attribute.name !== "prototype" || attribute.argument === undefined) {
      attributes.push(attribute);
      continue;
    }
    if (prototype !== undefined) {
      const text = `Attribute prototype(${attribute.argument}) discards earlier prototype attribute in same sub`;
      warn(p, "misc", text);
    }
    prototype = attribute.argument;
  }
  if (prototype === undefined) return { prototype: written, attributes };
  name ??= p.qualify("__ANON__");
  checkPrototype(p, name, prototype);
  if (written !== undefined) {
    const text = `Prototype '${written}' overridden by attribute 'prototype(${prototype})' in ${name}`;
    warn(p, "prototype", text);
  }
  return { prototype, attributes };
}

/** Reads a sub's signature and body with `read`, in a scope of their own, and checks them. */
export function inSub(
  p: Parser,
  kind: SubFrame["kind"],
  name: string | undefined,
  read: () => Pick<ast.Subroutine, "signature" | "body">,
): Pick<ast.Subroutine, "signature" | "body"> {
  const outerCalls = p.mentions.earlyCalls.length;
  p.scope.enterSub(kind, name);
  const outer = p.enterScope();
  const { signature, body } = read();
  p.leaveScope(outer);
  p.scope.leaveSub();
  checkEarlyCalls(p, outerCalls);
  p.lineMark = -1;
  forbidJumpsIn(p, body);
  if (p.errors.length === 0) lintBody(p, body, false);
  leadJumpsIntoExpressions(p, body);
  if (signature) checkArgumentsUse(p, body);
  return { signature, body };
}

function parseBody(
  p: Parser,
  header: Header,
  kind: SubFrame["kind"],
  name?: string,
): ast.Subroutine {
  const { signature, body } = inSub(p, kind, name, () => {
    const signature = p.peek() === "(" && p.has("signatures") ? parseSignature(p) : undefined;
    if (signature && p.peek() === ":") {
      fail(p, "attribute-order", "Subroutine attributes must come before the signature");
    }
    return { signature, body: parseBlock(p) };
  });
  return { prototype: header.prototype, attributes: header.attributes, signature, body };
}

export function parseAnonSub(p: Parser, start: number): ast.AnonSub {
  const header = parseHeader(p);
  if (p.peek() !== "{" && p.peek() !== "(") {
    if (p.startsWord()) syntaxError(p);
    fail(p, "illegal-sub", "Illegal declaration of anonymous subroutine");
  }
  if (hasAttribute(header, "const")) warnExperimental(p, "const_attr", ":const");
  const sub = parseBody(p, header, "closure");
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
  // One that `builtin` has put in sight is replaced here, and stays as it is for all other code.
  const isImport = /^builtin\b/.test(variable?.package ?? "");
  if (isImport) declareImport(p, "&", name, p.pragmas.package, base);
  const owner = (!isImport && variable?.package) || p.pragmas.package;
  return parseDefinition(p, base, qualify(name, owner));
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
  // Alone, the word declares a sub that is never given a body.
  if (p.peek() === ";" || p.peek() === "") return { type: "Empty", ...base };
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
    if (p.errors.length === 0) p.host.declareSub(node);
    p.forgetSubs(name);
    return node;
  }
  // An earlier `sub name :lvalue;` still holds.
  const declared = variable ? undefined : p.lookUpSub(name);
  if (declared?.lvalue && p.host.isOnlyDeclared?.(name) && !hasAttribute(header, "lvalue"))
    header.attributes.push({ name: "lvalue" });
  const isPhase = !variable && PHASES.has(unqualified(name));
  const isClosure = variable?.kind === "my" || (variable && p.scope.sub.kind === "closure");
  const kind = isClosure ? "closure" : "named";
  const sub = parseBody(p, header, isPhase ? "once" : kind, name);
  const end = p.end();
  if (isPhase) {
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
