// `--include GLOB`: the modules that a program names only at run time.
import { relative, sep } from "node:path";
import * as host from "../../runtime/host/index.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";

/** `*` stays within one part of a path, except at the end of a module's name, as in `A::*`. */
function toRegExp(glob: string): RegExp {
  const parts: Record<string, string> = {
    "**/": "(?:.*/)?",
    "**": ".*",
    "*": "[^/]*",
    "?": "[^/]",
    "{": "(?:",
    "}": ")",
    ",": "|",
  };
  const source = glob.replace(/\*\*\/?|[^\w/]/g, (token) => parts[token] ?? `\\${token}`);
  return new RegExp(`^${source}$`);
}

/** A glob over module names, as one over their files. */
function asPathGlob(glob: string): string {
  if (glob.includes("/") || /\.\w+$/.test(glob)) return glob.replace(/^\.\//, "");
  const path = glob.replaceAll("::", "/");
  // Some modules keep part of their code in .pl files below them.
  return path.endsWith("*") ? `${path.replace(/\*+$/, "**")}.{pm,pl}` : `${path}.pm`;
}

/** Through the host, which also sees the library that comes with pl2js. */
function namesBelow(directory: string, recursive: boolean): string[] {
  const listed = host.listDirectory(toBytes(directory));
  const names = typeof listed === "number" ? [] : listed.map(fromBytes);
  if (!recursive) return names;
  return names.flatMap((name) => [
    name,
    ...namesBelow(`${directory}/${name}`, true).map((inner) => `${name}/${inner}`),
  ]);
}

/** The Perl files that a glob matches below a directory, by their paths from it. */
function matchesBelow(directory: string, glob: string): string[] {
  const fixed = /^[^*?{]*\//.exec(glob)?.[0] ?? "";
  const start = fixed.startsWith("/") ? fixed : `${directory}/${fixed}`;
  const pattern = toRegExp(glob);
  const recursive = /\*\*|\//.test(glob.slice(fixed.length));
  return namesBelow(start, recursive)
    .map((file) => fixed + file)
    .filter((file) => /\.p[lm]$/.test(file) && pattern.test(file))
    .sort();
}

/** The names, as `require` takes them, that a glob over modules or over files matches. */
export function namesMatching(
  glob: string,
  searchPath: readonly string[],
  natives: readonly string[],
): string[] {
  const pathGlob = asPathGlob(glob);
  const pattern = toRegExp(pathGlob);
  const inSearchPath = pathGlob.startsWith("/")
    ? []
    : searchPath.flatMap((directory) => matchesBelow(directory, pathGlob));
  const byName = [...natives.filter((name) => pattern.test(name)), ...inSearchPath];
  if (byName.length > 0) return [...new Set(byName)];
  return matchesBelow(".", pathGlob).map((file) => {
    const names = searchPath.map((directory) => relative(directory, file).replaceAll(sep, "/"));
    const inside = names
      .filter((name) => !name.startsWith("../"))
      .sort((a, b) => a.length - b.length);
    return inside[0] ?? (file.startsWith("/") ? file : `./${file}`);
  });
}
