// Writes dist/lib: the runtime and the compiler, a JavaScript file for each source file. Bundles are
// made from these, so that they can leave whole files out and swap the host.
import { readdirSync, rmSync } from "node:fs";
import { build, type Plugin as EsbuildPlugin } from "esbuild";
import type { Plugin } from "rolldown";

const DIRECTORY = "dist/lib";

const keepImports: EsbuildPlugin = {
  name: "keep-imports",
  setup(context): void {
    context.onResolve({ filter: /^\.\.?\/.*\.ts$/ }, ({ path, kind }) =>
      kind === "entry-point" ? undefined : { path: path.replace(/\.ts$/, ".js"), external: true },
    );
  },
};

function sourceFiles(): string[] {
  return ["runtime", "src"].flatMap((directory) =>
    readdirSync(directory, { recursive: true, encoding: "utf8" })
      .map((file) => `${directory}/${file.replaceAll("\\", "/")}`)
      .filter(
        (file) => file.endsWith(".ts") && !/^src\/(?:api|build|bundle|cli|inspect)\//.test(file),
      ),
  );
}

export function libraryPlugin(): Plugin {
  return {
    name: "library",
    async writeBundle(): Promise<void> {
      rmSync(DIRECTORY, { recursive: true, force: true });
      await build({
        entryPoints: sourceFiles(),
        outdir: DIRECTORY,
        outbase: ".",
        bundle: true,
        treeShaking: false,
        packages: "external",
        format: "esm",
        platform: "node",
        target: "node20",
        plugins: [keepImports],
      });
    },
  };
}
