import { join } from "node:path";
import { expect, test } from "vitest";
import { checkCgi, load, PROJECT, QUIET } from "../node-app/support.ts";
import { Project } from "../toolchain/support.ts";

const { Interpreter } = load("pl2js/interpreter");

test("a script runs as a program of its own, from source or built", async (context) => {
  const project = new Project(context, {
    "tool.pl": 'print uc <STDIN>, " @ARGV é"; warn "note\\n"; END { print "!" } exit 4',
  });
  await project.build("bundle", "tool.pl", "-o", "tool.cjs");
  const perl = await Interpreter.create();
  for (const file of ["tool.pl", "tool.cjs"])
    expect(await perl.run(project.path(file), { args: ["-a", "ü"], stdin: "in" })).toEqual({
      status: 4,
      stdout: "IN -a ü é!",
      stderr: "note\n",
    });
  await expect(perl.run("missing.pl")).rejects.toThrow("missing.pl: no such file");
  expect(await perl.eval("1 + 1")).toBe(2);
  await perl.close();
});

test("built modules need no compiler, and bring their npm packages", async (context) => {
  const project = new Project(context, {
    "node_modules/slow/index.js": "exports.twice = async (n) => 2 * n;",
    "lib/Slow.pm":
      "package Slow; use JS; sub twice { JS::await(JS::import('slow')->twice($_[1])) } 1;",
    "app.mjs": `import { Interpreter } from "pl2js";
      const perl = await Interpreter.create({ lib: ["."] });
      console.log(await (await perl.use(process.argv[2])).twice(4));`,
  }).install();
  await project.build("compile", "lib/Slow.pm", "-o", "lib/Slow.mjs");
  expect(await project.output("app.mjs", "lib/Slow.mjs")).toBe("8\n");

  const elsewhere = new Project(context);
  await project.build("bundle", "lib/Slow.pm", "-o", elsewhere.path("slow.cjs"), "--minify");
  await project.build("bundle", "app.mjs", "-o", elsewhere.path("main.mjs"), "--minify");
  expect(await elsewhere.output("main.mjs", "slow")).toBe("8\n");
});

test("bundle --cgi and --psgi make a handler in one file", async (context) => {
  const project = new Project(context);
  await project.build("bundle", "--cgi", join(PROJECT, "form.cgi"), "-o", "form.cjs");
  await checkCgi(load(project.path("form.cjs")).createHandler(QUIET));

  await project.build("bundle", "--psgi", join(PROJECT, "app.psgi"), "-o", "app.mjs", "--minify");
  project.write({
    "main.mjs": `import handler, { createHandler } from "./app.mjs";
      const get = (app, path) => app.fetch(new Request("http://localhost" + path));
      console.log(await (await get(handler, "/file")).text());
      const hasty = createHandler({ workers: 1, timeout: 4000, onError() {} });
      const responses = await Promise.all([get(hasty, "/hang"), get(hasty, "/count")]);
      console.log(responses.map(({ status }) => status).join());`,
  });
  expect(await project.output("main.mjs")).toBe("from a handle\n504,200\n");
});
