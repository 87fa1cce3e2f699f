/** The options of the esbuild and Vite plugins. */
export interface PluginOptions {
  /** Directories to search for modules, as with `-I`. */
  lib?: readonly string[];
  /** Globs for the modules that are named only at run time, as with `--include`. */
  include?: readonly string[];
  /** Globs for the modules to leave out, as with `--exclude`. */
  exclude?: readonly string[];
  /** Globs for the data files to carry, as with `--asset`. */
  assets?: readonly string[];
  /** Compile every module ahead of time, as with `--precompile`. */
  precompile?: boolean;
  /** Write `A.d.pm.ts` beside each `A.pm` that is imported, as `pl2js types` does. */
  declarations?: boolean;
}
