// Looks through the folders of `@INC`, by way of the host, which also sees the library that comes
// with pl2js. Names and paths are bytes.
import { mainGlob, Referent, str } from "../../runtime/index.ts";
import * as host from "../../runtime/host/index.ts";
import { S_IFDIR, S_IFMT, S_IFREG } from "../../runtime/host/types.ts";

export function searchFolders(): string[] {
  return mainGlob("INC")
    .array.values()
    .filter((entry) => !(entry instanceof Referent))
    .map((entry) => str(entry).replace(/(?<=.)\/+$/, ""));
}

const sizes = new Map<string, number | undefined>();

/** The size of a plain file; undefined for anything else. */
export function sizeOfFile(path: string): number | undefined {
  if (!sizes.has(path)) {
    const status = host.stat(path);
    const isPlain = typeof status !== "number" && (status.mode & S_IFMT) === S_IFREG;
    sizes.set(path, isPlain ? status.size : undefined);
  }
  return sizes.get(path);
}

export function isFolder(path: string): boolean {
  const status = host.stat(path);
  return typeof status !== "number" && (status.mode & S_IFMT) === S_IFDIR;
}

const HIDDEN = /^(?:\.|node_modules$)/;
/** Links can make a tree endless. */
const DEEPEST = 12;

const listings = new Map<string, Set<string>>();

/** What a folder holds, in order, apart from what is hidden. Nothing, if it is no folder. */
export function namesIn(folder: string): Set<string> {
  let names = listings.get(folder);
  if (names === undefined) {
    const listed = host.listDirectory(folder);
    names = new Set(
      typeof listed === "number" ? [] : listed.filter((name) => !HIDDEN.test(name)).sort(),
    );
    listings.set(folder, names);
  }
  return names;
}

/** The plain files in a folder, and `depth` levels below it, by their paths from it. */
export function filesBelow(folder: string, depth: number = DEEPEST): string[] {
  return [...namesIn(folder)].flatMap((name) => {
    const path = `${folder}/${name}`;
    if (sizeOfFile(path) !== undefined) return [name];
    return depth === 0 ? [] : filesBelow(path, depth - 1).map((inner) => `${name}/${inner}`);
  });
}

/** The folders of `@INC` that have something called `name`, such as `A/B`. */
export function foldersWith(name: string): string[] {
  const parts = name.split("/");
  return searchFolders().filter((folder) => {
    let path = folder;
    for (const part of parts) {
      if (!namesIn(path).has(part)) return false;
      path += `/${part}`;
    }
    return true;
  });
}

const families = new Map<string, Map<string, string>>();

/** The files within `@INC` whose names start with `prefix`, each with its path. */
export function filesStartingWith(prefix: string): Map<string, string> {
  const parent = prefix.slice(0, prefix.lastIndexOf("/"));
  const folders = foldersWith(parent);
  const key = [prefix, ...folders].join("\0");
  if (families.has(key)) return families.get(key)!;
  const files = new Map<string, string>();
  for (const folder of folders)
    for (const below of filesBelow(`${folder}/${parent}`)) {
      const name = `${parent}/${below}`;
      if (name.startsWith(prefix) && !files.has(name)) files.set(name, `${folder}/${name}`);
    }
  families.set(key, files);
  return files;
}
