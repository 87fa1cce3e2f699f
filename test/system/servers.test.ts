import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { test, type TestContext } from "vitest";
import { ROOT } from "../support/run.ts";
import { Project } from "../toolchain/support.ts";
import { sh } from "./support.ts";

/** Starts one of the examples' servers, and gives its address. */
async function serve(context: TestContext, ...args: string[]): Promise<string> {
  const child = spawn(process.execPath, args, { cwd: ROOT, env: { ...process.env, PORT: "0" } });
  context.onTestFinished(() => void child.kill());
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  for await (const line of createInterface(child.stdout)) return line;
  throw new Error(`The server did not start: ${errors}`);
}

async function get(url: string, init?: RequestInit): Promise<string> {
  const response = await fetch(url, init);
  return `${response.status} ${await response.text()}`;
}

test.concurrent(
  "the Express example calls Perl, and mounts a Plack application",
  async (context) => {
    const url = await serve(context, "examples/express/server.mjs");
    const body = new FormData();
    body.set("file", new Blob([new Uint8Array(100_000)]), "zeros.bin");
    context
      .expect([
        await get(`${url}/invoices/1`),
        await get(`${url}/invoices/2`),
        await get(`${url}/legacy/hello?name=Ann`),
        await get(`${url}/legacy`, { method: "POST", body }),
      ])
      .toEqual([
        "200 Tea          3.50\nCake         4.25\nTotal        7.75\n",
        "404 Not Found",
        "200 Hello, Ann, from /legacy/hello\n",
        "200 zeros.bin has 100000 bytes\n",
      ]);
  },
);

test.concurrent("Plack::Test::Suite passes, with perl as the client", async (context) => {
  const project = new Project(context, {
    "suite.psgi": "use Plack::Test::Suite; Plack::Test::Suite->test_app_handler",
    "suite.t": `use Plack::Test::Suite; use Test::More;
      Plack::Test::Suite->run_server_tests(sub {
        $ENV{PORT} = shift;
        exec @ARGV;
      });
      done_testing;
      BEGIN {
        # A cold start compiles all of Plack, which takes longer than the suite would wait.
        require Test::TCP; no warnings;
        my $new = \\&Test::TCP::new;
        *Test::TCP::new = sub { $new->(@_, max_wait => 120) };
      }`,
  });
  const server = [process.execPath, `${ROOT}/examples/psgi/server.mjs`, "suite.psgi"];
  const output = await sh(project.directory, "perl", "suite.t", ...server);
  context.expect(output).not.toMatch(/^ *not ok/m);
  context.expect(output.match(/^ok/gm)!.length).toBeGreaterThan(30);
});

test.concurrent("a bundled Plack application needs no Perl files", async (context) => {
  const project = new Project(context, {
    "main.mjs": `import app from "./app.mjs";
      console.log(await (await app.fetch(new Request("http://localhost/a?name=Bo"))).text());`,
  });
  await project.build("bundle", "--psgi", `${ROOT}/examples/psgi/app.psgi`, "-o", "app.mjs");
  context.expect(await project.output("main.mjs")).toBe("Hello, Bo, from /a\n\n");
});
