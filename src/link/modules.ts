// `pl2js compile`: where each file's ES module goes, and what it holds.
import { statSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { declarationsPath } from "../declarations/index.ts";
import { hasErrors, type Problem } from "../diagnostics/problem.ts";
import { emit, type Emitted } from "../emit/index.ts";
import type { Loader } from "../launcher/loader.ts";
import type { Archive } from "./archives.ts";
import { buildProgram } from "./index.ts";
import {
  asUrlPath,
  moduleFiles,
  type OutputFile,
  packageType,
  pathFrom,
  withInlineMap,
} from "./output.ts";
import type { BuildRequest, CarryOptions, Dependency, Program } from "./program.ts";
import { archiveModule, entryAsDependency, entryModule, unitModule } from "./render.ts";
import { type SourceFile, sourceFiles } from "./sources.ts";

export interface CompileRequest extends CarryOptions, Pick<BuildRequest, "onFile"> {
  paths: string[];
  /** A file, for one input that is a file; otherwise a directory. */
  output?: string;
}

export interface Build {
  files: OutputFile[];
  inputs: string[];
  problems: Problem[];
  /** What to print once the files have been written. */
  report?: string;
}

function isDirectory(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}

function outputPath({ file, relativePath }: SourceFile, { paths, output }: CompileRequest): string {
  // In a CommonJS package, Node would not load an ES module that ends in `.js`.
  const asJs = (path: string): string =>
    path.replace(/\.p[lm]$/, "") + (packageType(path) === "commonjs" ? ".mjs" : ".js");
  if (output === undefined) return asJs(file);
  if (isDirectory(output) || output.endsWith("/") || extname(output) === "")
    return asJs(join(output, relativePath));
  if (paths.length > 1 || isDirectory(paths[0]))
    throw new Error(`-o ${output} names one file, but there are several inputs: name a directory`);
  return output;
}

function isCommonJs(path: string): boolean {
  return path.endsWith(".cjs") || (!path.endsWith(".mjs") && packageType(path) === "commonjs");
}

/** The extension of the ES modules that an entry imports. */
function extensionFor(entry: string): string {
  return entry.endsWith(".mjs") || isCommonJs(entry) ? ".mjs" : ".js";
}

/** Only the entry is converted. Node can `require` the rest since its version 20.19. */
function asCommonJs(module: Emitted): Emitted {
  const { code, map } = transformSync(withInlineMap(module), {
    format: "cjs",
    platform: "node",
    sourcemap: "external",
  });
  return { code, map: JSON.parse(map) };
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
    const extension = extensionFor(importer);
    const stem =
      this.entries.get(dependency.path)?.replace(/\.[cm]?js$/, extname(dependency.path)) ??
      join(this.root ?? dirname(importer), confined(dependency.name));
    const taken = new Set([...this.placed.values(), ...this.entries.values()]);
    let path = stem + extension;
    for (let number = 2; taken.has(path); number++) path = `${stem}.${number}${extension}`;
    this.placed.set(dependency.path, path);
    const module = unitModule(dependency, asUrlPath(pathFrom(dirname(path), dependency.path)));
    this.files.push(...moduleFiles(path, emit(module)));
  }

  /** Entries share the archives that they have in common. */
  private placeArchive(archive: Archive, importer: string): string {
    const path = join(this.root ?? dirname(importer), archive.name + extensionFor(importer));
    if (!this.files.some((file) => file.path === path))
      this.files.push({ path, contents: emit(archiveModule(archive)).code });
    return path;
  }

  addEntry(program: Program, path: string): void {
    const directory = dirname(path);
    const sources = new Map(
      [entryAsDependency(program), ...program.dependencies].map((each) => [each.unit, each.path]),
    );
    const specifierFor = (target: string): string =>
      asUrlPath(pathFrom(directory, target)).replace(/^(?!\.\.\/)/, "./");
    const module = entryModule(program, {
      role: "program",
      self: isCommonJs(path) ? "cjs" : "esm",
      archiveSpecifier: (archive) => specifierFor(this.placeArchive(archive, path)),
      usesLibrary: true,
      sourceName: (unit) => asUrlPath(pathFrom(directory, sources.get(unit)!)),
      specifierOf: (dependency) => {
        // A script that is also required was compiled for that differently.
        if (dependency.unit.kind === "main") return undefined;
        const target = this.placed.get(dependency.path);
        return target && specifierFor(target);
      },
    });
    const emitted = emit(module);
    this.files.push(...moduleFiles(path, isCommonJs(path) ? asCommonJs(emitted) : emitted));
    if (program.entry!.name !== undefined)
      this.files.push({
        path: declarationsPath(path),
        contents: program.entry!.declarations!,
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
      isPortable: true,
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
