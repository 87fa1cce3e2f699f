// Which files `pl2js test` runs.
import { readdirSync, realpathSync, statSync } from "node:fs";

function testsBelow(directory: string, ancestors: readonly string[]): string[] {
  const real = realpathSync(directory);
  // A link to a folder above would lead round and round.
  if (ancestors.includes(real)) return [];
  return readdirSync(directory)
    .filter((name) => ![".git", ".svn", "CVS"].includes(name))
    .flatMap((name) => {
      const path = `${directory}/${name}`;
      const status = statSync(path, { throwIfNoEntry: false });
      if (status?.isDirectory()) return testsBelow(path, [...ancestors, real]);
      return status?.isFile() && name.endsWith(".t") ? [path] : [];
    });
}

/** The files named, and the `.t` files at any depth of the folders named, each once. */
export function findTests(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status === undefined) throw new Error(`${path}: there is no such test file or folder`);
    return status.isDirectory() ? testsBelow(path.replace(/(?<=.)\/+$/, ""), []).sort() : [path];
  });
  return [...new Set(files)];
}
