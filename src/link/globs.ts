// The globs of `--include`, `--exclude` and `--asset`. They, and the names that they match, are bytes.
import { posix } from "node:path";
import { isAbsolutePath, withSlashes } from "../../runtime/host/paths.ts";
import { absolutePath } from "./places.ts";
import { filesBelow, isFolder, searchFolders, sizeOfFile } from "./search-path.ts";

/** `*` stays within one part of a path, except at the end of a module's name, as in `A::*`. */
function toRegExp(glob: string): RegExp {
  const parts: Record<string, string> = {
    "**/": "(?:.*/)?",
    "**": ".*",
    "*": "[^/]*",
    "?": "[^/]",
  };
  const convert = (text: string): string =>
    text.replace(/\{[^{}]*\}|\*\*\/?|[^\w/]/g, (token) =>
      token.length > 1 && token[0] === "{"
        ? `(?:${token.slice(1, -1).split(",").map(convert).join("|")})`
        : (parts[token] ?? `\\${token}`),
    );
  return new RegExp(`^${convert(glob)}$`);
}

/** A glob over module names, as one over their files. */
function asPathGlob(given: string): string {
  const glob = withSlashes(given);
  if (glob.includes("/") || /\.\w+$/.test(glob)) return glob.replace(/^\.\//, "");
  const path = glob.replaceAll("::", "/");
  // Some modules keep part of their code in .pl files below them.
  return path.endsWith("*") ? `${path.replace(/\*+$/, "**")}.{pm,pl}` : `${path}.pm`;
}

/** The files that a glob matches below a folder, by their paths from it. */
function matchesBelow(folder: string, glob: string): string[] {
  const fixed = /^[^*?{]*\//.exec(glob)?.[0] ?? "";
  const rest = glob.slice(fixed.length);
  const depth = rest.includes("**") ? undefined : rest.split("/").length - 1;
  const pattern = toRegExp(glob);
  return filesBelow(isAbsolutePath(fixed) ? fixed : `${folder}/${fixed}`, depth)
    .map((file) => fixed + file)
    .filter((file) => pattern.test(file));
}

/** The names, as `require` takes them, that a glob over modules or over files matches. */
export function namesMatching(glob: string, natives: readonly string[]): string[] {
  const pathGlob = asPathGlob(glob);
  const pattern = toRegExp(pathGlob);
  const perlBelow = (folder: string): string[] =>
    matchesBelow(folder, pathGlob).filter((file) => /\.p[lm]$/.test(file));
  const inSearchPath = isAbsolutePath(pathGlob) ? [] : searchFolders().flatMap(perlBelow);
  const byName = [...natives.filter((name) => pattern.test(name)), ...inSearchPath];
  if (byName.length > 0) return [...new Set(byName)];
  return perlBelow(".").map(
    (file) => namesWithinSearchPath(file)[0] ?? (isAbsolutePath(file) ? file : `./${file}`),
  );
}

/** What `require` could ask for to get a file, the shortest first. */
export function namesWithinSearchPath(file: string): string[] {
  const path = absolutePath(file);
  return searchFolders()
    .map((folder) => posix.relative(absolutePath(folder), path))
    .filter((name) => !name.startsWith("../"))
    .sort((a, b) => a.length - b.length);
}

/** The paths of the files that a glob matches. A folder stands for all that is in it. */
export function assetsMatching(given: string): string[] {
  const glob = withSlashes(given);
  if (sizeOfFile(glob) !== undefined) return [glob];
  return matchesBelow(
    ".",
    isFolder(glob)
      ? `${posix.normalize(`${glob}/`)}**`.replace(/^\.\//, "")
      : glob.replace(/^\.\//, ""),
  );
}

/** Tells whether a name within `@INC`, or a path from the working directory, is to be left out. */
export function exclusionsOf(globs: readonly string[]): (name: string) => boolean {
  // As for `--asset`, a folder stands for all that is in it. `Name` is a module, and `Name/` a folder.
  const folders = globs.filter((glob) => !/^[A-Z]\w*$/.test(glob) && isFolder(glob));
  const patterns = [...globs, ...folders.map((folder) => posix.join(folder, "**"))].map((glob) =>
    toRegExp(asPathGlob(glob)),
  );
  return (name) => patterns.some((pattern) => pattern.test(name));
}
