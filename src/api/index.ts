// `pl2js`
import { ownLoader } from "../bundle/installation.ts";
import { hasErrors, type Problem } from "../diagnostics/problem.ts";
import { emit } from "../emit/index.ts";
import { buildProgram } from "../link/index.ts";
import { entryModule } from "../link/render.ts";

export * from "../interpreter/index.ts";
export type { PerlObject, PerlPackage, PerlSub } from "../../runtime/interop/types.ts";
export type Diagnostic = Problem;

export interface CompileOptions {
  /** The name for messages and the map. One that ends in `.pm` makes a module of the source. */
  filename?: string;
  /** Directories to search for modules, as with `-I`. */
  lib?: readonly string[];
  /** Globs for the modules that are named only at run time, as with `--include`. */
  include?: readonly string[];
}

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface CompileResult {
  /** An ES module that imports `pl2js/runtime`, with the Perl modules that it uses. Empty on error. */
  code: string;
  map: SourceMap | undefined;
  diagnostics: Diagnostic[];
}

/** Compiles Perl source, running its `use` and BEGIN as `perl -c` does. A string is taken as UTF-8. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  if (typeof source !== "string" && !ArrayBuffer.isView(source))
    throw new TypeError("compile needs Perl source, as a string or a Uint8Array");
  const { filename: file = "input.pl", lib, include } = options;
  const bytes = Buffer.from(source).toString("latin1");
  const program = buildProgram(ownLoader(), {
    file,
    source: bytes,
    lib,
    include,
    isPortable: true,
  });
  const diagnostics = program.problems;
  if (hasErrors(diagnostics)) return { code: "", map: undefined, diagnostics };
  const module = entryModule(program, {
    role: "program",
    self: "esm",
    usesLibrary: true,
    sourceName: (unit) => Buffer.from(unit.file, "latin1").toString(),
    specifierOf: () => undefined,
  });
  return { ...emit(module), diagnostics };
}
