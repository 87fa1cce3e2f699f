// The package as its users get it: outside the checkout, from a tarball and from a git URL.
import { cpSync, existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "vitest";
import { ROOT, scratch } from "../support/run.ts";
import { Project } from "../toolchain/support.ts";
import { sh } from "./support.ts";

const QUIETLY = ["--prefer-offline", "--no-audit", "--no-fund"];

const TYPED = `import { compile, PerlError } from "pl2js"; import perl from "pl2js/esbuild"; import vite from "pl2js/vite";
import Stats, { minmax } from "./Stats.mjs";
const line: number | undefined = compile("1").diagnostics[0]?.line;
const ends: number[] = minmax.list(1, 2);
// @ts-expect-error: lib is a list
perl({ lib: "lib" });
console.log(line, ends, vite().name, Stats.new({}), new Error() instanceof PerlError);
`;

/** A repository with the working tree as it stands, and nothing built. */
async function repository(context: TestContext): Promise<string> {
  const directory = scratch(context);
  const files = (await sh(ROOT, "git", "ls-files", "-co", "--exclude-standard", "-z")).split("\0");
  for (const file of files)
    if (file !== "" && existsSync(join(ROOT, file)))
      cpSync(join(ROOT, file), join(directory, file));
  await sh(directory, "git", "init", "-q");
  await sh(directory, "git", "add", "-A");
  await sh(
    directory,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "commit",
    "-qm",
    "Test",
  );
  return directory;
}

async function installAndUse(context: TestContext, specifier: string): Promise<void> {
  const project = new Project(context, { "package.json": "{}", "typed.mts": TYPED });
  const pl2js = (...args: string[]) =>
    sh(project.directory, project.path("node_modules/.bin/pl2js"), ...args);
  await sh(project.directory, "npm", "install", ...QUIETLY, specifier);
  await pl2js("compile", "report.pl", "-I", "lib", "-o", "compiled.mjs");
  await pl2js("bundle", "report.pl", "-I", "lib", "-o", "bundled.mjs");
  context.expect(await pl2js("run", "-Ilib", "report.pl", "2")).toBe("mean 2.0 ms\n");
  for (const name of ["compiled.mjs", "bundled.mjs"])
    context.expect(await project.output(name, "2")).toBe("mean 2.0 ms\n");
  context
    .expect(await project.output("--import", "pl2js/register", "app.mjs"))
    .toContain("mean 4.0 ms");
  await pl2js("compile", "lib/Stats.pm", "-o", "Stats.mjs");
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  await project.output(
    tsc,
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--skipDefaultLibCheck",
    "typed.mts",
  );
}

test("the tarball of npm pack works", async (context) => {
  const directory = scratch(context);
  // What `prepare` builds is there already, and other tests are using it.
  const tarball = await sh(
    ROOT,
    "npm",
    "pack",
    "--ignore-scripts",
    "--silent",
    "--pack-destination",
    directory,
  );
  const path = join(directory, tarball.trim());
  context.expect(statSync(path).size).toBeLessThan(8_000_000);
  context.expect(await sh(directory, "tar", "-tzf", path)).not.toContain("code-cache/");
  await installAndUse(context, path);
});

test("a git URL works", async (context) => {
  await installAndUse(context, `git+file://${await repository(context)}`);
});
