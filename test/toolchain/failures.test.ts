// A build that cannot finish loses nothing, and says why.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { test, vi } from "vitest";
import { CLI, execute } from "../support/run.ts";
import { Project } from "./support.ts";

function inShell({ directory }: Project, command: string) {
  const define = `pl2js() { "${process.execPath}" "${CLI}" "$@"; }`;
  return execute(["sh", "-c", `${define}; ${command}`], { cwd: directory });
}

test.concurrent.for(["compile", "bundle"])(
  "%s keeps its earlier output through an error, a full disk and an interrupt",
  async (command, context) => {
    const project = new Project(context, { "a.pl": 'print "old"' }).install();
    const args = [command, "a.pl", "-o", "out/a.mjs"];
    await project.build(...args);

    project.write({ "a.pl": 'print "new" +;' });
    context.expect((await project.pl2js(...args)).status).toBe(1);

    project.write({ "a.pl": `print "${"new".repeat(5000)}"` });
    context
      .expect(await inShell(project, `trap "" XFSZ; ulimit -f 8; pl2js ${args.join(" ")}`))
      .toEqual({
        status: 1,
        stdout: "",
        stderr: context.expect.stringMatching(
          /^pl2js: cannot write out\/a\.mjs(\.map)?: file too large\n$/,
        ),
      });

    project.write({ "a.pl": 'BEGIN { mkdir "started"; sleep 60 } print "new"' });
    const build = spawn(process.execPath, [CLI, ...args], { cwd: project.directory });
    await vi.waitUntil(() => existsSync(project.path("started")), 60_000);
    build.kill("SIGINT");
    context.expect(await once(build, "exit")).toEqual([null, "SIGINT"]);

    context.expect(readdirSync(project.path("out"))).toEqual(["a.mjs", "a.mjs.map"]);
    context.expect(await project.output("out/a.mjs")).toBe("old");
  },
);

test.concurrent.runIf(existsSync("/dev/full")).for(["check", "inspect"])(
  "%s fails if its report cannot be written",
  async (command, context) => {
    const project = new Project(context, { "a.pl": "print 1;" });
    context.expect(await inShell(project, `pl2js ${command} a.pl >/dev/full`)).toMatchObject({
      status: 1,
      stderr: "pl2js: cannot write standard output: no space left on device\n",
    });
  },
);
