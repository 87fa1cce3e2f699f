// A SQLite file that pl2js shares with perl and its real DBD::SQLite.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, test, type TestContext } from "vitest";
import { execute, ROOT, run, scratch } from "../support/run.ts";

const LEDGER = join(ROOT, "test/system/databases/ledger.pl");
const hasDriver = spawnSync("perl", ["-MDBD::SQLite", "-e1"]).status === 0;

function ledger(context: TestContext) {
  const cwd = scratch(context);
  return {
    cwd,
    perl: (...args: string[]) => execute(["perl", LEDGER, ...args], { cwd }),
    pl2js: (...args: string[]) => run([LEDGER, ...args], { cwd }),
  };
}

describe.skipIf(!hasDriver).each(["DELETE", "WAL"])("with journal_mode %s", (mode) => {
  test("four processes, two of them perl, write at once and lose nothing", async (context) => {
    const { perl, pl2js } = ledger(context);
    await pl2js("create", mode);
    const writers = await Promise.all([perl, pl2js, perl, pl2js].map((each) => each("write", "4")));
    context.expect(writers.map(({ stderr }) => stderr).join("")).toBe("");
    for (const reader of [pl2js, perl])
      context.expect((await reader("check")).stdout).toBe("600 1 600 ok");
  });

  test("a forked child leaves its parent's connection whole", async (context) => {
    const { perl, pl2js } = ledger(context);
    await perl("create", mode);
    context.expect((await pl2js("fork")).stderr).toBe("");
    context.expect((await perl("check")).stdout).toBe("3 1 3 ok");
  });

  test.for([
    ["pl2js", "perl"],
    ["perl", "pl2js"],
  ] as const)(
    "after %s is killed in a transaction, %s finds what it committed",
    async ([first, second], context) => {
      const users = ledger(context);
      await users.perl("create", mode);
      context.expect((await users[first]("crash")).stderr).toBe("");
      context
        .expect(readdirSync(users.cwd))
        .toContain(mode === "WAL" ? "ledger.db-wal" : "ledger.db-journal");
      context.expect((await users[second]("check")).stdout).toBe("3000 1 3000 ok");
      context.expect(readdirSync(users.cwd)).toEqual(["ledger.db"]);
    },
  );
});
