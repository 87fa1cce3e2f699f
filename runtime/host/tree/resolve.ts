// From the paths that a program writes to those of the read-only tree.
import { isAbsolutePath, volumeOf, withSlashes } from "../paths.ts";
import { normalizePath } from "./paths.ts";

/** A path in the tree that File::Spec has put in Windows' form, as it was. Any other is left alone. */
export function asTreePath(path: string): string {
  const plain = withSlashes(path);
  const rest = plain.slice(volumeOf(plain).length);
  return /^\/pl2js\/(?:app|lib|core|bin)(?:\/|$)/.test(rest) ? rest : path;
}

/** `path` as a normalized absolute one. A drive is a folder at the root: `/C:/Users`. */
export function absoluteFrom(directory: string, path: string): string {
  const whole = withSlashes(asTreePath(isAbsolutePath(path) ? path : `${directory}/${path}`));
  const volume = volumeOf(whole);
  return normalizePath(volume[1] === ":" ? volume.toUpperCase() + whole.slice(2) : whole);
}
