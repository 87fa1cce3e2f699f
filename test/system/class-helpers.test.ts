// The small modules that Moose, Moo and their users stand on, as the system's packages install them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT, run } from "../support/run.ts";

test.concurrent.for(["accessors", "helpers"])("%s.pl works as in perl", async (name, context) => {
  const program = join(ROOT, "test/system", name);
  const { stdout, stderr } = await run([`${program}.pl`]);
  context.skip(/^Can't locate \S+ in @INC/.test(stderr), "a module is not installed");
  context.expect(stdout, stderr).toBe(readFileSync(`${program}.out`, "utf8"));
});
