// The library that comes with pl2js, as a machine with no Perl sees it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { base64Reader, readArchive } from "../runtime/host/tree/archive.ts";
import { PACKED_LIBRARY } from "../src/library/places.ts";
import { makeArchive } from "../src/library/write-archive.ts";
import { ROOT, run, scratch } from "./support/run.ts";

test.for(["brotli", "deflate"] as const)("an archive gives back its files: %s", (codec) => {
  const shared = Buffer.from("twice");
  const files = new Map([
    ["a/empty", Buffer.alloc(0)],
    ["b/\xe9", Buffer.from([0, 255, 128])],
    ["large", Buffer.from("0123456789".repeat(100))],
    ["one", shared],
    ["two", shared],
  ]);
  const archive = makeArchive(files, { codec, blockSize: 100, compressesIndex: true });
  const read = readArchive(base64Reader(archive.toString("base64")));
  expect(new Map(read.map(({ name, read }) => [name, Buffer.from(read())]))).toEqual(files);
});

describe.skipIf(!existsSync(join(ROOT, PACKED_LIBRARY)))("with no Perl installed", () => {
  const env = { PL2JS_PERL_LIB: "/no/such/folder" };

  test.concurrent("modules and Unicode tables load", async () => {
    const program = String.raw`print encode_json([1]), " $INC{'JSON/PP.pm'} ", "\x{6771}" =~ /\p{ea=W}/`;
    const { stdout } = await run(["-MJSON::PP", "-e", program], { env });
    expect(stdout).toBe("[1] /pl2js/lib/JSON/PP.pm 1");
  });

  test.concurrent("it is a read-only folder", async (context) => {
    const cwd = scratch(context, { "Wrap.pm": "" });
    const program = `use Cwd; my $start = cwd;
      print -d "/pl2js/lib/Text", -f "/pl2js/lib/Text/../strict.pm", -e "/pl2js/lib/None" ? 1 : 0;
      print for glob "/pl2js/lib/Getopt/*.pm";
      open my $out, ">>", "/pl2js/lib/strict.pm" or print $!;
      chdir "/pl2js/lib/Text" or die; print cwd, " ", unlink "Wrap.pm";
      open my $in, "<", "Abbrev.pm" or die; print <$in> =~ /(.*)/;
      chdir $start or die; print glob "*"`;
    expect((await run(["-le", program], { cwd, env })).stdout).toBe(
      "110\n/pl2js/lib/Getopt/Long.pm\n/pl2js/lib/Getopt/Std.pm\nRead-only file system\n" +
        "/pl2js/lib/Text 0\npackage Text::Abbrev;\nWrap.pm\n",
    );
  });

  test.concurrent("-I wins over it", async (context) => {
    const cwd = scratch(context, { "lib/Text/Wrap.pm": "print 'mine'; 1" });
    expect((await run(["-Ilib", "-MText::Wrap", "-e1"], { cwd, env })).stdout).toBe("mine");
  });

  test("its licences come with it", () => {
    expect(readFileSync(join(ROOT, "dist/perl/Artistic"), "utf8")).toContain("Artistic License");
    expect(readFileSync(join(ROOT, "dist/perl/Copying"), "utf8")).toMatch(/General Public/i);
  });
});
