// `--include GLOB`: the modules that a program names only at run time.
import { existsSync, readdirSync, statSync } from "node:fs";
import { relative, resolve, sep } from "node:path";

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

/** The Perl files that a glob matches below a directory, by their paths from it. */
function matchesBelow(directory: string, glob: string): string[] {
  const fixed = /^[^*?{]*\//.exec(glob)?.[0] ?? "";
  const start = resolve(directory, fixed);
  if (!existsSync(start) || !statSync(start).isDirectory()) return [];
  const pattern = toRegExp(glob);
  const recursive = /\*\*|\//.test(glob.slice(fixed.length));
  return readdirSync(start, { recursive, encoding: "utf8" })
    .map((file) => fixed + file.replaceAll(sep, "/"))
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
