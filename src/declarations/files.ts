// `pl2js types`: declarations beside the Perl files that JavaScript imports directly.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import type { Loader } from "../launcher/loader.ts";
import { buildProgram } from "../link/index.ts";
import type { Build } from "../link/modules.ts";
import type { BuildRequest, Entry } from "../link/program.ts";
import { sourceFiles } from "../link/sources.ts";

/** `A.d.pm.ts` for `A.pm`, which is where TypeScript looks under `allowArbitraryExtensions`. */
function pathBeside(source: string): string {
  return source.replace(/(\.\w+)?$/, ".d$1.ts");
}

export function declarationFiles(
  loader: Loader,
  paths: string[],
  options: Pick<BuildRequest, "lib" | "onFile">,
): Build {
  const build: Build = { files: [], inputs: [], problems: [] };
  for (const { file, lib } of sourceFiles(paths)) {
    const request = {
      ...options,
      file,
      lib: [...(options.lib ?? []), ...lib],
      leavesLibrary: true,
    };
    const { entry, inputs, problems } = buildProgram(loader, { ...request, declares: true });
    build.inputs.push(...inputs);
    build.problems.push(...problems.filter(({ severity }) => severity === "error"));
    if (entry !== undefined)
      build.files.push({ path: pathBeside(file), contents: entry.declarations! });
  }
  return build;
}

/** For the plugins. A file that is up to date is left alone, so that no watcher wakes. */
export function writeBeside({ path, declarations }: Entry): void {
  const target = pathBeside(path);
  if (declarations === undefined || /[\\/]node_modules[\\/]/.test(path)) return;
  if (!existsSync(target) || readFileSync(target, "utf8") !== declarations)
    writeFileSync(target, declarations);
}
