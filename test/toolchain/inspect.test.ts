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
