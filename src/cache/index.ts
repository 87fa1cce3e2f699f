// The compiler of `pl2js run`, which keeps what it compiles on disk.
import type { SubBody } from "../../runtime/index.ts";
import type { Compiler, SourceToCompile } from "../../runtime/program/compiler-hook.ts";
import { compileUnit, type Translator } from "../compile/compilation.ts";
import type { CompileTime } from "../compile/compile-time.ts";
import type { Loader } from "../launcher/loader.ts";
import { CachedUnit } from "./cached-unit.ts";
import { CacheDirectory } from "./directory.ts";
import { checksum, decodeEntry, encodeEntry } from "./entry.ts";

export class CachingCompiler implements Compiler {
  private readonly directory = CacheDirectory.open();
  private readonly units = new Map<string, { identity: Buffer; unit: CachedUnit }>();

  constructor(private readonly loader: Loader) {}

  compile(request: SourceToCompile): SubBody {
    return compileUnit(request, (compileTime) => this.translatorFor(request, compileTime));
  }

  private translatorFor(request: SourceToCompile, compileTime: CompileTime): Translator {
    const newFrontEnd = (): Translator => {
      const { FrontEnd } =
        this.loader.load<typeof import("../compile/index.ts")>("src/compile/index");
      return new FrontEnd(request, compileTime);
    };
    const { kind, file, source, checkOnly } = request;
    if (this.directory === undefined || kind === "eval" || checkOnly) return newFrontEnd();
    const origin = [this.loader.manifest.buildId, process.version, kind, file, request.package];
    const identity = Buffer.from(JSON.stringify(origin) + source);
    const name = `${checksum(identity).toString(16)}-${identity.length}.unit`;
    const stored = this.directory.read(name);
    const unit = new CachedUnit(
      stored && decodeEntry(identity, stored, file),
      compileTime,
      newFrontEnd,
    );
    this.units.set(name, { identity, unit });
    return unit;
  }

  /** Stores what this run has compiled. An entry gains V8's code cache on the run after that. */
  save(): void {
    for (const [name, { identity, unit }] of this.units) {
      if (unit.entry === undefined || unit.entry.script?.hasCodeCache) continue;
      this.directory!.write(name, encodeEntry(identity, unit.entry));
    }
    this.directory?.pruneNowAndThen();
  }
}
