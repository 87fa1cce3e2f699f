// Whether a program's calls may nest without limit. One whose calls cannot needs no deep stack.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";

/** With more subs than this, even a chain of different ones might be too deep. */
const MOST_CALLERS = 300;

/** The name under which all anonymous subs, formats and code blocks of patterns are noted. */
const NAMELESS = "";

/** Methods are found at run time, so subs go by their names without the package. */
function bareName(name: string): string {
  return name.slice(name.lastIndexOf(":") + 1);
}

function subStartedBy(node: P.Node): string | undefined {
  if (node.type === "SubDefinition") return bareName(node.name);
  const isCode = node.type === "AnonSub" || node.type === "Format" || node.type === "PatternCode";
  return isCode ? NAMELESS : undefined;
}

/** A sub that is only referred to counts as called: `first \&wanted, @list`. */
function subNamedBy(node: P.Node): string | undefined {
  if (node.type === "Global" && node.sigil === "&") return bareName(node.name);
  if (node.type === "Lexical" && node.variable.sigil === "&") return node.variable.name;
  return node.type === "MethodCall" && typeof node.method === "string"
    ? bareName(node.method)
    : undefined;
}

function callsAnything(node: P.Node): boolean {
  switch (node.type) {
    case "Deref":
      return node.sigil === "&";
    case "MethodCall":
      return typeof node.method !== "string";
    case "Sort":
      return node.comparator !== undefined && node.comparator.type !== "Block";
    case "Goto":
      return typeof node.target !== "string";
    case "Builtin":
      return node.name === "__SUB__" || node.name === "write";
    default:
      return node.type === "When";
  }
}

/** Whether it lets a sub be reached by another name than its own, or by none. */
function hidesCalls(node: P.Node): boolean {
  if (node.type === "Global") return node.sigil === "%" && node.name.endsWith("::");
  if (node.type !== "Assign") return node.type === "PatternCode";
  const target = node.target.type === "Local" ? node.target.target : node.target;
  const targets = target.type === "List" ? target.items : [target];
  return targets.some(
    (item) => item.type === "Glob" || (item.type === "Deref" && item.sigil === "*"),
  );
}

/** Handlers call one another with no call in sight, and a smart match goes down into arrays. */
function nestsUnseen(node: P.Node): boolean {
  if (node.type === "Binary") return node.operator === "~~";
  if (node.type === "Builtin") return node.name === "tie";
  return node.type === "Use" && node.module === "overload";
}

/** Whether it may let go of something in a structure, and so run a destructor. */
function mayFree(node: P.Node): boolean {
  if (node.type === "Builtin") return /^(?:undef|delete|pop|splice)$/.test(node.name);
  return (
    node.type === "Assign" && node.operator === undefined && node.target.type !== "Declaration"
  );
}

function hasCycle(graph: Map<string, Set<string>>): boolean {
  // Subs that call none of those that remain are struck off. Only a cycle outlasts that.
  for (let size = Infinity; graph.size < size;) {
    size = graph.size;
    for (const [caller, callees] of graph)
      if (![...callees].some((callee) => graph.has(callee))) graph.delete(caller);
  }
  return graph.size > 0;
}

/** What one unit's subs call. */
export interface CallGraph {
  /** Each sub that calls any, with those that it names. */
  callees: Map<string, Set<string>>;
  defined: Set<string>;
  /** The subs that may let go of something. */
  freeing: Set<string>;
  calledWithoutPrototype: Set<string | undefined>;
  /** It can nest calls with no name in sight. */
  isOpen: boolean;
  hasHiddenCalls: boolean;
}

function addCall(callees: CallGraph["callees"], caller: string, callee: string): void {
  callees.set(caller, (callees.get(caller) ?? new Set<string>()).add(callee));
}

export function callGraphOf(unit: P.Program): CallGraph {
  const graph: CallGraph = {
    callees: new Map(),
    defined: new Set(),
    freeing: new Set(),
    calledWithoutPrototype: new Set(),
    isOpen: false,
    hasHiddenCalls: false,
  };
  // Each node with the subs around it: a block that is passed to a function runs within its sub.
  const pending: [P.Node, string[]][] = [[unit, []]];
  for (let next; !graph.isOpen && (next = pending.pop()) !== undefined;) {
    const [node, callers] = next;
    graph.isOpen = nestsUnseen(node) || (callers.length > 0 && callsAnything(node));
    graph.hasHiddenCalls ||= hidesCalls(node);
    const callee = subNamedBy(node);
    if (callee !== undefined) for (const caller of callers) addCall(graph.callees, caller, callee);
    if (node.type === "Call" && node.ampersand && callers.length > 0)
      graph.calledWithoutPrototype.add(subNamedBy(node.callee));
    if (mayFree(node)) for (const caller of callers) graph.freeing.add(caller);
    const sub = subStartedBy(node);
    if (sub !== undefined) graph.defined.add(sub);
    const inner = sub === undefined ? callers : [...callers, sub];
    forEachChild(node, (child) => pending.push([child, inner]));
  }
  return graph;
}

/** `units` are all the Perl code of the program. When unsure, this says that it may. */
export function mayRecurse(units: readonly CallGraph[]): boolean {
  if (units.some(({ isOpen }) => isOpen)) return true;
  const defined = new Set(units.flatMap((unit) => [...unit.defined]));
  const graph: CallGraph["callees"] = new Map();
  for (const { callees, freeing } of units) {
    for (const [caller, named] of callees) for (const each of named) addCall(graph, caller, each);
    // A destructor that frees the next node of a list runs inside the one before.
    if (defined.has("DESTROY")) for (const caller of freeing) addCall(graph, caller, "DESTROY");
  }
  if (graph.size === 0) return false;
  // `&first($code, @list)` hands a native function a sub of which nothing is known.
  const passesCode = ({ calledWithoutPrototype }: CallGraph): boolean =>
    [...calledWithoutPrototype].some((name) => !defined.has(name!));
  if (units.some((unit) => unit.hasHiddenCalls || passesCode(unit))) return true;
  return graph.has("AUTOLOAD") || graph.size > MOST_CALLERS || hasCycle(graph);
}
