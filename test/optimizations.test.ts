// Each optimization has a case, test/cases/optimizations/NAME, in which what it assumes is false.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { OPTIMIZATIONS } from "../src/operations/optimizations.ts";
import { CLI, execute, pl2js, ROOT, scratch, skipWithoutLibrary } from "./support/run.ts";

const CASES = join(ROOT, "test/cases/optimizations");

test.concurrent.for(Object.keys(OPTIMIZATIONS))(
  "the case for %s gives the same in the general translation",
  async (name, context) => {
    const script = readdirSync(CASES).find((file) => [`${name}.pl`, `${name}.sh`].includes(file));
    context.expect(script).toBeDefined();
    const cwd = scratch(context, { [script]: readFileSync(join(CASES, script)) });
    const perl = [process.execPath, CLI, "run"];
    const env = { PL2JS_OPTIMIZE: "off", PERL: perl.join(" ") };
    const outcome = await execute([...(script.endsWith(".sh") ? ["sh"] : perl), script], {
      cwd,
      env,
    });
    skipWithoutLibrary(context, outcome);
    context.expect(outcome.stdout).toBe(readFileSync(join(CASES, `${name}.out`), "latin1"));
  },
);

test("one optimization, or all, can be turned off", async (context) => {
  const cwd = scratch(context, { "in.pl": "my $n = 1; my %h; print $n, $h{key};" });
  const compiled = async (flags, env = {}) => {
    await pl2js(["compile", "in.pl", "-o", "out.js", ...flags], { cwd, env });
    const code = readFileSync(join(cwd, "out.js"), "utf8");
    return { isPlain: code.includes("const $n = 1;"), hasSite: code.includes('field("key")') };
  };
  expect(await compiled([])).toEqual({ isPlain: true, hasSite: true });
  expect(await compiled([], { PL2JS_OPTIMIZE: "-field-sites" })).toEqual({
    isPlain: true,
    hasSite: false,
  });
  expect(await compiled(["--no-optimize"])).toEqual({ isPlain: false, hasSite: false });
});

test("an unknown name is an error", async () => {
  const { status, stderr } = await pl2js(["run", "-e", "1"], { env: { PL2JS_OPTIMIZE: "-fast" } });
  expect(stderr).toContain("-fast");
  expect(status).not.toBe(0);
});
