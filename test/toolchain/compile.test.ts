import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test, vi } from "vitest";
import { CLI, ROOT } from "../support/run.ts";
import { Project } from "./support.ts";

test.concurrent("a script runs with its modules and without its source", async (context) => {
  const project = new Project(context).install();
  await project.build("compile", "report.pl", "-I", "lib", "-o", "out/report.mjs");
  for (const name of ["lib", "report.pl"]) rmSync(project.path(name), { recursive: true });
  context.expect(await project.output("out/report.mjs", "1", "2")).toBe("mean 1.5 ms\n");
  context.expect(existsSync(project.path("out/Stats/Format.pm.mjs.map"))).toBe(true);
});

test.concurrent("a directory gives modules that JavaScript can import", async (context) => {
  const project = new Project(context, {
    "package.json": '{ "type": "module" }',
    "use.js": `import { mean } from "./out/Stats.js"; import { with_unit } from "./out/Stats/Format.js";
      console.log(with_unit(mean(1, 2), "s"));`,
  }).install();
  await project.build("compile", "lib", "-o", "out");
  context.expect(await project.output("use.js")).toBe("mean 1.5 s\n");
  context.expect(readFileSync(project.path("out/Stats.d.ts"), "utf8")).toContain("as minmax");
});

test.concurrent(
  "a build runs no main code, and folds in nothing of its machine",
  async (context) => {
    const project = new Project(context, {
      "a.pl": `#!/usr/bin/perl -l\nuse constant WHO => $ENV{WHO}; BEGIN { print "begin" }
      open my $file, ">", "ran"; print WHO; END { print "end" } exit 3;`,
    }).install();
    context
      .expect(await project.pl2js("compile", "a.pl", "-o", "a.mjs"))
      .toEqual({ status: 0, stdout: "", stderr: "" });
    context.expect(existsSync(project.path("ran"))).toBe(false);
    const outcome = await project.node(["a.mjs"], { env: { WHO: "later" } });
    context.expect(outcome).toEqual({ status: 3, stdout: "begin\nlater\nend\n", stderr: "" });
  },
);

test.concurrent("an error names its place, and nothing is written", async (context) => {
  const project = new Project(context, {
    "src/a.pl": "print 1;\n",
    "src/b.pl": "1;\nmy $x = (1 +;\n",
  });
  const { status, stderr } = await project.pl2js("compile", "src");
  context.expect(status).toBe(1);
  context
    .expect(stderr)
    .toMatch(/^src\/b.pl:2:13: error: syntax error.*\n 2 \| my \$x = \(1 \+;\n {3}\| {13}\^\n/);
  context.expect(readdirSync(project.path("src"))).toEqual(["a.pl", "b.pl"]);
});

test.concurrent.for([["compile"], ["bundle"], ["inspect"]])(
  "%s leaves its input alone",
  async ([command], context) => {
    const project = new Project(context, { "tool.cgi": "print 1;\n" });
    const { status, stderr } = await project.pl2js(command, "tool.cgi", "-o", "./tool.cgi");
    context
      .expect([status, stderr])
      .toEqual([1, "pl2js: tool.cgi is an input of the build, and will not be overwritten\n"]);
    context.expect(readFileSync(project.path("tool.cgi"), "utf8")).toBe("print 1;\n");
  },
);

test.concurrent.for(["compile", "bundle", "inspect", "check"])(
  "%s explains itself",
  async (command, context) => {
    const project = new Project(context);
    context
      .expect((await project.pl2js(command, "--help")).stdout)
      .toMatch(`Usage: pl2js ${command}`);
    const { status, stderr } = await project.pl2js(command, "--nonsense");
    context
      .expect([status, stderr.split("\n")[0]])
      .toEqual([2, "pl2js: Unknown option '--nonsense'"]);
  },
);

test.concurrent("--watch outlives an error, and follows a module", async (context) => {
  const project = new Project(context);
  const args = [CLI, "bundle", "report.pl", "-I", "lib", "-o", "out.mjs", "--watch"];
  const watcher = spawn(process.execPath, args, { cwd: project.directory });
  context.onTestFinished(() => void watcher.kill());
  let log = "";
  watcher.stderr.on("data", (bytes) => (log += bytes));
  const builds = (count: number) =>
    vi.waitFor(() => context.expect(log.split("Watching")).toHaveLength(count + 1), 60_000);
  await builds(1);
  project.write({ "lib/Stats/Format.pm": "sub {" });
  await builds(2);
  context.expect(log).toMatch(/Format.pm:1:\d+: error/);
  project.write({ "lib/Stats/Format.pm": "package Stats::Format; sub with_unit { qq(@_) } 1;" });
  await builds(3);
  context.expect(await project.output("out.mjs", "4")).toBe("4 ms\n");
});

test.concurrent("a long build shows its progress, but only on a terminal", async (context) => {
  const project = new Project(context, {
    "a.pl": "BEGIN { select undef, undef, undef, 0.6 } use Stats;",
    "terminal.cjs": "process.stderr.isTTY = true;",
  });
  const args = [CLI, "compile", "a.pl", "-I", "lib"];
  const { stderr } = await project.node(["-r", "./terminal.cjs", ...args]);
  context.expect(stderr).toMatch(/Compiling \[2\] lib\/Stats.pm[^]*Wrote 3 modules/);
  context.expect((await project.node(args)).stderr).toBe("");
});

test.concurrent("--version prints the package's", async (context) => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  context.expect((await new Project(context).pl2js("--version")).stdout).toBe(`${version}\n`);
});
