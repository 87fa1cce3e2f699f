// Finds the strings that are worth holding as bytes (see runtime/ops/edit-buffer.ts): those that
// `substr` or `vec` write to, and those that keep being both appended to and read in parts.
import type * as P from "../parse/ast.ts";
import type { Facts, StringHolder } from "./facts.ts";
import { isMatchVariable, sigilOf, unwrap } from "./shapes.ts";
import type { Walker } from "./walker.ts";

const ANY_REFERENT = "$$";
const ANY_ELEMENT = "[]";

/** `$_`, `$a` and `$b` stand for many strings in turn. */
const TOPIC = /::[_ab]$/;

function holderOf(written: P.Expression): StringHolder | undefined {
  const node = unwrap(written);
  if (node.type === "Element") {
    const key = unwrap(node.key);
    return key.type === "String" ? `{${key.value}}` : ANY_ELEMENT;
  }
  if (sigilOf(node) !== "$") return undefined;
  if (node.type === "Lexical") return node.variable;
  if (node.type === "Deref") return ANY_REFERENT;
  return node.type === "Global" && !TOPIC.test(node.name) && !isMatchVariable(node)
    ? node.name
    : undefined;
}

export function noteStringUse(
  walker: Walker,
  node: P.Expression,
  use: "edit" | "append" | "peek",
): void {
  const holder = walker.facts.optimizations["edited-strings"] ? holderOf(node) : undefined;
  if (holder === undefined || (holder === ANY_ELEMENT && use !== "edit")) return;
  if (use !== "edit" && typeof holder === "object" && !walker.repeatsWithin(holder)) return;
  const earlier = walker.stringUses.get(holder) ?? use;
  walker.stringUses.set(holder, earlier);
  if (use !== "edit" && earlier === use) return;
  walker.facts.editedStrings.add(holder);
  if (typeof holder === "object")
    walker.factsOf(holder).cellReason ??= "it is built and read in parts";
}

export function isEditedString(node: P.Expression, facts: Facts): boolean {
  const holder = holderOf(node);
  return holder !== undefined && facts.editedStrings.has(holder);
}
