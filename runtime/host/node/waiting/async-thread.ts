// The thread that holds what is asynchronous for a Perl program. Its event loop turns only while Perl
// waits for a promise, so that Perl's statements run to completion as those of an async function do.
import Module, { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { isPromise } from "node:util/types";
import { workerData } from "node:worker_threads";
import type { AsyncHalf } from "../../types.ts";
import { importJavaScript, pathOf, placesNear } from "../embedding.ts";
import { writeDirectly } from "../launch.ts";
import { BlockingPeer } from "./blocking-peer.ts";
import { ByReference, type Description } from "./peer.ts";
import { CollectedProxies } from "./proxy-tables.ts";
import { settle } from "./settle.ts";

/** Why `require` refuses a module that `import` can load. */
const NEEDS_IMPORT = /^ERR_(?:REQUIRE_ESM|REQUIRE_ASYNC_MODULE|PACKAGE_PATH_NOT_EXPORTED)$/;

/** `import()` as a file at that path would have it. */
function importFrom(path: string, specifier: string): Promise<unknown> {
  const module = new Module(path) as Module & { _compile(code: string, file: string): void };
  module._compile("module.exports = (specifier) => import(specifier);", path);
  return module.exports(specifier);
}

async function load(specifier: string, nearFiles: readonly string[]): Promise<unknown> {
  try {
    return importJavaScript(specifier, nearFiles);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (!NEEDS_IMPORT.test(code) && code !== "MODULE_NOT_FOUND") throw error;
    for (const place of placesNear(nearFiles)) {
      try {
        return await importFrom(place, specifier);
      } catch (another) {
        if ((another as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw another;
      }
    }
    throw error;
  }
}

type Bundled = Map<string, () => unknown>;
const bundles = new Map<string, Promise<Bundled>>();

/** A bundle that is loaded here throws its packages before any Perl runs: see `offerJavaScript`. */
async function packagesIn(location: string): Promise<Bundled> {
  try {
    const bundle = await import(pathToFileURL(pathOf(location)).href);
    // That of a PSGI application or a CGI script keeps its Perl in a function.
    (bundle.loadPerl ?? bundle.default?.loadPerl)?.(location);
  } catch (thrown) {
    if (thrown instanceof Map) return thrown;
    throw thrown;
  }
  throw new Error(`${location} does not have the packages that it was bundled with`);
}

const byReference = (value: unknown): ByReference => new ByReference(value);

const services: Record<keyof AsyncHalf, (...args: never[]) => unknown> = {
  global: (name?: string) =>
    byReference(name === undefined ? globalThis : Reflect.get(globalThis, name)),
  builtin: (name: string) => byReference(createRequire(process.execPath)(name)),
  import: (specifier: string, nearFiles: string[]) => load(specifier, nearFiles).then(byReference),
  async importBundled(specifier: string, location: string) {
    if (!bundles.has(location)) bundles.set(location, packagesIn(location));
    return byReference((await bundles.get(location)!).get(specifier)!());
  },
};

class AsyncThread extends BlockingPeer {
  protected readonly proxies = new CollectedProxies((id, count) => this.released.push(id, count));
  /** Ends the wait that Perl is in with an exception. */
  interrupt: (error: unknown) => void = () => {};

  /** Blocks, serving Perl, until Perl waits. */
  serveUntilWait(): void {
    let packet = this.channel.receive()!;
    for (; packet[0] !== "wait"; packet = this.channel.receive()!) this.serve(packet);
    const [id, milliseconds] = this.open(packet);
    new Promise((resolve, reject) => {
      this.interrupt = reject;
      settle(this.objectAt(id), milliseconds as number).then(resolve, reject);
    })
      .then(
        (result) => this.sendResult(result),
        (error) => this.sendError(error),
      )
      .then(() => this.serveUntilWait());
  }

  reportExit(status: number): void {
    this.send("exit", [status]);
  }

  /** Perl may wait for this promise after another, and must then get its failure. */
  protected override offer(object: object): Description {
    if (isPromise(object)) object.catch(() => {});
    return super.offer(object);
  }
}

const thread = new AsyncThread(workerData.end, services);
process.argv = workerData.argv;
Reflect.set(globalThis, Symbol.for("pl2js.wantsPackages"), true);
writeDirectly("stdout", 1);
writeDirectly("stderr", 2);
process.on("uncaughtException", (error) => thread.interrupt(error));
process.on("exit", (status) => thread.reportExit(status));
// From a task, so that the loop goes on to what Perl starts next.
process.on("beforeExit", () =>
  setImmediate(() => thread.interrupt(new Error("Nothing is left that could settle this promise"))),
);
thread.serveUntilWait();
