// Where the files of the building machine are in a built program's read-only tree. The project's are
// below /pl2js/app and all other modules below /pl2js/lib, so no path of this machine is carried.
// Every path here is bytes.
import { existsSync } from "node:fs";
import { posix, resolve, sep } from "node:path";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { isAbsolutePath, withSlashes } from "../../runtime/host/paths.ts";
import {
  isInside,
  LIBRARY_FOLDER,
  normalizePath,
  PROJECT_FOLDER,
  TREE_ROOT,
} from "../../runtime/host/tree/paths.ts";
import { asTreePath } from "../../runtime/host/tree/resolve.ts";
import { isExplicitPath } from "../../runtime/program/search.ts";
import { SCRIPT_FOLDER } from "./scan.ts";

export function absolutePath(path: string): string {
  if (isInside(TREE_ROOT, withSlashes(path))) return normalizePath(withSlashes(path));
  return toBytes(resolve(fromBytes(path))).replaceAll(sep, "/");
}

export class Places {
  /** The working directory of the build. */
  readonly start = absolutePath(".");
  /** The folder that /pl2js/app stands for. */
  readonly project: string;
  readonly scriptFolder: string;
  /** The entry's name in `__FILE__` and in messages. */
  readonly scriptName: string;
  /** The folders that /pl2js/lib stands for, as far as files have been found in them. */
  readonly libraryFolders = new Set<string>();
  private readonly installed: string[];

  /** `installed` are the folders of other people's modules, which may lie within the project. */
  constructor(entry: string, installed: readonly string[]) {
    const path = absolutePath(entry);
    const isBelowStart = isInside(this.start, path);
    this.installed = installed.map(absolutePath);
    this.scriptFolder = posix.dirname(path);
    this.project = isBelowStart ? this.start : this.scriptFolder;
    this.scriptName = this.shortName(entry) ?? this.inProject(path);
  }

  /** The name that a file can keep, since it says nothing of what is outside the project. */
  shortName(file: string): string | undefined {
    const path = absolutePath(file);
    if (!isInside(this.start, path) || this.isInstalled(path)) return undefined;
    const written = withSlashes(file);
    return isAbsolutePath(file) || written.includes("../")
      ? posix.relative(this.start, path)
      : written;
  }

  isInstalled(path: string): boolean {
    return this.installed.some((folder) => isInside(folder, path));
  }

  private inProject(path: string): string {
    return normalizePath(`${PROJECT_FOLDER}/${posix.relative(this.project, path)}`);
  }

  /** Where a folder of `@INC` is in the tree. */
  folderInTree(folder: string): string {
    const path = absolutePath(folder);
    if (isInside(TREE_ROOT, path)) return path;
    if (isInside(this.project, path) && !this.isInstalled(path)) return this.inProject(path);
    this.libraryFolders.add(path);
    return LIBRARY_FOLDER;
  }

  /** Where a file is in the tree. `name` is what led to it: a name within `@INC`, or a path. */
  fileInTree(file: string, name: string): string {
    const path = absolutePath(file);
    if (isInside(TREE_ROOT, path)) return path;
    if (isExplicitPath(name) || !path.endsWith(`/${name}`)) return this.inProject(path);
    return `${this.folderInTree(path.slice(0, -name.length))}/${name}`;
  }

  /** The files of this machine that a path in the tree may stand for, in order. */
  originsOf(given: string): string[] {
    const path = asTreePath(given);
    if (isInside(PROJECT_FOLDER, path)) return [this.project + path.slice(PROJECT_FOLDER.length)];
    if (!isInside(LIBRARY_FOLDER, path)) return [];
    return [...this.libraryFolders].map((folder) => folder + path.slice(LIBRARY_FOLDER.length));
  }

  /** The absolute path of a file that compile-time code has found, perhaps by its name in the tree. */
  pathOnMachine(file: string): string {
    return absolutePath(this.originsOf(file).find((path) => existsSync(fromBytes(path))) ?? file);
  }

  /** A path that may start at the script's folder, as one that the build can open. */
  onThisMachine(path: string): string {
    return path.startsWith(`${SCRIPT_FOLDER}/`)
      ? this.scriptFolder + path.slice(SCRIPT_FOLDER.length)
      : path;
  }

  /** The names under which a script finds a file by going from its own: by FindBin, and by `__FILE__`. */
  namesFromScript(path: string): string[] {
    const relative = posix.relative(this.scriptFolder, absolutePath(path));
    const byName = posix.join(posix.dirname(this.scriptName), relative);
    return [`${SCRIPT_FOLDER}/${relative}`, byName[0] === "/" ? byName : `./${byName}`];
  }
}
