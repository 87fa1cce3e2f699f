// Output that has been compiled must go on working with every later runtime. Files in earlier/ are
// what version 0.1.0 made of some samples and cases, and are never regenerated.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, skipWithoutLibrary } from "../support/run.ts";
import { Project } from "../toolchain/support.ts";

const EARLIER = join(ROOT, "test/output/earlier");

function read(name: string) {
  return readFileSync(join(EARLIER, name), "utf8");
}

test.for(readdirSync(EARLIER).filter((name) => name.endsWith(".js.txt")))(
  "%s still runs",
  async (name, context) => {
    const project = new Project(context, { "out.mjs": read(name) }).install();
    const outcome = await project.node(["out.mjs"]);
    skipWithoutLibrary(context, outcome);
    expect(outcome.status, outcome.stderr).toBe(0);
    expect(Buffer.from(outcome.stdout, "latin1").toString()).toBe(
      read(name.replace(".js.txt", ".out")),
    );
  },
);

test("the runtime keeps every export", async (context) => {
  const program = 'import * as all from "pl2js/runtime"; console.log(Object.keys(all).join(" "));';
  const project = new Project(context, { "names.mjs": program }).install();
  const names = new Set((await project.output("names.mjs")).trim().split(" "));
  const earlier = read("exports.txt").trim().split("\n");
  expect(earlier.filter((name) => !names.has(name))).toEqual([]);
});

test("earlier and new output share one interpreter", async (context) => {
  const project = new Project(context, {
    "old.mjs": read("total.js.txt"),
    "new.pl": 'print "again: ", total(0.5, 2, 4), "\\n";',
    "both.mjs": 'await import("./old.mjs"); await import("./new.mjs");',
  }).install();
  await project.build("compile", "new.pl", "-o", "new.mjs");
  expect(await project.output("both.mjs")).toBe(`${read("total.out")}again: 9\n`);
});
