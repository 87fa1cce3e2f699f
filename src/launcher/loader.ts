// Loads the built package's scripts: see src/build/scripts.ts.
import { readFileSync } from "node:fs";
import { Script } from "node:vm";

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

/** One instance of the package's code, and so one Perl interpreter. */
export class Loader {
  /** The package's directory. */
  readonly root: string;
  readonly manifest: Manifest;
  /** Loads Node's modules and the package's dependencies. */
  readonly require: Require;
  private readonly compiled: Map<string, Chunk>;
  private readonly loaded = new Map<string, unknown>();

  constructor(root: string, require: Require, compiled = new Map<string, Chunk>()) {
    this.root = root;
    this.require = require;
    this.compiled = compiled;
    this.manifest = JSON.parse(readFileSync(`${root}/dist/scripts/manifest.json`, "latin1"));
  }

  /** The exports of an entry of src/build/entries.ts, such as `runtime/modules/POSIX`. */
  load<Exports>(name: string): Exports {
    if (!this.loaded.has(name)) {
      const chunk = this.compiled.get(name) ?? this.compile(name);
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
    return new Loader(this.root, this.require, this.compiled);
  }

  private compile(name: string): Chunk {
    const path = `${this.root}/dist/scripts/${name}`;
    const script = new Script(readFileSync(`${path}.js`, "latin1"), {
      filename: `${path}.js`,
      cachedData: readFileSync(`${path}.cache`),
    });
    const chunk = script.runInThisContext() as Chunk;
    this.compiled.set(name, chunk);
    return chunk;
  }

  private urlOf(file: string): string {
    const { pathToFileURL } = this.require("node:url") as typeof import("node:url");
    return pathToFileURL(`${this.root}/dist/esm/${file}`).href;
  }
}
