// Mutates the test programs. Each result must give a diagnostic, or JavaScript that parses.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as runtime from "../../runtime/index.ts";
import { CompileError } from "../../src/diagnostics/diagnostic.ts";
import { emitScript } from "../../src/emit/script.ts";
import { lower } from "../../src/lower/index.ts";
import { optimizationsFor } from "../../src/operations/optimizations.ts";
import type { Node } from "../../src/parse/ast.ts";
import { forEachChild } from "../../src/parse/walk.ts";
import { Random } from "../regex/random.ts";
import { ROOT } from "../support/run.ts";
import { parseScript } from "./host.ts";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1000);

const TOKENS = [
  ..."$@%&*{}[]()<>\"'/\\;,?:#=.-\n\r\0\xff",
  ...String.raw`<< <<~ -> => :: .. ... $# my our sub local print sort format s/ tr/ qq qw if for 0x 1e
    v1 \N{ \x{ \c \L (?{ CORE:: __END__`.split(/\s+/),
];

interface Sample {
  source: string;
  nodes: Node[];
}

function samples(): Sample[] {
  const cases = join(ROOT, "test/cases");
  const names = readdirSync(cases, { recursive: true, encoding: "utf8" }).sort();
  return names
    .filter((name) => name.endsWith(".pl"))
    .flatMap((name) => {
      // Without `strict`, a piece of one program makes sense in another.
      const source = readFileSync(join(cases, name), "latin1").replace(/use strict;/g, "");
      const nodes: Node[] = [];
      const collect = (node: Node): void => {
        nodes.push(node);
        forEachChild(node, collect);
      };
      if (source.length > 2500 || !compiles(source)) return [];
      forEachChild(parseScript(source).body, collect);
      return nodes.length > 0 ? [{ source, nodes }] : [];
    });
}

function compiles(source: string): boolean {
  try {
    const lowered = lower(parseScript(source), {
      lookUpSub: () => undefined,
      optimizations: optimizationsFor(),
    });
    new Function("runtime", emitScript(lowered));
    expect([...lowered.imports.keys()].filter((name) => !(name in runtime))).toEqual([]);
    return true;
  } catch (error) {
    if (!(error instanceof CompileError)) throw new Error(source, { cause: error });
    expect(error.message).toMatch(/ at .* line \d+/s);
    return false;
  }
}

test("a few changed characters give a diagnostic or a program", { timeout: 600_000 }, () => {
  const random = new Random(SEED);
  const all = samples();
  let compiled = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const { source } = random.pick(all);
    const at = random.below(source.length);
    const inserted = random.times(2, () => random.pick(TOKENS));
    if (compiles(source.slice(0, at) + inserted + source.slice(at + random.below(4)))) compiled++;
  }
  expect(compiled).toBeGreaterThan(ROUNDS / 10);
  expect(compiled).toBeLessThan(ROUNDS * 0.9);
});

test("a piece of one program put into another does too", { timeout: 600_000 }, () => {
  const random = new Random(SEED);
  const all = samples();
  let compiled = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const [host, donor] = [random.pick(all), random.pick(all)];
    const [old, graft] = [random.pick(host.nodes), random.pick(donor.nodes)];
    const text = donor.source.slice(graft.start, graft.end);
    const piece = "line" in graft && !("line" in old) ? `do { ${text} }` : text;
    if (compiles(host.source.slice(0, old.start) + piece + host.source.slice(old.end))) compiled++;
  }
  expect(compiled).toBeGreaterThan(ROUNDS / 4);
});

test("a variable whose declaration is lost is an error that names it", () => {
  const program = parseScript("my $total = 1;\nprint $total;");
  // Steps are chosen after the analysis has seen the declaration, and before it is lowered.
  const chooseSteps = () => {
    program.body.statements.shift();
    return [];
  };
  expect(() =>
    lower(program, { lookUpSub: () => undefined, optimizations: optimizationsFor(), chooseSteps }),
  ).toThrow("lost the declaration of $total at - line 2");
});
