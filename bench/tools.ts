// Real tools, from Debian's packages, on long jobs and on short ones.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { heading, medians, NODE, ratio, row, RUN, run, scratch, sideBySide } from "./measure.ts";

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

/** How much input a job gets: enough for seconds of work, or next to none. */
type Size = "large" | "small";

function photos(size: Size): string[] {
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
  run(["exiftool", ...tags.map((tag) => `-${tag}`), "-overwrite_original", "blank.jpg"]);
  const copies = Array.from({ length: size === "large" ? 600 : 1 }, () => "blank.jpg");
  return ["-q", "-j", "-G", "--System:all", ...copies];
}

const LARGE_PAGES = "perlapi perlfunc perltoc perluniprops perlop perlre perldiag perlguts";

function manuals(size: Size): string[] {
  const pages = (size === "large" ? LARGE_PAGES : "perlstyle").split(" ");
  const files = pages.flatMap((name) => [join(perlLibrary(), `pod/${name}.pod`), "-"]);
  return ["--date=today", "--errors=none", ...files];
}

function sourceTree(size: Size): string[] {
  return ["--quiet", "--hide-rate", join(perlLibrary(), size === "large" ? "" : "Text")];
}

/** One file, as perltidy writes no more than that to standard output. */
function untidyCode(size: Size): string[] {
  const names = size === "large" ? ["Math/BigInt.pm", "Math/BigFloat.pm"] : ["Text/Abbrev.pm"];
  const sources = names.map((name) =>
    readFileSync(join(perlLibrary(), name), "latin1").replace(/^__END__$[^]*/m, ""),
  );
  writeFileSync(join(scratch, "untidy.pl"), sources.join("\n"), "latin1");
  return ["-npro", "-st", "-se", "-q", "untidy.pl"];
}

/** Markdown.pl encodes each `@` of an address at random. */
function document(size: Size): string[] {
  const text = readFileSync("README.md", "latin1").replaceAll("@", "");
  writeFileSync(join(scratch, "long.md"), text.repeat(size === "large" ? 40 : 1), "latin1");
  return ["long.md"];
}

const JOBS: Record<string, (size: Size) => string[]> = {
  cloc: sourceTree,
  exiftool: photos,
  markdown: document,
  perltidy: untidyCode,
  pod2man: manuals,
};

function* timings(size: Size, only: RegExp): Iterable<[name: string, perl: number, ours: number]> {
  for (const [name, prepare] of Object.entries(JOBS)) {
    const tool = installed(name);
    if (tool === undefined) row(name, "not installed", "", "");
    if (tool === undefined || !only.test(name)) continue;
    const args = [tool, ...prepare(size)];
    // This run fills the compile cache.
    run([...RUN, ...args]);
    yield [name, ...sideBySide(args, 3)];
  }
}

export function tools(only: RegExp): void {
  heading("Tool", "perl, ms", "pl2js, ms", "Speed");
  for (const [name, perl, ours] of timings("large", only)) row(name, perl, ours, ratio(perl, ours));
}

/** No program on Node starts faster than an empty one, so that is added to perl's time. */
export function shortJobs(only: RegExp): void {
  const [{ milliseconds: node }] = medians([[NODE, "-e", ""]], 11);
  heading("Short job", "perl and an empty Node, ms", "pl2js, ms", "Times as long");
  for (const [name, perl, ours] of timings("small", only))
    row(name, perl + node, ours, ratio(ours, perl + node));
}
