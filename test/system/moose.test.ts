// Moose's own Perl, as the system's packages install it, on the port of its C part.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT, run } from "../support/run.ts";

const PROGRAM = join(ROOT, "test/system/moose-classes");

test("Moose classes work as in perl", async (context) => {
  const { stdout, stderr } = await run([`${PROGRAM}.pl`]);
  context.skip(stderr.startsWith("Can't locate Moose"), "Moose is not installed");
  context.expect(stdout, stderr).toBe(readFileSync(`${PROGRAM}.out`, "utf8"));
});
