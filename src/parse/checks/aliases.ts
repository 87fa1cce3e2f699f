/** What can stand after `\` on the left of an assignment. */
import type { Expression } from "../ast.ts";
import { fail, reportNear, warnExperimental } from "../errors.ts";
import { sigilOf } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describe } from "./describe.ts";

export function requireRefAliasing(p: Parser): void {
  if (!p.has("refaliasing")) {
    fail(p, "feature-needed", "Experimental aliasing via reference not enabled");
  }
  warnExperimental(p, "refaliasing", "Aliasing via reference");
}

export function noteDeclaredReference(p: Parser): void {
  if (!p.has("declared_refs")) {
    fail(p, "feature-needed", "The experimental declared_refs feature is not enabled");
  }
  warnExperimental(p, "declared_refs", "Declaring references");
}

/** The first part of the operand that cannot be aliased, by the name perl gives it. */
function obstacle(node: Expression, alone = false, localized = false): string | undefined {
  switch (node.type) {
    case "List":
      for (const item of node.items) {
        const found = obstacle(item, node.items.length === 1, localized);
        if (found) return found;
      }
      return undefined;
    case "Declaration":
    case "Local":
      return obstacle(node.target, alone, node.type === "Local");
    case "Conditional":
      return obstacle(node.consequent) ?? obstacle(node.alternate);
    case "Lexical":
    case "Global":
      if (alone && sigilOf(node) === "%") return "parenthesized hash";
      return alone && localized && sigilOf(node) === "@"
        ? "localized parenthesized array"
        : undefined;
    case "Element":
    case "Slice":
      return undefined;
    default:
      return sigilOf(node) === "&" ? "&$x" : describe(node);
  }
}

export function checkAliasable(p: Parser, operand: Expression, operation: string): void {
  requireRefAliasing(p);
  const what = obstacle(operand);
  if (!what) return;
  const text = `Can't modify reference to ${what} in ${operation}`;
  reportNear(p, "not-assignable", text, { at: operand });
}
