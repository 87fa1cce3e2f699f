// `pl2js test`. The expected reports are those of `prove -lr` on the same files.
import { test } from "vitest";
import { pl2js, scratch } from "../support/run.ts";

const printing = (...lines: string[]) => `print <<'TAP';\n${lines.join("\n")}\nTAP\n`;
const withoutTime = (report: string) => report.replace(/, +\d+ wallclock.*/, "");

test.concurrent("failures of each kind are reported as prove reports them", async (context) => {
  const cwd = scratch(context, {
    "t/deep/er.t": printing("ok", "    not ok 1 - a subtest's", "ok 2 \\# TODO", "1..2"),
    "t/dies.t": `${printing("1..3", "ok 1")} $! = 9; die "broken\\n"`,
    "t/fails.t": printing("1..5", "not ok", "not ok", "ok # skip why", "not ok", "not ok # TODO"),
    "t/helper.pl": "die",
    "t/killed.t": `$| = 1; ${printing("ok 2", "1..1", "ok 2")} kill KILL => $$`,
    "t/silent.t": "",
    "t/skips.t": printing("1..0 # SKIP no database"),
    "t/todo.t": printing("1..1", "ok 1 # TODO soon"),
  });
  const { status, stdout, stderr } = await pl2js(["test"], { cwd });
  context
    .expect(withoutTime(stdout).split("\n"))
    .toEqual([
      "t/deep/er.t .. ok",
      "t/dies.t ..... ",
      "Dubious, test returned 9 (wstat 2304, 0x900)",
      "Failed 2/3 subtests ",
      "t/fails.t .... ",
      "Failed 3/5 subtests ",
      "\t(less 1 skipped subtest: 1 okay)",
      "t/killed.t ... ",
      "All 1 subtests passed ",
      "t/silent.t ... ",
      "No subtests run ",
      "t/skips.t .... skipped: no database",
      "t/todo.t ..... ok",
      "",
      "Test Summary Report",
      "-------------------",
      "t/dies.t   (Wstat: 2304 (exited 9) Tests: 1 Failed: 0)",
      "  Non-zero exit status: 9",
      "  Parse errors: Bad plan.  You planned 3 tests but ran 1.",
      "t/fails.t  (Wstat: 0 Tests: 5 Failed: 3)",
      "  Failed tests:  1-2, 4",
      "t/killed.t (Wstat: 9 (Signal: KILL) Tests: 2 Failed: 1)",
      "  Failed test:  2",
      "  Non-zero wait status: 9",
      "  Parse errors: Tests out of sequence.  Found (2) but expected (1)",
      "                Plan (1..1) must be at the beginning or end of the TAP output",
      "                Bad plan.  You planned 1 tests but ran 2.",
      "t/silent.t (Wstat: 0 Tests: 0 Failed: 0)",
      "  Parse errors: No plan found in TAP output",
      "t/todo.t   (Wstat: 0 Tests: 1 Failed: 0)",
      "  TODO passed:   1",
      "Files=7, Tests=11",
      "Result: FAIL",
      "",
    ]);
  context.expect({ status, stderr }).toEqual({ status: 1, stderr: "broken\n" });
});

test.concurrent("tests find lib/, -I and local/, and get their arguments", async (context) => {
  const cwd = scratch(context, {
    cpanfile: "",
    "lib/A.pm": "1",
    "extra/B1.pm": "1",
    "local/lib/perl5/C.pm": "1",
    "t/a.t": `chdir "/"; require A; require B1; require C; print "1..1\\nok 1 - @ARGV\\n"`,
  });
  const { status, stdout } = await pl2js(["test", "-lv", "-Iextra", "t/", "::", "-x"], { cwd });
  context
    .expect(withoutTime(stdout))
    .toBe(
      "t/a.t .. \n1..1\nok 1 - -x\nok\nAll tests successful.\nFiles=1, Tests=1\nResult: PASS\n",
    );
  context.expect(status).toBe(0);
});

test.concurrent("-j runs files side by side", async (context) => {
  const meeting = (own: string, other: string) =>
    `mkdir "${own}"; select undef, undef, undef, 0.02 until -e "${other}"; print "1..1\\nok\\n"`;
  const cwd = scratch(context, { "t/a.t": meeting("a", "b"), "t/b.t": meeting("b", "a") });
  const { stdout } = await pl2js(["test", "-j2"], { cwd });
  context.expect(stdout).toMatch(/^(t\/[ab]\.t \.\. ok\n){2}All tests successful/);
});

test.concurrent("bailing out stops the run", async (context) => {
  const cwd = scratch(context, { "t/a.t": printing("Bail out!  no disk"), "t/b.t": "" });
  const { status, stdout, stderr } = await pl2js(["test"], { cwd });
  context.expect(stdout).toContain("Bailout called.  Further testing stopped:  no disk");
  context.expect(stdout).not.toContain("t/b.t");
  context.expect([status, stderr]).toEqual([255, "FAILED--Further testing stopped: no disk\n"]);
});

test.concurrent("a missing folder and a bad -j are errors", async (context) => {
  const cwd = scratch(context);
  context
    .expect(await pl2js(["test"], { cwd }))
    .toMatchObject({ status: 1, stderr: "pl2js: t: there is no such test file or folder\n" });
  context.expect((await pl2js(["test", "-j", "0"], { cwd })).status).toBe(2);
});
