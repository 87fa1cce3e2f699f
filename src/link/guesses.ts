// The modules that a file may load by a name that it puts together or is given. No analysis can be
// sure of these, so the guesses are generous: a wrong one costs only its compressed source.
import { isInside, PROJECT_FOLDER } from "../../runtime/host/tree/paths.ts";
import type { Places } from "./places.ts";
import { moduleFile } from "./program.ts";
import type { Scan } from "./scan.ts";
import { filesBelow, filesStartingWith, foldersWith, searchFolders } from "./search-path.ts";

export const PERL_FILE = /\.(?:p[lm]|al|ix)$/;

export function hasUnknownLoad({ loads }: Scan): boolean {
  return loads.some(({ name }) => name === undefined);
}

/** `A` for `A/B/C.pm`. */
export function topLevelOf(name: string): string {
  return /^[^/.]*/.exec(name)![0];
}

/** `A/B/` for `A/B.pm`. */
export function folderBelow(name: string): string {
  return name.replace(/(?:\.pm)?$/, "/");
}

/** The files whose names a prefix allows. Unicode's tables are data, though they end in `.pl`. */
export function familyOf(prefix: string): string[] {
  if (!/^[A-Z]\w*\//.test(prefix)) return [];
  return [...filesStartingWith(prefix).keys()].filter((name) => PERL_FILE.test(name));
}

/** The starts of the names that a file, which is called `name`, may load. */
export function guessPrefixes(name: string, scan: Scan): string[] {
  // A bare `A::B` may be the start of plugins' names. A bare `A` says too little.
  const namespaces = [...scan.moduleNames].filter((text) => text.includes("::"));
  const prefixes = [
    ...scan.loads.flatMap((load) => (load.name === undefined && load.prefix) || []),
    ...scan.prefixes,
    ...namespaces.map((text) => folderBelow(moduleFile(text))),
    ...(scan.suffixes.has("") ? [folderBelow(name)] : []),
  ];
  // `"A::$name"` is taken to load only in A itself: elsewhere it is mostly the name of a variable.
  const isTelling = (prefix: string): boolean =>
    /\/./.test(prefix) ||
    prefix === folderBelow(name) ||
    topLevelOf(prefix) !== topLevelOf(name) ||
    scan.loads.some((load) => load.prefix === prefix);
  return [...new Set(prefixes)].filter(isTelling);
}

/** The modules that some strings name. */
export function namedModules(texts: Iterable<string>, natives: readonly string[]): string[] {
  return Array.from(texts, (text) => (PERL_FILE.test(text) ? text : moduleFile(text))).filter(
    (name) => natives.includes(name) || foldersWith(name).length > 0,
  );
}

/** The subs that AutoSplit has cut out of a module, and their index. */
export function splitPartsOf(name: string): string[] {
  const folder = `auto/${folderBelow(name)}`;
  return [...filesStartingWith(folder).keys()].filter((part) =>
    /^[^/]+\.(?:al|ix)$/.test(part.slice(folder.length)),
  );
}

/** The modules in the project's folders of `@INC`. Of the project's own folder, only those near `known`. */
export function projectModules(places: Places, known: readonly string[]): string[] {
  return searchFolders().flatMap((folder) => {
    const place = places.folderInTree(folder);
    if (!isInside(PROJECT_FOLDER, place)) return [];
    const tops = place === PROJECT_FOLDER ? known.map((name) => `${topLevelOf(name)}/`) : [""];
    return [...new Set(tops)]
      .filter((top) => /^(?:[A-Z]\w*\/)?$/.test(top))
      .flatMap((top) => filesBelow(`${folder}/${top}`).map((name) => top + name))
      .filter((name) => name.endsWith(".pm"));
  });
}
