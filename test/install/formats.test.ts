// The file formats of CPAN and Carton, archives, and Makefiles.
import { describe, expect, test } from "vitest";
import { readArchive } from "../../src/install/archive.ts";
import { Makefile } from "../../src/install/build/makefile.ts";
import { placeInLibrary } from "../../src/install/core.ts";
import { withRequirements } from "../../src/install/cpanfile.ts";
import { mismatch, parseChecksums } from "../../src/install/formats/checksums.ts";
import { PackageIndex } from "../../src/install/formats/package-index.ts";
import { isReleasePath, nameOfRelease } from "../../src/install/formats/releases.ts";
import { formatSnapshot, parseSnapshot } from "../../src/install/formats/snapshot.ts";
import { accepts, compareVersions, joinRanges } from "../../src/install/formats/versions.ts";
import { tarball } from "./mirror.ts";

test.for([
  ["1.5", "1.10", 1],
  ["1.5", "1.500", 0],
  ["v1.5", "v1.10", -1],
  ["1.002003", "1.2.3", 0],
  ["1.02_01", "1.02", 1],
  ["undef", "0", 0],
  ["5.036000", "v5.8.1", 1],
] as const)("%s against %s, as version.pm has it", ([first, second, order]) => {
  expect(Math.sign(compareVersions(first, second))).toBe(order);
});

test("version ranges", () => {
  const range = ">= 1.2, != 1.5, < 2.0";
  const versions = ["1.1", "1.2", "1.50", "1.9", "2"];
  expect(versions.filter((version) => accepts(range, version))).toEqual(["1.2", "1.9"]);
  expect([accepts("0", "undef"), accepts("1", "undef")]).toEqual([true, false]);
  expect(joinRanges(["1.1", "0", "1.3"])).toBe("1.3");
  expect(joinRanges(["1.3", range])).toBe(">= 1.3, != 1.5, < 2.0");
});

test("the index", () => {
  const index = new PackageIndex(
    "File: 02packages.details.txt\r\nA::B 9 in/header\r\n\r\nA::B   undef  X/XY/XYZ/A-1.tar.gz\r\nA 1 X/XY/XYZ/A-1.tar.gz",
  );
  expect(index.find("A::B")).toEqual({ version: "undef", path: "X/XY/XYZ/A-1.tar.gz" });
  expect([index.find("A")?.version, index.find("B"), index.spellingOf("a::b")]).toEqual([
    "1",
    undefined,
    "A::B",
  ]);
});

test("names of releases", () => {
  expect(nameOfRelease("X/XY/XYZ/sub/Foo-2D-v1.2.3-TRIAL.tgz")).toEqual({
    name: "Foo-2D-v1.2.3-TRIAL",
    distribution: "Foo-2D",
    version: "v1.2.3-TRIAL",
  });
  expect(["../A-1.tgz", "/X/A-1.tgz", "X/../../A-1.tgz", "X/A.pm"].filter(isReleasePath)).toEqual(
    [],
  );
});

test("a signed CHECKSUMS file, with an entry that has only an MD5", () => {
  const checksums = parseChecksums(`0&&<<''; # this PGP-signed message is also valid perl
-----BEGIN PGP SIGNED MESSAGE-----

$cksum = {
  'A-1.tar.gz' => {
    'md5' => '900150983cd24fb0d6963f7d28e17f72',
    'md5-ungz' => '0',
    'size' => 3
  },
  'old' => {
    'isdir' => 1
  }
};
__END__`);
  expect(mismatch(Buffer.from("abc"), checksums.get("A-1.tar.gz")!)).toBeUndefined();
  expect(mismatch(Buffer.from("abd"), checksums.get("A-1.tar.gz")!)).toContain("its md5 is");
});

describe("the snapshot", () => {
  const text = `# carton snapshot format: version 1.0
DISTRIBUTIONS
  A-B-1.0
    pathname: X/XY/XYZ/A-B-1.0.tar.gz
    provides:
      A::B 1.0
      A::B::C undef
    requirements:
      D >= 1, < 2
      perl 5.006
`;

  test("is written as it was read, whatever its line ends", () => {
    expect(formatSnapshot(parseSnapshot(`\uFEFF${text.replaceAll("\n", "\r\n")}`))).toBe(text);
  });

  test.for([
    [`${text}<<<<<<< HEAD\n`, ':11: cannot read "<<<<<<< HEAD"'],
    [text.replace("X/XY", "../.."), ":4: "],
    ["{}", ":1: this is not version 1.0"],
  ])("is refused at the line that is wrong", ([damaged, message]) => {
    expect(() => parseSnapshot(damaged)).toThrow(message);
  });
});

test.for([
  ["", "requires 'B', '== 1';\n"],
  ["requires 'A' # last", "requires 'A' # last\n;\nrequires 'B', '== 1';\n"],
  ["1;\r\n__END__\r\n", "1;\r\nrequires 'B', '== 1';\r\n__END__\r\n"],
])("a requirement is added to the cpanfile %j", ([before, after]) => {
  expect(withRequirements(before, [{ module: "B", range: "== 1" }])).toBe(after);
});

describe("an archive", () => {
  test.for([
    { path: "A-1/../../escape" },
    { path: "/tmp/escape" },
    { path: "A-1\\..\\..\\escape" },
    { path: "A-1/lib", type: "SymbolicLink", linkpath: "../.." },
    { path: "A-1/lib", type: "SymbolicLink", linkpath: "/tmp" },
    { path: "A-1/copy", type: "Link", linkpath: "../outside" },
  ] as const)("may not hold %j", async (member) => {
    await expect(readArchive(tarball([member]))).rejects.toThrow("leads outside its folder");
  });

  test("has its links turned into copies", async () => {
    const files = await readArchive(
      tarball([
        { path: "./A-1/real/a", text: "text" },
        { path: "A-1/link", type: "SymbolicLink", linkpath: "real" },
        { path: "A-1/hard", type: "Link", linkpath: "A-1/real/a" },
      ]),
    );
    expect([...files.keys()]).toEqual(["real/a", "link/a", "hard"]);
    expect(files.get("hard")!.contents.toString()).toBe("text");
  });

  test("that is cut short is an error", async () => {
    const whole = tarball([{ path: "A-1/a", text: "text" }]);
    await expect(readArchive(whole.subarray(0, 40))).rejects.toThrow("cannot be read");
    await expect(readArchive(Buffer.from("<html>"))).rejects.toThrow("cannot be read");
  });

  // Each holds A-1/a, with the text "text".
  test.for([
    [
      "zip",
      "UEsDBBQAAAAIAHO7mF3Hp4s7BgAAAAQAAAAFAAAAQS0xL2ErSa0oAQBQSwECFAMUAAAACABzu5hdx6eLOwYAAAAEAAAABQAAAAAAAAAAAAAAgAEAAAAAQS0xL2FQSwUGAAAAAAEAAQAzAAAAKQAAAAAA",
    ],
    [
      "bzip2",
      "QlpoOTFBWSZTWYSbKEgAAG1/gMmAAAFAAvUAIAAACGIAHkAICCAAVDSCM0TTGg0CRUekGQ00AfWmXIQdwhCL+q4jziSBDBlq6xu0SYhGkG2MVQP8uwJYJtV4vDIiA6LuSKcKEhCTZQkA",
    ],
    [
      "xz",
      "/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4Cf/AFtdACCLQiMSDoHKq4HPrvpHe2qOnTwoyTtNmfKXxgnoaPFDLKcFWsSrVB1K6LnDOOVDoAsdQLiHew6I5VrLAzUq3YrKegGTJyhBgZgxZUdfB2pCMTFsbRExJid0HAAAAORn7JP6H6EKAAF3gFAAAACUVpmvscRn+wIAAAAABFla",
    ],
  ])("may be packed with %s", async ([, base64]) => {
    const files = await readArchive(Buffer.from(base64, "base64"));
    expect(files.get("a")!.contents.toString()).toBe("text");
  });
});

test("a Makefile's macros and rules", () => {
  const text =
    "A = $(B) \\\n  y.in # note\nB = x.in\nC = own\n\n$(A:.in=.pm) :: z\n\techo $$1 $(C) $@\n";
  const makefile = new Makefile(text, { C: "given" });
  const [{ prerequisites, commands }] = makefile.rules.get("y.pm")!;
  expect([...makefile.rules.keys(), ...prerequisites]).toEqual(["x.pm", "y.pm", "z"]);
  expect(makefile.expand(commands[0], { "@": "y.pm" })).toBe("echo $1 given y.pm");
  expect(() => makefile.expand("$(shell ls)")).toThrow("needs GNU make");
  expect(() => new Makefile("A = $(A)\n$(A):", {})).toThrow("refers to itself");
});

test.for([
  ["lib/Benchmark.pm", "Benchmark.pm"],
  ["cpan/Text-Tabs/lib/Text/Wrap.pm", "Text/Wrap.pm"],
  ["cpan/Time-Piece/Seconds.pm", "Time/Seconds.pm"],
  ["cpan/Time-Piece/t/lib/Seconds.pm", undefined],
  ["lib/Benchmark.t", undefined],
  ["Porting/Seconds.pm", undefined],
])("%s of perl's source goes to %s", ([path, place]) => {
  expect(placeInLibrary(path!, Buffer.from("package Time::Seconds;"))).toBe(place);
});
