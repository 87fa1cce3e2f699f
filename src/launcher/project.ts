// A project is a folder with a `cpanfile`. What `pl2js install` gets for it is in its `local/`.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** Where modules are, below `local/`. */
export const LOCAL_LIBRARY = "lib/perl5";

/** The nearest folder with a cpanfile, from `directory` upwards. */
export function findProject(directory: string): string | undefined {
  for (let folder = resolve(directory); ; folder = dirname(folder)) {
    if (existsSync(join(folder, "cpanfile"))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

/** The modules installed for the project that a folder is in: one directory, or none. */
export function projectLibrary(directory: string): string[] {
  let project: string | undefined;
  try {
    project = findProject(directory);
  } catch {
    // The working directory has been removed, and programs still run there.
  }
  if (project === undefined) return [];
  const library = join(project, "local", LOCAL_LIBRARY);
  return existsSync(library) ? [library] : [];
}
