// Perl files as the modules of a bundler or of Node's loader. An imported file is a small module
// that sets its program up; the code of each file is a module of its own, which importers share.
import { INSIDE_APPLICATION, WITHOUT_PROCESSES } from "../../runtime/host/fork-types.ts";
import { resolve } from "node:path";
import { hasErrors, type Problem } from "../diagnostics/problem.ts";
import { emit, type Emitted } from "../emit/index.ts";
import type { Loader } from "../launcher/loader.ts";
import type { Archive } from "../link/archives.ts";
import { withoutIdlePragmas } from "../link/idle-pragmas.ts";
import { buildProgram } from "../link/index.ts";
import type { BuildRequest, Dependency, Program } from "../link/program.ts";
import {
  archiveModule,
  entryAsDependency,
  entryModule,
  type RenderOptions,
  unitModule,
} from "../link/render.ts";

export interface LoadedFile extends Pick<Program, "entry" | "inputs" | "parts"> {
  /** Undefined if there are errors. */
  module: Emitted | undefined;
  problems: Problem[];
  /** How much of the module is an archive of files. */
  archiveSize: number;
  /** Whether it is a script that neither compiles code nor meets JavaScript other than the runtime. */
  isSelfContained?: boolean;
  /** For each compiled file, by its absolute path, a name that tells nothing of this machine. */
  places: Map<string, string>;
}

export interface Conventions extends Pick<
  RenderOptions,
  "self" | "usesLibrary" | "isBundled" | "codec" | "heading"
> {
  /** The specifier under which the code of the file at `path` is imported. */
  unitSpecifier(path: string): string;
  sourceName(path: string): string;
}

function whyOutputCannotFork(
  role: RenderOptions["role"],
  { self }: Conventions,
): string | undefined {
  if (role === "import") return INSIDE_APPLICATION;
  return self === undefined ? WITHOUT_PROCESSES : undefined;
}

export class VirtualModules {
  /** By the system's form of each path, which on Windows is not the build's. */
  private readonly units = new Map<string, Emitted>();

  constructor(
    private readonly loader: Loader,
    private readonly conventions: Conventions,
  ) {}

  load(request: BuildRequest, role: RenderOptions["role"]): LoadedFile {
    const { conventions } = this;
    const forkObstacle = whyOutputCannotFork(role, conventions);
    const built = buildProgram(this.loader, { ...request, forkObstacle });
    const program = role === "program" ? withoutIdlePragmas(built) : built;
    const { entry, inputs, parts, problems } = program;
    if (entry === undefined || hasErrors(problems))
      return {
        module: undefined,
        entry,
        inputs,
        parts,
        problems,
        places: new Map(),
        archiveSize: 0,
      };
    // Nothing requires a script, so its code needs no module of its own.
    const isShared = ({ unit }: Dependency): boolean =>
      unit !== entry.unit || entry.name !== undefined;
    const units = [entryAsDependency(program), ...program.dependencies];
    for (const each of units.filter(isShared))
      this.units.set(resolve(each.path), emit(unitModule(each, conventions.sourceName(each.path))));
    const module = entryModule(program, {
      ...conventions,
      role,
      archiveSpecifier:
        role === "import" || entry.name !== undefined
          ? (archive) => this.share(archive)
          : undefined,
      sourceName: () => conventions.sourceName(entry.path),
      specifierOf: (each) => (isShared(each) ? conventions.unitSpecifier(each.path) : undefined),
    });
    const places = new Map(
      units.map(({ path, unit }) => [resolve(path), Buffer.from(unit.file, "latin1").toString()]),
    );
    const emitted = emit(module);
    const archiveSize = /archives: \[\s*"([^"]*)/.exec(emitted.code)?.[1].length ?? 0;
    const meetsJavaScript = program.natives.includes("JS.pm") || program.libraries.length > 0;
    const isSelfContained = entry.name === undefined && !program.needsCompiler && !meetsJavaScript;
    return {
      module: emitted,
      isSelfContained,
      entry,
      inputs,
      parts,
      problems,
      places,
      archiveSize,
    };
  }

  /** Several imported files may carry the same archive, which a bundle then has once. */
  private share(archive: Archive): string {
    const path = resolve(archive.name);
    if (!this.units.has(path)) this.units.set(path, emit(archiveModule(archive)));
    return this.conventions.unitSpecifier(path);
  }

  /** The code of a file that an earlier `load` has compiled. */
  unit(path: string): Emitted | undefined {
    return this.units.get(resolve(path));
  }
}
