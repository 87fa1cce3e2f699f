// `pl2js/runtime/library`: lets a compiled program fall back on the machine's Perl library.
import { toBytes } from "../../runtime/host/node/builtins.ts";
import { readSource } from "../../runtime/program/search.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import { installedLibrary } from "../launcher/library.ts";
import { extendSearchPath } from "./attach-compiler.ts";

export function attachLibrary(): void {
  const directories = installedLibrary().map(toBytes);
  extendSearchPath(directories);
  const { read } = unicodeLibrary;
  unicodeLibrary.read = (name) =>
    read(name) ??
    directories
      .map((directory) => readSource(`${directory}/${name}`))
      .find((contents) => typeof contents === "string");
}
