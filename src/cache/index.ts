// The compiler of `pl2js run`, which keeps what it compiles on disk.
import type { SubBody } from "../../runtime/index.ts";
import type { Compiler, SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { compileUnit, type Translator } from "../compile/compilation.ts";
import type { CompileTime } from "../compile/compile-time.ts";
import type { CompilerOptions, FrontEnd } from "../compile/front-end.ts";
import type { Loader } from "../launcher/loader.ts";
import { addEntry, CacheFile } from "./cache-file.ts";
import { CachedUnit, type Slot } from "./cached-unit.ts";
import { CacheDirectory } from "./directory.ts";
import { EvalCache } from "./evals.ts";
import { EvalTemplates } from "./eval-templates.ts";

export class CachingCompiler implements Compiler {
  private readonly directory = CacheDirectory.open();
  private readonly files = new Map<string, CacheFile>();
  private evals: EvalCache | undefined;
  private readonly templates = new EvalTemplates((...settings) => this.newFrontEnd(...settings));
  private mainIdentity = "";

  constructor(private readonly loader: Loader) {}

  compile(request: SourceToCompile): SubBody {
    return (
      (this.evals?.hasRepeated(request.source) ? undefined : this.templates.compile(request)) ??
      compileUnit(request, (compileTime) => this.translatorFor(request, compileTime))
    );
  }

  private newFrontEnd(
    request: SourceToCompile,
    compileTime: CompileTime,
    options: CompilerOptions,
  ): FrontEnd {
    const compiler = this.loader.load<typeof import("../compile/index.ts")>("src/compile/index");
    return new compiler.FrontEnd(request, compileTime, options);
  }

  private translatorFor(request: SourceToCompile, compileTime: CompileTime): Translator {
    const newFrontEnd = (options: CompilerOptions = {}): FrontEnd =>
      this.newFrontEnd(request, compileTime, options);
    const slot = request.kind === "eval" ? this.slotForEval(request) : this.slotForFile(request);
    return slot === undefined
      ? newFrontEnd()
      : new CachedUnit(slot, request.file, compileTime, newFrontEnd);
  }

  private slotForFile({ source, ...settings }: SourceToCompile): Slot | undefined {
    if (this.directory === undefined) return undefined;
    const { buildId } = this.loader.manifest;
    const identity =
      JSON.stringify([buildId, process.version, process.env.PL2JS_OPTIMIZE, settings]) + source;
    if (settings.kind === "main") this.mainIdentity = identity;
    const file = this.files.get(identity) ?? new CacheFile(this.directory, identity);
    this.files.set(identity, file);
    return {
      label: settings.file,
      stored: file.entries.get(settings.file) ?? [],
      store: (entry) => addEntry(file.entries, settings.file, entry),
    };
  }

  private slotForEval(request: SourceToCompile): Slot | undefined {
    this.evals ??= new EvalCache(
      this.directory && new CacheFile(this.directory, `evals of ${this.mainIdentity}`),
    );
    return this.evals.slotFor(request);
  }

  /** Stores what this run has compiled. */
  save(): void {
    for (const file of this.files.values()) file.save();
    this.evals?.save();
    this.directory?.pruneNowAndThen();
  }
}
