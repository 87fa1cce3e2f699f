// esbuild names each input by its path, in comments and in the source map. For the runtime and the
// library that would tell of the building machine, and make its bundles differ from another's.
import { dirname, join, resolve, sep } from "node:path";
import type { OutputFile as BuiltFile } from "esbuild";
import { type OutputFile, pathFrom } from "../link/output.ts";
import { UNIT_SUFFIX } from "./esbuild-plugin.ts";

const RUNTIME = /^pl2js\/(?:runtime|src)\/|^pl2js-[a-z]+:|^node_modules\/.*\.[cm]?js$/;

/** Undefined for one of the user's own files, whose path will do. */
function neutralName(
  path: string,
  places: ReadonlyMap<string, string>,
  root: string,
): string | undefined {
  const place = places.get(path.replace(UNIT_SUFFIX, ""));
  if (place !== undefined) return place.startsWith("/") ? place.slice(1) : undefined;
  const runtime = join(root, "dist/lib");
  if (path.startsWith(runtime + sep)) return `pl2js/${pathFrom(runtime, path)}`;
  return /.*[\\/](node_modules[\\/].*)/.exec(path)?.[1].replaceAll(sep, "/");
}

export function withoutMachinePaths(
  files: readonly BuiltFile[],
  inputs: readonly string[],
  places: ReadonlyMap<string, string>,
  root: string,
): OutputFile[] {
  const names = new Map(inputs.map((input) => [input, neutralName(resolve(input), places, root)]));
  const renamed = (whole: string, before: string, input: string, after: string): string => {
    const name = names.get(input);
    return name === undefined ? whole : before + name + after;
  };
  return files.map(({ path, text }) => {
    if (!path.endsWith(".map")) {
      // The second form is the key under which esbuild wraps a CommonJS file.
      const contents = text
        .replace(/^( *\/\/ )(.+)()$/gm, renamed)
        .replace(/^( *")(.+)("\(.*\) \{)$/gm, renamed);
      return { path, contents };
    }
    const map: { sources: string[] } = JSON.parse(text);
    map.sources = map.sources.map((source) => {
      const name = neutralName(resolve(dirname(path), decodeURIComponent(source)), places, root);
      // A debugger is to find the project's own files where they are.
      return name === undefined || (name.startsWith("pl2js/app/") && !source.startsWith("../../"))
        ? source
        : name;
    });
    // A debugger steps over these, and so stays in the user's code.
    const ignoreList = map.sources.flatMap((name, index) => (RUNTIME.test(name) ? index : []));
    return { path, contents: JSON.stringify({ ...map, ignoreList }) };
  });
}
