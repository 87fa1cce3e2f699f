// `npm run bench [-- SECTION [PATTERN]]` prints the tables of docs/performance.md.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import {
  CLI,
  heading,
  medians,
  NODE,
  peakMemory,
  ratio,
  row,
  RUN,
  run,
  scratch,
  sideBySide,
} from "./measure.ts";
import { bundles } from "./bundles.ts";
import { perlTests, weeklyChallenge } from "./conformance.ts";
import { deparsing } from "./deparse.ts";
import { formats } from "./formats.ts";
import { growth } from "./growth.ts";
import { forks, parallel } from "./parallel.ts";
import { perlLibrary, shortJobs, tools } from "./tools.ts";

const EMPTY_NODE = [NODE, join(scratch, "empty.cjs")];
writeFileSync(EMPTY_NODE[1], "");

function programsIn(folder: string, rounds: number, only: RegExp): void {
  heading("Program", "perl, ms", "pl2js, ms", "Speed", "perl, MB", "pl2js, MB");
  const names = readdirSync(folder).filter((name) => only.test(name));
  let product = 1;
  for (const name of names) {
    const file = resolve(folder, name);
    // This run fills the compile cache.
    run([...RUN, file]);
    const [perl, ours] = sideBySide([file], rounds);
    product *= perl / ours;
    row(
      name,
      perl,
      ours,
      ratio(perl, ours),
      peakMemory(["perl", file]),
      peakMemory([...RUN, file]),
    );
  }
  row("geometric mean", "", "", ratio(product ** (1 / names.length), 1), "", "");
  console.log(`\nAn empty Node program takes ${Math.round(peakMemory(EMPTY_NODE))} MB.`);
}

function startup(): void {
  writeFileSync(join(scratch, "hello.pl"), 'use strict; use warnings; print "Hello\\n";');
  writeFileSync(join(scratch, "sub.pl"), 'sub greet { print "Hello\\n" } greet();');
  writeFileSync(
    join(scratch, "recursive.pl"),
    'sub greet { @_ ? print @_ : greet("Hello\\n") } greet();',
  );
  run([...CLI, "bundle", "hello.pl", "--minify", "-o", "hello.cjs"]);
  const commands = {
    "an empty Node program": EMPTY_NODE,
    "hello world, bundled": [NODE, "hello.cjs"],
    "hello world under `run`": [...RUN, "hello.pl"],
    "the same with a sub": [...RUN, "sub.pl"],
    "the same with recursion, and so a deep stack": [...RUN, "recursive.pl"],
  };
  const runs = medians(Object.values(commands), 31);
  heading("Start-up", "ms", "Against Node");
  Object.keys(commands).forEach((name, index) =>
    row(name, runs[index].milliseconds, ratio(runs[index].milliseconds, runs[0].milliseconds)),
  );
}

/** `run -c` without the cache parses, analyses, lowers and emits every sub. */
function compiler(): void {
  const source = readFileSync(join(perlLibrary(), "Math/BigFloat.pm"), "latin1").replace(
    /^__(?:END|DATA)__$[^]*|^=\w[^]*?(?:^=cut$|$(?!\n))/gm,
    "",
  );
  const commandFor = (copies: number): string[] => {
    const text = Array.from(
      { length: copies },
      (_, copy) => `{${source.replaceAll("Math::BigFloat", `Copy${copy}`)}}`,
    );
    writeFileSync(join(scratch, `copies${copies}.pm`), text.join("\n"), "latin1");
    return ["env", "PL2JS_CACHE=off", ...RUN, "-c", `copies${copies}.pm`];
  };
  heading("Lines", "ms", "Lines a second", "MB");
  for (const copies of [5, 50]) {
    const [{ milliseconds }] = medians([commandFor(copies)], 3);
    const lines = source.split("\n").length * copies;
    row(lines, milliseconds, (lines * 1000) / milliseconds, peakMemory(commandFor(copies)));
  }
}

function memory(): void {
  const filter = (megabytes: number): string[] => [
    "sh",
    "-c",
    `yes 'GET /index.html 200 1043 and some more text' | head -c ${megabytes}M | "$@"`,
    "sh",
    ...RUN,
    "-ne",
    "$n += $1 if /(\\d+) and/; END { print $n }",
  ];
  const objects = (count: number): string[] => [
    ...RUN,
    "-e",
    `sub DESTROY { $n++ } for (1 .. ${count}) { my $o = bless { list => [$_] } } print $n`,
  ];
  heading("Job", "Small, MB", "Ten times that, MB");
  row("a filter over 100 MB", peakMemory(filter(100)), peakMemory(filter(1000)));
  row("3 million objects made and dropped", peakMemory(objects(3e6)), peakMemory(objects(3e7)));
}

const SECTIONS: Record<string, (only: RegExp) => void> = {
  libraries: (only) => programsIn("bench/libraries", 3, only),
  tools,
  programs: (only) => programsIn("bench/programs", 5, only),
  startup,
  "short-jobs": shortJobs,
  bundles,
  compiler,
  memory,
  growth,
  formats,
  parallel,
  forks,
};

/** These take the folder of a git clone. */
const SUITES: Record<string, (clone: string) => void> = {
  "perl-tests": perlTests,
  "weekly-challenge": weeklyChallenge,
  deparse: deparsing,
};

const [section, argument = ""] = process.argv.slice(2);
if (section === undefined) for (const each of Object.values(SECTIONS)) each(/^/);
else if (Object.hasOwn(SECTIONS, section)) SECTIONS[section](new RegExp(argument));
else if (Object.hasOwn(SUITES, section) && argument !== "") SUITES[section](resolve(argument));
else {
  const suites = Object.keys(SUITES).map((name) => `${name} CLONE`);
  console.error(`The sections are: ${[...Object.keys(SECTIONS), ...suites].join(", ")}.`);
  process.exitCode = 2;
}
