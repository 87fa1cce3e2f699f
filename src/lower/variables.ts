// Lexical and package variables: what each is called, and how it is read.
import type * as J from "estree";
import type { FunctionFacts } from "../analyze/facts.ts";
import { mayBeLargeFloat } from "../analyze/types.ts";
import { mayBeString } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import type { Lowerer } from "./lowerer.ts";
import { preferredName } from "./names.ts";
import { onUnit } from "./steps.ts";

/** The punctuation variables go by their names in English.pm. */
const ENGLISH: Record<string, string> = {
  _: "topic",
  "@": "EVAL_ERROR",
  "!": "ERRNO",
  "?": "CHILD_ERROR",
  "0": "PROGRAM_NAME",
  $: "PID",
  "/": "INPUT_RECORD_SEPARATOR",
  "\\": "OUTPUT_RECORD_SEPARATOR",
  ",": "OUTPUT_FIELD_SEPARATOR",
  '"': "LIST_SEPARATOR",
  ";": "SUBSCRIPT_SEPARATOR",
  ".": "INPUT_LINE_NUMBER",
  "|": "AUTOFLUSH",
  "&": "MATCH",
  "`": "PREMATCH",
  "'": "POSTMATCH",
  "+": "LAST_PAREN_MATCH",
  "-": "LAST_MATCH_START",
  "]": "OLD_PERL_VERSION",
  "\x0f": "OSNAME",
  "\x16": "PERL_VERSION",
  "\x17": "WARNING",
};

function globName(fullName: string): string {
  const split = fullName.lastIndexOf("::", fullName.length - 3);
  const name = fullName.slice(split + 2);
  const packageName = fullName.slice(0, split);
  if (packageName === "main" && Object.hasOwn(ENGLISH, name)) return ENGLISH[name];
  if (packageName === "main" && /^(?:STD(?:IN|OUT|ERR)|ARGV|ENV|INC|SIG)$/.test(name)) return name;
  return `${packageName.replace(/.*::/, "")}$${name}`;
}

/** Looks up the glob of a full name, for the top of the unit. */
export function findGlob(cx: Lowerer, name: string, offset: number): J.Expression {
  const generation = cx.generationOf(name, offset);
  return onUnit("glob", b.literal(name), ...(generation > 0 ? [b.literal(generation)] : []));
}

/** The glob of a full name. */
export function glob(cx: Lowerer, name: string, offset: number): J.Identifier {
  // `@-` and `@+` may be aliased before there is any pattern, as English does.
  if (name === "main::-" || name === "main::+")
    cx.hoist("match variables", "matchVariables", offset, () => cx.call("installMatchVariables"));
  const key = `*${name} ${cx.generationOf(name, offset)}`;
  return cx.hoist(key, globName(name), offset, () => findGlob(cx, name, offset));
}

export function globalCell(cx: Lowerer, node: P.Global): J.Expression {
  return b.member(glob(cx, node.name, node.start), "scalar");
}

/** Whether it is a JavaScript variable that holds the value itself. */
export function isPlain(cx: Lowerer, variable: P.Variable): boolean {
  return variable.sigil === "$" && cx.factsOf(variable).cellReason === undefined;
}

/** Gives a variable its name for the current scope. */
export function bind(cx: Lowerer, variable: P.Variable): J.Identifier {
  const name = cx.names.local(preferredName(variable));
  cx.bindings.set(variable, { name, owner: cx.fn.facts });
  return { type: "Identifier", name, origin: variable };
}

export function declareVariable(
  cx: Lowerer,
  variable: P.Variable,
  value: J.Expression | undefined,
): J.VariableDeclaration {
  const declaration = b.declare(value === undefined ? "let" : "const", bind(cx, variable), value);
  cx.bindings.get(variable)!.declaration = declaration;
  return declaration;
}

/** A named sub sees the first instance of a variable, and not the one that its owner has now. */
function seesInstance(cx: Lowerer, owner: FunctionFacts): boolean {
  let from: FunctionFacts | undefined = cx.fn.facts;
  while (from !== undefined && from !== owner && !from.isStatic) from = from.parent;
  return from === owner;
}

/** The variable's value if it is plain, otherwise its cell, array, hash or sub. */
export function lexical(cx: Lowerer, variable: P.Variable, origin?: P.Range): J.Identifier {
  const binding = cx.bindings.get(variable);
  const isShared =
    binding === undefined || (cx.factsOf(variable).isStatic && !seesInstance(cx, binding.owner));
  const name = isShared ? cx.statics.get(variable) : binding.name;
  if (name === undefined) throw cx.bug(`lost the declaration of ${variable.sigil}${variable.name}`);
  const isCell = variable.sigil === "$" && !isPlain(cx, variable);
  return { type: "Identifier", name, origin, isCell };
}

/** Like `lexical`, for the left of a JavaScript assignment. */
export function assignable(cx: Lowerer, variable: P.Variable, origin?: P.Range): J.Identifier {
  const declaration = cx.bindings.get(variable)?.declaration;
  if (declaration !== undefined) declaration.kind = "let";
  return lexical(cx, variable, origin);
}

/**
 * Whether a plain variable holds its value in a form that an operator can mark: a string as having been
 * used as a number, or a large whole float as having been used as an integer.
 */
export function remembersNumbers(cx: Lowerer, variable: P.Variable): boolean {
  const { usedAsNumber, usedAsValue, isCounter, type, sources } = cx.factsOf(variable);
  if (!usedAsNumber || mayBeString(type)) return usedAsNumber;
  return usedAsValue && !isCounter && sources.some((source) => mayBeLargeFloat(source, cx.facts));
}

export function lexicalValue(cx: Lowerer, node: P.Lexical): J.Expression {
  const name = lexical(cx, node.variable, node);
  if (!isPlain(cx, node.variable)) return b.method(name, "get");
  return remembersNumbers(cx, node.variable) ? cx.call("copyOf", name) : name;
}

export function globalValue(cx: Lowerer, node: P.Global): J.Expression {
  const group = /^main::([1-9]\d{0,5})$/.exec(node.name);
  if (group !== null) return cx.call("capture", b.literal(Number(group[1])));
  return b.method(globalCell(cx, node), "get");
}
