// The JSON, CSV and YAML modules, as the system's packages install them, on the ports of their C parts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { execute, pl2js, ROOT, run, scratch } from "../support/run.ts";

const FOLDER = join(ROOT, "test/system/formats");
const MISSING = /^Can't locate \S+ in @INC/;

test.for(["json", "csv", "yaml"])("%s.pl prints what perl does", async (name, context) => {
  const program = join(FOLDER, `${name}.pl`);
  const expected = readFileSync(join(FOLDER, `${name}.out`), "latin1");
  const { stdout, stderr } = await run([program]);
  context.skip(MISSING.test(stderr), "a module is not installed");
  context.expect(stdout, stderr).toBe(expected);

  const cwd = scratch(context);
  const built = await pl2js(["bundle", program, "-o", "a.cjs"], { cwd });
  context.expect(built.status, built.stderr).toBe(0);
  const bundled = await execute([process.execPath, "a.cjs"], { cwd, env: { PL2JS_PERL_LIB: "" } });
  context.expect(bundled.stdout, bundled.stderr).toBe(expected);
});
