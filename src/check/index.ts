// `pl2js check`: all that stands in the way of porting some files.
import { readFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import type { Loader } from "../launcher/loader.ts";
import { findProject } from "../launcher/project.ts";
import { type SourceFile, sourceFiles } from "../link/sources.ts";
import type { ProjectModule } from "./project.ts";
import { type Report, reportOf } from "./report.ts";

export interface CheckOptions {
  /** Directories to search first, as with `-I`. */
  lib?: readonly string[];
  /** The ids of the findings to leave out. */
  ignore?: readonly string[];
  /** Where the code is to run. */
  platform?: "node" | "browser";
  onFile?(file: string): void;
}

const PERL_FILE = /\.(?:pl|pm|plx|t|psgi|f?cgi)$/;

/** A CGI script may be in any language. */
function isPerl({ file }: SourceFile): boolean {
  return !/\.(?:t|f?cgi)$/.test(file) || !/^#!(?!.*perl)/.test(readFileSync(file, "latin1"));
}

/** The files by their project's folder. What is installed in its `local/` counts only if it is named. */
function byProject(paths: readonly string[]): Map<string | undefined, SourceFile[]> {
  const projects = new Map<string | undefined, Map<string, SourceFile>>();
  for (const path of paths)
    for (const source of sourceFiles([path], PERL_FILE)) {
      const project = findProject(dirname(source.file));
      const local = project && join(project, "local") + sep;
      const isInstalled = (file: string): boolean =>
        !!local && (resolve(file) + sep).startsWith(local);
      const isWanted = isPerl(source) && (isInstalled(path) || !isInstalled(source.file));
      if (!isWanted && source.file !== path) continue;
      projects.set(project, (projects.get(project) ?? new Map()).set(resolve(source.file), source));
    }
  return new Map([...projects].map(([project, files]) => [project, [...files.values()]]));
}

export function checkFiles(
  loader: Loader,
  paths: readonly string[],
  options: CheckOptions,
): Report {
  const projects = [...byProject(paths).values()];
  const results = projects.map((sources) => {
    const lib = new Set([...(options.lib ?? []), ...sources.flatMap((source) => source.lib)]);
    const files = sources.map(({ file }) => file);
    const fresh = loader.fresh();
    const { checkProject } = fresh.load<ProjectModule>("src/check/project");
    const lacksSockets = options.platform === "browser";
    return checkProject(fresh, { files, lib: [...lib], lacksSockets, onFile: options.onFile });
  });
  return reportOf(results, projects.flat().length, options.ignore ?? []);
}
