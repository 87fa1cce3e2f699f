// Perl files as the modules of a bundler or of Node's loader. An imported file is a small module
// that sets its program up; the code of each file is a module of its own, which importers share.
import { hasErrors, type Problem } from "../diagnostics/problem.ts";
import { emit, type Emitted } from "../emit/index.ts";
import type { Loader } from "../launcher/loader.ts";
import { withoutIdlePragmas } from "../link/idle-pragmas.ts";
import { buildProgram } from "../link/index.ts";
import type { BuildRequest, Dependency, Program } from "../link/program.ts";
import { entryAsDependency, entryModule, type RenderOptions, unitModule } from "../link/render.ts";

export interface LoadedFile extends Pick<Program, "entry" | "inputs"> {
  /** Undefined if there are errors. */
  module: Emitted | undefined;
  problems: Problem[];
}

export interface Conventions extends Pick<RenderOptions, "self" | "usesLibrary" | "isBundled"> {
  /** The specifier under which the code of the file at `path` is imported. */
  unitSpecifier(path: string): string;
  sourceName(path: string): string;
}

export class VirtualModules {
  private readonly units = new Map<string, Emitted>();

  constructor(
    private readonly loader: Loader,
    private readonly conventions: Conventions,
  ) {}

  load(request: BuildRequest, role: RenderOptions["role"]): LoadedFile {
    const { conventions } = this;
    const built = buildProgram(this.loader, request);
    const program = role === "program" ? withoutIdlePragmas(built) : built;
    const { entry, inputs, problems } = program;
    if (entry === undefined || hasErrors(problems))
      return { module: undefined, entry, inputs, problems };
    // Nothing requires a script, so its code needs no module of its own.
    const isShared = ({ unit }: Dependency): boolean =>
      unit !== entry.unit || entry.name !== undefined;
    for (const each of [entryAsDependency(program), ...program.dependencies].filter(isShared))
      this.units.set(each.path, emit(unitModule(each, conventions.sourceName(each.path))));
    const module = entryModule(program, {
      ...conventions,
      role,
      sourceName: () => conventions.sourceName(entry.path),
      specifierOf: (each) => (isShared(each) ? conventions.unitSpecifier(each.path) : undefined),
    });
    return { module: emit(module), entry, inputs, problems };
  }

  /** The code of a file that an earlier `load` has compiled. */
  unit(path: string): Emitted | undefined {
    return this.units.get(path);
  }
}
