// `pl2js/runtime/library`: lets a compiled program fall back on the machine's Perl library, and on ours.
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { LIBRARY_FOLDER, TREE_ROOT } from "../../runtime/host/tree/paths.ts";
import { mainGlob } from "../../runtime/index.ts";
import { readSource } from "../../runtime/program/search.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import { perlLibrary } from "../launcher/library.ts";
import { mountShippedLibrary } from "../library/mount.ts";
import { extendSearchPath } from "./attach-compiler.ts";

/** Empty where a bundler has taken this file away from its package. */
function packageRoot(): string {
  try {
    return dirname(createRequire(import.meta.url).resolve("pl2js/package.json"));
  } catch {
    return "";
  }
}

export function attachLibrary(): void {
  // What the program carries comes first in @INC, and must not take the whole library there with it.
  const isTaken = mainGlob("INC").array.values().includes(LIBRARY_FOLDER);
  if (isTaken) mountShippedLibrary(packageRoot(), `${TREE_ROOT}/core`);
  const directories = perlLibrary(packageRoot()).map(toBytes);
  extendSearchPath(directories);
  const { read } = unicodeLibrary;
  unicodeLibrary.read = (name) =>
    read(name) ??
    directories
      .map((directory) => readSource(`${directory}/${name}`))
      .find((contents) => typeof contents === "string");
}
