// Other Unix systems, imitated on this one. Each name.out is what perl 5.36 prints.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT, run, scratch } from "../support/run.ts";

const HERE = join(ROOT, "test/platforms");
const preloading = (name: string) => ({ NODE_OPTIONS: `--require "${join(HERE, name)}"` });

for (const name of ["pipes", "locks"]) {
  test.concurrent(`${name} work without mkfifo and flock`, async (context) => {
    const options = { cwd: scratch(context), env: preloading("no-utilities.cjs") };
    const stdout = readFileSync(join(HERE, `${name}.out`), "latin1");
    const outcome = await run([join(HERE, `${name}.pl`)], options);
    context.expect(outcome).toEqual({ status: 0, stdout, stderr: "" });
  });
}
