// Database servers for a test: each in a folder of its own, and reached only by a socket there.
import { type ChildProcess, execFileSync, spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "vitest";

const POSTGRES_VERSIONS = "/usr/lib/postgresql";
const MARIADB = "/usr/sbin/mariadbd";

/** Neither server runs as root. */
const NOBODY = 65534;
const owner: SpawnOptions = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "pl2js-db-"));
  if (owner.uid !== undefined) chownSync(folder, NOBODY, NOBODY);
  return folder;
}

function runIn(folder: string, program: string, ...args: string[]): void {
  execFileSync(program, args, { ...owner, cwd: folder, stdio: "pipe" });
}

function untilReady(server: ChildProcess, greeting: string): Promise<void> {
  let log = "";
  return new Promise((resolve, reject) => {
    server.stderr!.on("data", (text) => (log += text).includes(greeting) && resolve());
    server.on("error", reject).on("exit", () => reject(new Error(log)));
  });
}

function serve(
  context: TestContext,
  folder: string,
  program: string,
  args: string[],
): ChildProcess {
  const env = { PATH: process.env.PATH, LC_ALL: "C" };
  const server = spawn(program, args, {
    ...owner,
    env,
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const ended = once(server, "exit");
  context.onTestFinished(async () => {
    server.kill("SIGQUIT");
    await ended;
    rmSync(folder, { recursive: true, force: true });
  });
  return server;
}

/** Gives the folder of its socket. The user `owner` needs no password, and all others do. */
export async function startPostgres(context: TestContext): Promise<string> {
  const versions = existsSync(POSTGRES_VERSIONS) ? readdirSync(POSTGRES_VERSIONS) : [];
  const bin = versions
    .map((version) => join(POSTGRES_VERSIONS, version, "bin"))
    .findLast((path) => existsSync(join(path, "initdb")));
  if (bin === undefined) return context.skip("PostgreSQL is not installed");
  const folder = newFolder();
  runIn(folder, join(bin, "initdb"), "--no-sync", "--no-locale", "-EUTF8", "-Uowner", "-Ddata");
  writeFileSync(
    join(folder, "data/pg_hba.conf"),
    "local all owner trust\nlocal all all scram-sha-256\n",
  );
  const server = serve(context, folder, join(bin, "postgres"), [
    "-Ddata",
    "-F",
    "-h",
    "",
    "-k",
    folder,
  ]);
  await untilReady(server, "ready to accept connections");
  return folder;
}

/** Gives the folder of its socket, which is named `socket`. The user `root` has no password. */
export async function startMariaDb(context: TestContext): Promise<string> {
  context.skip(!existsSync(MARIADB), "MariaDB is not installed");
  const folder = newFolder();
  const settings = [
    ...["--no-defaults", `--datadir=${folder}/data`, `--tmpdir=${folder}`],
    ...["--innodb-log-file-size=8M", "--innodb-flush-method=nosync", "--debug-no-sync"],
  ];
  runIn(
    folder,
    "mariadb-install-db",
    ...settings,
    "--auth-root-authentication-method=normal",
    "--skip-test-db",
  );
  const args = [
    ...settings,
    `--socket=${folder}/socket`,
    "--skip-networking",
    "--max-allowed-packet=64M",
  ];
  await untilReady(serve(context, folder, MARIADB, args), "ready for connections");
  return folder;
}
