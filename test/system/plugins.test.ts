import { test } from "vitest";
import { Project } from "../toolchain/support.ts";

test.concurrent("Vite's server code sees an edit to Perl, and pages reload", async (context) => {
  const project = new Project(context, {
    "Word.pm": 'package Word; use Exporter "import"; our @EXPORT = "word"; sub word { "first" } 1;',
    "Page.pm": "package Page; use warnings; use Word; my $count; sub text { word() . ++$count } 1;",
    "entry.js": 'export { text } from "./Page.pm";',
    "main.mjs": `import { readFileSync, writeFileSync } from "node:fs";
      import { createServer } from "vite";
      import perl from "pl2js/vite";
      const server = await createServer({
        plugins: [perl({ declarations: true })], logLevel: "error", appType: "custom",
        server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true },
      });
      const show = async () => console.log((await server.ssrLoadModule("/entry.js")).text());
      async function edit(file, from, to) {
        const reloaded = new Promise((resolve) => (server.environments.client.hot.send = resolve));
        const text = readFileSync(file, "utf8").replace(from, to);
        // The watcher may not have reached the file yet.
        const timer = setInterval(() => writeFileSync(file, text), 300);
        console.log((await reloaded).type);
        clearInterval(timer);
        await show();
      }
      await show();
      await edit("Word.pm", "first", "second");
      await edit("Page.pm", "word()", "uc(word())");
      console.log(readFileSync("Page.d.pm.ts", "utf8").includes("as text"));
      await server.close();`,
  }).install("vite");
  const { stdout, stderr } = await project.node(["main.mjs"]);
  context
    .expect({ stdout, stderr })
    .toEqual({ stdout: "first1\nfull-reload\nsecond1\nfull-reload\nSECOND1\ntrue\n", stderr: "" });
});

test.concurrent("Perl has Node's files in Vitest's client environments", async (context) => {
  const project = new Project(context, {
    "Disk.pm": 'package Disk; sub has_config { -e "vite.config.mjs" } 1;',
    "client.mjs": `export default { name: "client", viteEnvironment: "client", setup: () => ({ teardown() {} }) };`,
    "vite.config.mjs": `import perl from "pl2js/vite";
      export default { plugins: [perl()], test: { environment: "./client.mjs" } };`,
    "disk.test.mjs": `import { expect, test } from "vitest"; import { has_config } from "./Disk.pm";
      import { Interpreter } from "pl2js";
      test("disk", () => expect(has_config() && Interpreter).toBeTruthy());`,
  }).install("vite", "vitest");
  context
    .expect(await project.output("node_modules/vitest/vitest.mjs", "run", "--no-color"))
    .toContain("1 passed");
});

test.concurrent(
  "pl2js/register has the native modules that the library loads later",
  async (context) => {
    const project = new Project(context, {
      "hash.psgi": 'use Digest::MD5 "md5_hex"; use POSIX (); sub { [ 200, [], [ md5_hex("a") ] ] }',
      "Site.pm":
        "package Site; use Plack::Util; sub get { Plack::Util::load_psgi(shift)->({})->[2][0] } 1;",
      "main.mjs": 'import { get } from "./Site.pm"; console.log(get("./hash" + ".psgi"));',
    }).install();
    const { stdout, stderr } = await project.node(["--import", "pl2js/register", "main.mjs"]);
    context
      .expect({ stdout, stderr })
      .toEqual({ stdout: "0cc175b9c0f1b6a831c399e269772661\n", stderr: "" });
  },
);
