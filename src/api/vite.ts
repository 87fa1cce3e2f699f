// `pl2js/vite`
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  HOST_SPECIFIER,
  ownLoader,
  RUNTIME_SPECIFIER,
  runtimeEntryName,
  runtimeFile,
  UNIT_QUERY,
} from "../bundle/installation.ts";
import type { PluginOptions } from "../bundle/plugin-options.ts";
import { VirtualModules } from "../bundle/virtual-modules.ts";
import { writeBeside } from "../declarations/files.ts";
import { shortPath } from "../link/output.ts";
import { runtimeEntry } from "./fresh-runtime.ts";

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

interface Config {
  root: string;
  command: string;
  /** Vitest's settings. */
  test?: { browser?: { enabled?: boolean } };
}

/** A server, or since Vite 6 each of its environments. */
interface Environment {
  moduleGraph: { onFileChange(file: string): void };
  hot: { send(message: object): void };
  environments?: Record<string, Environment>;
}

const FRESH_RUNTIME = "\0pl2js-runtime:";

type Resolved = string | { id: string; external: true } | undefined;

/** Lets Vite and Vitest import `.pl` and `.pm` files. */
export default function perl(options: PluginOptions = {}): VitePlugin {
  const loader = ownLoader();
  const library = join(loader.root, "dist/lib").replaceAll("\\", "/");
  const modules = new VirtualModules(loader, {
    unitSpecifier: (path) => path.replaceAll("\\", "/") + UNIT_QUERY,
    sourceName: (path) => path,
  });
  let config: Config = { root: ".", command: "serve" };
  let server: Environment | undefined;
  /** Every file that the Perl was built from, and how many times one has been edited. */
  const sources = new Set<string>();
  let edition = 0;

  const isVitest = (): boolean => process.env.VITEST !== undefined && config.test !== undefined;
  /** Vitest's client environments, such as jsdom, only imitate a browser. */
  const isForNode = (ssr: boolean): boolean =>
    ssr || (isVitest() && !config.test!.browser?.enabled);
  const environments = (): Environment[] =>
    server ? Object.values(server.environments ?? [server]) : [];

  function resolveId(specifier: string, importer = "", settings: { ssr?: boolean } = {}): Resolved {
    const ssr = isForNode(settings.ssr === true);
    if (specifier.startsWith(FRESH_RUNTIME.slice(1))) return `\0${specifier}`;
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
    // There Vitest decides, by the path, whether Node is to load the file.
    if (!settings.ssr) return runtimeFile(loader.root, specifier, "esm");
    const installed = pathToFileURL(runtimeFile(loader.root, specifier, "esm")).href;
    return { id: config.command === "build" ? specifier : installed, external: true };
  }

  function freshRuntime(id: string): string {
    const [, number, name] = /^(\d+):(.*)/.exec(id.slice(FRESH_RUNTIME.length))!;
    const helper = pathToFileURL(join(loader.root, "dist/esm/src/api/fresh-runtime.js")).href;
    const names = Object.keys(runtimeEntry(Number(number), name));
    return `const { runtimeEntry } = await import(/* @vite-ignore */ String(${JSON.stringify(helper)}));
      const entry = runtimeEntry(${number}, ${JSON.stringify(name)});
      ${names.map((each, at) => `const $${at} = entry.${each}; export { $${at} as ${each} };`).join("\n")}`;
  }

  /** Vite would leave a specifier that names a package to Node, without asking the plugin. */
  function inEdition<Module extends { code: string }>(
    module: Module | undefined,
    ssr = false,
  ): Module | undefined {
    if (module === undefined || edition === 0 || !ssr) return module;
    const code = module.code.replace(
      /^((?:import .*|\}) from )"(pl2js\/runtime[^"]*)";$/gm,
      (_, start, specifier) =>
        `${start}"${FRESH_RUNTIME.slice(1)}${edition}:${runtimeEntryName(specifier)}";`,
    );
    return { ...module, code };
  }

  function load(this: Context, id: string, { ssr = false } = {}): object | string | undefined {
    if (id.startsWith(FRESH_RUNTIME)) return freshRuntime(id);
    if (id.endsWith(UNIT_QUERY))
      return inEdition(modules.unit(resolve(id.slice(0, -UNIT_QUERY.length))), ssr);
    if (!/^[^\0?]*\.p[lm]$/.test(id)) return undefined;
    const lib = options.lib?.map((directory) => shortPath(resolve(config.root, directory)));
    const { module, entry, inputs, problems } = modules.load(
      { ...options, file: shortPath(id), lib, isPortable: true, declares: options.declarations },
      "import",
    );
    if (options.declarations && entry) writeBeside(entry);
    for (const input of inputs) {
      this.addWatchFile(input);
      sources.add(input.replaceAll("\\", "/"));
    }
    for (const { severity, formatted, file, line, column } of problems) {
      if (severity === "warning") this.warn(formatted);
      else
        this.error({
          message: formatted,
          id: resolve(file),
          loc: { file: resolve(file), line, column },
        });
    }
    return inEdition(module, ssr);
  }

  /** All of the Perl shares one interpreter, so an edit to any of it has all of it loaded anew. */
  function watchChange(file: string): void {
    if (!sources.has(file) || server === undefined || isVitest()) return;
    edition++;
    for (const { moduleGraph, hot } of environments()) {
      for (const source of sources) moduleGraph.onFileChange(source);
      hot.send({ type: "full-reload" });
    }
  }

  /** Vitest leaves only `node_modules` to Node, and would rewrite a linked pl2js as it does a page's code. */
  function settingsForVitest(): object | undefined {
    if (process.env.VITEST === undefined) return undefined;
    const folder = join(loader.root, "dist/esm/").replaceAll("\\", "/");
    const external = [new RegExp(folder.replace(/[$()*+.?[\]^{|}]/g, "\\$&"))];
    return { test: { server: { deps: { external } } } };
  }

  const configureServer = (given: Environment): void => void (server = given);
  const configResolved = (resolved: typeof config): void => void (config = resolved);
  const plugin = {
    name: "pl2js",
    enforce: "pre" as const,
    config: settingsForVitest,
    configResolved,
    configureServer,
    watchChange,
    resolveId,
    load,
  };
  return plugin;
}
