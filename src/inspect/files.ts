// The files to inspect: one, those of a directory, or those of a bundle.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CompiledUnit } from "../compile/index.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Loader } from "../launcher/loader.ts";
import { identifyModule } from "../link/entry.ts";
import { buildProgram } from "../link/index.ts";
import { shortPath } from "../link/output.ts";
import { type BuildRequest, isModuleFile } from "../link/program.ts";
import { sourceFiles } from "../link/sources.ts";

export interface Selection {
  paths: string[];
  lib?: string[];
  /** Whether to take in the modules that a bundle of each file would compile. */
  withModules?: boolean;
}

export interface Listener {
  onUnit(file: string, unit: CompiledUnit): void;
  /** Hears of a file that does not compile, with its bytes. */
  onFailure(file: string, source: string, problems: Problem[]): void;
  onProblem(problem: Problem): void;
}

const JAVASCRIPT = /\.[cm]?js$/;
const NOT_PERL = /\.(?:[cm]?[jt]sx?|json|perl-unit)$|:/;

/** A bundle's source map holds the text of its Perl files. */
function filesOfBundle(path: string): BuildRequest[] {
  const mapPath = `${path}.map`;
  let map: { sources: string[]; sourcesContent: (string | null)[] };
  let found: BuildRequest[];
  if (!existsSync(mapPath)) throw new Error(`${path}: its Perl is in ${mapPath}, which is missing`);
  try {
    map = JSON.parse(readFileSync(mapPath, "utf8"));
    found = map.sources.flatMap((name, index) => {
      const text = map.sourcesContent[index];
      if (NOT_PERL.test(name) || !text) return [];
      const file = name.startsWith("pl2js/") ? name : join(dirname(path), decodeURIComponent(name));
      return { file, source: Buffer.from(text).toString("latin1") };
    });
  } catch {
    throw new Error(`${mapPath}: is not a source map with its sources`);
  }
  if (found.length === 0) throw new Error(`${path}: has no Perl in it`);
  const roots = found.flatMap(({ file, source }) =>
    isModuleFile(file) ? identifyModule(file, source!).root : [],
  );
  return found
    .map((request) => ({ ...request, lib: [...new Set(roots)] }))
    .sort((first, second) => Number(isModuleFile(first.file)) - Number(isModuleFile(second.file)));
}

function requestsFor(path: string): BuildRequest[] {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status?.isDirectory()) return sourceFiles([path], /\.(?:p[lm]|t)$/);
  return status && JAVASCRIPT.test(path) ? filesOfBundle(path) : [{ file: path }];
}

/** Compiles each file in turn. Gives the paths of all that was read. */
export function compileEach(loader: Loader, selection: Selection, listener: Listener): string[] {
  const { paths, lib = [], withModules = false } = selection;
  const inputs = [...paths];
  const seen = new Set<string>();
  for (const request of paths.flatMap(requestsFor)) {
    const program = buildProgram(loader, {
      ...request,
      lib: [...lib, ...(request.lib ?? [])],
      entryOnly: !withModules,
    });
    inputs.push(...program.inputs);
    program.problems.forEach(listener.onProblem);
    if (program.entry === undefined) {
      const source = request.source ?? readFileSync(request.file, "latin1");
      listener.onFailure(request.file, source, program.problems);
      continue;
    }
    for (const each of [program.entry, ...(withModules ? program.dependencies : [])]) {
      if (!seen.has(each.path))
        listener.onUnit(each === program.entry ? request.file : shortPath(each.path), each.unit);
      seen.add(each.path);
    }
  }
  return inputs;
}
