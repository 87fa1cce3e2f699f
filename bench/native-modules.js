// What it would cost to use Perl's own version of each pure-Perl module that is native here.
// Run `node bench/native-modules.js` after a build. It prints the table of docs/modules.md.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../bin/pl2js.js", import.meta.url));
const RUNS = 7;

/** Each row's files, in the order in which they load. */
const MODULES = {
  "strict, warnings": "strict warnings",
  Exporter: "Exporter",
  Carp: "Carp",
  "parent, base, if": "parent base if",
  "constant, vars, lib": "constant vars lib",
  overload: "overloading overload",
  "File::Spec": "File/Spec/Unix File/Spec",
  "IO::Handle, IO::File": "IO/Handle IO/Seekable IO/File",
};

const folder = mkdtempSync(join(tmpdir(), "pl2js-native-"));
const pl2js = (...args) =>
  execFileSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: "utf8", stdio: "pipe" });

/** Kilobytes of a minified bundle, and the least processor time of a run, in milliseconds. */
function measure(files) {
  const loads = files.map((file) => `BEGIN { require "${file}.pm" }\n`).join("");
  writeFileSync(
    join(folder, "main.pl"),
    `${loads}my ($user, $system) = times; print 1000 * ($user + $system);`,
  );
  pl2js("bundle", "main.pl", "--minify", "-o", "main.cjs");
  const times = Array.from({ length: RUNS }, () => Number(pl2js("run", "main.pl")));
  return `${Math.round(statSync(join(folder, "main.cjs")).size / 1024)} KB, ${Math.round(Math.min(...times))} ms`;
}

for (const [title, list] of Object.entries(MODULES)) {
  const names = list.split(" ");
  // A path gets past the native module.
  console.log(
    `| ${title} | ${measure(names)} | ${measure(names.map((name) => `/pl2js/lib/${name}`))} |`,
  );
}
rmSync(folder, { recursive: true });
