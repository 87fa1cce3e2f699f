// The files other than code that a module or a script reads, found by the conventions for keeping them.
import { posix } from "node:path";
import { isInside, TREE_ROOT } from "../../runtime/host/tree/paths.ts";
import { isExplicitPath } from "../../runtime/program/search.ts";
import { assetsMatching, namesWithinSearchPath } from "./globs.ts";
import { folderBelow, PERL_FILE } from "./guesses.ts";
import { absolutePath, type Places } from "./places.ts";
import { type OwnPath, SCRIPT_FOLDER } from "./scan.ts";
import {
  filesBelow,
  filesStartingWith,
  foldersWith,
  isFolder,
  namesIn,
  searchFolders,
  sizeOfFile,
} from "./search-path.ts";
import type { ParsedFile } from "./session.ts";
import { UNKNOWN } from "./sketch.ts";
import { isAbsolutePath } from "../../runtime/host/paths.ts";

export interface DataFile {
  /** Where the build reads it. */
  path: string;
  /** Its paths in the built program. They start with `/`, `./` or SCRIPT_FOLDER. */
  names: string[];
}

const NOT_DATA = /\.(?:pm|pod|so|dll|bs|h|c|xs)$/;
const PLAIN_PATH = /^\/?([\w-][\w.-]*)(?:\/[\w./-]*)?$/;

export function inSearchPath(places: Places, name: string, path: string): DataFile {
  return { path, names: [places.fileInTree(path, name)] };
}

function startingWith(places: Places, prefix: string): DataFile[] {
  return [...filesStartingWith(prefix)]
    .filter(([name]) => !NOT_DATA.test(name))
    .map(([name, path]) => inSearchPath(places, name, path));
}

/** What is in `auto/share` for its own distribution or itself, and for those that it names. */
function shareFolders(places: Places, { name, scan }: ParsedFile): DataFile[] {
  const dashed = [name.replace(/\.pm$/, ""), ...scan.strings]
    .filter((text) => /^[A-Za-z][\w:/-]{0,99}$/.test(text))
    .map((text) => text.replace(/::|\//g, "-"));
  return ["auto/share/dist", "auto/share/module"].flatMap((kind) => {
    const present = new Set(
      foldersWith(kind).flatMap((folder) => [...namesIn(`${folder}/${kind}`)]),
    );
    return dashed
      .filter((each) => present.has(each))
      .flatMap((each) => [...filesStartingWith(`${kind}/${each}/`)])
      .map(([shared, path]) => inSearchPath(places, shared, path));
  });
}

/** The tables that it names by their paths within `@INC`, as in `do "unicore/To/$name.pl"`. */
function namedTables(places: Places, { scan }: ParsedFile): DataFile[] {
  if (!scan.globals.has("@main::INC") && scan.loads.length === 0) return [];
  const prefixes = [...scan.prefixes].filter((prefix) => /^(?!auto\/|pod\/)[a-z]/.test(prefix));
  const whole = [...scan.strings].filter(
    (text) => /^\w[\w-]*\/[\w./-]{1,200}$/.test(text) && !PERL_FILE.test(text),
  );
  const isInstalled = ({ path }: DataFile): boolean => places.isInstalled(absolutePath(path));
  return [
    ...prefixes.flatMap((prefix) => startingWith(places, prefix)).filter(isInstalled),
    ...whole.flatMap((name) =>
      foldersWith(name)
        .slice(0, 1)
        .map((folder) => inSearchPath(places, name, `${folder}/${name}`))
        .filter(({ path }) => sizeOfFile(path) !== undefined),
    ),
  ];
}

/** What lies in the module's own folder and in the one that has its name. */
function besideModule(places: Places, { name, path, file, scan }: ParsedFile): DataFile[] {
  if (isExplicitPath(name) || !path.endsWith(`/${name}`)) return [];
  const root = path.slice(0, -name.length);
  const [below, beside] = [folderBelow(name), name.replace(/[^/]*$/, "")];
  const dataIn = (folder: string, depth?: number): string[] =>
    filesBelow(root + folder, depth)
      .filter((each) => !NOT_DATA.test(each) && !PERL_FILE.test(each))
      .map((each) => folder + each);
  // The top of a folder of `@INC` holds what belongs to others, or the whole of a project.
  const folders = beside === "" ? [below] : [below, beside];
  const named = [...scan.strings].flatMap((text) => {
    const first = text.length > 200 ? undefined : PLAIN_PATH.exec(text)?.[1];
    return folders
      .filter((folder) => first && namesIn(root + folder).has(first))
      .flatMap((folder) => {
        const start = folder + first;
        return isFolder(root + start)
          ? dataIn(`${start}/`)
          : dataIn(folder, 0).filter((each) => each === start);
      });
  });
  const findsItself = scan.namesOwnFile || scan.strings.has(name);
  const all = findsItself ? [...dataIn(below), ...(beside === "" ? [] : dataIn(beside, 0))] : [];
  return [...new Set([...named, ...all])].map((each) => {
    const found = inSearchPath(places, each, root + each);
    // A module that keeps a relative name may go from that, as `caller` gives it.
    if (file[0] !== "/")
      found.names.push(`./${posix.normalize(file.slice(0, -name.length) + each)}`);
    return found;
  });
}

export function dataOfModule(places: Places, module: ParsedFile): DataFile[] {
  return [shareFolders, namedTables, besideModule].flatMap((find) => find(places, module));
}

/** A file that compile-time code has read, if it is one that comes with modules. */
export function openedWhileBuilding(places: Places, path: string): DataFile[] {
  if (sizeOfFile(path) === undefined) return [];
  if (isInside(TREE_ROOT, path)) return [{ path, names: [absolutePath(path)] }];
  const [name] = namesWithinSearchPath(path);
  // The project's own folder may be in `@INC`, with settings in it that belong to this machine.
  const isInProjectFolder = absolutePath(path) === `${places.project}/${name}`;
  return name === undefined || isInProjectFolder ? [] : [inSearchPath(places, name, path)];
}

/** The files that a path from `__FILE__`, `$0` or FindBin may lead to. */
export function filesAt(places: Places, { path: sketch }: OwnPath): DataFile[] {
  const named = (path: string): DataFile => ({
    path,
    names: sketch.startsWith(SCRIPT_FOLDER)
      ? places.namesFromScript(path)
      : [places.fileInTree(path, "./")],
  });
  const [start, ...rest] = places.onThisMachine(sketch).split(new RegExp(`[${UNKNOWN}*?[{]`));
  if (rest.length === 0 && sizeOfFile(start) !== undefined) return [named(start)];
  const prefix = rest.length === 0 ? posix.join(start, "/") : start;
  const folder = prefix.slice(0, prefix.lastIndexOf("/"));
  const ending = /\.\w+$/.exec(rest.at(-1) ?? "")?.[0] ?? "";
  const origins = [folder, ...places.originsOf(folder)].map(absolutePath);
  // These hold far more than what the path is meant for.
  const isWide = origins.some(
    (path) =>
      isInside(path, places.scriptFolder) ||
      path === "/" ||
      searchFolders().map(absolutePath).includes(path),
  );
  if (isWide && (ending === "" || !isInside(places.project, origins.at(-1)!))) return [];
  return filesBelow(folder, isWide ? 0 : undefined)
    .map((each) => `${folder}/${each}`)
    .filter((path) => path.startsWith(prefix) && path.endsWith(ending))
    .map(named);
}

/** `--asset GLOB`. Each file gets every name by which the program could have reached it. */
export function assetsOf(places: Places, glob: string): DataFile[] {
  return assetsMatching(glob).map((path) => {
    const whole = absolutePath(path);
    const inSearch = namesWithinSearchPath(path).map((name) => places.fileInTree(path, name));
    const isAbsolute = isAbsolutePath(path);
    const nearby =
      isAbsolute && !isInside(places.project, whole)
        ? []
        : [
            `./${posix.relative(places.start, whole)}`,
            places.fileInTree(path, "./"),
            ...places.namesFromScript(path),
          ];
    return { path, names: [...(isAbsolute ? [whole] : []), ...nearby, ...inSearch] };
  });
}
