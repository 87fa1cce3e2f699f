// What the compiler emits: always valid JavaScript, and for the samples exactly what has been read over.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";
import { describe, expect, test } from "vitest";
import { Project } from "../toolchain/support.ts";
import { ROOT } from "../support/run.ts";

const CASES = join(ROOT, "test/cases");
const SAMPLES = join(ROOT, "test/output/samples");

describe.concurrent("acorn parses the output", () => {
  test.for(readdirSync(CASES))("for cases/%s", { timeout: 120_000 }, async (area, context) => {
    const programs = readdirSync(join(CASES, area)).filter((name) => name.endsWith(".pl"));
    if (programs.length === 0) return;
    const project = new Project(context);
    const { stderr } = await project.pl2js(
      "compile",
      ...programs.map((name) => join(CASES, area, name)),
      "-o",
      "out/",
    );
    context.skip(
      /error: Can't locate/.test(stderr) && stderr.includes("library is not installed"),
      "needs Perl's library",
    );
    const outputs = readdirSync(project.path("out"), { recursive: true, encoding: "utf8" }).filter(
      (name) => name.endsWith(".js"),
    );
    context
      .expect(outputs, stderr)
      .toEqual(expect.arrayContaining(programs.map((name) => name.replace(/\.pl$/, ".js"))));
    for (const name of outputs)
      parse(readFileSync(project.path(`out/${name}`), "utf8"), {
        ecmaVersion: 2022,
        sourceType: "module",
      });
  });
});

test.for(readdirSync(SAMPLES).filter((name) => name.endsWith(".pl")))(
  "%s reads as it did",
  async (name, context) => {
    const project = new Project(context, { [name]: readFileSync(join(SAMPLES, name), "utf8") });
    await project.build("compile", name, "-o", "out.js");
    await expect(readFileSync(project.path("out.js"), "utf8")).toMatchFileSnapshot(
      join(SAMPLES, name.replace(/\.pl$/, ".js.snap")),
    );
  },
);
