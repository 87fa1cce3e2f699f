// Where the installed Perl library is. Its pure-Perl modules are compiled like the user's own.
import { existsSync, readdirSync, statSync } from "node:fs";
import { builtin } from "../../runtime/host/node/builtins.ts";
import { splitPathList } from "../../runtime/host/paths.ts";
import { CacheDirectory } from "../cache/directory.ts";
import { mountShippedLibrary } from "../library/mount.ts";
import { projectLibrary } from "./project.ts";

const CACHE_ENTRY = "library.json";

/** The perl on the PATH, with a stamp that changes when it is replaced. */
function findPerl(): { path: string; stamp: string } | undefined {
  for (const directory of splitPathList(process.env.PATH)) {
    const path = `${directory}/${process.platform === "win32" ? "perl.exe" : "perl"}`;
    if (!existsSync(path)) continue;
    const status = statSync(path);
    if (!status.isFile()) continue;
    const { size, mtimeMs, ino } = status;
    return { path, stamp: `${path} ${ino} ${size} ${mtimeMs}` };
  }
  return undefined;
}

function askPerl(path: string): string[] | undefined {
  // With no PATH, a `perl` that is pl2js under another name does not go on to ask itself.
  const { status, stdout } = builtin<typeof import("node:child_process")>(
    "child_process",
  ).spawnSync(path, ["-le", "print for @INC"], {
    encoding: "utf8",
    env: {},
    stdio: ["ignore", "pipe", "ignore"],
    timeout: 5000,
  });
  return status === 0
    ? stdout.split(/\r?\n/).filter((line) => line !== "" && line !== ".")
    : undefined;
}

function rememberedAnswer(cache: CacheDirectory | undefined, stamp: string): string[] | undefined {
  try {
    const entry = JSON.parse(cache!.read(CACHE_ENTRY)!.toString());
    return entry.stamp === stamp ? entry.directories.map(String) : undefined;
  } catch {
    return undefined;
  }
}

/** Where distributions put the library, for a machine that has it but no perl to ask. */
function usualDirectories(): string[] {
  const versioned = existsSync("/usr/share/perl") ? readdirSync("/usr/share/perl") : [];
  return [
    "/usr/share/perl5/vendor_perl",
    "/usr/share/perl5/core_perl",
    "/usr/share/perl5",
    ...versioned.filter((name) => /^5\.\d+$/.test(name)).map((name) => `/usr/share/perl/${name}`),
  ].filter((directory) => existsSync(directory));
}

export function installedLibrary(): string[] {
  if (process.env.PL2JS_PERL_LIB !== undefined) return splitPathList(process.env.PL2JS_PERL_LIB);
  const perl = findPerl();
  if (perl === undefined) return usualDirectories();
  const cache = CacheDirectory.open();
  const remembered = rememberedAnswer(cache, perl.stamp);
  if (remembered !== undefined) return remembered;
  const directories = askPerl(perl.path);
  if (directories === undefined) return usualDirectories();
  cache?.write(CACHE_ENTRY, JSON.stringify({ stamp: perl.stamp, directories }));
  return directories;
}

/** An installed Perl's library, and then the one that comes with the copy of pl2js in `root`. */
export function perlLibrary(root: string): string[] {
  return [...new Set([...installedLibrary(), ...mountShippedLibrary(root)])];
}

/** The directories of `@INC` that follow those of `-I`, for a program that is in `folder`. */
export function defaultSearchPath(root: string, folder = "."): string[] {
  const { PERL5LIB, PERLLIB, PERL_USE_UNSAFE_INC } = process.env;
  const current = PERL_USE_UNSAFE_INC === "1" ? ["."] : [];
  const named = splitPathList(PERL5LIB ?? PERLLIB);
  const project = projectLibrary(folder).filter((directory) => !named.includes(directory));
  return [...named, ...project, ...perlLibrary(root), ...current];
}
