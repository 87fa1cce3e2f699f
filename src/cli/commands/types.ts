import { declarationFiles } from "../../declarations/files.ts";
import type { Loader } from "../../launcher/loader.ts";
import { runBuild } from "../building.ts";
import { BUILD_OPTIONS, CommandLineError, withArguments } from "../options.ts";

const USAGE = `Usage: pl2js types FILE|DIR... [-I DIR] [--watch]

Writes A.d.pm.ts beside each A.pm, so that TypeScript and editors know what import "./A.pm" gives.
Set "allowArbitraryExtensions": true in tsconfig.json.

  -I, --lib DIR   search DIR for modules first
  --watch         write them again whenever a file changes`;

const OPTIONS = { lib: BUILD_OPTIONS.lib, watch: BUILD_OPTIONS.watch };

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, OPTIONS, ({ values, positionals: paths }) => {
    if (paths.length === 0) throw new CommandLineError("no file was named");
    const { lib = [], watch } = values;
    return runBuild(
      (onFile) => declarationFiles(loader, paths, { lib, onFile }),
      [...paths, ...lib],
      watch,
    );
  });
}
