// What of Perl's own library comes with pl2js, and how it is written.
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { makeArchive } from "./write-archive.ts";

const LEFT_OUT = [
  // C, and what describes the machine that perl was built for.
  /^(?:auto\/.*\.(?:so|a|bs|ld|dll|bundle)$|CORE\/|Config(?:\.pm|\.pod|_\w+\.pl)$)|\.p?h$|\.packlist$/,
  // Large, and of no use without C.
  /^(?:Devel\/PPPort\.pm$|perl5db\.pl$)/,
  // The manual. `use diagnostics` reads one page of it.
  /^(?!pod\/perldiag\.pod$).*\.pod$/,
];

/** Whether a file, named by its path within the library as in `Text/Wrap.pm`, is to come along. */
export function belongsInLibrary(name: string): boolean {
  return !LEFT_OUT.some((pattern) => pattern.test(name));
}

/** Writes the archive whole or not at all. `files` holds the contents by path within the library. */
export function writeLibraryArchive(files: ReadonlyMap<string, Uint8Array>, path: string): void {
  const kept = new Map([...files].filter(([name]) => belongsInLibrary(name)));
  const archive = makeArchive(kept, {
    codec: "brotli",
    blockSize: 1 << 17,
    compressesIndex: false,
  });
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, archive);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
