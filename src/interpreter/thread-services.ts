// What an interpreter's thread does for the application: it loads and runs Perl, in source or built.
import fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Worker } from "node:worker_threads";
import { PERL_CLASS } from "../../runtime/host/marks.ts";
import type { Surroundings } from "../../runtime/host/types.ts";
import type { Loader } from "../launcher/loader.ts";
import { Batch } from "./batch.ts";
import type { Script, Services, ThreadData } from "./protocol.ts";
import type { SourceInterpreter } from "./source.ts";

type Exports = { default?: unknown; loadPerl?: (location: string) => { default: unknown } };

/** What the services need of the thread around them. */
export interface Thread {
  readonly surroundings: Surroundings;
  /** Whether Perl is waiting further up the stack, so that the event loop cannot turn. */
  isNested(): boolean;
  /** To be called when a program has ended. */
  resetStreams(): void;
  /** Called for a module of the first release, whose runtime does not count what it holds. */
  keepProxies(): void;
}

const JAVASCRIPT = /\.[cm]?js$/;

/** Runs a program, and then does what the system would do at the end of its process. */
function asProcess(run: () => number): number {
  const { openSync, closeSync } = fs;
  const descriptors = new Set<number>();
  const stopLater = (worker: Worker): void => void helpers.push(worker);
  const helpers: Worker[] = [];
  fs.openSync = (...args) => {
    const descriptor = openSync(...args);
    descriptors.add(descriptor);
    return descriptor;
  };
  fs.closeSync = (descriptor) => (descriptors.delete(descriptor), closeSync(descriptor));
  process.on("worker", stopLater);
  try {
    return run();
  } finally {
    Object.assign(fs, { openSync, closeSync });
    descriptors.forEach((descriptor) => closeSync(descriptor));
    // Node tells of a new thread only on the next tick.
    process.nextTick(() => {
      process.off("worker", stopLater);
      for (const helper of helpers) void helper.terminate();
    });
  }
}

export class ThreadServices implements Services {
  private loader: Loader | undefined;
  private source: SourceInterpreter | undefined;
  private batches: [Batch, (...args: unknown[]) => unknown] | undefined;
  private readonly loadables = new Map<string, Exports>();

  constructor(
    private readonly data: ThreadData,
    private readonly thread: Thread,
  ) {}

  prepare(name?: string): void {
    if (name === undefined || JAVASCRIPT.test(name) || this.findBuilt(name) !== undefined) return;
    if (this.data.root === undefined) return;
    this.sourceOf(this.ownLoader());
    this.ownLoader().load("src/compile/index");
  }

  use(name: string): unknown {
    const built = JAVASCRIPT.test(name) ? resolve(name) : this.findBuilt(name);
    if (built === undefined) return this.interpreter(name).use(name);
    const packageOf = ({ default: exported }: Exports): unknown => {
      // Node makes the whole of a CommonJS module's exports the default.
      const { __esModule: isWrapped, default: inner } = (exported ?? {}) as Record<string, unknown>;
      const found = isWrapped === true ? inner : exported;
      if (Object(found) !== found || !(Symbol.toStringTag in (found as object)))
        throw new TypeError(`${built} is not a compiled or bundled Perl module`);
      if (!(PERL_CLASS in (found as object))) this.thread.keepProxies();
      return found;
    };
    if (this.thread.isNested()) return packageOf(createRequire(built)(built));
    return import(pathToFileURL(built).href).then(packageOf);
  }

  eval(code: string): unknown {
    return this.interpreter().eval(code, false);
  }

  evalList(code: string): unknown {
    return this.interpreter().eval(code, true);
  }

  async run(
    { path, isLoadable }: Script,
    args: string[],
    environment?: [string, string][],
    directory?: string,
  ): Promise<number> {
    if (environment !== undefined) this.thread.surroundings.environment = new Map(environment);
    process.argv = [process.execPath, "-", ...args];
    const takeStatus = (): number => {
      const status = Number(process.exitCode ?? 0);
      process.exitCode = undefined;
      return status;
    };
    if (!isLoadable && JAVASCRIPT.test(path)) {
      await import(pathToFileURL(path).href);
      return takeStatus();
    }
    const exports = isLoadable ? await this.loadable(path) : undefined;
    return asProcess(() => {
      try {
        if (exports !== undefined) return (exports.loadPerl!(path), takeStatus());
        const loader = this.ownLoader().fresh();
        return this.sourceOf(loader).runSource(loader, this.data.lib, [path, ...args], directory);
      } finally {
        this.thread.resetStreams();
      }
    });
  }

  async loadPerl(path: string): Promise<unknown> {
    return (await this.loadable(path)).loadPerl!(path).default;
  }

  prepareBatches(sub: (...args: unknown[]) => unknown, memory: Uint8Array): void {
    this.batches = [new Batch(memory), sub];
  }

  callEach(width: number, ...args: unknown[]): unknown {
    const [batch, sub] = this.batches!;
    return batch.run(sub, width, args);
  }

  ping(): void {}

  close(): void {
    process.exit(0);
  }

  private async loadable(path: string): Promise<Exports> {
    if (!this.loadables.has(path)) {
      const exports: Exports = await import(pathToFileURL(path).href);
      this.loadables.set(path, exports.loadPerl ? exports : (exports.default as Exports));
    }
    return this.loadables.get(path)!;
  }

  /** The built form of a module, if that is what the first folder of `lib` that has it holds. */
  private findBuilt(name: string): string | undefined {
    const found = this.data.lib
      .map((folder) => join(folder, ...name.split("::")))
      .flatMap((stem) => [".pm", ".js", ".mjs", ".cjs"].map((extension) => stem + extension))
      .find((path) => fs.existsSync(path));
    return found?.endsWith(".pm") ? undefined : found;
  }

  private ownLoader(): Loader {
    const { root } = this.data;
    if (root === undefined)
      throw new Error("Perl source needs the pl2js package: install it, or bundle the Perl first");
    const load = createRequire(`${root}/`);
    const launcher: typeof import("../launcher/loader.ts") = load("./dist/loader.cjs");
    return (this.loader ??= new launcher.Loader(root, load));
  }

  private sourceOf(loader: Loader): typeof import("./source.ts") {
    return loader.load("src/interpreter/source");
  }

  private interpreter(name = ""): SourceInterpreter {
    if (this.source !== undefined) return this.source;
    const loader = this.ownLoader();
    const folder = this.data.project ?? (name.endsWith(".pm") ? dirname(name) : ".");
    const { SourceInterpreter } = this.sourceOf(loader);
    return (this.source = new SourceInterpreter(loader, this.data.lib, folder));
  }
}
