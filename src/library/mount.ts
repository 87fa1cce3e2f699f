// Makes the library that comes with pl2js a folder of this interpreter's read-only tree.
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { readArchive, type ReadBytes } from "../../runtime/host/tree/archive.ts";
import { LIBRARY_FOLDER } from "../../runtime/host/tree/paths.ts";
import { mountFiles, type TreeFile } from "../../runtime/host/tree/tree.ts";
import { findLibraryArchive } from "./places.ts";

/** It keeps no descriptor open, since the program may close any. */
function fileReader(path: string): ReadBytes {
  return (offset, length) => {
    const descriptor = openSync(path, "r");
    try {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
    } finally {
      closeSync(descriptor);
    }
  };
}

function filesOf(archive: string, folder: string): TreeFile[] {
  try {
    return readArchive(fileReader(archive)).map(({ name, size, read }) => ({
      path: `${folder}/${name}`,
      size,
      read,
    }));
  } catch {
    writeSync(2, `pl2js: ${archive} is damaged: delete it, and run "pl2js install --core"\n`);
    return [];
  }
}

/** Where it has been mounted. */
let place: string | undefined;

/** Gives its folder, as a list that is empty if the copy of pl2js in `root` has no library. */
export function mountShippedLibrary(root: string, folder: string = LIBRARY_FOLDER): string[] {
  const archive = process.env.PL2JS_PERL_LIB === "" ? undefined : findLibraryArchive(root);
  if (archive === undefined) return [];
  if (place === undefined) mountFiles(() => filesOf(archive, folder));
  return [(place ??= folder)];
}
