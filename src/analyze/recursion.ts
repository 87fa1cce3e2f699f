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
    case "Binary":
      return node.operator === "~~";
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

/** The handlers of these call one another with no call in sight. */
function installsHandlers(node: P.Node): boolean {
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

/** `units` are all the Perl code of the program. When unsure, this says that it may. */
export function mayRecurse(units: readonly P.Program[]): boolean {
  const graph = new Map<string, Set<string>>();
  const defined = new Set<string>();
  const calledWithoutPrototype = new Set<string | undefined>();
  const freeing = new Set<string>();
  let hasHiddenCalls = false;
  // Each node with the subs around it: a block that is passed to a function runs within its sub.
  const pending = units.map((unit): [P.Node, string[]] => [unit, []]);
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [node, callers] = next;
    if (installsHandlers(node) || (callers.length > 0 && callsAnything(node))) return true;
    hasHiddenCalls ||= hidesCalls(node);
    const callee = subNamedBy(node);
    for (const caller of callee === undefined ? [] : callers)
      graph.set(caller, (graph.get(caller) ?? new Set<string>()).add(callee!));
    if (node.type === "Call" && node.ampersand && callers.length > 0)
      calledWithoutPrototype.add(subNamedBy(node.callee));
    if (mayFree(node)) for (const caller of callers) freeing.add(caller);
    const sub = subStartedBy(node);
    if (sub !== undefined) defined.add(sub);
    const inner = sub === undefined ? callers : [...callers, sub];
    forEachChild(node, (child) => pending.push([child, inner]));
  }
  // A destructor that frees the next node of a list runs inside the one before.
  for (const caller of defined.has("DESTROY") ? freeing : [])
    graph.set(caller, (graph.get(caller) ?? new Set<string>()).add("DESTROY"));
  if (graph.size === 0) return false;
  // `&first($code, @list)` hands a native function a sub of which nothing is known.
  const passesCode = [...calledWithoutPrototype].some((name) => !defined.has(name!));
  if (hasHiddenCalls || passesCode || graph.has("AUTOLOAD")) return true;
  return graph.size > MOST_CALLERS || hasCycle(graph);
}
