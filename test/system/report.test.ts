// examples/report, as one file in a folder that has nothing else of pl2js or Perl.
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { test } from "vitest";
import { execute, ROOT, run, scratch } from "../support/run.ts";
import { sh } from "./support.ts";

const EXAMPLE = join(ROOT, "examples/report");

const LOAD_SALES = `use Moose; use DBI; undef $/;
  DBI->connect("dbi:SQLite:sales.db", "", "", { RaiseError => 1, sqlite_allow_multiple_statements => 1 })->do(<STDIN>)`;

const REPORT = `Café du Port         220.50 EUR
Corner Shop          200.00 EUR
Harbour Books         50.00 EUR
`;

test("the bundled report reads an API and a SQLite file, with no Perl", async (context) => {
  const cwd = scratch(context);
  const input = readFileSync(join(EXAMPLE, "sales.sql"), "latin1");
  const { stderr } = await run(["-e", LOAD_SALES], { cwd, input });
  context.skip(
    /Can't locate (?:Moose|DB[ID])/.test(stderr),
    "Moose or DBD::SQLite is not installed",
  );
  const built = scratch(context);
  await sh(built, join(EXAMPLE, "build.sh"), ".");
  cpSync(join(built, "report.cjs"), join(cwd, "report.cjs"));

  const server = createServer((_, response) =>
    response.end(readFileSync(join(EXAMPLE, "rates.json"))),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/rates`;

  const command = [process.execPath, "report.cjs", "sales.db", url, "2026-01-01"];
  const outcome = await execute(command, { cwd, env: { PATH: "" } });
  context.expect(Buffer.from(outcome.stdout, "latin1").toString(), outcome.stderr).toBe(REPORT);
  context.expect([outcome.stderr, outcome.status]).toEqual(["", 0]);
});
