// The compiler that the runtime calls: parses a unit, running `use` and BEGIN on the way, then lowers
// it and makes it ready to run.
import {
  enterNested,
  fromChars,
  leave,
  openDataHandle,
  raise,
  type SubBody,
} from "../../runtime/index.ts";
import type { Compiler, SourceToCompile } from "../../runtime/program/compiler-hook.ts";
import type { Facts } from "../analyze/facts.ts";
import { CompileError } from "../diagnostics/diagnostic.ts";
import type { Lowered } from "../lower/index.ts";
import type * as P from "../parse/ast.ts";
import { parse } from "../parse/index.ts";
import { Compilation } from "./compilation.ts";
import { CompilingHost } from "./host.ts";
import { checkPatterns } from "./patterns.ts";

export interface CompiledUnit {
  file: string;
  kind: SourceToCompile["kind"];
  /** The text that the ranges of the tree point into. */
  source: string;
  ast: P.Program;
  facts: Facts;
  contexts: NonNullable<Lowered["contexts"]>;
  lowered: Lowered;
}

export interface CompilerOptions {
  /** Hears of each unit once it has compiled, and before its main code runs. */
  onUnit?(unit: CompiledUnit): void;
  /** Hears of a syntax error before it becomes a `die`. */
  onError?(error: CompileError, file: string): void;
}

function parseUnit(
  compilation: Compilation,
  request: SourceToCompile,
  options: CompilerOptions,
): P.Program {
  const { source, file, kind, pragmas, isText, checkOnly } = request;
  try {
    const ast = parse(source, {
      host: new CompilingHost(compilation),
      file,
      package: pragmas?.package,
      hints: compilation.startingHints(),
      outer: compilation.outerVariables(),
      characters: isText,
      kind: kind === "main" ? "script" : kind,
      checkOnly,
    });
    return ast.data?.marker === "__END__" && kind !== "main" ? { ...ast, data: undefined } : ast;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    options.onError?.(error, file);
    return raise(fromChars(error.message));
  }
}

function compile(request: SourceToCompile, options: CompilerOptions): SubBody {
  const scope = enterNested();
  const compilation = new Compilation(request);
  const ast = parseUnit(compilation, request, options);
  const { file, kind } = request;
  const lowered = compilation.lower(ast, options.onUnit !== undefined);
  checkPatterns(lowered.patterns, compilation);
  const main = compilation.link(lowered);
  if (ast.data !== undefined)
    openDataHandle(ast.data.package, ast.source, ast.data.offset, ast.data.utf8);
  options.onUnit?.({
    file,
    kind,
    source: ast.source,
    ast,
    facts: lowered.facts,
    contexts: lowered.contexts!,
    lowered,
  });
  compilation.unit.finish();
  leave(scope);
  return main;
}

export function createCompiler(options: CompilerOptions = {}): Compiler {
  return { compile: (request) => compile(request, options) };
}
