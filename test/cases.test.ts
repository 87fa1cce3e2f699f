// Each test/cases/AREA/name.pl must exit with 0 and print name.out, which perl 5.36 made
// (in newer/, perl 5.44, except for only-when-asked).
// Standard error must be name.err, or empty if there is none. A name.sh is a shell script that calls `$PERL`.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "vitest";
import { CLI, execute, ROOT, run, scratch, skipWithoutLibrary } from "./support/run.ts";

const CASES = join(ROOT, "test/cases");
const names = readdirSync(CASES, { recursive: true, encoding: "utf8" })
  .filter((name) => /\.(pl|sh)$/.test(name))
  .sort();

for (const name of names) {
  test.concurrent(name, async (context) => {
    const script = basename(name);
    const cwd = scratch(context, { [script]: readFileSync(join(CASES, name)) });
    const outcome = name.endsWith(".sh")
      ? await execute(["sh", script], { cwd, env: { PERL: `${process.execPath} ${CLI} run` } })
      : await run([script], { cwd });
    skipWithoutLibrary(context, outcome);
    const [out, err] = [".out", ".err"].map((end) => join(CASES, name.replace(/\.\w+$/, end)));
    context.expect(outcome.stdout, outcome.stderr).toBe(readFileSync(out, "latin1"));
    context.expect(outcome.stderr).toBe(existsSync(err) ? readFileSync(err, "latin1") : "");
    context.expect(outcome.status, outcome.stderr).toBe(0);
  });
}
