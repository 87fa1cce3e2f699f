import { generate } from "astring";
import { parse } from "acorn";
import { test } from "vitest";
import { Project } from "./support.ts";

const FILES = {
  "a.pl":
    'my @a = (1, 2);\nprint @a . "\\n";\nsub bump { $_[0]++ }\nmy $n = 1; bump($n); # \x1b[2J\n',
};

test.concurrent("each line stands beside its JavaScript", async (context) => {
  const { stdout } = await new Project(context, FILES).pl2js("inspect", "a.pl");
  context.expect(stdout).toMatch(/^2 print @a \. "\\n"; .*a\.length/m);
  context.expect(stdout).not.toContain("\x1b");
});

test.concurrent("--line explains contexts and cells", async (context) => {
  const project = new Project(context, FILES);
  const line = async (number: string) =>
    (await project.pl2js("inspect", "a.pl", "--line", number)).stdout;
  context
    .expect(await line("2"))
    .toMatch(/@a {2}scalar context\n.*"\." operator.*\n.*number of its elements/);
  context.expect(await line("4")).toMatch(/\$n is an alias cell, because it is passed to a sub/);
  context
    .expect((await project.pl2js("inspect", "a.pl", "--line", "9")).stderr)
    .toBe("pl2js: a.pl has only 4 lines\n");
});

test.concurrent("--ast and --estree are trees in JSON", async (context) => {
  const project = new Project(context, FILES);
  const tree = async (option: string) =>
    JSON.parse((await project.pl2js("inspect", "a.pl", option)).stdout);
  context.expect((await tree("--ast")).body.statements[1].expression.type).toBe("Print");
  const program = parse(generate(await tree("--estree")), {
    ecmaVersion: "latest",
    sourceType: "module",
  });
  context.expect(program.body.at(-1)?.type).toBe("ExportDefaultDeclaration");
});

test.concurrent(
  "--line shows grouping, prototypes and aliasing, and leaves out what -n adds",
  async (context) => {
    const project = new Project(context, {
      "n.pl": `#!perl -n\nsub one($) { &other }\nprint one @ARGV,\n  length $_ > 5;\n# done\n`,
    });
    const inspect = async (...args: string[]) =>
      (await project.pl2js("inspect", "n.pl", ...args)).stdout;
    const [whole, second, third, fourth] = await Promise.all([
      inspect(),
      ...["2", "3", "4"].map((line) => inspect("--line", line)),
    ]);
    context.expect(whole).toMatch(/\n5 # done.*\n$/);
    context.expect(second).toMatch(/Aliasing \(unknown\).*\n.*Line 2: &other passes it/);
    context.expect(third).toContain("Grouped as: print(one(@ARGV), length($_) > 5)");
    context.expect(third).toMatch(/@ARGV {2}scalar context\n.*The prototype \(\$\) of one/);
    context.expect(fourth).toMatch(/JavaScript\n.*length/);
  },
);

test.concurrent("a directory and a bundle show every file", async (context) => {
  const project = new Project(context);
  const files = async (...args: string[]) =>
    (await project.pl2js("inspect", ...args)).stdout.match(/(?<=^==> ).*(?= <==$)/gm)?.sort();
  context
    .expect(await files("lib"))
    .toEqual(["lib/Bridge.pm", "lib/Stats.pm", "lib/Stats/Format.pm"]);
  const program = ["lib/Stats.pm", "lib/Stats/Format.pm", "report.pl"];
  context.expect(await files("report.pl", "--bundle", "-I", "lib")).toEqual(program);
  await project.build("bundle", "report.pl", "-I", "lib", "-o", "out.mjs");
  context.expect(await files("out.mjs")).toEqual(program);
});

test.concurrent(
  "a page lists a file that does not compile, and a replaced sub is unknown",
  async (context) => {
    const project = new Project(context, {
      "code/bad.pl": "my $x = ;",
      "code/good.pl": "sub f { 1 } *f = sub { $_[0]++ };\nf($x);\n",
    });
    const { status, stdout } = await project.pl2js("inspect", "code", "--html");
    context.expect([status, stdout.includes('data-file="code/bad.pl"')]).toEqual([1, true]);
    const call = await project.pl2js("inspect", "code/good.pl", "--line", "2");
    context.expect(call.stdout).toContain("Aliasing (unknown)");
  },
);
