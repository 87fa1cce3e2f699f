import { fromChars, mainGlob, Referent, str, type Value, warnText } from "../core/index.ts";
import * as host from "../host/index.ts";
import { S_IFDIR, S_IFMT } from "../host/types.ts";
import { systemBytes } from "../os/errno.ts";
import { defineSubs } from "./define.ts";
import { architectureName } from "./Config/architecture.ts";

/** Undefined where there is no such file. */
function isDirectory(path: Value): boolean | undefined {
  const status = host.stat(systemBytes(path));
  return typeof status === "number" ? undefined : (status.mode & S_IFMT) === S_IFDIR;
}

/** A directory, after those of its subdirectories for this Perl that it has. */
function withVersioned(directory: Value): Value[] {
  if (directory instanceof Referent && directory.stash === undefined) return [directory];
  const below = (name: string): Value => fromChars(`${str(directory)}/${name}`);
  const architecture = architectureName();
  const versioned = [below(`5.36.0/${architecture}`), below("5.36.0")].filter(isDirectory);
  const compiled = isDirectory(below(`${architecture}/auto`)) ? [below(architecture)] : [];
  return [...versioned, ...compiled, directory];
}

function add(directories: Value[]): void {
  for (const directory of directories) {
    if (str(directory) === "") warnText("Empty compile time value given to use lib");
    else if (isDirectory(directory) === false && !/\.par$/i.test(str(directory)))
      warnText("Parameter to use lib must be directory, not file");
  }
  const path = mainGlob("INC").array;
  const entries = [...directories.flatMap(withVersioned), ...path.values()];
  const names = entries.map((entry) => str(entry));
  path.assign(entries.filter((_, index) => names.indexOf(names[index]) === index));
}

function remove(directories: Value[]): void {
  const removed = new Set(directories.flatMap(withVersioned).map((entry) => str(entry)));
  const path = mainGlob("INC").array;
  path.assign(path.values().filter((entry) => !removed.has(str(entry))));
}

export function install(): void {
  const stash = defineSubs("lib", {
    import: (args) => add(args.values(1)),
    unimport: (args) => remove(args.values(1)),
  });
  stash.glob("VERSION").scalar.set("0.65");
  stash.glob("ORIG_INC").array.assign(mainGlob("INC").array.values());
}
