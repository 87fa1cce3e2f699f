// Distributions whose C part is ported.
import { test } from "vitest";
import { run, scratch } from "./support/run.ts";
import { Project } from "./toolchain/support.ts";

function distribution(version: string) {
  const source = `package Clone; our $VERSION = "${version}"; require XSLoader; XSLoader::load("Clone", $VERSION); 1`;
  return { "lib/Clone.pm": source };
}

const PROGRAM = 'require Clone; print Clone->VERSION, " ", Clone::clone([7])->[0]';

test("an installed distribution's own Perl loads the port", async (context) => {
  const cwd = scratch(context, distribution("0.45"));
  context.expect((await run(["-Ilib", "-e", PROGRAM], { cwd })).stdout).toBe("0.45 7");
});

test("a version that the port does not fit is refused", async (context) => {
  const cwd = scratch(context, distribution("9.1"));
  const { stderr } = await run(["-Ilib", "-e", PROGRAM], { cwd });
  context.expect(stderr).toContain("Clone object version 0.40 to 0.47, which pl2js has ported");
});

test("a bundle carries the port, and a stand-in where nothing is installed", async (context) => {
  const project = new Project(context, { "main.pl": PROGRAM });
  await project.build("bundle", "main.pl", "-o", "main.cjs");
  context.expect(await project.output("main.cjs")).toBe("0.46 7");
});
