// Writes dist/lib: the runtime and the compiler, a JavaScript file for each source file. Bundles are
// made from these, so that they can leave whole files out and swap the host.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { build, type Plugin as EsbuildPlugin } from "esbuild";
import type { Plugin } from "rolldown";
import { isInTable } from "../link/program.ts";
import { nativeModulePaths } from "./entries.ts";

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

/** `pl2js/runtime/pragmas` and `all-modules`, for programs that compile code as they run. */
function writeNativeTables(directory: string): void {
  for (const table of ["pragmas", "all-modules"] as const) {
    const paths = nativeModulePaths().filter((path) => isInTable(path, table));
    const imports = paths.map(
      (path, index) => `import { install as install${index} } from "./modules/${path}.js";\n`,
    );
    const entries = paths.map((path, index) => `  "${path}.pm": install${index},\n`);
    mkdirSync(`${directory}/runtime`, { recursive: true });
    writeFileSync(
      `${directory}/runtime/${table}.js`,
      `${imports.join("")}\nexport const natives = {\n${entries.join("")}};\n`,
    );
  }
}

export function libraryPlugin(): Plugin {
  return {
    name: "library",
    async writeBundle(): Promise<void> {
      rmSync(DIRECTORY, { recursive: true, force: true });
      for (const directory of [DIRECTORY, "dist/esm"]) writeNativeTables(directory);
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
        // Without verbatimModuleSyntax, an import of types alone leaves nothing for bundlers to warn of.
        tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
        plugins: [keepImports],
      });
    },
  };
}
