import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expand, Random } from "./random.ts";
import type { Subject } from "./subjects.ts";

const PL2JS = fileURLToPath(new URL("../../bin/pl2js.js", import.meta.url));

const SHOW = String.raw`
  sub show {
    my @values = eval { $_[0]->() };
    @values = ('died', $@ =~ s/ at .*//sr) if $@;
    print join(' ', map { defined ? "<$_>" =~ s/([^ -~])/sprintf '\\x{%x}', ord $1/ger : 'undef' } @values), "\n";
  }`;

export function hasReferencePerl() {
  return spawnSync("perl", ["-e", "exit($] < 5.036 || $] >= 5.037)"]).status === 0;
}

function linesFrom(command: string, args: string[], program: string) {
  const { stdout, stderr, signal } = spawnSync(command, args, {
    input: program,
    encoding: "latin1",
    maxBuffer: 2 ** 28,
  });
  return { lines: stdout.split("\n"), stderr: stderr || signal };
}

/** Runs random samples under perl and pl2js, and gives those on which they disagree. */
export function disagreements(subject: Subject, seed: number, count: number) {
  const random = new Random(seed);
  const samples = Array.from({ length: count }, () =>
    expand(subject.grammar, "sample", random, subject.depth).replace(/\s+/g, " "),
  );
  const calls = samples.map((sample) => `show(sub { ${sample} });`);
  const program = [SHOW, subject.prelude, ...calls].join("\n");
  const expected = linesFrom("perl", [], program);
  if (expected.lines.length !== count + 1) throw new Error(`perl stopped: ${expected.stderr}`);
  const actual = linesFrom(process.execPath, [PL2JS, "run"], program);
  if (actual.lines.length !== count + 1) throw new Error(`pl2js stopped: ${actual.stderr}`);
  return samples
    .map((sample, index) => ({ sample, perl: expected.lines[index], pl2js: actual.lines[index] }))
    .filter(({ perl, pl2js }) => perl !== pl2js);
}
