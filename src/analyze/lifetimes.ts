// Whether a unit could notice when something is freed. If none can, the runtime stops counting.
import type * as P from "../parse/ast.ts";

/** Names are sought in the text, since a string can be a sub's or a method's name. */
const TELLTALE = /DESTROY|AUTOLOAD|weak|REFCNT|refcount|FieldHash|overload|IO::|FileHandle|\bJS\b/;

const OBSERVING_BUILTINS = new Set(["open", "sysopen", "opendir", "pipe", "tie"]);

export function mentionsLifetimes(source: string): boolean {
  return TELLTALE.test(source);
}

/** A handle closes when it is freed, and code that is compiled later may do anything. */
export function observesLifetimes(node: P.Expression): boolean {
  if (node.type === "Builtin") return OBSERVING_BUILTINS.has(node.name);
  if (node.type === "Require")
    return node.operand.type !== "Number" && node.operand.type !== "VString";
  return node.type === "DoFile";
}
