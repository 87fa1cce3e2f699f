// Each script in test/builds builds something, and runs it where no Perl library can be found.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { test } from "vitest";
import { CLI, execute, ROOT, scratch } from "../support/run.ts";
import { Project } from "../toolchain/support.ts";

const BUILDS = join(ROOT, "test/builds");

const env = {
  PL2JS: `${process.execPath} ${CLI}`,
  NODE: `env PL2JS_PERL_LIB= ${process.execPath}`,
};

const names = readdirSync(BUILDS).filter((name) => name.endsWith(".sh"));

test.for(names)("%s", async (name, context) => {
  const script = join(BUILDS, name);
  const needs = /^# needs: (.*)/m.exec(readFileSync(script, "utf8"))?.[1];
  const isAbsent = needs !== undefined && spawnSync("dpkg", ["-s", needs]).status !== 0;
  context.skip(isAbsent, `needs the Debian package ${needs}`);
  const { stdout, stderr } = await execute(["sh", script], { cwd: scratch(context), env });
  context.expect(stdout, stderr).toBe(readFileSync(script.replace(/sh$/, "out"), "latin1"));
});

test.concurrent("a bundle is its own $^X, and survives another bundler", async (context) => {
  const project = new Project(context, {
    "src/a.pl": `print "child @ARGV\\n" and exit if @ARGV; $| = 1;
      system $^X, $0, 1; print \`"$^X" -le 'print 6 * 7' | cat\`; require "$ENV{NONE}" if $ENV{NONE};`,
    "app.mjs": 'import "./a.mjs"; console.log("once");',
  });
  const warnings = await project.build("bundle", "src/a.pl", "-o", "a.mjs");
  context.expect(warnings).toMatch(/^src\/a.pl:2:\d+: warning: .*run time[^]*--include/);
  rmSync(project.path("src"), { recursive: true });
  context.expect(await project.output("a.mjs")).toBe("child 1\n42\n");
  const again = { bundle: true, platform: "node", logLevel: "silent" } as const;
  buildSync({ ...again, entryPoints: [project.path("a.mjs")], outfile: project.path("b.cjs") });
  context.expect(await project.output("b.cjs")).toBe("child 1\n42\n");
  await project.build("bundle", "app.mjs", "-o", "c.mjs");
  context.expect(await project.output("c.mjs", "2")).toBe("child 2\nonce\n");
});

test.concurrent("a JSON::PP one-liner is under 1 MB, and builds quietly", async (context) => {
  const project = new Project(context, {
    "a.pl": "use JSON::PP; print JSON::PP->new->allow_bignum->decode('[1e400]')->[0]->length",
  });
  context.expect(await project.build("bundle", "a.pl", "-o", "a.cjs", "--minify")).toBe("");
  context.expect(statSync(project.path("a.cjs")).size).toBeLessThanOrEqual(1_000_000);
  context.expect(await project.output("a.cjs")).toBe("4010");
});
