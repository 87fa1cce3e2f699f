// The read-only tree of a built program: its data, and the modules that it compiles only if it needs them.
import { mainGlob, str } from "../core/index.ts";
import * as host from "../host/index.ts";
import { base64Reader, readArchive } from "../host/tree/archive.ts";
import { isInside, LIBRARY_FOLDER, TREE_ROOT } from "../host/tree/paths.ts";
import { absoluteFrom } from "../host/tree/resolve.ts";
import { mountFiles, type TreeFile } from "../host/tree/tree.ts";
import { readWholeFile } from "../os/read-file.ts";
import { unicodeLibrary } from "../unicode/library.ts";
import { programLocation } from "./registry.ts";

/** A path starts with `/`, with `./` for the folder that the program starts in, or with `$Bin/` for its own. */
export interface CarriedFiles {
  /** Each in base 64. */
  archives: string[];
  /** The folders to add to `@INC`. */
  searchPath: string[];
  /** For the path of each file that is compiled in, the name under which it is registered. */
  compiled: Record<string, string>;
  /** The files that a listing of their folder leaves out. */
  unlisted?: string[];
  /** Whether any path is outside /pl2js. */
  hasLocalFiles?: boolean;
}

/** What a file that is compiled in holds, unless its text is carried too. */
const STAND_IN = /* @__PURE__ */ Uint8Array.from(
  "# This file was compiled into the program, which does not carry its text.\n",
  (char) => char.charCodeAt(0),
);

function workingDirectory(): string {
  const directory = host.currentDirectory();
  return typeof directory === "string" ? directory : "/";
}

export function carryFiles(carried: CarriedFiles): void {
  const { archives, searchPath, compiled, unlisted = [], hasLocalFiles } = carried;
  const start = hasLocalFiles ? workingDirectory() : "/";
  const place = (path: string): string =>
    absoluteFrom(
      start,
      path.replace(/^\$Bin(?=\/)/, () => programLocation.directory ?? start),
    );
  mountFiles((): TreeFile[] => {
    const files = archives.flatMap((archive) => readArchive(base64Reader(archive)));
    const standIns = Object.keys(compiled).map((name) => ({
      name,
      size: STAND_IN.length,
      read: () => STAND_IN,
    }));
    return [...files, ...standIns].map(({ name, size, read }) => ({
      path: place(name),
      size,
      read,
      isUnlisted: unlisted.includes(name),
    }));
  }, hasLocalFiles);

  let names: Map<string, string> | undefined;
  const { nameAt } = programLocation;
  programLocation.nameAt = (path) => {
    names ??= new Map(Object.entries(compiled).map(([each, name]) => [place(each), name]));
    const from = isInside(TREE_ROOT, path) ? "/" : workingDirectory();
    return names.get(absoluteFrom(from, path)) ?? nameAt?.(path);
  };

  const { read } = unicodeLibrary;
  unicodeLibrary.read = (name) => readWholeFile(`${LIBRARY_FOLDER}/${name}`) ?? read(name);

  const folders = mainGlob("INC").array;
  const known = folders.values().map((entry) => str(entry));
  // What an earlier program of this process has added stays first, but for its library.
  const library = known.indexOf(LIBRARY_FOLDER);
  const values = folders.values();
  values.splice(
    library < 0 ? values.length : library,
    0,
    ...searchPath.filter((folder) => !known.includes(folder)),
  );
  folders.assign(values);
}
