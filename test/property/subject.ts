// A family of random programs, and how a derivation becomes the text of one.
import { type Grammar, textOf, type Tree } from "./grammar.ts";

/**
 * Programs must keep to what perl defines or keeps stable: no addresses, no order of hash keys, and
 * nothing freed while it is on perl's stack, which does not count its references.
 */
export interface Subject {
  /** Lines that go before each program. */
  prelude: string;
  /** With no symbol `program`, its `sample` is the body of a sub whose results are printed. */
  grammar: Grammar;
  depth: number;
  /** The grammar's flags that are set from the start. */
  flags?: string[];
}

export function grammarOf({ grammar }: Subject): Grammar {
  return { program: ["Probe::show(sub { ‹sample› });"], ...grammar };
}

/** A lone letter is a name only after a sigil: `\n` does not use `$n`. */
const NAME = /\w{2,}|(?<=[$@%*]|\$#)\w/g;

/** A line that starts with `«name»` or `sub name` is kept only if a kept line uses that name. */
function withoutUnusedLines(lines: string[]) {
  const owners = lines.map((line) => /^(?:«|sub )(\w+)/.exec(line)?.[1]);
  const used = new Set<string | undefined>([undefined]);
  // The loop also visits the names that it adds.
  for (const name of used)
    for (const [i, line] of lines.entries())
      if (owners[i] === name) for (const word of line.match(NAME) ?? []) used.add(word);
  return lines.filter((_, i) => used.has(owners[i])).map((line) => line.replace(/^«\w+» /, ""));
}

export function sourceOf({ prelude }: Subject, tree: Tree) {
  const lines = `«Probe» use Probe;\n${prelude}\n${textOf(tree)}`.split("\n");
  return withoutUnusedLines(lines.map((line) => line.trim()).filter(Boolean)).join("\n");
}
