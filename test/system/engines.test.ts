// Other versions of Node, and other engines. Each is skipped unless `.ci/platforms` has fetched it.
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, test, type TestContext } from "vitest";
import { CLI, execute, pl2js, ROOT, scratch, writeFiles } from "../support/run.ts";
import { sampled, TOOLS } from "./support.ts";

const read = (path: string) => (existsSync(path) ? readFileSync(path, "latin1") : "");
const printing = (stdout: string) => ({ status: 0, stdout, stderr: "" });

const RECURSION = "sub depth { $_[0] ? 1 + depth($_[0] - 1) : 0 } print depth($ARGV[0]);";

async function bundled(context: TestContext, source: string, ...args: string[]): Promise<string> {
  const cwd = scratch(context, { "a.pl": source, "tree/é 日本": "text" });
  context.expect((await pl2js(["bundle", "a.pl", "-o", ...args], { cwd })).status).toBe(0);
  return cwd;
}

const CASES = join(ROOT, "test/cases");
const cases = readdirSync(CASES, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".pl"))
  .sort();

const nodes: [name: string, path: string][] = [
  ["this Node", process.execPath],
  ...[22, 24, 26].map((version): [string, string] => [
    `Node ${version}`,
    join(TOOLS, `node${version}/bin/node`),
  ]),
];

for (const [name, node] of nodes) {
  describe.skipIf(!existsSync(node))(name, { concurrent: true }, () => {
    test.for(node === process.execPath ? [] : sampled(cases, 20))(
      "cases/%s",
      async (path, context) => {
        const cwd = scratch(context, { [basename(path)]: read(join(CASES, path)) });
        const [stdout, stderr] = [".out", ".err"].map((end) =>
          read(join(CASES, path.replace(/\.pl$/, end))),
        );
        const outcome = await execute([node, CLI, "run", basename(path)], { cwd });
        context.expect(outcome).toEqual({ status: 0, stdout, stderr });
      },
    );

    test("a bundle keeps its deep stack without its extension", async (context) => {
      const cwd = await bundled(context, RECURSION, "tool.js");
      copyFileSync(join(cwd, "tool.js"), join(cwd, "bare"));
      for (const file of ["tool", "bare"])
        context.expect(await execute([node, file, "100000"], { cwd })).toEqual(printing("100000"));
    });

    test("a bundle survives what Node prints before it starts", async (context) => {
      const cwd = await bundled(context, RECURSION, "a.cjs");
      writeFiles(cwd, { "loud.cjs": 'console.log("out"); console.error("err");' });
      const outcome = await execute([node, "--require", "./loud.cjs", "a.cjs", "100"], { cwd });
      context.expect(outcome).toEqual({ status: 0, stdout: "out\n100", stderr: "err\n" });
    });

    test("a bundle runs under --permission", async (context) => {
      const source = `${RECURSION} use Cwd; $SIG{INT} = sub {}; print Cwd::abs_path("tree") eq getcwd() . "/tree", <tree/*>;
        open my $file, ">", "new" or print " $!"; print " ", system("true"), " ", \`echo child\` // $!;`;
      const cwd = await bundled(context, source, "a.cjs");
      const version = (await execute([node, "--version"])).stdout;
      const flag = version.startsWith("v20") ? "--experimental-permission" : "--permission";
      const under = (...flags: string[]) =>
        execute([node, "--no-warnings", flag, `--allow-fs-read=${cwd}`, ...flags, "a.cjs", "100"], {
          cwd,
        });
      const start = Buffer.from("1001tree/é 日本 Permission denied").toString("latin1");
      context.expect(await under()).toEqual(printing(`${start} -1 Permission denied`));
      for (const flags of [[], ["--allow-worker"]])
        context
          .expect(await under("--allow-child-process", ...flags))
          .toEqual(printing(`${start} 0 child\n`));
    });
  });
}

const engine = (name: string) => join(TOOLS, "engines/node_modules/.bin", name);

const EVERYDAY = `${RECURSION} use List::Util "sum"; use File::Find;
  find sub { print " $_=", -s if -f }, "tree";
  open my $file, "+>", "new" or die $!; flock $file, 2 or die $!; print $file "abc"; seek $file, 1, 0;
  print " ", <$file>, " ", eval "sum 1 .. 4", " ", \`echo child\`;
  eval { local $SIG{ALRM} = sub { die "rang" }; alarm 1; sleep 20 }; print $@ =~ /rang/;`;

for (const [name, ...flags] of [["bun"], ["deno", "run", "--allow-all"]]) {
  test.skipIf(!existsSync(engine(name))).concurrent.for(["a.cjs", "a.mjs"])(
    `${name} runs %s`,
    async (file, context) => {
      const cwd = await bundled(context, EVERYDAY, file);
      const env = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
      const stdout = Buffer.from("500 é 日本=4 bc 10 child\n1").toString("latin1");
      context
        .expect(await execute([engine(name), ...flags, file, "500"], { cwd, env }))
        .toEqual(printing(stdout));
    },
  );
}

const WORKERD = {
  "worker.mjs": `import run from "./a.mjs";
    export default { async test() { 
      const { stdout, stderr } = await run({ args: ["a 'b c'"] });
      console.log("got", new TextDecoder().decode(stdout), new TextDecoder().decode(stderr));
    } };`,
  "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      compatibilityDate = "2025-01-01",
      modules = [(name = "worker.mjs", esModule = embed "worker.mjs"), (name = "a.mjs", esModule = embed "a.mjs")]
    ))]);`,
  "a.pl": 'use Text::ParseWords; printf "[%4s]", tr/a-c/A-C/r for shellwords shift;',
};

test.skipIf(!existsSync(engine("workerd")))("workerd runs a function bundle", async (context) => {
  const cwd = scratch(context, WORKERD);
  const options = ["--as-function", "--platform", "browser", "--precompile"];
  context
    .expect((await pl2js(["bundle", "a.pl", "-o", "a.mjs", ...options], { cwd })).status)
    .toBe(0);
  const { stdout, stderr } = await execute([engine("workerd"), "test", "config.capnp"], { cwd });
  context.expect(stdout + stderr).toContain("got [   A][ B C]");
});
