// `pl2js install`: choosing releases, the lock, and fetching. Build tools are in test/system/cpan.test.ts.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { writeFiles } from "../support/run.ts";
import { AUTHOR, InstallProject, Mirror, serve, staticRelease } from "./mirror.ts";

test("a cpanfile is installed with prerequisites, locked, and installed again offline", async (context) => {
  const mirror = new Mirror(
    context,
    staticRelease("Leaf", "1.0", { Tree: "0" }, { "lib/Leaf/Old.pm": "1" }),
    staticRelease("Tree", "2.0", { Leaf: "1", perl: "5.010", "JSON::PP": "2", strict: "0" }),
    staticRelease("Tester", "1.0"),
  );
  const project = new InstallProject(context, await serve(context, mirror.listener), {
    cpanfile:
      "\xef\xbb\xbfrequires Tree => '>= 2, < 3' if $] > 5;\r\nrecommends 'Absent';\r\n" +
      "on test => sub { requires 'Tester' };\r\nfeature f => sub { requires 'Absent' };\r\n",
  });
  context
    .expect(await project.install())
    .toBe("Built Leaf-1.0\nBuilt Tree-2.0\nInstalled 2 distributions into local/\n");
  const snapshot = project.read("cpanfile.snapshot");
  context.expect(snapshot).toContain(`  Tree-2.0
    pathname: ${AUTHOR}/Tree-2.0.tar.gz
    provides:
      Tree 2.0
    requirements:
      JSON::PP 2
      Leaf 1
      perl 5.010
      strict 0
`);

  mirror.add(staticRelease("Leaf", "1.1"));
  mirror.requests.length = 0;
  rmSync(join(project.directory, "local"), { recursive: true });
  await project.install(["--offline"]);
  context.expect([project.read("cpanfile.snapshot"), mirror.requests]).toEqual([snapshot, []]);
  context.expect(project.installed()).toContain("lib/perl5/Leaf/Old.pm");

  await project.install(["--update", "--with-test"]);
  context.expect(project.locked()).toEqual(["Leaf-1.1", "Tester-1.0", "Tree-2.0"]);
  context
    .expect(project.installed())
    .toEqual(["lib/perl5/Leaf.pm", "lib/perl5/Tester.pm", "lib/perl5/Tree.pm"]);
});

test("a named version is installed from a folder, and starts a project", async (context) => {
  const versions = ["1.0", "1.1", "1.2"].map((version) => staticRelease("Leaf", version));
  const project = new InstallProject(context, new Mirror(context, ...versions).directory);
  await project.install(["Leaf@1.1"]);
  context.expect(project.read("cpanfile")).toBe("requires 'Leaf', '== 1.1';\n");
  const { stdout } = await project.pl2js(["run", "-MLeaf", "-eprint Leaf->VERSION"]);
  context.expect(stdout).toBe("1.1");
});

test("every failure is named with who needs it, and nothing is changed", async (context) => {
  const needs = {
    Good: "0",
    missing: "0",
    Spoilt: "0",
    Leaf: "5",
    perl: "5.040",
    "Time::Piece": "9",
  };
  const mirror = new Mirror(
    context,
    ...["Leaf", "Good", "Missing", "Spoilt"].map((module) => staticRelease(module, "1.0")),
    staticRelease("Tree", "1.0", needs),
  );
  writeFiles(mirror.directory, { [`authors/id/${AUTHOR}/Spoilt-1.0.tar.gz`]: "other" });
  const project = new InstallProject(context, mirror.directory, { "local/lib/perl5/Own.pm": "1" });
  const before = project.contents();
  const said = await project.install(["Tree"], 1);
  for (const text of [
    "did you mean Missing?\n  missing is needed by Tree-1.0, for the command line\n",
    "cannot install Spoilt-1.0: Spoilt-1.0.tar.gz from",
    "fails its checksum",
    "cannot install Leaf: the latest version is 1.0",
    "cannot install perl: pl2js has version 5.036000",
    "cannot install Time::Piece: pl2js has version 1.3401 built in",
  ])
    context.expect(said).toContain(text);
  context.expect(project.contents()).toEqual(before);
});

test("a download that fails or is cut short is tried again, through a proxy", async (context) => {
  const mirror = new Mirror(context, staticRelease("Leaf", "1.0"));
  const seen = new Set<string>();
  const proxy = await serve(context, (request, response) => {
    if (seen.has(request.url!)) return mirror.listener(request, response);
    seen.add(request.url!);
    if (request.url!.endsWith("CHECKSUMS")) response.writeHead(503).end();
    else response.writeHead(200, { "content-length": 99 }).write("part", () => response.destroy());
  });
  const refusing = await serve(context, (_, response) => response.writeHead(403).end());
  const project = new InstallProject(context, refusing);
  const said = await project.install(["Leaf"], 0, { http_proxy: proxy });
  context.expect(said.match(/trying again/g)).toHaveLength(3);
  context.expect(mirror.requests).toContain(`${refusing}/authors/id/${AUTHOR}/Leaf-1.0.tar.gz`);
  const direct = new InstallProject(context, `${refusing}/other`);
  context
    .expect(await direct.install(["Leaf"], 1, { http_proxy: proxy, no_proxy: "127.0.0.1" }))
    .toMatch(/^pl2js: cannot install Leaf: cannot fetch \S+ HTTP 403/);
});

test("a mirror that has gone is reported once, with the way round it", async (context) => {
  const modules = ["Leaf", "Tree", "Root"];
  const mirror = new Mirror(context, ...modules.map((module) => staticRelease(module, "1.0")));
  let isUp = true;
  const address = await serve(context, (request, response) =>
    isUp ? mirror.listener(request, response) : response.writeHead(403).end(),
  );
  const project = new InstallProject(context, address);
  await project.install(["Leaf"]);
  isUp = false;
  context
    .expect((await project.install(["Tree", "Root"], 1)).split("\n"))
    .toEqual([
      `pl2js: cannot install Tree, Root: cannot fetch ${address}/modules/02packages.details.txt.gz: ` +
        "HTTP 403 Forbidden; --offline would use the copy in the cache",
      "  Tree is needed by the command line",
      "  Root is needed by the command line",
      "Nothing was changed.",
      "",
    ]);
});

test("a later range replaces the release chosen, and Carton's needless entries stay", async (context) => {
  const mirror = new Mirror(
    context,
    ...["1.0", "2.0"].map((version) => staticRelease("Leaf", version)),
    staticRelease("Picky", "1.0", { Leaf: "< 2", "JSON::PP": "0", "IPC::SysV": "0" }),
  );
  const project = new InstallProject(context, mirror.directory, {
    "cpanfile.snapshot": `# carton snapshot format: version 1.0
DISTRIBUTIONS
  JSON-PP-4.16
    pathname: ${AUTHOR}/JSON-PP-4.16.tar.gz
    provides:
      JSON::PP 4.16
    requirements:
`,
  });
  context
    .expect(await project.install(["Leaf", "Picky"]))
    .toMatch(/warning: IPC::SysV comes with Perl, .*\n {2}IPC::SysV is needed by Picky-1.0/);
  context.expect(project.locked()).toEqual(["JSON-PP-4.16", "Leaf-1.0", "Picky-1.0"]);
  context.expect(project.read("local/lib/perl5/Leaf.pm")).toContain("'1.0'");
});

test("a mistake in the cpanfile is reported at its line", async (context) => {
  const files = { cpanfile: "requires 'A';\nrequires 'B', 'latest';\n" };
  const project = new InstallProject(context, new Mirror(context).directory, files);
  context.expect(await project.install([], 1)).toContain('cpanfile:2: "latest" is not a version');
  context.expect(await project.install(["Path-Tiny"], 2)).toContain("did you mean Path::Tiny?");
});
