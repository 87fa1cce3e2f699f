// Heavy npm packages, which are optional dependencies. Each is loaded when a module first asks for
// it: from the bundle that carries it, or else from where it is installed.
import * as host from "../host/index.ts";
import { base64Reader, readArchive } from "./tree/archive.ts";
import type { Library } from "./types.ts";

/** In a carried library's archive, the name of its code, made into one CommonJS script. */
export const CARRIED_SCRIPT = "<script>";

/** Its message says how to install the library. */
export class MissingLibrary extends Error {
  constructor({ name, range }: Library, reason: string = "is not installed") {
    super(`the npm package ${name}, which ${reason}. Run: npm install ${name}@${range}`);
  }
}

type Files = Map<string, () => Uint8Array>;

const archives = /* @__PURE__ */ new Map<string, string>();
const unpacked = /* @__PURE__ */ new Map<string, Files>();
const loaded = /* @__PURE__ */ new Map<string, unknown>();

/** How a bundle supplies a library: as an archive in base 64, which src/link/libraries.ts makes. */
export function carryLibrary(name: string, archive: string): void {
  archives.set(name, archive);
}

function carriedFiles({ name }: Library): Files | undefined {
  const archive = archives.get(name);
  if (archive !== undefined && !unpacked.has(name)) {
    const files = readArchive(base64Reader(archive));
    unpacked.set(name, new Map(files.map((file) => [file.name, file.read])));
  }
  return unpacked.get(name);
}

function installedFolder(library: Library): string {
  const folder = host.findPackage(library.name);
  if (folder === undefined) throw new MissingLibrary(library);
  return folder;
}

function carriedScript(library: Library): string | undefined {
  const read = carriedFiles(library)?.get(CARRIED_SCRIPT);
  return read && new TextDecoder().decode(read());
}

export function hasLibrary({ name }: Library): boolean {
  return archives.has(name) || host.findPackage(name) !== undefined;
}

/** One of the library's `files`, such as its WebAssembly. */
export function libraryFile(library: Library, path: string): Uint8Array {
  return (
    carriedFiles(library)?.get(path)?.() ?? host.readPackageFile(installedFolder(library), path)
  );
}

function loadAfresh(library: Library): unknown {
  const files = carriedFiles(library);
  if (files !== undefined && library.isAddon) {
    try {
      return host.loadAddon(library.name, files);
    } catch {
      if (host.findPackage(library.name) === undefined)
        throw new MissingLibrary(library, "this bundle carries in a form that does not load here");
    }
  }
  const script = carriedScript(library);
  if (script === undefined) return host.requirePackage(installedFolder(library), library.module!);
  const module = { exports: {} };
  new Function("module", "exports", "require", script)(module, module.exports, host.nodeModule);
  return module.exports;
}

/** The exports of the library's `module`, on this thread. */
export function loadLibrary<Exports>(library: Library): Exports {
  if (!loaded.has(library.name)) loaded.set(library.name, loadAfresh(library));
  return loaded.get(library.name) as Exports;
}

/** Runs on the other thread, as the body of a function. */
const RUN_WITH_LIBRARY = `
  const ownRequire = nodeModule.createRequire(place ?? process.execPath);
  const evaluate = (text, require) => {
    const module = { exports: {} };
    new Function("module", "exports", "require", text)(module, module.exports, require);
    return module.exports;
  };
  const library = carried === undefined ? ownRequire(specifier) : evaluate(carried, ownRequire);
  return { ...evaluate(script, (name) => (name === specifier ? library : ownRequire(name))) };`;

/**
 * Runs a script (`./file.ts?script`) that imports the library's `module` on the thread of what is
 * asynchronous, and gives its exports as proxies. Undefined on a host without threads.
 */
export function runWithLibrary<Exports>(library: Library, script: string): Exports | undefined {
  const half = host.asyncHalf();
  if (half === undefined) return undefined;
  const carried = carriedScript(library);
  const place = carried === undefined ? `${installedFolder(library)}/package.json` : undefined;
  const inputs = { nodeModule: half.builtin("module"), specifier: library.module, carried, place };
  const remoteFunction = half.global("Function") as FunctionConstructor;
  const run = remoteFunction(...Object.keys(inputs), "script", RUN_WITH_LIBRARY);
  return run(...Object.values(inputs), script);
}
