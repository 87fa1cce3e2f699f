// `pl2js compile`: where each file's ES module goes, and what it holds.
import { statSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { hasErrors, type Problem } from "../diagnostics/problem.ts";
import { emit } from "../emit/index.ts";
import type { Loader } from "../launcher/loader.ts";
import { declarationsPath, moduleDeclarations } from "./declarations.ts";
import { buildProgram } from "./index.ts";
import { asUrlPath, moduleFiles, type OutputFile, pathFrom } from "./output.ts";
import type { BuildRequest, Dependency, Program } from "./program.ts";
import { entryAsDependency, entryModule, unitModule } from "./render.ts";
import { type SourceFile, sourceFiles } from "./sources.ts";

export interface CompileRequest extends Pick<BuildRequest, "lib" | "include" | "onFile"> {
  paths: string[];
  /** A file, for one input that is a file; otherwise a directory. */
  output?: string;
}

export interface Build {
  files: OutputFile[];
  inputs: string[];
  problems: Problem[];
}

function isDirectory(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}

function outputPath({ file, relativePath }: SourceFile, { paths, output }: CompileRequest): string {
  const asJs = (path: string): string => `${path.replace(/\.p[lm]$/, "")}.js`;
  if (output === undefined) return asJs(file);
  if (isDirectory(output) || output.endsWith("/") || extname(output) === "")
    return join(output, asJs(relativePath));
  if (paths.length > 1 || isDirectory(paths[0]))
    throw new Error(`-o ${output} names one file, but there are several inputs: name a directory`);
  if (output.endsWith(".cjs"))
    throw new Error("compile writes ES modules: for CommonJS, use bundle --format cjs");
  return output;
}

/** A name for `require`, which may be any path, as one that stays below a directory. */
function confined(name: string): string {
  return name
    .split("/")
    .filter((part) => !/^(?:\.{0,2}|\$Bin)$/.test(part))
    .join("/");
}

class Layout {
  readonly files: OutputFile[] = [];
  /** The module of each required file, by the path of its source. */
  private readonly placed = new Map<string, string>();

  /** `entries` gives the output of each input, by its absolute path. */
  constructor(
    private readonly entries: Map<string, string>,
    private readonly root: string | undefined,
  ) {}

  /** A required file keeps its extension, as in `A/B.pm.js`, and so never takes an entry's name. */
  place(dependency: Dependency, importer: string): void {
    if (this.placed.has(dependency.path)) return;
    const extension = importer.endsWith(".mjs") ? ".mjs" : ".js";
    const stem =
      this.entries.get(dependency.path)?.replace(/\.m?js$/, extname(dependency.path)) ??
      join(this.root ?? dirname(importer), confined(dependency.name));
    const taken = new Set([...this.placed.values(), ...this.entries.values()]);
    let path = stem + extension;
    for (let number = 2; taken.has(path); number++) path = `${stem}.${number}${extension}`;
    this.placed.set(dependency.path, path);
    const module = unitModule(dependency, asUrlPath(pathFrom(dirname(path), dependency.path)));
    this.files.push(...moduleFiles(path, emit(module)));
  }

  addEntry(program: Program, path: string): void {
    const directory = dirname(path);
    const sources = new Map(
      [entryAsDependency(program), ...program.dependencies].map((each) => [each.unit, each.path]),
    );
    const module = entryModule(program, {
      role: "program",
      self: "esm",
      usesLibrary: true,
      sourceName: (unit) => asUrlPath(pathFrom(directory, sources.get(unit)!)),
      specifierOf: (dependency) => {
        // A script that is also required was compiled for that differently.
        if (dependency.unit.kind === "main") return undefined;
        const target = this.placed.get(dependency.path);
        return target && asUrlPath(pathFrom(directory, target)).replace(/^(?!\.\.\/)/, "./");
      },
    });
    this.files.push(...moduleFiles(path, emit(module)));
    if (program.entry!.name !== undefined)
      this.files.push({
        path: declarationsPath(path),
        contents: moduleDeclarations(program.entry!),
      });
  }
}

export function compileFiles(loader: Loader, request: CompileRequest): Build {
  const sources = [
    ...new Map(sourceFiles(request.paths).map((each) => [resolve(each.file), each])).values(),
  ];
  const outputs = new Map(
    sources.map((source) => [resolve(source.file), outputPath(source, request)]),
  );
  const isTree = request.output !== undefined && ![...outputs.values()].includes(request.output);
  const layout = new Layout(outputs, isTree ? request.output : undefined);
  const build: Build = { files: layout.files, inputs: [], problems: [] };
  const programs = sources.map(({ file, lib }) => {
    const program = buildProgram(loader, {
      ...request,
      file,
      lib: [...(request.lib ?? []), ...lib],
    });
    build.inputs.push(...program.inputs);
    build.problems.push(...program.problems);
    const output = outputs.get(resolve(file))!;
    for (const dependency of program.dependencies) layout.place(dependency, output);
    // The entries are written last. By then only the names of these units are needed.
    const dependencies = program.dependencies.map((each) => ({
      ...each,
      unit: { file: each.unit.file } as Dependency["unit"],
    }));
    return { program: { ...program, dependencies }, output };
  });
  if (!hasErrors(build.problems))
    for (const { program, output } of programs) layout.addEntry(program, output);
  return build;
}
