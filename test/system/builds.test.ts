// Each script in test/builds builds something, and runs it where no Perl library can be found.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { CLI, execute, ROOT, scratch } from "../support/run.ts";

const BUILDS = join(ROOT, "test/builds");

const env = {
  PL2JS: `${process.execPath} ${CLI}`,
  NODE: `env PL2JS_PERL_LIB= ${process.execPath}`,
};

const names = readdirSync(BUILDS).filter((name) => name.endsWith(".sh"));

test.concurrent.for(names)("%s", async (name, context) => {
  const script = join(BUILDS, name);
  const needs = /^# needs: (.*)/m.exec(readFileSync(script, "utf8"))?.[1];
  const isAbsent = needs !== undefined && spawnSync("dpkg", ["-s", needs]).status !== 0;
  context.skip(isAbsent, `needs the Debian package ${needs}`);
  const { stdout, stderr } = await execute(["sh", script], { cwd: scratch(context), env });
  context.expect(stdout, stderr).toBe(readFileSync(script.replace(/sh$/, "out"), "latin1"));
});
