import { test } from "vitest";
import { Project } from "./support.ts";

test.concurrent("a project that ports passes", async (context) => {
  const outcome = await new Project(context).pl2js("check", ".");
  context
    .expect(outcome)
    .toEqual({ status: 0, stdout: "Checked 4 files: nothing blocks.\n", stderr: "" });
});

test.concurrent("every obstacle is listed with its place", async (context) => {
  const project = new Project(context, {
    "src/a.pl":
      "use No::Such;\nuse Fast;\nuse Nor::This;\nmy $pid = fork;\neval { require Optional };\nrequire $ARGV[0];\n",
    "src/b.pl": "1 +;\n",
    "lib/Fast.pm": "package Fast; require XSLoader; XSLoader::load('Fast'); 1;",
  });
  const { status, stdout } = await project.pl2js("check", "src", "-I", "lib", "--json");
  const { ok, diagnostics } = JSON.parse(stdout);
  context.expect([status, ok]).toEqual([1, false]);
  context
    .expect(
      diagnostics.map(
        (each) => `${each.file}:${each.line}:${each.column} ${each.severity} ${each.id}`,
      ),
    )
    .toEqual([
      "lib/Fast.pm:1:49 error c-module",
      "src/a.pl:1:5 error missing-module",
      "src/a.pl:3:5 error missing-module",
      "src/a.pl:4:11 error fork",
      "src/a.pl:5:8 warning missing-module",
      "src/a.pl:6:1 warning run-time-load",
      "src/b.pl:1:4 error syntax-error",
    ]);
});
