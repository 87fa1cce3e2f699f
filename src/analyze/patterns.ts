// The patterns without variables, whose faults perl reports while it compiles their file.
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";

export type PatternNode = P.Match | P.Substitute | P.QuoteRegex | P.Split;

export interface FixedPattern {
  source: string;
  utf8: boolean;
  flags: string;
}

/** The modifiers that belong to the pattern rather than its operator, with those that pragmas imply. */
export function flagsOf(node: PatternNode, { hints }: P.Pragmas): string {
  const flags = node.flags.replace(/[gcre]/g, "");
  if (/[adlu]/.test(flags)) return flags;
  if (hints & HINT.locale) return `${flags}l`;
  return hints & HINT.unicodeStrings && !(hints & HINT.bytes) ? `${flags}u` : flags;
}

export function fixedPattern(node: PatternNode, pragmas: P.Pragmas): FixedPattern | undefined {
  const { parts } = node;
  if (!parts.every((each) => each.type === "PatternText")) return undefined;
  return {
    source: parts.map(({ value }) => value).join(""),
    utf8: parts.some((each) => each.utf8),
    flags: flagsOf(node, pragmas),
  };
}
