// Plain words for what the compiler decided about a piece of Perl.
import type { CompiledUnit } from "../compile/index.ts";
import type * as P from "../parse/ast.ts";
import { sigilOf } from "../parse/nodes.ts";

export type Context =
  ReturnType<CompiledUnit["contexts"]> extends Map<unknown, infer Kind> ? Kind : never;

export const CONTEXT_NAMES: Record<Context, string> = {
  list: "list context",
  scalar: "scalar context",
  boolean: "boolean (scalar) context",
  void: "void context",
  caller: "the caller's context",
};

/** What an expression gives in list and in scalar context, where those differ. */
function meanings(node: P.Node): [list: string, scalar: string] | undefined {
  const sigil = sigilOf(node as P.Expression);
  if (sigil === "@") return ["its elements", "the number of its elements"];
  if (sigil === "%") return ["its keys and values", "the number of its keys"];
  switch (node.type) {
    case "List":
      return node.items.length > 1 ? ["all its items", "only its last item"] : undefined;
    case "Slice":
    case "ListSlice":
      return ["the chosen elements", "only the last chosen element"];
    case "Match":
      return node.flags.includes("g")
        ? ["every match", "whether there is a next match, and moves pos"]
        : ["the captured groups", "whether it matched"];
    case "Readline":
      return ["all the remaining lines", "the next line"];
    case "FileGlob":
      return ["all the names", "the next name"];
    case "MapGrep":
    case "Split":
      return ["its results", "the number of its results"];
    case "Range":
      return ["the values from one end to the other", "the state of a flip-flop"];
    case "Assign":
      return node.list
        ? ["the variables on the left", "the number of values on the right"]
        : undefined;
    case "Call":
    case "MethodCall":
      return ["all that the sub returns (wantarray is true)", "one value (wantarray is false)"];
    case "Builtin":
      return BUILTIN_MEANINGS[node.name];
    default:
      return undefined;
  }
}

const BUILTIN_MEANINGS: Record<string, [string, string] | undefined> = {
  keys: ["the keys", "the number of keys"],
  values: ["the values", "the number of values"],
  each: ["the next key and value", "the next key"],
  reverse: ["the items in reverse order", "one string, with its characters reversed"],
  localtime: ["the nine parts of the time", "the time as text"],
  gmtime: ["the nine parts of the time", "the time as text"],
  caller: ["package, file and line", "the package"],
  unpack: ["every field", "the first field"],
  splice: ["the removed elements", "the last removed element"],
  readdir: ["all the remaining names", "the next name"],
  readpipe: ["the lines of the output", "the output as one string"],
  stat: ["the thirteen fields", "whether it succeeded"],
};

/** What it is about the surrounding code that sets the context. */
function cause(node: P.Node, parent: P.Node | undefined, context: Context): string | undefined {
  if (context === "caller") return "It is what the code returns, so the caller decides.";
  if (context === "void") return "Its value is not used.";
  if (context === "boolean") return "It is tested as a condition.";
  const kind = context === "list" ? "a list" : "a scalar";
  switch (parent?.type) {
    case "Binary":
    case "Unary":
      return `The "${parent.operator}" operator takes ${kind} here.`;
    case "Assign":
      return node === parent.value ? `It is assigned to ${kind}.` : undefined;
    case "Print":
    case "Builtin":
    case "MapGrep":
      return `${parent.name} takes ${kind} here.`;
    case "Call":
    case "MethodCall":
      return context === "list" ? "The arguments of a sub are one flat list." : undefined;
    case "Interpolation":
      return "It is interpolated into a string.";
    case "Element":
      return node === parent.key ? "A subscript is one scalar." : undefined;
    case "Foreach":
      return context === "list" ? "foreach goes through a list." : undefined;
    default:
      return undefined;
  }
}

function effect(node: P.Node, context: Context): string | undefined {
  const [asList, asScalar] = meanings(node) ?? [];
  if (asList === undefined || context === "void") return undefined;
  if (context === "caller")
    return `It gives ${asList} in list context, and ${asScalar} in scalar context.`;
  return `Here it gives ${context === "list" ? asList : asScalar}.`;
}

export function explainContext(
  node: P.Node,
  parent: P.Node | undefined,
  context: Context,
): string[] {
  return [cause(node, parent, context), effect(node, context)].filter((text) => text !== undefined);
}

/** Undefined for a variable that is not a lexical scalar. */
export function explainVariable(
  variable: P.Variable,
  { facts }: CompiledUnit,
): { isCell: boolean; note: string } | undefined {
  const found = facts.variables.get(variable);
  if (found === undefined || variable.sigil !== "$" || variable.kind === "our") return undefined;
  const { cellReason } = found;
  const note =
    cellReason === undefined
      ? `$${variable.name} is a plain JavaScript variable: nothing can alias it.`
      : `$${variable.name} is an alias cell, because ${cellReason}.`;
  return { isCell: cellReason !== undefined, note };
}

/** What a sub does to its arguments. */
export function explainSub(node: P.SubDefinition | P.AnonSub, { facts }: CompiledUnit): string {
  const name = node.type === "AnonSub" ? "This sub" : node.name.replace(/^main::/, "");
  return facts.functions.get(node)?.onlyReadsArguments
    ? `${name} only reads its arguments, so it cannot change the caller's variables.`
    : `${name} may write to its arguments or pass them on: the elements of @_ are aliases for the caller's variables.`;
}
