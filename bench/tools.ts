// Real tools, from Debian's packages, on enough input to keep perl busy for several seconds.
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { heading, ratio, row, RUN, run, scratch, sideBySide } from "./measure.ts";

/** A JPEG with no picture in it: enough for ExifTool to tag. */
const BLANK_JPEG = Buffer.from("ffd8ffdb0002ffda0002ffd9", "hex");

export function installed(name: string): string | undefined {
  return process.env.PATH?.split(delimiter)
    .map((directory) => join(directory, name))
    .find(existsSync);
}

export function perlLibrary(): string {
  return run(["perl", "-MConfig", "-MCwd=realpath", "-e", "print realpath $Config{privlib}"])
    .output;
}

function photos(): string[] {
  mkdirSync(join(scratch, "photos"));
  writeFileSync(join(scratch, "blank.jpg"), BLANK_JPEG);
  const tags = [
    "Make=Pinhole",
    "Model=One",
    "ISO=200",
    "FNumber=8",
    "ExposureTime=1/60",
    "Artist=Nobody",
    "DateTimeOriginal=2020:01:02 03:04:05",
    "GPSLatitude=48.2",
    "GPSLongitude=16.4",
    "XMP:Title=Harbour",
    "XMP:Subject=boats",
    "IPTC:Keywords=sea",
  ];
  run(["exiftool", ...tags.map((tag) => `-${tag}`), "-o", "tagged.jpg", "blank.jpg"]);
  for (let count = 0; count < 3000; count++)
    copyFileSync(join(scratch, "tagged.jpg"), join(scratch, `photos/${count}.jpg`));
  return ["-q", "-j", "-G", "--System:all", "photos"];
}

function manuals(): string[] {
  const directory = join(perlLibrary(), "pod");
  const pages = readdirSync(directory).filter((name) => name.endsWith(".pod"));
  return [
    "--date=today",
    "--errors=none",
    ...pages.flatMap((name) => [join(directory, name), "-"]),
  ];
}

/** Real copies, as cloc counts a path once however often it is named. */
function sourceTree(): string[] {
  for (let copy = 0; copy < 5; copy++)
    cpSync(perlLibrary(), join(scratch, `tree/${copy}`), { recursive: true });
  return ["--quiet", "--hide-rate", "--skip-uniqueness", "tree"];
}

/** One file, as perltidy writes no more than that to standard output. */
function untidyCode(): string[] {
  const names = [
    "perl5db.pl",
    "Math/BigInt.pm",
    "Math/BigFloat.pm",
    "CPAN/Distribution.pm",
    "Unicode/UCD.pm",
  ];
  const sources = names.map((name) =>
    readFileSync(join(perlLibrary(), name), "latin1").replace(/^__END__$[^]*/m, ""),
  );
  writeFileSync(join(scratch, "untidy.pl"), sources.join("\n"), "latin1");
  return ["-npro", "-st", "-se", "-q", "untidy.pl"];
}

const JOBS: Record<string, () => string[]> = {
  exiftool: photos,
  cloc: sourceTree,
  perltidy: untidyCode,
  pod2man: manuals,
};

export function tools(only: RegExp): void {
  heading("Tool", "perl, ms", "pl2js, ms", "Speed");
  for (const [name, prepare] of Object.entries(JOBS)) {
    const tool = installed(name);
    if (tool === undefined) row(name, "not installed", "", "");
    if (tool === undefined || !only.test(name)) continue;
    const args = [tool, ...prepare()];
    // This run fills the compile cache.
    run([...RUN, ...args]);
    const [perl, ours] = sideBySide(args, 3);
    row(name, perl, ours, ratio(perl, ours));
  }
}
