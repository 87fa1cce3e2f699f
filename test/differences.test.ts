// The list of differences from perl stays true: one that is mended fails here until it leaves the list.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DIFFERENCES } from "./differences.ts";
import { ROOT, run, scratch, skipWithoutLibrary } from "./support/run.ts";

test("each difference on the page has a program", () => {
  const page = readFileSync(join(ROOT, "docs/compatibility.md"), "utf8");
  const titles = [...page.matchAll(/\*\*(`?\w.*?)\*\*/g)].map(([, title]) => title.toLowerCase());
  const programs = Object.keys(DIFFERENCES).map((title) => title.toLowerCase());
  expect(titles.sort()).toEqual(programs.sort());
});

test.concurrent.for(Object.entries(DIFFERENCES))(
  "%s",
  async ([, { program, perl, ours, isOnlyOnNode20 }], context) => {
    const outcome = await run(["-e", program], { cwd: scratch(context) });
    skipWithoutLibrary(context, outcome);
    if (isOnlyOnNode20 && !process.version.startsWith("v20."))
      return context.expect(outcome.stdout).toBe(perl);
    context.expect(outcome.stdout).toBe(ours);
    context.expect(outcome.stdout).not.toBe(perl);
  },
);
