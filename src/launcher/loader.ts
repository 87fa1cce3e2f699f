// Loads the built package's scripts: see src/build/formats.ts.
import { readFileSync } from "node:fs";
import { Script } from "node:vm";
import { CodeCache } from "./code-cache.ts";

export interface Manifest {
  /** Changes whenever pl2js itself does. */
  buildId: string;
  /** Paths such as `List/Util`. */
  nativeModules: string[];
  /** The files that each may go on to require, by its own: `List/Util.pm`. */
  nativeNeeds: Record<string, string[]>;
}

type Require = (id: string) => unknown;
type Chunk = (load: Require, require: Require, urlOf: (file: string) => string) => unknown;

const RUNTIME = "chunks/runtime";
/** A cache of only those functions of the runtime that one small program has called. It loads faster. */
const LEAN_RUNTIME = "chunks/runtime-lean";
/** A shorter script compiles in less time than a file takes to read. */
const WORTH_CACHING = 1000;

/** One instance of the package's code, and so one Perl interpreter. */
export class Loader {
  /** The package's directory. */
  readonly root: string;
  readonly manifest: Manifest;
  /** Loads Node's modules and the package's dependencies. */
  readonly require: Require;
  /** Set for a program that is likely to call little of the runtime. */
  prefersLeanCache = false;
  /** Restores V8's default flags for the length of `action`, where something has changed them. */
  aroundCaching = <T>(action: () => T): T => action();
  private readonly scripts: Map<string, Script>;
  private readonly loaded = new Map<string, unknown>();
  private readonly codeCache: CodeCache;

  constructor(root: string, require: Require, original?: Loader) {
    this.root = root;
    this.require = require;
    this.scripts = original?.scripts ?? new Map();
    this.manifest =
      original?.manifest ??
      JSON.parse(readFileSync(`${root}/dist/scripts/manifest.json`, "latin1"));
    this.codeCache =
      original?.codeCache ??
      new CodeCache(root, this.manifest.buildId, () => require("node:v8") as never);
  }

  /** The exports of an entry of src/build/entries.ts, such as `runtime/modules/POSIX`. */
  load<Exports>(name: string): Exports {
    if (!this.loaded.has(name)) {
      const chunk: Chunk = (this.scripts.get(name) ?? this.compile(name)).runInThisContext();
      const exports = chunk(
        (other) => this.load(other),
        this.require,
        (file) => this.urlOf(file),
      );
      this.loaded.set(name, exports);
    }
    return this.loaded.get(name) as Exports;
  }

  /** A loader that shares no state with this one: its runtime is a new interpreter. */
  fresh(): Loader {
    const { prefersLeanCache, aroundCaching } = this;
    return Object.assign(new Loader(this.root, this.require, this), {
      prefersLeanCache,
      aroundCaching,
    });
  }

  /** To be called once a program has run. */
  saveLeanCache(): void {
    if (this.codeCache.lacks(LEAN_RUNTIME))
      this.aroundCaching(() => this.codeCache.write(LEAN_RUNTIME, this.scripts.get(RUNTIME)!));
  }

  private compile(name: string): Script {
    const filename = `${this.root}/dist/scripts/${name}.js`;
    const source = readFileSync(filename, "latin1");
    const isLean = this.prefersLeanCache && name === RUNTIME;
    const fromCache = (): Script => {
      const stored = this.codeCache.read(isLean ? LEAN_RUNTIME : name, filename, source);
      if (stored !== undefined) return stored;
      return isLean
        ? new Script(source, { filename })
        : this.codeCache.fill(name, filename, source);
    };
    const script =
      source.length < WORTH_CACHING
        ? new Script(source, { filename })
        : this.aroundCaching(fromCache);
    this.scripts.set(name, script);
    return script;
  }

  private urlOf(file: string): string {
    const { pathToFileURL } = this.require("node:url") as typeof import("node:url");
    return pathToFileURL(`${this.root}/dist/esm/${file}`).href;
  }
}
