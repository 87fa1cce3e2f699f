// Whether a built program must start over on a thread of its own, which costs start-up time.
import { mayRecurse } from "../analyze/recursion.ts";
import type { CompiledUnit } from "../compile/index.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import type { Scan } from "./scan.ts";

/** The keys of `%SIG` whose handlers the runtime calls by itself. */
const OWN_HANDLERS = /^(?:__WARN__|__DIE__|PIPE)$/;

/** Signals from other processes reach only a program that runs on a thread of its own. */
function mayHandleSignals(tree: P.Program): boolean {
  const pending: P.Node[] = [tree];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node.type === "Global" && /^main::SIG$|::sigaction$/.test(node.name)) return true;
    const isOwn =
      node.type === "Element" && node.key.type === "String" && OWN_HANDLERS.test(node.key.value);
    if (!isOwn) forEachChild(node, (child) => pending.push(child));
  }
  return false;
}

export function needsOwnThread(scans: ReadonlyMap<CompiledUnit, Scan>): boolean {
  const trees = [...scans.keys()].map(({ ast }) => ast);
  return mayRecurse(trees) || trees.some(mayHandleSignals);
}
