// Checks the files of one project. Load this file through a fresh Loader: it uses that loader's
// interpreter up.
import type { Problem } from "../diagnostics/problem.ts";
import type { Loader } from "../launcher/loader.ts";
import { isModuleFile } from "../link/program.ts";
import { type Finding, findingsOf } from "./reach.ts";
import { type ProjectRequest, Reader } from "./reader.ts";

export type ProjectModule = typeof import("./project.ts");

export interface ProjectResult {
  findings: Finding[];
  /** What the parser has to say. */
  problems: Problem[];
}

const OF_TESTS = /\.t$|(?:^|[\\/])x?t[\\/]/;

function withReader<T>(loader: Loader, request: ProjectRequest, action: (reader: Reader) => T): T {
  const reader = new Reader(loader, request);
  try {
    return action(reader);
  } finally {
    reader.close();
  }
}

/** The messages of what dies when one file is compiled by itself. */
export function deathsOfOne(loader: Loader, request: ProjectRequest, entry: string): string[] {
  return withReader(loader, request, (reader) => {
    reader.addRootsOf(request.files);
    reader.read(entry);
    return reader.ownFiles.flatMap(({ deaths }) => deaths.map(({ cause }) => cause.message));
  });
}

/** A module may refuse a second script what it gave the first. Such a death is no fault of either. */
function dropDeathsOfSharing(loader: Loader, request: ProjectRequest, reader: Reader): void {
  const verdicts = new Map<string, boolean>();
  const isReal = (message: string, entry: string): boolean => {
    const fresh = loader.fresh();
    const { deathsOfOne } = fresh.load<ProjectModule>("src/check/project");
    if (!verdicts.has(message))
      verdicts.set(message, deathsOfOne(fresh, request, entry).includes(message));
    return verdicts.get(message)!;
  };
  for (const file of reader.ownFiles)
    file.deaths = file.deaths.filter(
      ({ cause, entry }) =>
        cause.id !== "compile-time-error" ||
        entry === undefined ||
        request.files.length === 1 ||
        isReal(cause.message, entry),
    );
}

export function checkProject(loader: Loader, request: ProjectRequest): ProjectResult {
  return withReader(loader, request, (reader) => {
    // Tests come last, since they may have stand-ins for modules that the rest really needs.
    for (const areTests of [false, true]) {
      const files = request.files.filter((file) => OF_TESTS.test(file) === areTests);
      reader.addRootsOf(files);
      // Scripts come first, as they set `@INC` up and load modules in the order that works.
      for (const file of files) if (!isModuleFile(file)) reader.read(file);
      for (const file of files) reader.read(file);
    }
    dropDeathsOfSharing(loader, request, reader);
    const problems = [...reader.ownFiles.flatMap((file) => file.problems), ...reader.warnings()];
    return { findings: findingsOf(reader), problems };
  });
}
