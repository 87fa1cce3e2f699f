// Where the archive of Perl's own library is kept.
import { existsSync } from "node:fs";

/** Within the package, whose build takes it from the building machine's perl. */
export const PACKED_LIBRARY = "dist/perl/library.pack";

/** Where `pl2js install --core` puts it. Undefined for a user with no home. */
export function fetchedLibraryPath(): string | undefined {
  const { XDG_DATA_HOME, LOCALAPPDATA, HOME } = process.env;
  const base = XDG_DATA_HOME || LOCALAPPDATA || (HOME && `${HOME}/.local/share`);
  return base ? `${base}/pl2js/perl-5.36/library.pack` : undefined;
}

/** The archive that the copy of pl2js in `root` uses, if it has one. */
export function findLibraryArchive(root: string): string | undefined {
  return [`${root}/${PACKED_LIBRARY}`, fetchedLibraryPath()].find(
    (path) => path !== undefined && existsSync(path),
  );
}
