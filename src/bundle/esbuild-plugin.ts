// Teaches esbuild to import Perl.
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import type { PartialMessage, Plugin, PluginBuild } from "esbuild";
import { writeBeside } from "../declarations/files.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Loader } from "../launcher/loader.ts";
import { asUrlPath, shortPath, withInlineMap } from "../link/output.ts";
import type { BuildRequest } from "../link/program.ts";
import { HOST_SPECIFIER, RUNTIME_SPECIFIER, runtimeFile } from "./installation.ts";
import { packCompiler } from "./packed-compiler.ts";
import type { PluginOptions } from "./plugin-options.ts";
import { type LoadedFile, VirtualModules } from "./virtual-modules.ts";

/** What `pl2js bundle` asks for beyond the plugin's public options. */
export interface BundleHooks extends Pick<BuildRequest, "onFile"> {
  /** The entry, as the user named it, if it is Perl. It may have any extension. */
  entry?: string;
  /** The text of an entry that is on no disk. It is loaded as an import would load it. */
  source?: string;
  asFunction?: boolean;
  /** The first line of the bundle. */
  heading?: string;
  onLoaded?(file: LoadedFile): void;
}

const UNIT_PREFIX = "pl2js-unit:";
/** Added to a file's path to name the module of its code alone. */
export const UNIT_SUFFIX = ".perl-unit";

function asMessage({ id, message, file, line, column, lineText, hint }: Problem): PartialMessage {
  const bytes = Buffer.byteLength(lineText.slice(0, column - 1));
  const notes = hint === undefined ? [] : [{ text: hint }];
  return { id, text: message, location: { file, line, column: bytes, lineText }, notes };
}

/** The runtime comes from this copy of pl2js, a file at a time, with the host for the platform. */
export function resolveRuntime(build: PluginBuild, root: string, isInMemory: boolean): void {
  const library = join(root, "dist/lib");
  const file = (name: string): { path: string; sideEffects: boolean } => ({
    path: join(library, `${name}.js`),
    sideEffects: false,
  });
  const { external = [], packages } = build.initialOptions;
  if (packages === "external" || external.includes("pl2js")) return;
  build.onResolve({ filter: RUNTIME_SPECIFIER }, ({ path }) => ({
    path: runtimeFile(root, path, "lib"),
    sideEffects: false,
  }));
  // An application imports the package itself only for what it needs at run time.
  build.onResolve({ filter: /^pl2js(?:\/interpreter)?$/ }, () =>
    file(isInMemory ? "runtime/interop/perl-error" : "src/interpreter/index"),
  );
  build.onResolve({ filter: /^pl2js\/psgi$/ }, () => file("src/psgi/index"));
  build.onResolve({ filter: HOST_SPECIFIER }, ({ path, importer }) => {
    const own = path.includes("libc") ? "libc/" : "";
    return importer.startsWith(library)
      ? file(`runtime/host/${isInMemory ? "memory/" : own}index`)
      : undefined;
  });
  build.onResolve({ filter: /^astring$/ }, ({ importer }) =>
    importer.startsWith(library)
      ? { path: createRequire(importer).resolve("astring").replace(/\.js$/, ".mjs") }
      : undefined,
  );
}

/** The runtime seldom calls `createRequire`, and its module is slow to load where Node has not done so. */
function deferCreateRequire(build: PluginBuild, root: string): void {
  const namespace = "pl2js-deferred";
  build.onResolve({ filter: /^node:module$/ }, ({ importer }) =>
    importer.startsWith(join(root, "dist/lib/runtime")) ? { path: "module", namespace } : undefined,
  );
  build.onLoad({ filter: /^module$/, namespace }, () => ({
    contents: 'export const createRequire = (path) => require("node:module").createRequire(path);',
  }));
}

function perlFiles(entry: string | undefined): RegExp {
  const exactly = entry && resolve(entry).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(exactly === undefined ? "\\.p[lm]$" : `\\.p[lm]$|^${exactly}$`);
}

export function perlPlugin(
  loader: Loader,
  options: PluginOptions,
  hooks: BundleHooks = {},
): Plugin {
  return {
    name: "pl2js",
    setup(build): void {
      const { platform = "browser", format, bundle, absWorkingDir = "." } = build.initialOptions;
      const isInMemory = platform === "browser" || hooks.asFunction === true;
      const ownFormat = format === "esm" || platform === "neutral" ? "esm" : "cjs";
      const codec = isInMemory || platform !== "node" ? "deflate" : "brotli";
      const entryRole = hooks.asFunction ? "function" : "program";
      const modules = new VirtualModules(loader, {
        unitSpecifier: (path) => UNIT_PREFIX + path,
        sourceName: (path) => asUrlPath(basename(path)),
        self: isInMemory ? undefined : ownFormat,
        isBundled: true,
        codec,
        heading: hooks.heading,
      });
      const lib = options.lib?.map((directory) =>
        absWorkingDir === "." ? directory : shortPath(resolve(absWorkingDir, directory)),
      );
      const { include, exclude, assets, precompile } = options;
      const entryPoints = new Set<string>();
      resolveRuntime(build, loader.root, isInMemory);
      if (build.initialOptions.minify) packCompiler(build, loader.root, codec);
      if (ownFormat === "cjs" && !isInMemory) deferCreateRequire(build, loader.root);

      build.onResolve({ filter: /^pl2js-unit:/ }, ({ path }) => ({
        path: resolve(path.slice(UNIT_PREFIX.length)) + UNIT_SUFFIX,
      }));
      build.onLoad({ filter: /\.perl-unit$/ }, ({ path }) => ({
        contents: withInlineMap(modules.unit(path.slice(0, -UNIT_SUFFIX.length))!),
        loader: "js",
      }));

      const filter = perlFiles(hooks.entry);
      build.onResolve({ filter }, ({ path, kind, resolveDir }) => {
        if (kind !== "entry-point") return undefined;
        entryPoints.add(resolve(resolveDir, path));
        return { path: resolve(resolveDir, path) };
      });
      build.onLoad({ filter, namespace: "file" }, ({ path }) => {
        const isEntry = entryPoints.has(path);
        if (!bundle)
          return {
            errors: [
              { text: "Perl needs `bundle: true`; for separate modules, use `pl2js compile`" },
            ],
          };
        const file = (isEntry ? hooks.entry : undefined) ?? shortPath(path);
        const source = isEntry ? hooks.source : undefined;
        const role = isEntry && source === undefined ? entryRole : "import";
        const loaded = modules.load(
          {
            file,
            source,
            lib,
            include,
            exclude,
            assets,
            precompile,
            isPortable: true,
            lacksSockets: isInMemory,
            declares: options.declarations,
            onFile: hooks.onFile,
          },
          role,
        );
        hooks.onLoaded?.(loaded);
        if (options.declarations && loaded.entry) writeBeside(loaded.entry);
        const messages = (severity: Problem["severity"]): PartialMessage[] =>
          loaded.problems.filter((problem) => problem.severity === severity).map(asMessage);
        return {
          contents: loaded.module && withInlineMap(loaded.module),
          loader: "js",
          resolveDir: dirname(path),
          errors: messages("error"),
          warnings: messages("warning"),
          watchFiles: loaded.inputs,
        };
      });
    },
  };
}
