import { bundle } from "../../bundle/bundle.ts";
import type { Loader } from "../../launcher/loader.ts";
import { packageType } from "../../link/output.ts";
import { runBuild } from "../building.ts";
import { BUILD_OPTIONS, CommandLineError, oneOf, onlyFile, withArguments } from "../options.ts";

const USAGE = `Usage: pl2js bundle ENTRY -o OUT [-I DIR] [options]

Makes one JavaScript file, with a source map, that needs neither Perl nor pl2js to run.
ENTRY is a Perl script, a .pm file, or a JavaScript or TypeScript file that imports them.

  -o, --output OUT          the file to write
  -I, --lib DIR             search DIR for modules first
  --include GLOB            also carry modules that are named only at run time, such as 'My::Plugin::*'
  --asset GLOB              carry data files, which the program opens by the paths that it always used
  --exclude GLOB            leave modules out, as if they were not installed
  --analyze                 print what went in, by size, and what loaded it
  --precompile              compile every module now, for a platform that forbids eval
  --minify                  make it small
  --format esm|cjs          by default, what Node takes OUT for
  --platform node|browser   browser: no Node built-ins, and files in memory
  --as-function             export a function that runs the script in a fresh interpreter, in memory
  --psgi                    export a handler that serves a PSGI application
  --cgi                     the same for a CGI script
  --watch                   bundle again whenever a file changes`;

const OPTIONS = {
  ...BUILD_OPTIONS,
  exclude: { type: "string", multiple: true },
  analyze: { type: "boolean" },
  minify: { type: "boolean" },
  format: { type: "string" },
  platform: { type: "string" },
  "as-function": { type: "boolean" },
  psgi: { type: "boolean" },
  cgi: { type: "boolean" },
} as const;

/** Where Node could take the file for either, a script is CommonJS, which every Node 20 runs. */
function defaultFormat(output: string, isNodeScript: boolean): "esm" | "cjs" {
  if (/\.[cm]js$/.test(output)) return output.endsWith(".mjs") ? "esm" : "cjs";
  const type = packageType(output);
  return type === "commonjs" || (type !== "module" && isNodeScript) ? "cjs" : "esm";
}

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, OPTIONS, ({ values, positionals }) => {
    const entry = onlyFile(positionals);
    const {
      output,
      lib = [],
      asset: assets,
      minify = false,
      "as-function": asFunction = false,
    } = values;
    if (!output) throw new CommandLineError("name the output with -o");
    if (values.psgi && values.cgi) throw new CommandLineError("choose one of --psgi and --cgi");
    const handler = (["psgi", "cgi"] as const).find((kind) => values[kind]);
    const platform = oneOf("platform", values.platform ?? "node", ["node", "browser"]);
    const isNodeScript =
      platform === "node" && !asFunction && !/\.(?:pm|[cm]?[jt]sx?)$/.test(entry);
    const format = oneOf("format", values.format ?? defaultFormat(output, isNodeScript), [
      "esm",
      "cjs",
    ]);
    const request = { ...values, entry, output, lib, assets, minify, asFunction, platform, format };
    return runBuild(
      (onFile) => bundle(loader, { ...request, handler, onFile }),
      [entry, ...lib],
      values.watch,
    );
  });
}
