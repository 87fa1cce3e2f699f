// `pl2js install` with distributions that have build scripts, and the whole path of a user with no Perl.
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inject, test } from "vitest";
import { PORTS } from "../../runtime/cpan/registry.ts";
import {
  InstallProject,
  Mirror,
  moduleText,
  release,
  serve,
  staticRelease,
} from "../install/mirror.ts";
import { CLI, execute, ROOT, scratch } from "../support/run.ts";
import { installed, sh } from "./support.ts";

const makefilePl = (module: string, args = "", more = "") => ({
  "Makefile.PL": `use ExtUtils::MakeMaker; WriteMakefile(NAME => '${module}', VERSION => '1.0', ${args}); ${more}`,
});
const generating = (text: string) => `open my $out, '>', shift or die $!; print $out q{${text}};`;

test("MakeMaker: computed prerequisites, generators, scripts, subfolders and own rules", async (context) => {
  const mirror = new Mirror(
    context,
    staticRelease("Leaf", "1.0"),
    staticRelease("Chooser", "1.0", {}, { "lib/Chooser.pm": "sub chosen { 'Leaf' } 1" }),
    release("My::Tool", "1.0", {
      "META.yml": "---\nconfigure_requires:\n  Chooser: 0\nrequires:\n  Stale: 0\n",
      ...makefilePl(
        "My::Tool",
        `PREREQ_PM => { do { require Chooser; chosen() } => 1 }, EXE_FILES => ['bin/tool'],
         NO_MYMETA => 1, PL_FILES => { 'table.PL' => '$(INST_LIB)/My/Table.pm' }`,
        `sub MY::postamble { "config ::\\n\\t\\$(MKPATH) \\$(INST_LIB)/auto/share/dist/\\$(DISTNAME)\\n"
           . "\\t\\$(NOECHO) \\$(CP) 'share/a b.txt' \\$(INST_LIB)/auto/share/dist/\\$(DISTNAME)\\n" }`,
      ),
      "table.PL": `use Leaf; ${generating(moduleText("My::Table", "0.5"))}`,
      "bin/tool": "#!/usr/local/bin/perl -w\nuse My::Table; print My::Table->VERSION;\n",
      "share/a b.txt": "shared",
      "inner/Makefile.PL": makefilePl("My::Inner")["Makefile.PL"],
      "inner/Inner.pm": moduleText("My::Inner", "1.0"),
    }),
  );
  const project = new InstallProject(context, await serve(context, mirror.listener));
  await project.install(["My::Tool"]);
  context
    .expect(project.installed())
    .toEqual([
      "bin/tool",
      ...["Chooser", "Leaf", "My/Inner", "My/Table", "My/Tool"].map(
        (name) => `lib/perl5/${name}.pm`,
      ),
      "lib/perl5/auto/share/dist/My-Tool/a b.txt",
    ]);
  context.expect(project.read("cpanfile.snapshot")).toContain("      My::Table 0.5\n");
  context.expect(project.read("local/bin/tool")).toMatch(/^#!\/usr\/bin\/env -S pl2js-perl -w\n/);
  context.expect((await project.pl2js(["run", "local/bin/tool"])).stdout).toBe("0.5");
});

test("Module::Build, Module::Build::Tiny, and a tool that the release carries in inc/", async (context) => {
  const mirror = new Mirror(
    context,
    release("Built", "1.0", {
      "Build.PL": `use Module::Build 0.42; Module::Build->new(module_name => 'Built', requires => { lc 'TINY' => 0 },
        build_requires => { 'Module::Build' => 0 }, share_dir => { dist => 'data', module => { 'Built::Gen' => 'more' } },
      )->create_build_script;`,
      "lib/Built/Gen.pm.PL": generating("1"),
      "bin/built": "#!perl\n",
      "data/deep/a": "a",
      "more/b": "b",
    }),
    release("tiny", "1.0", {
      "META.json": JSON.stringify({
        name: "tiny",
        prereqs: {
          configure: { requires: { "Module::Build::Tiny": "0.034" } },
          runtime: { requires: { Carried: 0 } },
        },
      }),
      "Build.PL": "use Module::Build::Tiny 0.034; Build_PL();",
      "script/tiny": "#!perl\n",
      "share/c": "c",
    }),
    release("Carried", "1.0", {
      "Makefile.PL": "use inc::Tool; WriteAll('Carried');",
      "inc/Tool.pm": `use ExtUtils::MakeMaker; sub WriteAll { WriteMakefile(NAME => shift, VERSION => 1) } 1`,
    }),
  );
  const project = new InstallProject(context, mirror.directory);
  await project.install(["Built"]);
  const shared = ["dist/Built/deep/a", "dist/tiny/c", "module/Built-Gen/b"].map(
    (name) => `auto/share/${name}`,
  );
  const library = ["Built.pm", "Built/Gen.pm", "Carried.pm", ...shared, "tiny.pm"];
  context
    .expect(project.installed())
    .toEqual(["bin/built", "bin/tiny", ...library.map((name) => `lib/perl5/${name}`)]);
});

test("a Build.PL that does more than describe gets its real tool from the mirror", async (context) => {
  const tool = `sub subclass { open my $out, '>', 'Build'; print $out q{
    mkdir 'blib'; rename 'lib', 'blib/lib' or die $! } }`;
  const mirror = new Mirror(
    context,
    staticRelease(
      "Module::Build",
      "1.0",
      {},
      { "lib/Module/Build.pm": moduleText("Module::Build", "1.0", tool) },
    ),
    release("Custom", "1.0", {
      "Build.PL": "use Module::Build; Module::Build->subclass(code => '')",
    }),
  );
  const project = new InstallProject(context, mirror.directory);
  await project.install(["Custom"]);
  context.expect(project.installed()).toEqual(["lib/perl5/Custom.pm", "lib/perl5/Module/Build.pm"]);
});

test("a C part is left out, taken from pl2js, or named with who needs it", async (context) => {
  const withC = (module: string, code: string) =>
    release(module, "1.0", {
      ...makefilePl(module),
      [`${module}.xs`]: "not C at all",
      [`lib/${module}.pm`]: moduleText(module, "1.0", `require XSLoader; ${code}`),
    });
  const { module: ported, versions } = PORTS.find(({ module }) => module === "Sub::Name")!;
  const portedRelease = (version: string) =>
    release(ported, version, {
      "Makefile.PL": "die 'no compiler'",
      "Name.xs": "",
      "lib/Sub/Name.pm": moduleText(
        ported,
        version,
        "require XSLoader; XSLoader::load(__PACKAGE__, $VERSION);",
      ),
    });
  const mirror = new Mirror(
    context,
    withC("Either", "eval { XSLoader::load('Either') };"),
    withC("Fast", "XSLoader::load('Fast');"),
    portedRelease(versions[1]),
    portedRelease("99"),
    staticRelease("App", "1.0", { Fast: "0" }),
  );
  const project = new InstallProject(context, mirror.directory);
  context
    .expect(await project.install(["Either", ported]))
    .toContain("Built Either-1.0 (without its C part)");
  const naming = "print +(caller 0)[3]";
  const { stdout } = await project.pl2js([
    "run",
    `-M${ported}`,
    `-eSub::Name::subname(x => sub { ${naming} })->()`,
  ]);
  context.expect(stdout).toBe("main::x");
  const before = project.contents();
  context
    .expect(await project.install(["App"], 1))
    .toMatch(
      /cannot install Fast-1.0: it has a part in C.*\n {2}Fast is needed by App-1.0, for the command line/,
    );
  context.expect(project.contents()).toEqual(before);
});

test("a failed, interrupted or killed install leaves local/ as it was", async (context) => {
  const signs = scratch(context);
  const needsNewLeaf = { "META.yml": "configure_requires:\n  Leaf: 2\n" };
  const mirror = new Mirror(
    context,
    staticRelease("Leaf", "1.0"),
    release("Broken", "1.0", { ...needsNewLeaf, "Makefile.PL": 'die "OS unsupported\\n"' }),
    release("Slow", "1.0", {
      ...needsNewLeaf,
      "Makefile.PL": `mkdir "${signs}/$$"; sleep 1 while -e "${signs}"`,
    }),
  );
  const project = new InstallProject(context, mirror.directory);
  await project.install(["Leaf"]);
  mirror.add(staticRelease("Leaf", "2.0"));
  const before = project.contents();
  context
    .expect(await project.install(["Broken"], 1))
    .toContain("Makefile.PL failed:\n  | OS unsupported\n");
  context.expect(project.contents()).toEqual(before);

  async function startSlowInstall() {
    const started = readdirSync(signs).length;
    const child = spawn(process.execPath, [CLI, "install", "--mirror", mirror.directory, "Slow"], {
      cwd: project.directory,
      env: { HOME: inject("home") },
      stdio: "ignore",
    });
    while (readdirSync(signs).length === started && child.exitCode === null) await sleep(50);
    return child;
  }
  const interrupted = await startSlowInstall();
  context.expect(await project.install([], 1)).toContain("another install is running");
  interrupted.kill("SIGINT");
  context.expect(await once(interrupted, "exit")).toEqual([130, null]);
  context.expect(project.contents()).toEqual(before);

  const killed = await startSlowInstall();
  killed.kill("SIGKILL");
  await once(killed, "exit");
  context.expect(project.contents()).toMatchObject(before);
  // As if it had been killed between the two moves that replace local/.
  renameSync(join(project.directory, "local"), join(project.directory, ".pl2js-install/previous"));
  context.expect(await project.install()).toBe("Nothing to install.\n");
  context.expect(project.contents()).toEqual(before);
});

test("--core refuses a release of perl that is not the pinned one", async (context) => {
  const copy = scratch(context, { "mirror/src/5.0/perl-5.36.0.tar.xz": "something else" });
  const isNotLibrary = (path: string) => path !== join(ROOT, "dist/perl");
  for (const name of ["bin", "dist"])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true, filter: isNotLibrary });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  const command = [process.execPath, "bin/pl2js.js", "install", "--core", "--mirror", "mirror"];
  const { status, stderr } = await execute(command, {
    cwd: copy,
    env: { XDG_DATA_HOME: `${copy}/data` },
  });
  context.expect(stderr).toMatch(/fails its checksum: its sha256 is \w+, not 0f386dcc/);
  context.expect([status, existsSync(`${copy}/data`)]).toEqual([1, false]);
});

test("from the tarball, with no Perl, a project installs, passes its tests and is bundled", async (context) => {
  const withCode = (module: string, code: string, args = "") =>
    release(module, "1.0", {
      ...makefilePl(module, args),
      [`lib/${module}.pm`]: moduleText(module, "1.0", code),
    });
  const mirror = new Mirror(
    context,
    withCode(
      "Fields",
      `sub add { my ($class, $name) = @_; eval "sub \${class}::$name { shift->{$name} }" }`,
    ),
    withCode(
      "Objects",
      `use Fields; sub import { shift; my $class = caller; Fields::add($class, $_) for @_ }`,
      "PREREQ_PM => { Fields => 1, 'JSON::PP' => 0 }",
    ),
  );
  const address = await serve(context, mirror.listener);
  const directory = scratch(context, {
    "package.json": "{}",
    "lib/Point.pm": "package Point; use Objects qw(x_pos); sub new { bless { x_pos => 3 } } 1",
    "t/point.t": "use Test::More; use Point; is(Point->new->x_pos, 3); done_testing",
    "main.pl": "use Point; use JSON::PP; print encode_json([Point->new->x_pos])",
  });
  const packed = await sh(
    ROOT,
    "npm",
    "pack",
    "--ignore-scripts",
    "--silent",
    "--pack-destination",
    directory,
  );
  await sh(
    directory,
    "npm",
    "install",
    "--prefer-offline",
    "--no-audit",
    "--no-fund",
    `./${packed.trim()}`,
  );

  // No perl is on this PATH, and the only library is the one in the tarball.
  const tools = join(directory, "tools");
  mkdirSync(tools);
  for (const name of ["cp", "chmod", "mkdir", "touch", "rm", "mv"])
    symlinkSync(installed(name), join(tools, name));
  const env = { PATH: tools, PL2JS_PERL_LIB: tools };
  async function output(...args: string[]): Promise<string> {
    const { status, stdout, stderr } = await execute([process.execPath, ...args], {
      cwd: directory,
      env,
    });
    context.expect(status, stderr).toBe(0);
    return stdout;
  }
  const pl2js = "node_modules/pl2js/bin/pl2js.js";
  await output(pl2js, "install", "--mirror", address, "Objects");
  context.expect(await output(pl2js, "test")).toContain("All tests successful.\nFiles=1, Tests=1,");
  const elsewhere = join(scratch(context), "main.cjs");
  await output(pl2js, "bundle", "main.pl", "-I", "lib", "-o", elsewhere);
  for (const name of ["local", "lib", "node_modules"])
    rmSync(join(directory, name), { recursive: true });
  context.expect(await output(elsewhere)).toBe("[3]");
});
