// Lexical and package variables: what each is called, and how it is read.
import type * as J from "estree";
import type { FunctionFacts } from "../analyze/facts.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import type { Lowerer, Topic } from "./lowerer.ts";
import { preferredName } from "./names.ts";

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

/** The glob of a full name. */
export function glob(cx: Lowerer, name: string, offset: number): J.Identifier {
  // `@-` and `@+` may be aliased before there is any pattern, as English does.
  if (name === "main::-" || name === "main::+")
    cx.hoist("match variables", "matchVariables", offset, () => cx.call("installMatchVariables"));
  // Once a `use` has deleted the name, as `autodie` does, it stands for another glob.
  const generation = cx.deletions?.get(name)?.filter((at) => at <= offset).length ?? 0;
  return cx.hoist(`*${name} ${generation}`, globName(name), offset, () =>
    b.method(
      b.id("unit"),
      "glob",
      b.literal(name),
      ...(generation > 0 ? [b.literal(generation)] : []),
    ),
  );
}

function topicOf(cx: Lowerer, node: P.Expression): Topic | undefined {
  return node.type === "Global" && node.sigil === "$" ? cx.fn.topics.get(node.name) : undefined;
}

/** The JavaScript variable that has the value of `$_`, `$a` or `$b` where nothing else can see it. */
export function privateTopic(cx: Lowerer, node: P.Expression): J.Identifier | undefined {
  const topic = topicOf(cx, node);
  return topic === undefined || topic.isCell ? undefined : b.id(topic.name);
}

export function globalCell(cx: Lowerer, node: P.Global): J.Expression {
  const topic = topicOf(cx, node);
  return topic?.isCell ? b.id(topic.name) : b.member(glob(cx, node.name, node.start), "scalar");
}

/** Whether it is a JavaScript variable that holds the value itself. */
export function isPlain(cx: Lowerer, variable: P.Variable): boolean {
  return variable.sigil === "$" && cx.factsOf(variable).cellReason === undefined;
}

/** The brand keeps a false answer from ruling out every other lexical. */
type PlainScalar = P.Lexical & { readonly isPlain: true };

export function isPlainScalar(cx: Lowerer, node: P.Expression): node is PlainScalar {
  return node.type === "Lexical" && isPlain(cx, node.variable);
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
  if (name === undefined) {
    const place = `${cx.pragmas.file} line ${cx.line}`;
    throw new Error(
      `pl2js lost the declaration of ${variable.sigil}${variable.name} at ${place}: this is a bug in pl2js`,
    );
  }
  return { type: "Identifier", name, origin };
}

/** Like `lexical`, for the left of a JavaScript assignment. */
export function assignable(cx: Lowerer, variable: P.Variable, origin?: P.Range): J.Identifier {
  const declaration = cx.bindings.get(variable)?.declaration;
  if (declaration !== undefined) declaration.kind = "let";
  return lexical(cx, variable, origin);
}

export function lexicalValue(cx: Lowerer, node: P.Lexical): J.Expression {
  const name = lexical(cx, node.variable, node);
  return isPlain(cx, node.variable) ? name : b.method(name, "get");
}

export function globalValue(cx: Lowerer, node: P.Global): J.Expression {
  const group = /^main::([1-9]\d{0,5})$/.exec(node.name);
  if (group !== null) return cx.call("capture", b.literal(Number(group[1])));
  return privateTopic(cx, node) ?? b.method(globalCell(cx, node), "get");
}
