// Writes dist/perl: the library of the building machine's perl 5.36, and its licences.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { belongsInLibrary, writeLibraryArchive } from "../library/core-archive.ts";
import { PACKED_LIBRARY } from "../library/places.ts";
import { encodingTables } from "./encoding-tables.ts";

const FOLDER = dirname(PACKED_LIBRARY);
const STAMP = `${FOLDER}/stamp`;
/** The archive is also out of date when the code that writes it has changed. */
const WRITERS = [
  "src/library/core-archive.ts",
  "src/library/write-archive.ts",
  "src/build/encoding-tables.ts",
  "runtime/modules/Encode/names.ts",
];
/** Some systems install only a part of the library with perl itself. */
const SIGNS_OF_A_WHOLE_LIBRARY = ["strict.pm", "Test/More.pm", "JSON/PP.pm", "unicore/UCD.pl"];

const NOTICE = `library.pack holds the library of Perl 5.36, which is not part of pl2js.
Perl is copyright Larry Wall and others. It may be distributed under the terms of either
the Artistic License or the GNU General Public License, version 1 or later. Both are in this folder.
Each module keeps its own notice of copyright and licence.
`;

/** The folders of the pure-Perl and the machine-dependent part. None without a perl 5.36. */
function libraryFolders(): string[] {
  const program = 'print for $^V, @Config{"privlibexp", "archlibexp"}';
  const { status, stdout } = spawnSync("perl", ["-MConfig", "-le", program], { encoding: "utf8" });
  const [version, ...folders] = status === 0 ? stdout.trim().split(/\r?\n/) : [""];
  return version.startsWith("v5.36.") ? folders : [];
}

/** The path of each file, by its name within the library. */
function libraryFiles(folders: readonly string[]): Map<string, string> {
  const files = new Map<string, string>();
  function add(folder: string, prefix: string): void {
    for (const entry of readdirSync(folder).sort()) {
      const [name, path] = [prefix + entry, join(folder, entry)];
      const status = statSync(path, { throwIfNoEntry: false });
      if (status?.isDirectory() && !folders.includes(path)) add(path, `${name}/`);
      else if (status?.isFile() && belongsInLibrary(name)) files.set(name, path);
    }
  }
  for (const folder of folders) add(folder, "");
  return files;
}

/** The first place where this machine has each text, by the name that it gets. */
function licenceFiles([library]: readonly string[]): Record<string, string | undefined> {
  const first = (...paths: string[]): string | undefined => paths.find((path) => existsSync(path));
  return {
    Artistic: first("/usr/share/common-licenses/Artistic", `${library}/pod/perlartistic.pod`),
    Copying: first("/usr/share/common-licenses/GPL-1", `${library}/pod/perlgpl.pod`),
    // Debian's list of the parts that have other terms.
    copyright: first("/usr/share/doc/perl/copyright"),
  };
}

function stampOf(files: ReadonlyMap<string, string>): string {
  const hash = createHash("sha256");
  for (const writer of WRITERS) hash.update(readFileSync(writer));
  for (const [name, path] of files) {
    const { size, mtimeMs } = statSync(path);
    hash.update(`${name} ${size} ${mtimeMs}\n`);
  }
  return hash.digest("hex");
}

/** Does nothing if the archive is up to date. With no perl at hand, it leaves any that is there. */
export function packPerlLibrary(): void {
  const folders = libraryFolders();
  const files = libraryFiles(folders);
  const licences = licenceFiles(folders);
  const isWhole = SIGNS_OF_A_WHOLE_LIBRARY.every((name) => files.has(name));
  if (!isWhole || licences.Artistic === undefined || licences.Copying === undefined) {
    if (!existsSync(PACKED_LIBRARY))
      console.warn('No whole perl 5.36 is installed: "pl2js install --core" fetches its library.');
    return;
  }
  const stamp = stampOf(files);
  if (existsSync(PACKED_LIBRARY) && existsSync(STAMP) && readFileSync(STAMP, "utf8") === stamp)
    return;
  const contents = new Map<string, Uint8Array>(
    [...files].map(([name, path]) => [name, readFileSync(path)]),
  );
  for (const [name, table] of encodingTables()) contents.set(name, table);
  writeLibraryArchive(contents, PACKED_LIBRARY);
  for (const [name, path] of Object.entries(licences))
    if (path !== undefined) copyFileSync(path, `${FOLDER}/${name}`);
  writeFileSync(`${FOLDER}/README`, NOTICE);
  writeFileSync(STAMP, stamp);
}
