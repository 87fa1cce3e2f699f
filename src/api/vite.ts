// `pl2js/vite`
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  HOST_SPECIFIER,
  ownLoader,
  RUNTIME_SPECIFIER,
  runtimeFile,
  UNIT_QUERY,
} from "../bundle/installation.ts";
import type { PluginOptions } from "../bundle/plugin-options.ts";
import { VirtualModules } from "../bundle/virtual-modules.ts";
import { shortPath } from "../link/output.ts";

export type { PluginOptions };

/** The part of Vite's plugin type that is needed to list this one, so that Vite need not be installed. */
export interface VitePlugin {
  name: string;
  enforce: "pre";
}

interface Context {
  addWatchFile(path: string): void;
  warn(message: string): void;
  error(error: { message: string; id: string; loc: object }): never;
}

type Resolved = string | { id: string; external: true } | undefined;

/** Lets Vite and Vitest import `.pl` and `.pm` files. */
export default function perl(options: PluginOptions = {}): VitePlugin {
  const loader = ownLoader();
  const library = join(loader.root, "dist/lib").replaceAll("\\", "/");
  const modules = new VirtualModules(loader, {
    unitSpecifier: (path) => path.replaceAll("\\", "/") + UNIT_QUERY,
    sourceName: (path) => path,
  });
  let config = { root: ".", command: "serve" };

  function resolveId(specifier: string, importer = "", { ssr = false } = {}): Resolved {
    if (
      specifier.endsWith(UNIT_QUERY) &&
      modules.unit(resolve(specifier.slice(0, -UNIT_QUERY.length)))
    )
      return specifier;
    if (importer.startsWith(library) && HOST_SPECIFIER.test(specifier))
      return `${library}/runtime/host/memory/index.js`;
    if (specifier === "pl2js" && !ssr) return `${library}/runtime/interop/perl-error.js`;
    if (!RUNTIME_SPECIFIER.test(specifier)) return undefined;
    if (!ssr) return runtimeFile(loader.root, specifier, "lib");
    const installed = pathToFileURL(runtimeFile(loader.root, specifier, "esm")).href;
    return { id: config.command === "build" ? specifier : installed, external: true };
  }

  function load(this: Context, id: string): object | undefined {
    if (id.endsWith(UNIT_QUERY)) return modules.unit(resolve(id.slice(0, -UNIT_QUERY.length)));
    if (!/^[^\0?]*\.p[lm]$/.test(id)) return undefined;
    const lib = options.lib?.map((directory) => shortPath(resolve(config.root, directory)));
    const { module, inputs, problems } = modules.load(
      { ...options, file: shortPath(id), lib, isPortable: true },
      "import",
    );
    for (const input of inputs) this.addWatchFile(input);
    for (const { severity, formatted, file, line, column } of problems) {
      if (severity === "warning") this.warn(formatted);
      else
        this.error({
          message: formatted,
          id: resolve(file),
          loc: { file: resolve(file), line, column },
        });
    }
    return module;
  }

  const configResolved = (resolved: typeof config): void => void (config = resolved);
  const plugin = { name: "pl2js", enforce: "pre" as const, configResolved, resolveId, load };
  return plugin;
}
