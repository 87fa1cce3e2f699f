// The table of docs/bundle.md: what some programs bundle to, and what building them takes.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, heading, row, run, scratch } from "./measure.ts";
import { installed } from "./tools.ts";

const PROGRAMS: Record<string, string> = {
  hello: 'use strict; use warnings; print "Hello\\n";',
  "word count": `my %count; while (<>) { $count{ lc $_ }++ for /\\w+/g }
    printf "%6d %s\\n", $count{$_}, $_ for sort keys %count;`,
  eval: 'print eval "1+1";',
  "JSON::PP": "use JSON::PP; print encode_json([1]);",
  DateTime: "use DateTime; print DateTime->now(time_zone => shift, locale => shift)->month_name;",
};

function measure(name: string, script: string): void {
  const timed = ["/usr/bin/time", "-f", "%U %S %M", "-o", "usage"];
  run([...timed, ...CLI, "bundle", script, "--minify", "-o", "bundle.cjs"]);
  const [user, system, peak] = readFileSync(join(scratch, "usage"), "utf8").split(" ").map(Number);
  row(name, statSync(join(scratch, "bundle.cjs")).size / 1000, user + system, peak / 1024);
}

/** Needs GNU time, and Debian's libdatetime-perl and libimage-exiftool-perl. */
export function bundles(only: RegExp): void {
  heading("Program", "KB", "Processor time of the build, s", "Its memory, MB");
  for (const [name, source] of Object.entries(PROGRAMS)) {
    writeFileSync(join(scratch, "program.pl"), source);
    if (only.test(name)) measure(name, "program.pl");
  }
  const exiftool = installed("exiftool");
  if (exiftool !== undefined && only.test("ExifTool")) measure("ExifTool", exiftool);
}
