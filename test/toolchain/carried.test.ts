// What a built program carries. Each is run after its sources have gone, and from another folder.
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { test } from "vitest";
import { strippedSource } from "../../src/link/strip.ts";

import { parseScript } from "../parse/host.ts";
import { pl2js, ROOT } from "../support/run.ts";
import { Project } from "./support.ts";

function runElsewhere(project: Project, file: string, ...args: string[]) {
  rmSync(project.path("src"), { recursive: true, force: true });
  mkdirSync(project.path("elsewhere"), { recursive: true });
  return project.node([project.path(file), ...args], { cwd: project.path("elsewhere") });
}

test.concurrent("data is found by the paths that the program always used", async (context) => {
  const project = new Project(context, {
    "src/bin/a.pl": `use FindBin '$Bin'; use lib "$Bin/../lib"; use Units;
      BEGIN { $ARGV[0] or die "usage\\n" }
      sub slurp { open my $in, "<", $_[0] or return "$!"; <$in> }
      print join "|", Units::table(), slurp("$Bin/../share/greeting"), do "$Bin/settings.pl";
      print "|", join(",", glob "data/*.txt"), -d "data" && -s "data/a.txt", slurp("data/left-out");
      open my $out, ">", "data/a.txt" or die $!; print $out "real"; close $out;
      chdir "data" or die $!; print "|", slurp("a.txt"), slurp("b.txt");`,
    "src/bin/settings.pl": "6 * 7",
    "src/share/greeting": "hello",
    "src/lib/Units.pm": `package Units; (my $folder = __FILE__) =~ s/\\.pm$//;
      sub table { open my $in, "<", "$folder/table" or die $!; flock $in, 1 or die $!; <$in> } 1;`,
    "src/lib/Units/table": "metre",
    "src/data/a.txt": "A",
    "src/data/b.txt": "B",
    "src/data/left-out": "",
  });
  const args = ["bundle", project.path("src/bin/a.pl"), "--asset", "data/*.txt", "-o", "../a.cjs"];
  context.expect((await pl2js(args, { cwd: project.path("src") })).stderr).toBe("");
  const text = readFileSync(project.path("a.cjs"), "utf8");
  for (const path of [project.directory, ROOT.slice(1)]) context.expect(text).not.toContain(path);
  context.expect(await runElsewhere(project, "a.cjs", "x")).toEqual({
    status: 0,
    stdout: "metre|hello|42|data/a.txt,data/b.txt1No such file or directory|realB",
    stderr: "",
  });
  context.expect((await runElsewhere(project, "a.cjs")).stderr).toMatch(/^usage\nBEGIN failed/);
});

test.concurrent("a library's plugins and share folder go along, quietly", async (context) => {
  const project = new Project(context, {
    "src/a.pl": "use Host; print Host->run(@ARGV), Host::has($_) for qw(a);",
    "src/library/Host.pm": `package Host;
      sub run { my $class = "$_[0]::Plugin::$_[1]"; eval "require $class" or die $@; $class->run }
      sub has { join ",", map { $_ ? 1 : 0 } scalar eval { require Small }, scalar eval { require Large },
        scalar eval { require Unwanted }, scalar grep -e "$_/auto/share/dist/Host/table", @INC } 1;`,
    "src/library/Host/Plugin/One.pm":
      "package Host::Plugin::One;\n\n=pod\n\n=cut\n\n# Why.\nsub run { __FILE__ . ':' . __LINE__ . ' ' } 1;",
    "src/library/auto/share/dist/Host/table": "",
    "src/library/Small.pm": "1;",
    "src/library/Unwanted.pm": "1;",
    "src/library/Large.pm": `"${"x".repeat(700_000)}";`,
    "use.mjs": `import run from "./a.mjs"; const { stdout, stderr } = await run({ args: ["One"] });
      process.stdout.write(stdout); process.stderr.write(stderr);`,
  });
  const options = ["--as-function", "--minify", "--analyze", "--exclude", "Unw*"];
  const { stdout, stderr } = await pl2js(["bundle", "src/a.pl", "-o", "a.mjs", ...options], {
    cwd: project.directory,
    env: { PL2JS_PERL_LIB: project.path("src/library") },
  });
  context.expect(stderr).toBe("");
  context.expect(stdout).toMatch(/KB +source +Host::Plugin::One +a.pl > Host\n/);
  context.expect(stdout).not.toMatch(/ 0\.0 KB +source +Host::Plugin::One/);
  context.expect(stdout).toMatch(/left out +Large +a.pl > Host\n/);
  context.expect(await runElsewhere(project, "use.mjs")).toMatchObject({
    stdout: "/pl2js/lib/Host/Plugin/One.pm:8 1,0,0,1",
    stderr: "",
  });
});

test.concurrent("a name is followed into a loader that has a prototype", async (context) => {
  const project = new Project(context, {
    "src/a.pl": 'use Loader; print Loader::use_module("My::Format::$ARGV[0]")->name;',
    "src/lib/My/Format/Csv.pm": "package My::Format::Csv; sub name { 'csv' } 1;",
    "src/library/Loader.pm":
      'package Loader; sub use_module($) { require($_[0] =~ s{::}{/}gr . ".pm"); $_[0] } 1;',
  });
  const { stderr } = await pl2js(["bundle", "src/a.pl", "-I", "src/lib", "-o", "a.cjs"], {
    cwd: project.directory,
    env: { PL2JS_PERL_LIB: project.path("src/library") },
  });
  context.expect(stderr).toBe("");
  context.expect(await runElsewhere(project, "a.cjs", "Csv")).toMatchObject({ stdout: "csv" });
});

test.concurrent("what a module reads or lists in @INC as it loads goes along", async (context) => {
  const project = new Project(context, {
    "src/a.pl": 'use First; use Second; print "$Second::word @Second::names";',
    "src/one/First.pm": "1;",
    "src/one/Words/a.pm": "1;",
    "src/two/Words/b.pm": "1;",
    "src/two/words.en": "hello",
    "src/two/Second.pm": `package Second; my $name = join ".", "words", lc "EN";
      for (@INC) { open my $in, "<", "$_/$name" or next; $word = <$in> }
      opendir my $folder, __FILE__ =~ s/Second.pm/Words/r or die $!;
      @names = sort grep /pm/, readdir $folder; @names == 2 or die "only @names";
      sub load { require "Words/$_[0].pm" } 1;`,
  });
  const { stderr } = await pl2js(["bundle", "src/a.pl", "-o", "a.cjs"], {
    cwd: project.directory,
    env: { PL2JS_PERL_LIB: `${project.path("src/one")}:${project.path("src/two")}` },
  });
  context.expect(stderr).toBe("");
  context
    .expect(await runElsewhere(project, "a.cjs"))
    .toEqual({ status: 0, stdout: "hello a.pm b.pm", stderr: "" });
});

test.concurrent("--exclude takes a folder", async (context) => {
  const project = new Project(context, {
    "src/a.pl": 'use FindBin qw($Bin); print -s "$Bin/public/a", -e "$Bin/private/key" ? 1 : 0;',
    "src/public/a": "abc",
    "src/private/key": "secret",
  });
  const source = project.path("src");
  await pl2js(["bundle", "a.pl", "--exclude", "private", "-o", "../a.cjs"], { cwd: source });
  context.expect(await runElsewhere(project, "a.cjs")).toMatchObject({ stdout: "30" });
});

test.concurrent("compile carries files too, and suits a CommonJS project", async (context) => {
  const project = new Project(context, {
    "package.json": '{ "type": "commonjs" }',
    "src/Table.pm": `package Table; sub first { open my $in, "<", __FILE__ =~ s/\\.pm$/\\/rows/r or die $!; <$in> } 1;`,
    "src/Table/rows": "one",
    "use.js": 'console.log(require("./out/Table.js").first());',
  }).install();
  await project.build("compile", "src/Table.pm", "-o", "out/Table.js");
  context.skip(!process.features.require_module, "this Node cannot require an ES module");
  context.expect(await runElsewhere(project, "use.js")).toMatchObject({ stdout: "one\n" });
});

test.for([
  ["# a\nfoo(); # b\n\n=pod\n\n=cut\n\n  bar();\n", "\nfoo();\n\n\n\n\n\nbar();\n"],
  ["sub f {\n  # a\n  1;\n  # b\n}\n__END__\n=pod\n", "sub f {\n\n1;\n\n}\n__END__\n"],
  ["print <<X; 1;\n# kept\nX\n2;\n__DATA__\n# kept\n", undefined],
  ['1;\n# line 7 "a"\n"\n# kept\n";\n', undefined],
])("carried source loses only comments and POD: %j", ([source, stripped = source], { expect }) => {
  expect(strippedSource(parseScript(source!))).toBe(stripped);
});

test.concurrent("a file that is read from the current folder gets a warning", async (context) => {
  const project = new Project(context, {
    "a.pl": 'open my $in, "<", "conf/app.ini" or die; open IN, "<absent"; open OUT, ">", "a.log";',
    "conf/app.ini": "x = 1",
    "a.log": "",
  });
  const warnings = (...flags) => project.build("bundle", "a.pl", "-o", "a.cjs", ...flags);
  context.expect((await warnings()).match(/warning: \S+/g)).toEqual(["warning: conf/app.ini"]);
  context.expect(await warnings("--asset", "conf")).toBe("");
  context.expect(await warnings("--exclude", "conf/app.ini")).toBe("");
});
