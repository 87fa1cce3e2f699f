import type { Loader } from "../../launcher/loader.ts";
import { compileFiles } from "../../link/modules.ts";
import { runBuild } from "../building.ts";
import { BUILD_OPTIONS, CommandLineError, withArguments } from "../options.ts";

const USAGE = `Usage: pl2js compile FILE|DIR... [-o OUT] [-I DIR] [options]

Turns .pl and .pm files into ES modules that import pl2js/runtime, each with a source map.
The modules that they use are compiled beside them.

  -o, --output OUT   a file, or a directory; by default a.pl gives a.js
  -I, --lib DIR      search DIR for modules first
  --include GLOB     also compile modules that are named only at run time, such as 'My::Plugin::*'
  --asset GLOB       carry data files, which the program opens by the paths that it always used
  --precompile       compile every module now, for a platform that forbids eval
  --watch            compile again whenever a file changes`;

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, BUILD_OPTIONS, ({ values, positionals: paths }) => {
    if (paths.length === 0) throw new CommandLineError("no file was named");
    const { lib = [], watch } = values;
    return runBuild(
      (onFile) => compileFiles(loader, { ...values, assets: values.asset, paths, onFile }),
      [...paths, ...lib],
      watch,
    );
  });
}
