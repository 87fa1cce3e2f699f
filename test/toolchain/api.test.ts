import { test } from "vitest";
import { Project } from "./support.ts";

const APP_OUTPUT = "2 [ 1, 3 ] mean 4.0 ms\n";

test.concurrent("compile gives a module that runs, or diagnostics", async (context) => {
  const project = new Project(context, {
    "build.mjs": String.raw`import { writeFileSync } from "node:fs"; import { compile } from "pl2js";
      const good = compile("use Stats; print Stats::mean(1, 2), ' é';", { filename: "a.pl", lib: ["lib"] });
      writeFileSync("a.mjs", good.code);
      const [{ id, severity, file, line, column }] = compile("1;\n1 +;", { filename: "b.pl" }).diagnostics;
      console.log(good.map.sources.sort().join(), good.diagnostics, id, severity, file, line, column);`,
  }).install();
  context
    .expect(await project.output("build.mjs"))
    .toBe("a.pl,lib/Stats.pm,lib/Stats/Format.pm [] syntax-error error b.pl 2 4\n");
  context.expect(await project.output("a.mjs")).toBe("1.5 é");
});

test.concurrent("pl2js/register imports modules and scripts", async (context) => {
  const project = new Project(context, {
    "tool.pl": 'print "loaded\\n"; sub double { 2 * shift }',
    "use.mjs": 'import { double } from "./tool.pl"; console.log(double(4));',
    "bad.pm": "sub {",
    "bad.mjs": 'import "./bad.pm";',
  }).install();
  const register = ["--import", "pl2js/register"];
  context.expect(await project.output(...register, "app.mjs")).toBe(APP_OUTPUT);
  context.expect(await project.output(...register, "use.mjs")).toBe("loaded\n8\n");
  context
    .expect((await project.node([...register, "bad.mjs"])).stderr)
    .toMatch(/bad.pm:1:\d+: error/);
});

test.concurrent("the esbuild plugin bundles for Node and for browsers", async (context) => {
  const project = new Project(context, {
    "bad.pl": "1;\n1 +;",
    "build.mjs": `import { build } from "esbuild"; import perl from "pl2js/esbuild";
      const options = { bundle: true, logLevel: "silent", plugins: [perl({ lib: ["lib"] })] };
      await build({ ...options, entryPoints: ["report.pl"], platform: "node", outfile: "report.cjs" });
      await build({ ...options, entryPoints: ["app.mjs"], outfile: "browser.cjs" });
      const { errors } = await build({ ...options, entryPoints: ["bad.pl"] }).catch((error) => error);
      console.log(errors[0].location.file, errors[0].location.line, errors[0].location.column);`,
  }).install("esbuild");
  context.expect(await project.output("build.mjs")).toBe("bad.pl 2 3\n");
  context.expect(await project.output("report.cjs", "3")).toBe("mean 3.0 ms\n");
  context.expect(await project.output("browser.cjs")).toBe(APP_OUTPUT);
});

test.concurrent("the Vite plugin builds, and lets Vitest test Perl", async (context) => {
  const project = new Project(context, {
    "vite.config.mjs": `import perl from "pl2js/vite";
      export default { plugins: [perl({ lib: ["lib"] })], build: { lib: { entry: "app.mjs", formats: ["es"], fileName: () => "app.mjs" } } };`,
    "stats.test.mjs": `import { expect, test } from "vitest"; import { PerlError } from "pl2js"; import Stats, { mean } from "./lib/Stats.pm";
      test("Stats", () => { expect(Stats.new({ unit: "s" }).add(1).summary()).toBe("mean 1.0 s"); expect(mean).toThrow(PerlError); });`,
  }).install("vite", "vitest");
  await project.output("node_modules/vite/bin/vite.js", "build");
  context.expect(await project.output("dist/app.mjs")).toBe(APP_OUTPUT);
  context
    .expect(await project.output("node_modules/vitest/vitest.mjs", "run", "--no-color"))
    .toMatch(/Tests +1 passed/);
});
