// The fixed names of the read-only tree.

/** What an archive of its files starts with. */
export const ARCHIVE_SIGNATURE = "pl2js-files 1";

/** Nothing below this is looked for on a disk. */
export const TREE_ROOT = "/pl2js";
/** The library that comes with pl2js, or what a bundle carries of any library. */
export const LIBRARY_FOLDER = "/pl2js/lib";

/** What a bundle carries of the project that it was built from. */
export const PROJECT_FOLDER = "/pl2js/app";

/** What `stat` gives as the device of the tree's files. No disk has it. */
export const TREE_DEVICE = 0xfffffffe;

export function isInside(folder: string, path: string): boolean {
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/");
}

/** An absolute path without dots or repeated slashes. Links are not followed. */
export function normalizePath(path: string): string {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}
