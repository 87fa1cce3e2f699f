// Each network/name.pl must print name.out, which perl 5.36 made. They all stay on loopback.
import { spawn, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import { afterAll, test, type TestContext } from "vitest";
import { CLI, execute, type Outcome, pl2js, ROOT, run, scratch } from "../support/run.ts";
import { startServers } from "./network/servers.ts";

const cwd = mkdtempSync(join(tmpdir(), "pl2js-network-"));
cpSync(join(ROOT, "test/system/network"), cwd, { recursive: true });
const hasCertificates = spawnSync("sh", ["certificates.sh"], { cwd }).status === 0;
const servers = hasCertificates ? await startServers(cwd) : undefined;
const ports = servers?.ports ?? [];

afterAll(() => {
  servers?.stop();
  rmSync(cwd, { recursive: true });
});

function expectAsInPerl({ expect }: TestContext, name: string, outcome: Outcome) {
  expect(outcome.stdout, outcome.stderr).toBe(readFileSync(join(cwd, `${name}.out`), "latin1"));
  expect([outcome.stderr, outcome.status]).toEqual(["", 0]);
}

// Where a program can fork, its sockets are the C library's. Elsewhere they are Node's.
const RUNS = ["tcp", "local", "names", "tls"].flatMap((name) => [
  [name, "on"],
  [name, "off"],
]);

test.concurrent.for([...RUNS, ["agents", "off"]])(
  "%s.pl works as in perl, with fork %s",
  async ([name, PL2JS_FORK], context) => {
    context.skip(!hasCertificates && /tls|agents/.test(name), "needs openssl");
    const outcome = await run([`${name}.pl`, ...ports], { cwd, env: { PL2JS_FORK } });
    context.skip(/^Can't locate (?:LWP|Mojo)/.test(outcome.stderr), "needs LWP and Mojolicious");
    expectAsInPerl(context, name, outcome);
  },
);

test.concurrent("a bundle speaks HTTPS and SMTP with nothing but Node", async (context) => {
  context.skip(!hasCertificates, "needs openssl");
  const built = await pl2js(["bundle", "clients.pl", "-o", "clients.mjs"], { cwd });
  context.expect(built.status, built.stderr).toBe(0);
  const options = { cwd, env: { PL2JS_PERL_LIB: "" } };
  expectAsInPerl(
    context,
    "clients",
    await execute([process.execPath, "clients.mjs", ...ports], options),
  );
});

test.concurrent("output that is still queued at the end is delivered", async ({ expect }) => {
  const program = `use IO::Socket; my $listener = IO::Socket::INET->new(Listen => 1, LocalAddr => "127.0.0.1");
    $| = 1; print $listener->sockport, "\\n"; my $peer = $listener->accept; $peer->blocking(0);
    my $total = 0; while (my $count = syswrite $peer, "x" x 1e6) { $total += $count } print "$total\\n"`;
  const env = { ...process.env, PL2JS_FORK: "off" };
  const child = spawn(process.execPath, [CLI, "run", "-e", program], { env });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const socket = connect(Number((await lines.next()).value), "127.0.0.1").pause();
  const total = Number((await lines.next()).value);
  expect((await buffer(socket)).length).toBe(total);
});

test.concurrent("a bundle for browsers says that it has no sockets", async (context) => {
  const folder = scratch(context, { "a.pl": "eval { socket my $s, 2, 1, 0 }; print $@" });
  const build = ["bundle", "a.pl", "--platform", "browser", "-o", "a.mjs"];
  context
    .expect((await pl2js(build, { cwd: folder })).stderr)
    .toMatch(/a.pl:1:8: warning: socket needs sockets/);
  const { stdout } = await execute([process.execPath, "a.mjs"], { cwd: folder });
  context
    .expect(stdout)
    .toMatch(/^socket is not supported by pl2js in a browser or a function at /);
});
