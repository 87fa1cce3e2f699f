// Plain words for what analysis has found out about a piece of Perl.
import type { Iteration, Sub, Verdict } from "../analyze/aliasing.ts";
import type { Context, Demand } from "../analyze/context.ts";
import type { CompiledUnit } from "../compile/index.ts";
import type * as P from "../parse/ast.ts";
import { sigilOf } from "../parse/nodes.ts";
import { wrappedBy } from "./implied.ts";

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
        : ["the captured groups (1 if it has none), or nothing if it fails", "whether it matched"];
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
    case "Sort":
      return ["the sorted items", "nothing that can be relied on"];
    case "Call":
    case "MethodCall":
      if (node.type === "Call" && node.constant) return undefined;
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

export function isSensitive(node: P.Node): boolean {
  return meanings(node) !== undefined;
}

/** Where a node stands. */
export interface Surroundings {
  parents: ReadonlyMap<P.Node, P.Node>;
  source: string;
}

function isParenthesized(target: P.Expression): boolean {
  const inner = target.type === "Local" || target.type === "Declaration" ? target.target : target;
  return inner.type === "List";
}

function nameOf(call: P.Call): string {
  const { callee } = call;
  if (callee.type === "Deref") return "the sub";
  return callee.type === "Global" ? callee.name.replace(/^.*::/, "") : callee.variable.name;
}

/** The cause, where it is something that the parser has added. */
function impliedCause(added: P.Node, context: Context, parent: P.Node | undefined): string {
  if (parent?.type === "Call" && parent.prototype !== undefined) {
    const how = added.type === "Reference" ? "passes a reference to it" : "takes a scalar here";
    return `The prototype (${parent.prototype}) of ${nameOf(parent)} ${how}.`;
  }
  if (added.type === "Builtin" && added.name === "join")
    return "Its items are joined into a string.";
  if (added.type === "Deref") return "It is used as a reference.";
  if (context === "boolean") return "It is tested as a condition.";
  if (added.type === "Builtin" || added.type === "Assign")
    return "The loop takes one value at a time, until one is undefined.";
  return "It is matched or taken by reference.";
}

/** What it is about the surrounding code that sets the context. */
function cause(node: P.Node, { context, source: by }: Demand, where: Surroundings): string {
  if (context === "caller") return "The code that calls the sub decides, at run time.";
  if (context === "void")
    return by.type === "List"
      ? "Outside list context, a comma throws away what is on its left."
      : "Its value is not used.";
  if (by.type !== "ExpressionStatement" && wrappedBy(by, where.source))
    return impliedCause(by, context, where.parents.get(by));
  if (context === "boolean") return "Only its truth is tested.";
  const kind = { list: "a list", scalar: "a scalar", none: "the variable itself" }[context];
  switch (by.type) {
    case "Binary":
    case "Unary":
    case "Update":
    case "Range":
      return `The "${by.operator}" operator takes ${kind} here.`;
    case "Logical":
      return `The left side of "${by.operator}" is one value, whatever the right side is.`;
    case "ChainedComparison":
      return "A comparison takes scalars.";
    case "Assign":
      if (by.operator) return `The "${by.operator}=" operator takes ${kind} here.`;
      if (node.start < by.value.start) return `It is the left side of a ${context} assignment.`;
      return by.list && isParenthesized(by.target)
        ? "The parentheses on the left make this a list assignment."
        : `It is assigned to ${kind}.`;
    case "Print":
    case "Builtin":
      return `${by.name} takes ${kind} here.`;
    case "MapGrep":
      return by.args.some(({ start }) => start <= node.start)
        ? `${by.name} goes through a list.`
        : "map collects a list for each item.";
    case "Sort":
      return context === "list" ? "sort takes a list." : "A comparison gives sort one number.";
    case "Split":
      return "split takes scalars.";
    case "Call":
      if (by.prototype === undefined) return "The arguments of a sub are one flat list.";
      return `The prototype (${by.prototype}) of ${nameOf(by)} takes ${kind} here.`;
    case "MethodCall":
      return context === "list"
        ? "The arguments of a method are one flat list."
        : "A method call takes one invocant and one method.";
    case "Interpolation":
      return "It is interpolated into a string.";
    case "Element":
      return "A subscript is one scalar.";
    case "Slice":
    case "ListSlice":
      return "A slice works on lists.";
    case "AnonArray":
    case "AnonHash":
      return `A new ${by.type === "AnonArray" ? "array" : "hash"} is made from a list.`;
    case "Reference":
      return context === "list"
        ? "A backslash refers to each item of a list."
        : `A backslash takes ${kind}.`;
    case "Deref":
      return "It is used as a reference.";
    case "Foreach":
      return context === "list"
        ? "foreach goes through a list."
        : "It is an alias for each item in turn.";
    case "Match":
    case "Substitute":
    case "Transliterate":
    case "QuoteRegex":
      return "A pattern works on strings.";
    case "SubDefinition":
    case "AnonSub":
      return "A parameter's default is one scalar.";
    case "EvalBlock":
      return "It has the context of the eval around it.";
    case "Use":
      return "It is part of the list that import is given.";
    case "Program":
      return "It is the last statement of the file, which require checks.";
    default:
      return `Perl takes ${kind} here.`;
  }
}

function effect(node: P.Node, context: Context): string | undefined {
  const [asList, asScalar] = meanings(node) ?? [];
  if (asList === undefined || context === "void" || context === "none") return undefined;
  if (context === "caller")
    return `It gives ${asList} in list context, and ${asScalar} in scalar context.`;
  return `Here it gives ${context === "list" ? asList : asScalar}.`;
}

/** What is assigned to gives nothing. */
export function isTarget(node: P.Node, { source }: Demand): boolean {
  return source.type === "Assign" && node.start < source.value.start;
}

export function explainContext(node: P.Node, demand: Demand, where: Surroundings): string[] {
  const result = isTarget(node, demand) ? undefined : effect(node, demand.context);
  return [cause(node, demand, where), ...(result === undefined ? [] : [result])];
}

/** Which prototype applied to a call, or why that of its sub did not. */
export function explainPrototype(call: P.Call, callee: P.SubDefinition | undefined): string[] {
  if (call.constant) return [`${nameOf(call)} is a constant, so it takes no arguments.`];
  if (call.prototype !== undefined) return [`The prototype (${call.prototype}) applies.`];
  if (callee?.prototype === undefined) return [];
  const why = call.ampersand ? "the call has an &" : "perl has not met it yet";
  return [`The prototype (${callee.prototype}) does not apply, since ${why}.`];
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

const ABILITIES = { can: "can change", cannot: "cannot change", unknown: "may or may not change" };

export function explainAliasing(node: Sub | Iteration, { answer }: Verdict): string {
  const ability = ABILITIES[answer];
  if (node.type === "Foreach")
    return `The loop ${ability} the originals of its items through its variable.`;
  if (node.type === "MapGrep")
    return `This ${node.name} ${ability} the originals of its items through $_.`;
  const name = node.type === "AnonSub" ? "This sub" : node.name.replace(/^main::/, "");
  return `${name} ${ability} its caller's variables through @_.`;
}
