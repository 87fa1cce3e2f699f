// Each network/name.pl must print name.out, which perl 5.36 made. They all stay on loopback.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT, run, scratch } from "../support/run.ts";

const PROGRAMS = join(ROOT, "test/system/network");

for (const name of readdirSync(PROGRAMS).filter((each) => each.endsWith(".out"))) {
  const script = name.replace(".out", ".pl");
  // Where a program can fork, its sockets are the C library's. Elsewhere they are Node's.
  test.concurrent.for(["on", "off"])(
    `${script} works as in perl, with fork %s`,
    async (PL2JS_FORK, context) => {
      const cwd = scratch(context, { [script]: readFileSync(join(PROGRAMS, script)) });
      const { stdout, stderr, status } = await run([script], { cwd, env: { PL2JS_FORK } });
      context.expect(stdout, stderr).toBe(readFileSync(join(PROGRAMS, name), "latin1"));
      context.expect([stderr, status]).toEqual(["", 0]);
    },
  );
}
