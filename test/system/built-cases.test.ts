// A built program replays its compile time, which `run` never does, so some of the cases are also
// built. PL2JS_ALL_CASES=1 builds every one.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "vitest";
import { ROOT, skipWithoutLibrary, writeFiles } from "../support/run.ts";
import { Project } from "../toolchain/support.ts";

const CASES = join(ROOT, "test/cases");
const STRIDE = process.env.PL2JS_ALL_CASES ? 1 : 20;

/** These test what a built program does in its own way: its stack, and its compile time. */
const ALWAYS = /a-million|global-overrides|hints-hash/;

const names = readdirSync(CASES, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".pl"))
  .sort()
  .filter((name, index) => index % STRIDE === 0 || ALWAYS.test(name));

for (const command of ["compile", "bundle"]) {
  test.concurrent.for(names)(`${command} %s`, async (name, context) => {
    const project = new Project(context).install();
    writeFiles(project.directory, { [basename(name)]: readFileSync(join(CASES, name)) });
    const built = await project.pl2js(command, basename(name), "-o", "out/program.mjs");
    skipWithoutLibrary(context, {
      ...built,
      stderr: built.stderr.replace(" (the module", " in @INC"),
    });
    const { stdout, stderr } = await project.node(["out/program.mjs"]);
    const expected = readFileSync(join(CASES, name.replace(/\.pl$/, ".out")), "latin1");
    context.expect(stdout, built.stderr + stderr).toBe(expected);
  });
}
