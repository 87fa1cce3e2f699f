// In a minified bundle the compiler travels compressed, at a third of its size, and is unpacked when
// it is first needed. That takes `eval`, without which a compiler is of no use anyway.
import { join, resolve, sep } from "node:path";
import type { OnLoadResult, Plugin, PluginBuild } from "esbuild";
import type { Codec } from "../../runtime/host/types.ts";
import { compress } from "../library/write-archive.ts";

const NAMESPACE = "pl2js-compiler";

/** Gives the compiler as one CommonJS script, and the files of the runtime that it requires, by number. */
async function buildCompiler(
  { esbuild }: PluginBuild,
  library: string,
): Promise<[code: Uint8Array, imports: string[]]> {
  const imports: string[] = [];
  const leaveRuntimeOut: Plugin = {
    name: "leave-runtime-out",
    setup(build): void {
      build.onResolve({ filter: /\/runtime\// }, ({ path, resolveDir }) => {
        const file = resolve(resolveDir, path);
        if (!imports.includes(file)) imports.push(file);
        return { path: file.slice(library.length).replaceAll(sep, "/"), external: true };
      });
    },
  };
  const { outputFiles } = await esbuild.build({
    stdin: {
      contents: 'export { createCompiler } from "./src/compile/index.js";',
      resolveDir: library,
    },
    bundle: true,
    write: false,
    minify: true,
    format: "cjs",
    platform: "browser",
    target: "es2022",
    logLevel: "silent",
    plugins: [leaveRuntimeOut],
  });
  return [outputFiles[0].contents, imports.sort()];
}

async function packedCompiler(
  build: PluginBuild,
  library: string,
  codec: Codec,
): Promise<OnLoadResult> {
  const [code, imports] = await buildCompiler(build, library);
  const names = imports.map((file) =>
    JSON.stringify(file.slice(library.length).replaceAll(sep, "/")),
  );
  const contents = `${imports.map((file, at) => `import * as part${at} from ${JSON.stringify(file)};`).join("\n")}
    import { unpackCompiler } from "./src/link/unpack-compiler.js";
    export const createCompiler = () => unpackCompiler(
      "${compress(code, codec).toString("base64")}",
      "${codec}",
      { ${names.map((name, at) => `${name}: part${at}`).join(", ")} },
    );`;
  return { contents, resolveDir: library };
}

export function packCompiler(build: PluginBuild, root: string, codec: Codec): void {
  const library = join(root, "dist/lib");
  build.onResolve({ filter: /\/compile\/index\.js$/ }, ({ importer }) =>
    importer === join(library, "src/link/attach-compiler.js")
      ? { path: "compiler", namespace: NAMESPACE }
      : undefined,
  );
  build.onLoad({ filter: /^compiler$/, namespace: NAMESPACE }, () =>
    packedCompiler(build, library, codec),
  );
}
