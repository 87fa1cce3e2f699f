// The Perl files that the arguments of a command name.
import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename, join } from "node:path";

export interface SourceFile {
  file: string;
  /** Its path from the directory that was named, or its bare name. */
  relativePath: string;
  /** The directories in which its project keeps modules. */
  lib: string[];
}

const SKIPPED = /^(?:\.|node_modules$|blib$)/;

function startsAsPerl(path: string): boolean {
  const descriptor = openSync(path, "r");
  const start = Buffer.alloc(128);
  readSync(descriptor, start);
  closeSync(descriptor);
  return /^#!.*\bperl/.test(start.toString("latin1"));
}

function perlFilesIn(root: string, below: string, named: RegExp): string[] {
  const entries = readdirSync(join(root, below), { withFileTypes: true });
  return entries
    .filter(({ name }) => !SKIPPED.test(name))
    .sort((first, second) => (first.name < second.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(below, entry.name);
      if (entry.isDirectory()) return perlFilesIn(root, path, named);
      if (!statSync(join(root, path), { throwIfNoEntry: false })?.isFile()) return [];
      const isPerl =
        named.test(path) || (!entry.name.includes(".") && startsAsPerl(join(root, path)));
      return isPerl ? [path] : [];
    });
}

/** In a directory, those that `named` matches, and the scripts with no extension. */
export function sourceFiles(paths: readonly string[], named: RegExp = /\.p[lm]$/): SourceFile[] {
  return paths.flatMap((path) => {
    if (!existsSync(path)) throw new Error(`${path}: no such file or directory`);
    if (!statSync(path).isDirectory()) return { file: path, relativePath: basename(path), lib: [] };
    const lib = [join(path, "lib"), path].filter((directory) => existsSync(directory));
    const files = perlFilesIn(path, "", named);
    if (files.length === 0) throw new Error(`${path}: has no Perl files`);
    return files.map((relativePath) => ({ file: join(path, relativePath), relativePath, lib }));
  });
}
