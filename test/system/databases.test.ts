// DBI and its drivers. Each databases/name.pl must print name.out, which perl 5.36 made with the real ones.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "vitest";
import { ROOT, run, scratch } from "../support/run.ts";
import { startMariaDb, startPostgres } from "./databases/servers.ts";

const PROGRAMS = join(ROOT, "test/system/databases");

async function compare(context: TestContext, name: string, ...args: string[]) {
  const { stdout, stderr } = await run([join(PROGRAMS, `${name}.pl`), ...args], {
    cwd: scratch(context),
  });
  context.skip(/^Can't locate DB[ID]/.test(stderr), "DBI or its driver is not installed");
  context.expect(stdout, stderr).toBe(readFileSync(join(PROGRAMS, `${name}.out`), "latin1"));
  context.expect(stderr).toBe("");
}

test.concurrent("DBD::SQLite works as in perl", (context) => compare(context, "sqlite"));

test.concurrent("DBD::Pg works as in perl", async (context) =>
  compare(context, "postgres", await startPostgres(context)),
);

test.concurrent("DBD::mysql works as in perl", async (context) =>
  compare(context, "mysql", await startMariaDb(context)),
);
