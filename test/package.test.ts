// The built package: its entries, and V8's code cache.
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { execute, ROOT, scratch } from "./support/run.ts";

test("every export of package.json is built, and loads", async ({ expect }) => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const specifiers = [];
  for (const [path, targets] of Object.entries<Record<string, string>>(exports)) {
    if (typeof targets === "string" || path.includes("*")) continue;
    for (const file of [targets.default, targets.browser].filter(Boolean))
      expect(existsSync(join(ROOT, file)), file).toBe(true);
    specifiers.push(`pl2js${path.slice(1)}`);
  }
  const program = [...specifiers, "pl2js/runtime/modules/List/Util"]
    .map((specifier) => `import "${specifier}";`)
    .join("");
  const outcome = await execute([process.execPath, "--input-type=module"], {
    cwd: ROOT,
    input: program,
  });
  expect(outcome).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("the code cache is made on first use, for each set of flags, and mended", async (context) => {
  const root = scratch(context);
  for (const part of ["bin", "dist/scripts", "dist/loader.cjs"])
    cpSync(join(ROOT, part), join(root, part), { recursive: true });
  const cache = join(root, "dist/code-cache");
  const stamps = () => readdirSync(cache).map((name) => statSync(join(cache, name)).ino);
  const run = async (...flags: string[]) => {
    const words = [...flags, join(root, "bin/pl2js.js"), "run", "-e", "print 6 * 7"];
    const outcome = await execute([process.execPath, ...words], { env: { PL2JS_CACHE: "off" } });
    context.expect(outcome).toEqual({ status: 0, stdout: "42", stderr: "" });
  };
  await run();
  const first = stamps();
  await run();
  context.expect(stamps()).toEqual(first);

  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), "damaged");
  await run();
  for (const name of readdirSync(cache))
    context.expect(readFileSync(join(cache, name), "latin1")).not.toBe("damaged");

  await run("--max-old-space-size=500");
  context.expect(stamps()).toHaveLength(2 * first.length);
});
