// Where `use JS` gets its JavaScript.
import * as host from "../host/index.ts";

export interface JavaScriptSource {
  /** Without a name, the global object. */
  global(name: string | undefined): unknown;
  import(specifier: string, nearFiles: readonly string[]): unknown;
  bytes(bytes: Uint8Array): object;
}

/** The JavaScript modules that a bundle carries for `JS::import`, by specifier. */
export const bundledImports = /* @__PURE__ */ new Map<string, () => unknown>();

const onThisThread: JavaScriptSource = {
  global: (name) => (name === undefined ? globalThis : Reflect.get(globalThis, name)),
  import(specifier, nearFiles) {
    const load = bundledImports.get(specifier);
    return load ? load() : host.importJavaScript(specifier, nearFiles);
  },
  bytes: (bytes) => bytes,
};

/** `bundle` is the URL or path of the file that has the bundled modules. */
export const javaScript: { source: JavaScriptSource; bundle?: string } = { source: onThisThread };

export function registerJavaScript(specifier: string, load: () => unknown): void {
  bundledImports.set(specifier, load);
}

/**
 * A bundle that may wait calls this once its modules are registered. The thread that is to run them
 * loads the bundle too, and there the exception hands them over and keeps the Perl from running.
 */
export function offerJavaScript(location: string): void {
  if (Symbol.for("pl2js.wantsPackages") in globalThis) throw bundledImports;
  javaScript.bundle = location;
}
