// pl2js on Windows. With PL2JS_TEST_ALL=1 this runs every case, every command, ExifTool and cloc too.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Mirror, release, staticRelease } from "../install/mirror.ts";
import { CASES_ABOUT_UNIX } from "../platforms/unix-cases.ts";
import { type Outcome, pl2js, ROOT } from "../support/run.ts";
import { installed, isThorough, sampled, sh } from "./support.ts";
import { hasWindows, WindowsMachine } from "./windows-machine.ts";

const read = (...path: string[]) => readFileSync(join(ROOT, "test", ...path), "latin1");
const withLf = (text: string) => text.replaceAll("\r\n", "\n");
const asText = (bytes: string) => Buffer.from(bytes, "latin1").toString();

async function output(running: Promise<Outcome>): Promise<string> {
  const { status, stdout, stderr } = await running;
  expect(status, stdout + stderr).toBe(0);
  return asText(stdout);
}

const PROJECT = {
  "bin/app.pl": `use FindBin; use File::Spec; use File::Copy; use lib "$FindBin::Bin/../lib"; use Greeting;
    use if $^O eq "MSWin32", "Win32"; use constant SYSTEM => $INC{"Win32.pm"} ? $^O : "other";
    copy($ARGV[0], "copy") or die $!;
    print Greeting::text(), File::Spec->catfile(SYSTEM, -s "copy"), "\\n", \`$^X -e "print 6 * 7"\`;`,
  "lib/Greeting.pm": `package Greeting; use File::Basename; use File::Spec;
    sub text { open my $file, "<", File::Spec->rel2abs(File::Spec->catfile(dirname(__FILE__), "words.txt")) or die $!; <$file> } 1`,
  "lib/words.txt": "hello\r\n",
  "t/greeting.t": 'use Test::More tests => 1; use Greeting; is Greeting::text(), "hello\\n";',
  "日本 é.txt": "four",
};
const PROJECT_OUTPUT = "hello\r\nMSWin32\\4\r\n42";

describe.skipIf(!hasWindows)("on Windows", { concurrent: true }, () => {
  let windows: WindowsMachine;
  beforeAll(() => (windows = new WindowsMachine()).start());
  afterAll(() => windows.stop());

  test("Perl behaves as it does there", async () => {
    const cwd = windows.folder({ "windows.pl": read("platforms/windows.pl") });
    expect(await output(windows.pl2js(cwd, "run", "windows.pl"))).toMatch(/^1\.\.\d+\r\n$/m);
  });

  test.for(["pipes", "locks"])("%s work", async (name) => {
    const cwd = windows.folder({ "a.pl": read(`platforms/${name}.pl`) });
    expect(withLf(await output(windows.pl2js(cwd, "run", "a.pl")))).toBe(
      read(`platforms/${name}.out`),
    );
  });

  async function runsWithoutSources(cwd: string, file: string) {
    for (const folder of ["bin", "lib"]) rmSync(join(cwd, folder), { recursive: true });
    expect(await output(windows.node(cwd, file, "日本 é.txt"))).toBe(PROJECT_OUTPUT);
  }

  test("a bundle that was built on this system runs", async () => {
    const cwd = windows.folder(PROJECT);
    await output(pl2js(["bundle", "bin/app.pl", "-o", "out/app.cjs"], { cwd }));
    await runsWithoutSources(cwd, "out\\app.cjs");
  });

  test("compile works", async () => {
    const cwd = windows.folder(PROJECT);
    await output(windows.pl2js(cwd, "compile", "bin\\app.pl", "-o", "out\\app.mjs"));
    expect(await output(windows.node(cwd, "out\\app.mjs", "日本 é.txt"))).toBe(PROJECT_OUTPUT);
  });

  test.runIf(isThorough)("bundle works, and its output runs on this system too", async () => {
    const cwd = windows.folder(PROJECT);
    await output(windows.pl2js(cwd, "bundle", "bin\\app.pl", "-o", "out\\app.mjs"));
    await runsWithoutSources(cwd, "out\\app.mjs");
    expect(await sh(cwd, process.execPath, "out/app.mjs", "日本 é.txt")).toMatch(
      /^hello\r\n.*4\r?\n42$/,
    );
  });

  test.runIf(isThorough)("the other commands, and imports, work", async () => {
    const cwd = windows.folder({
      ...PROJECT,
      "app.mjs": 'import { text } from "./lib/Greeting.pm"; process.stdout.write(text());',
      "embed.mjs": `import { Interpreter } from "pl2js"; const perl = await Interpreter.create({ lib: ["lib"] });
        process.stdout.write(await perl.eval("chdir 'lib'; chdir '..'; require Greeting; Greeting::text()")); await perl.close();`,
    });
    expect(await output(windows.pl2js(cwd, "test"))).toContain("Result: PASS");
    await output(windows.pl2js(cwd, "check", "."));
    await output(windows.pl2js(cwd, "types", "lib\\Greeting.pm"));
    await output(windows.pl2js(cwd, "inspect", "bin\\app.pl", "-o", "app.html"));
    expect(await output(windows.node(cwd, "--import", "pl2js/register", "app.mjs"))).toBe(
      "hello\n",
    );
    expect(await output(windows.node(cwd, "embed.mjs"))).toBe("hello\n");
  });

  test.runIf(isThorough)("playground works", async () => {
    const cwd = windows.folder();
    await output(windows.pl2js(cwd, "playground", "-o", "site"));
    expect(readdirSync(join(cwd, "site"))).toContain("index.html");
  });

  test.runIf(isThorough)("install builds a distribution with MakeMaker", async (context) => {
    const mirror = new Mirror(
      context,
      staticRelease("Leaf", "1.0"),
      release("My::Tool", "1.0", {
        "Makefile.PL": `use ExtUtils::MakeMaker;
          WriteMakefile(NAME => 'My::Tool', VERSION => '1.0', PREREQ_PM => { Leaf => 1 }, EXE_FILES => ['tool']);`,
        tool: "#!perl\nuse Leaf; use My::Tool; print My::Tool->VERSION;\n",
      }),
    );
    const cwd = windows.folder();
    cpSync(mirror.directory, join(cwd, "mirror"), { recursive: true });
    await output(windows.pl2js(cwd, "install", "--mirror", ".\\mirror", "My::Tool"));
    expect(await output(windows.pl2js(cwd, "run", "local\\bin\\tool"))).toBe("1.0");
  });

  describe.runIf(isThorough && process.platform !== "win32")("tools bundled on this system", () => {
    const JPEG = Buffer.from("ffd8ffc0000b080001000101011100ffda0008010100003f0000ffd9", "hex");
    const TREE = {
      "my tree/naïve dir/日本 語.c": "// one\nint x;\n\nint y;\n",
      "my tree/naïve dir/a b.py": "# two\r\nprint(1)\r\n",
      "my tree/top.pl": "print 1;\n",
      "my tree/naïve dir/写真 é.jpg": JPEG,
    };

    test("ExifTool writes and reads", async () => {
      const cwd = windows.folder(TREE);
      await sh(cwd, join(ROOT, "examples/exiftool/build.sh"), "command", ".");
      const exiftool = (...args: string[]) => output(windows.node(cwd, "exiftool.cjs", ...args));
      await exiftool("-Artist=Zoë", "-overwrite_original", "my tree\\naïve dir\\写真 é.jpg");
      const args = ["-r", "-j", "-ext", "jpg", "-FileName", "-Artist", "-ImageSize", "my tree"];
      const expected = await sh(cwd, installed("exiftool"), ...args);
      expect(expected).toContain("Zoë");
      expect(withLf(await exiftool(...args))).toBe(expected);
    });

    test("cloc counts", async () => {
      const cwd = windows.folder(TREE);
      await sh(cwd, join(ROOT, "examples/cloc/build.sh"), ".");
      const args = ["--quiet", "--hide-rate", "--csv", "--by-file", "my tree"];
      const counted = withLf(await output(windows.node(cwd, "cloc.cjs", ...args)));
      expect(counted.replaceAll("\\", "/")).toBe(await sh(cwd, installed("cloc"), ...args));
    });
  });

  const cases = readdirSync(join(ROOT, "test/cases"), { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => name.endsWith(".pl") && !CASES_ABOUT_UNIX.has(name.slice(0, -".pl".length)))
    .sort();

  const ofLanguage = cases.filter((name) => /^(?:hashes|lists|numbers|regex|strings)\//.test(name));

  test.for(isThorough ? cases : sampled(ofLanguage, 30))("cases/%s", async (name) => {
    const cwd = windows.folder({ [basename(name)]: read("cases", name) });
    const { status, stdout, stderr } = await windows.pl2js(cwd, "run", basename(name));
    const [out, err] = [".out", ".err"]
      .map((end) => name.replace(/\.pl$/, end))
      .map((each) => (existsSync(join(ROOT, "test/cases", each)) ? read("cases", each) : ""));
    // A case may print carriage returns of its own, with or without text mode.
    const bare = (text: string) => text.replace(/\r+\n/g, "\n");
    expect([bare(stdout), bare(stderr), status]).toEqual([bare(out), bare(err), 0]);
  });
});
