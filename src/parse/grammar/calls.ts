/** Calls by name, whose grammar and arguments depend on the sub's prototype. */
import type { Call, Container, Expression, Range } from "../ast.ts";
import { checkCapture } from "../checks/closures.ts";
import { noteEarlyCall, noteGlob } from "../checks/mentions.ts";
import { describe } from "../checks/describe.ts";
import { fail, reportAfter, reportNear, syntaxError, warnExperimental } from "../errors.ts";
import * as nodes from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { parseArguments, parseUnaryOperand } from "./expressions.ts";
import { overrideOf } from "./keywords.ts";
import { isStableBuiltin } from "./newer-perl.ts";
import { parseAnonSub } from "./subs.ts";
import { parseTerm } from "./terms.ts";

const UNARY_PROTOTYPE = /^;*(?:[$_*+]|\\[$@%&*]|\\\[[^\]]*\])$/;
const SCALAR_BEFORE_PATTERN = /\$\w+[ \t]+(?=\/[^\s=/])/y;
const SLOT = /\\\[[^\]]*\]|\\?[^]/g;
const SIGIL_NAMES: Record<string, string> = {
  $: "scalar",
  "@": "array",
  "%": "hash",
  "&": "subroutine",
  "*": "symbol",
};

function prototypeOf(p: Parser, callee: Container): string | undefined {
  if (callee.type === "Deref") return undefined;
  const prototype =
    callee.type === "Lexical" ? callee.variable.prototype : p.lookUpSub(callee.name)?.prototype;
  return prototype?.replace(/\s+/g, "");
}

function nameOf(p: Parser, callee: Container): string {
  if (callee.type === "Global") return p.lookUpSub(callee.name)?.definedAs ?? callee.name;
  return callee.type === "Lexical" ? callee.variable.name : "__ANON__";
}

function parseBareArguments(p: Parser, prototype: string | undefined): Expression[] {
  if (prototype === "") return [];
  // As in `print $handle /x/`, perl takes this slash for the start of a pattern.
  if (p.peek() === "$" && p.take(SCALAR_BEFORE_PATTERN)) {
    parseTerm(p);
    syntaxError(p);
  }
  if (prototype === undefined) return parseArguments(p, false);
  if (UNARY_PROTOTYPE.test(prototype)) return nodes.itemsOf(parseUnaryOperand(p));
  if (!/^;*&/.test(prototype) || p.peek() !== "{") return parseArguments(p, false);
  const block = parseAnonSub(p, p.offset());
  return [block, ...parseArguments(p, false)];
}

/** Reads the arguments after the name of a sub. */
export function parseCall(p: Parser, callee: Container): Call {
  const prototype = prototypeOf(p, callee);
  const parenthesized = p.eat("(");
  if (callee.type === "Lexical") checkCapture(p, callee.variable);
  else if (callee.type === "Global" && !p.lookUpSub(callee.name)) noteEarlyCall(p, callee.name);
  if (callee.type === "Global") noteGlob(p, callee.name);
  const args = parenthesized ? parseArguments(p, true) : parseBareArguments(p, prototype);
  const call = nodes.callNode(callee, args, { start: callee.start, end: p.end() });
  const builtin = callee.type === "Global" && p.lookUpSub(callee.name)?.builtin;
  if (builtin && !isStableBuiltin(p, builtin))
    warnExperimental(p, "builtin", `Built-in function 'builtin::${builtin}'`);
  if (prototype === undefined) return call;
  call.prototype = prototype;
  call.args = applyPrototype(p, call, prototype, parenthesized ? reportAfter : reportNear);
  if (prototype === "" && callee.type === "Global" && p.lookUpSub(callee.name)?.constant)
    call.constant = true;
  return call;
}

/** The call that an operator with its own syntax becomes when a sub overrides it. */
export function overridingCall(
  p: Parser,
  word: string,
  args: Expression[],
  range: Range,
): Call | undefined {
  const name = overrideOf(p, word);
  if (name === undefined) return undefined;
  const call = nodes.callNode(nodes.globalNode("&", name, range), args, range);
  const prototype = prototypeOf(p, call.callee);
  if (prototype !== undefined) call.args = applyPrototype(p, call, prototype, reportNear);
  return { ...call, overrides: word };
}

function applyPrototype(
  p: Parser,
  call: Call,
  prototype: string,
  complain: typeof reportNear,
): Expression[] {
  const name = nameOf(p, call.callee);
  // Unlike a builtin, a sub takes `f((1, 2))` as one argument.
  const given = call.args;
  const args: Expression[] = [];
  let optional = false;
  for (const slot of prototype.match(SLOT) ?? []) {
    if (slot === ";") {
      optional = true;
    } else if (slot === "@" || slot === "%") {
      return args.concat(given.slice(args.length));
    } else if (args.length < given.length) {
      const arg = given[args.length];
      const isMisplaced = slot === "_" && /_[^;@%]/.test(prototype);
      if (isMisplaced || !/^(?:[$_*+&]|\\[$@%&*]|\\\[.+\])$/.test(slot)) {
        fail(p, "malformed-prototype", `Malformed prototype for ${name}: ${prototype}`);
      }
      const fitted = fit(p, slot, arg);
      if (!fitted) {
        const expected =
          slot === "&" ? `${args.length === 0 ? "block or " : ""}sub {}` : expectation(slot);
        const text = `Type of arg ${args.length + 1} to ${name} must be ${expected} (not ${describe(arg)})`;
        complain(p, "argument-type", text, { at: arg });
      }
      args.push(fitted ?? arg);
    } else if (slot === "_" && !optional) {
      args.push(nodes.topic(call));
    } else {
      if (!optional && slot !== "_")
        complain(p, "argument-count", `Not enough arguments for ${name}`);
      break;
    }
  }
  if (args.length < given.length) complain(p, "argument-count", `Too many arguments for ${name}`);
  return args;
}

function expectation(slot: string): string {
  return slot[1] === "[" ? `one of ${slot.slice(1)}` : SIGIL_NAMES[slot[1]];
}

function inScalarContext(node: Expression): Expression {
  const isScalar = nodes.isLiteral(node) || node.type === "Element" || nodes.sigilOf(node) === "$";
  return isScalar ? node : nodes.builtinNode("scalar", [node], node);
}

/** The kind of thing that `\` would refer to, for a prototype such as `\[$@]`. */
function referentSigil(node: Expression): string | undefined {
  switch (node.type) {
    case "Call":
      if (node.sharesArguments) return "&";
      return node.constant ? undefined : "$";
    case "Local":
      return referentSigil(node.target);
    case "Builtin":
      return ["substr", "vec", "pos", "undef"].includes(node.name) ? "$" : undefined;
    case "Assign":
    case "Element":
    case "LastIndex":
    case "MethodCall":
    case "Conditional":
    case "Update":
      return "$";
    default:
      return nodes.sigilOf(node);
  }
}

/** The argument as a slot of the prototype passes it; undefined if it does not fit. */
function fit(p: Parser, slot: string, written: Expression): Expression | undefined {
  const arg = nodes.soleVariable(written);
  switch (slot) {
    case "$":
    case "_":
      return inScalarContext(written);
    case "+":
      return nodes.isAggregate(arg) ? nodes.referenceTo(arg) : inScalarContext(written);
    case "*":
      if (arg.type === "String") p.barewords.delete(arg);
      return nodes.sigilOf(arg) === "*" ? nodes.referenceTo(arg) : inScalarContext(written);
    case "&": {
      const isUndef = arg.type === "Builtin" && arg.name === "undef";
      const isReference =
        arg.type === "Reference" && nodes.sigilOf(nodes.withoutParentheses(arg.operand)) === "&";
      return arg.type === "AnonSub" || isUndef || isReference ? arg : undefined;
    }
    default: {
      const sigil = referentSigil(arg);
      const fits = sigil && (slot.includes(sigil) || (sigil === "*" && slot === "\\$"));
      if (!fits) return undefined;
      const isCount = arg.type === "Assign" && arg.list;
      return nodes.referenceTo(isCount ? inScalarContext(arg) : nodes.subNotCall(arg));
    }
  }
}
