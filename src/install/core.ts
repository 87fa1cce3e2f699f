// `pl2js install --core`: makes Perl's own library out of perl's release, as perl's build would.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { writeLibraryArchive } from "../library/core-archive.ts";
import { fetchedLibraryPath, findLibraryArchive } from "../library/places.ts";
import { writeOutputs } from "../link/output.ts";
import { type ArchivedFile, readArchive, writeFiles } from "./archive.ts";
import { filesBelow, placeOfModule } from "./build/layout.ts";
import type { Cpan } from "./cpan.ts";
import type { Reporter } from "./reporter.ts";
import { Workshop } from "./workshop.ts";

const RELEASE = "src/5.0/perl-5.36.0.tar.xz";
const SHA256 = "0f386dccbee8e26286404b2cca144e1005be65477979beb9b1ba272d4819bcf0";
const LICENCES = ["Artistic", "Copying"];

const FUNCTIONS_GENERATOR = "ext/Pod-Functions/Functions_pm.PL";
const FUNCTIONS_SOURCE = "pod/perlfunc.pod";

/** Tests, and modules that perl builds only for its tests or on other systems. */
const NOT_INSTALLED =
  /\.t$|\/(?:t|demo|inc|private|corpus|win32)\/|^\w+\/(?:Amiga-|VMS-|Win32|XS-|ODBM_)|\.gitignore$/;
/** What mktables reads, and no program does. */
const UNICODE_SOURCE =
  /^unicore\/(?!.*\.p[lm]$|version$|(?:Blocks|NamedSequences|SpecialCasing)\.txt$)/;

/** The path within the library of a file of perl's source, if it has one. */
export function placeInLibrary(path: string, contents: Buffer): string | undefined {
  if (NOT_INSTALLED.test(path)) return undefined;
  if (path === "pod/perldiag.pod") return path;
  const inLib = /^(?:(?:cpan|dist|ext)\/[^/]+\/)?lib\/(.+)/.exec(path)?.[1];
  if (inLib !== undefined) return inLib;
  return /^(?:cpan|dist|ext)\/.*\.pm$/.test(path) ? placeOfModule(path, contents) : undefined;
}

/** Runs the generators with pl2js, on the part of the library that is already there. */
async function buildLibrary(
  root: string,
  source: ReadonlyMap<string, ArchivedFile>,
  scratch: string,
  reporter: Reporter,
): Promise<Map<string, Buffer>> {
  const library = join(scratch, "lib");
  for (const [path, file] of source) {
    const place = placeInLibrary(path, file.contents);
    if (place !== undefined) writeFiles(library, new Map([[place, file]]));
  }
  const inputs = [FUNCTIONS_GENERATOR, FUNCTIONS_SOURCE];
  writeFiles(scratch, new Map(inputs.map((path) => [path, source.get(path)!])));
  const workshop = new Workshop(root, scratch, library, reporter);
  const paths = inputs.map((path) => join(scratch, path));
  await workshop.perl(posix.basename(FUNCTIONS_GENERATOR), join(library, "Pod"), paths);
  reporter.say("Making Unicode's tables, which can take a minute");
  await workshop.perl("mktables", scratch, [
    "lib/unicore/mktables",
    "-C",
    "lib/unicore",
    "-q",
    "-w",
  ]);
  const names = filesBelow(library).filter((name) => !UNICODE_SOURCE.test(name));
  return new Map(names.map((name) => [name, readFileSync(join(library, name))]));
}

export async function installCore(root: string, cpan: Cpan, reporter: Reporter): Promise<void> {
  const present = findLibraryArchive(root);
  if (present !== undefined) return reporter.say(`Perl's own library is already in ${present}`);
  const target = fetchedLibraryPath();
  if (target === undefined) throw new Error("there is no place for it: set HOME or XDG_DATA_HOME");
  const source = await readArchive(await cpan.pinned(RELEASE, { sha256: SHA256 }));
  const scratch = mkdtempSync(join(tmpdir(), "pl2js-core-"));
  // The command ends soon after this, and an interruption ends it at once.
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  const files = await buildLibrary(root, source, scratch, reporter);
  const licences = LICENCES.map((name) => ({
    path: join(dirname(target), name),
    contents: source.get(name)!.contents,
  }));
  writeOutputs(licences, []);
  writeLibraryArchive(files, target);
  reporter.say(`Installed Perl's own library into ${target}`);
}
