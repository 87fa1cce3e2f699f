import type { Loader } from "../../launcher/loader.ts";
import { findTests } from "../../test-runner/files.ts";
import { runTests } from "../../test-runner/index.ts";
import { CommandLineError, LIB_OPTION, withArguments } from "../options.ts";

const USAGE = `Usage: pl2js test [FILE|DIR...] [-j N] [-v] [-I DIR] [:: ARGUMENT...]

Runs the tests in t/, or those named, as \`prove -lr\` would. Exits with 1 if any fails.

  -j, --jobs N    run N files at a time
  -v, --verbose   print every line that the tests print
  -I, --lib DIR   search DIR for modules, after lib/
  :: ARGUMENT...  give these to each test, in @ARGV`;

const OPTIONS = {
  ...LIB_OPTION,
  jobs: { type: "string", short: "j", default: "1" },
  verbose: { type: "boolean", short: "v", default: false },
  // prove's -l and -r are always on. They are accepted, since people type them by habit.
  l: { type: "boolean", short: "l" },
  recurse: { type: "boolean", short: "r" },
} as const;

export function main(words: string[], loader: Loader): Promise<number> {
  const end = words.includes("::") ? words.indexOf("::") : words.length;
  return withArguments(words.slice(0, end), USAGE, OPTIONS, ({ values, positionals }) => {
    if (!/^[1-9]\d*$/.test(values.jobs))
      throw new CommandLineError(`-j must be a number from 1 up, not "${values.jobs}"`);
    return runTests(findTests(positionals.length > 0 ? positionals : ["t"]), {
      perl: `${loader.root}/bin/pl2js-perl.js`,
      lib: values.lib ?? [],
      jobs: Number(values.jobs),
      isVerbose: values.verbose,
      args: words.slice(end + 1),
    });
  });
}
