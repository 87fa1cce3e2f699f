// contexts.tsv holds perl 5.36's answers. After a change to the probes or the tables, write it again:
//   ASK_PERL=1 npx vitest run test/analyze/context.test.ts
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findContexts } from "../../src/analyze/context.ts";
import { parentsIn } from "../../src/parse/walk.ts";
import { parseScript } from "../parse/host.ts";
import { askPerl, PRELUDE, probes } from "./context-probes.ts";

const ANSWERS = new URL("contexts.tsv", import.meta.url);
if (process.env.ASK_PERL) writeFileSync(ANSWERS, askPerl());

function label(probe: string): string {
  const program = parseScript(`sub p :lvalue {} ${PRELUDE} sub { ${probe}\n}`);
  const contexts = findContexts(program, "void");
  const nodes = [...parentsIn(program).keys()];
  expect(nodes.filter((node) => !contexts.has(node))).toEqual([]);
  const call = nodes.find(
    (node) =>
      node.type === "Call" && node.callee.type === "Global" && node.callee.name === "main::p",
  );
  const context = contexts.get(call!)!.context.replace("boolean", "scalar");
  return context === "caller" ? "void scalar list" : `${context} ${context} ${context}`;
}

test("each operand of each operator, builtin and statement has the context that perl gives it", () => {
  const answers = new Set(readFileSync(ANSWERS, "utf8").split("\n"));
  const labelled = probes().map((probe) => `${label(probe)}\t${probe}`);
  expect(labelled.length).toBeGreaterThan(800);
  expect(labelled.filter((line) => !answers.has(line))).toEqual([]);
});

test("an array that an operator takes as it stands has no context", () => {
  const source = "push @a, @b; \\@c; \\(@d); \\(@e, @f); keys %g; undef @h; $x = @i;";
  const contexts = [...findContexts(parseScript(source), "void")]
    .filter(([node]) => node.type === "Global" && node.sigil !== "$")
    .map(([node, { context }]) => `${source.slice(node.start, node.end)} ${context}`);
  expect(contexts.sort().join(", ")).toBe(
    "%g none, @a none, @b list, @c none, @d list, @e none, @f none, @h none, @i scalar",
  );
});

test("a return has the context of what it leaves, even as a statement that is not the last", () => {
  const contexts = findContexts(
    parseScript("sub f { return if $x; @x = eval { return; 1 }; 1 }"),
    "void",
  );
  const returns = [...contexts].filter(([node]) => node.type === "Return");
  expect(returns.map(([, { context }]) => context).sort()).toEqual(["caller", "list"]);
});
