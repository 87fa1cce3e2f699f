// DBI and its drivers. Each databases/name.pl must print name.out, which perl 5.36 made with the real ones.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "vitest";
import { execute, ROOT, run, scratch } from "../support/run.ts";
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

test.concurrent("a driver whose npm package is absent says how to install it", async (context) => {
  const cwd = scratch(context);
  for (const part of ["bin", "dist", "package.json"])
    cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
  const program = 'use DBI; DBI->connect("dbi:SQLite::memory:")';
  const command = [process.execPath, "bin/pl2js.js", "run", "-e", program];
  const { stderr } = await execute(command, { cwd, env: { NODE_PATH: "" } });
  context.skip(/Can't locate DB[ID]/.test(stderr), "DBD::SQLite is not installed");
  context.expect(stderr).toContain("Run: npm install @sqlite.org/sqlite-wasm@");
});
