// Each network/name.pl must print name.out, which perl 5.36 made. They all stay on loopback.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT, run, scratch } from "../support/run.ts";

const PROGRAMS = join(ROOT, "test/system/network");

for (const name of readdirSync(PROGRAMS).filter((each) => each.endsWith(".out"))) {
  const script = name.replace(".out", ".pl");
  test.concurrent(`${script} works as in perl`, async (context) => {
    const cwd = scratch(context, { [script]: readFileSync(join(PROGRAMS, script)) });
    const { stdout, stderr, status } = await run([script], { cwd });
    context.expect(stdout, stderr).toBe(readFileSync(join(PROGRAMS, name), "latin1"));
    context.expect([stderr, status]).toEqual(["", 0]);
  });
}
