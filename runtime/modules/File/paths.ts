// Unix path names, as text.
import { type PerlString, stringify, Text, type Value } from "../../core/index.ts";

/** Tidies a path without looking at the file system, so "a/../b" stays as it is. */
export function canonicalPath(path: string): string {
  if (path === "") return path;
  const isAbsolute = path[0] === "/";
  const parts = path.split("/").filter((part) => part !== "" && part !== ".");
  while (isAbsolute && parts[0] === "..") parts.shift();
  return isAbsolute ? `/${parts.join("/")}` : parts.join("/") || ".";
}

/** A result made from some arguments, which has the UTF-8 flag if any of them does. */
export function derivedFrom(sources: readonly Value[], chars: string): PerlString {
  return sources.some((source) => typeof source === "object" && stringify(source) instanceof Text)
    ? new Text(chars)
    : chars;
}
