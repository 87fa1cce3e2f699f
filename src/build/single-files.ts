// Writes dist/lib: the runtime and the compiler, a JavaScript file for each source file. Bundles are
// made from these, so that they can leave whole files out and swap the host.
import { readdirSync } from "node:fs";
import { build, type Plugin } from "esbuild";
import { isInTable } from "../link/program.ts";
import { nativeModulePaths } from "./entries.ts";
import { COMMON_OPTIONS, writeOutput } from "./output.ts";
import { threadScripts } from "./scripts.ts";
import { PORTS } from "../../runtime/cpan/registry.ts";

const DIRECTORY = "dist/lib";

const keepImports: Plugin = {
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
        (file) =>
          /(?<!\.d)\.ts$/.test(file) && !/^src\/(?:api|build|bundle|cli|\w+\/browser)\//.test(file),
      ),
  );
}

/** A program that may load any module may need any port. */
function registrationOfPorts(): string {
  const lines = PORTS.flatMap(({ distribution }, index) => [
    `import * as port${index} from "./cpan/${distribution}/index.js";`,
    `registerPort(port${index}.port, port${index}.boot);`,
  ]);
  return `import { registerPort } from "./program/standalone.js";\n${lines.join("\n")}\n`;
}

/** `pl2js/runtime/pragmas` and `all-modules`, for programs that compile code as they run. */
export function writeNativeTables(directory: string): void {
  for (const table of ["pragmas", "all-modules"] as const) {
    const paths = nativeModulePaths().filter((path) => isInTable(path, table));
    const imports = paths.map(
      (path, index) => `import { install as install${index} } from "./modules/${path}.js";\n`,
    );
    const entries = paths.map((path, index) => `  "${path}.pm": install${index},\n`);
    const ports = table === "all-modules" ? registrationOfPorts() : "";
    writeOutput(
      `${directory}/runtime/${table}.js`,
      `${imports.join("")}${ports}\nexport const natives = {\n${entries.join("")}};\n`,
    );
  }
}

export async function writeSingleFiles(): Promise<void> {
  writeNativeTables(DIRECTORY);
  await build({
    ...COMMON_OPTIONS,
    entryPoints: sourceFiles(),
    outdir: DIRECTORY,
    outbase: ".",
    treeShaking: false,
    plugins: [keepImports, threadScripts],
  });
}
