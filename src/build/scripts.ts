// `import text from "./file.ts?script"` gives a file, with all that it imports, as the text of a
// script. A thread can start from that even where a bundler has moved the code that starts it.
import { relative, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { COMMON_OPTIONS } from "./output.ts";

export const SUFFIX = "?script";

export async function scriptOf(path: string): Promise<string> {
  const { outputFiles } = await build({
    ...COMMON_OPTIONS,
    entryPoints: [`./${path}`],
    format: "cjs",
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

const scripts = new Map<string, Promise<string>>();

export const threadScripts: Plugin = {
  name: "thread-scripts",
  setup(context): void {
    context.onResolve({ filter: /\?script$/ }, ({ path, resolveDir }) => ({
      path: relative(".", resolve(resolveDir, path.slice(0, -SUFFIX.length))),
      namespace: "script",
    }));
    context.onLoad({ filter: /^/, namespace: "script" }, async ({ path }) => {
      if (!scripts.has(path)) scripts.set(path, scriptOf(path));
      return { contents: await scripts.get(path), loader: "text" };
    });
  },
};
