// Where `pl2js run` has no perl to be compared with. The rest is in cases/one-liners and cases/program.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { CLI, execute, pl2js, ROOT, run, scratch } from "./support/run.ts";

test("runaway recursion is an error that eval catches", async () => {
  const program = "sub down { down() + 1 } eval { down() }; print $@; sub one { 1 } print one()";
  expect(await run(["-e", program])).toEqual({
    status: 0,
    stdout: "Deep recursion limit exceeded at -e line 1.\n1",
    stderr: "",
  });
});

test("a program on the deep stack gets signals from outside", async () => {
  const program =
    '$SIG{TERM} = sub { print "caught"; exit 7 }; $| = 1; print "ready "; sleep 1 for 1 .. 60';
  const child = spawn(process.execPath, [CLI, "run", "-e", program], {
    env: { HOME: inject("home") },
  });
  let output = "";
  child.stdout.on("data", (bytes) => (output += bytes)).once("data", () => child.kill("SIGTERM"));
  const [status] = await once(child, "close");
  expect([status, output]).toEqual([7, "ready caught"]);
});

test("without Perl's library, a missing module comes with advice", async () => {
  const { status, stderr } = await run(["-MText::Wrap", "-e1"], { env: { PL2JS_PERL_LIB: "" } });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^Can't locate Text\/Wrap.pm in @INC \(you may need to install/);
  expect(stderr).toContain("Perl's own library is not installed");
});

test("taint checks are refused rather than ignored", async () => {
  expect(await run(["-T", "-e", "print 1"])).toEqual({
    status: 255,
    stdout: "",
    stderr:
      "Taint checks (-T) are not supported by pl2js. To run without them, set PL2JS_IGNORE_TAINT=1.\n",
  });
});

test("help and versions", async () => {
  expect((await run(["--help"])).stdout).toMatch(/^Usage: pl2js run/);
  expect((await run(["-v"])).stdout).toContain("(v5.36.0)");
  expect((await pl2js(["--version"])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(await pl2js(["walk"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('unknown command "walk"'),
  });
});

const THREADS =
  'use JS; print JS::import("node:worker_threads")->{isMainThread} ? "main" : "deep";';

test("a program whose subs cannot recurse stays on the main thread", async () => {
  const program = `sub inner { 1 } sub outer { inner() } outer(); ${THREADS}`;
  expect((await run(["-e", program])).stdout).toBe("main");
  expect((await run(["-e", program])).stdout).toBe("main");
});

test.concurrent.for([
  ["-e", 'sub f { 1 } @SIG{"INT"} = \\&f'],
  ["-e", '$_ = "x"; s/x/"1"/ee'],
  ["-e", "use # what?\nData::Dumper"],
  ["-e", "use constant ONCE => print ''"],
  ["-MStorable", "-e", "1"],
  ["-e", `${"-(".repeat(200)}$x${")".repeat(200)}`],
])(
  "the tree, not the text, decides that a program needs a thread: %s %s",
  async (words, { expect }) => {
    expect((await run([...words, "-e", `;${THREADS}`])).stdout).toBe("deep");
  },
);

test.concurrent.for([
  "sub f { $_[0] && g($_[0] - 1) } sub g { f(@_) }",
  "use List::Util 'any'; sub f { my $n = shift; $n && any { f($_) } $n - 1 }",
  "sub f { $_[0] && g($_[0] - 1) } sub g { goto &f }",
  "sub f { $_[0] && g($_[0] - 1) } *g = \\&f",
  "my $g = sub { f(@_) }; sub f { $_[0] && $g->($_[0] - 1) }",
  "sub f { $_[-1] && main->f($_[-1] - 1) }",
  "sub DESTROY { undef $_[0][0]; $n++ } sub f { my $l; $l = bless [$l] for 1 .. $_[0]; $l = 0; $n == $_[0] or die }",
])("deep recursion works run after run: %s", async (subs, { expect }) => {
  const program = `${subs}; f(20000); print "done"`;
  expect((await run(["-e", program])).stdout).toBe("done");
  expect((await run(["-e", program])).stdout).toBe("done");
});

test("$^X needs no quotes where pl2js is under a path with a space", async (context) => {
  const cwd = scratch(context);
  const copy = join(cwd, "my app");
  for (const part of ["bin", "package.json", "dist/loader.cjs", "dist/scripts"])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  const command = [process.execPath, join(copy, "bin/pl2js.js"), "run", "-e"];
  const { stdout, stderr } = await execute([...command, "print `$^X -e 'print 6 * 7'`"], { cwd });
  context.expect(stdout, stderr).toBe("42");
});
