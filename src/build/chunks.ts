// Bundles the entries into chunks, so that each source file is in exactly one.
import { posix, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { entries, WHOLE_CHUNKS } from "./entries.ts";
import { COMMON_OPTIONS } from "./output.ts";
import { threadScripts } from "./scripts.ts";
import { readSyntax, type Syntax } from "./syntax.ts";

export interface Chunk {
  /** esbuild's path for it, without the extension. Imports are of this. */
  name: string;
  /** The path that it is written to, which says more in a stack trace than esbuild's hash. */
  file: string;
  /** Whether it is one of WHOLE_CHUNKS. */
  whole: boolean;
  /** True of the one with esbuild's own functions, which every entry imports, needed or not. */
  hasOnlyHelpers: boolean;
  code: string;
  syntax: Syntax;
  /** The names of the chunks that it imports. For an entry, those are all that it reaches. */
  imports: string[];
}

const OUTPUT = "dist/esm";
const ENTRY_NAMESPACE = "entry";

const OPTIONS = {
  ...COMMON_OPTIONS,
  // It is on the path of `pl2js run`, whose start-up has no time to resolve packages.
  alias: { astring: fileURLToPath(import.meta.resolve("astring")) },
  outdir: OUTPUT,
  splitting: true,
  chunkNames: "chunks/[hash]",
  // Or package.json's `sideEffects` would drop the imports that hold a chunk together.
  ignoreAnnotations: true,
  write: false,
  plugins: [threadScripts],
  metafile: true,
} satisfies BuildOptions;

function reachedFrom(entry: string, { inputs }: Metafile): Set<string> {
  const files = new Set([`${entry}.ts`]);
  for (const file of files)
    for (const { path, external, kind } of inputs[file].imports)
      if (!external && kind !== "dynamic-import") files.add(path);
  return files;
}

/**
 * esbuild puts files together if the same entries reach them. So an entry that reaches a part of one
 * of WHOLE_CHUNKS is given a front that imports the whole of it.
 */
function entryFronts(graph: Metafile): Plugin {
  const roots = Object.values(WHOLE_CHUNKS);
  const owners = new Map<string, string>();
  for (const root of roots.toReversed())
    for (const file of reachedFrom(root, graph)) owners.set(file, root);

  function front(entry: string): string {
    const reached = new Set([entry]);
    for (const start of reached)
      for (const file of reachedFrom(start, graph)) reached.add(owners.get(file) ?? entry);
    const imports = roots.filter((root) => reached.has(root));
    const hasDefault = graph.outputs[`${OUTPUT}/${entry}.js`].exports.includes("default");
    return [
      ...imports.map((root) => `import "./${root}.ts";`),
      `export * from "./${entry}.ts";`,
      hasDefault ? `export { default } from "./${entry}.ts";` : "",
    ].join("\n");
  }

  return {
    name: "entry-fronts",
    setup(context): void {
      context.onResolve({ filter: /^entry:/ }, ({ path }) => ({
        path: path.slice("entry:".length),
        namespace: ENTRY_NAMESPACE,
      }));
      context.onLoad({ filter: /^/, namespace: ENTRY_NAMESPACE }, ({ path }) => ({
        contents: front(path),
        resolveDir: ".",
      }));
    },
  };
}

function nameOf(output: string): string {
  return posix.relative(OUTPUT, output).slice(0, -".js".length);
}

/** The chunks by name. */
export async function makeChunks(): Promise<Map<string, Chunk>> {
  const names = entries();
  const { metafile: graph } = await build({
    ...OPTIONS,
    entryPoints: names.map((name) => ({ in: `./${name}.ts`, out: name })),
  });
  const { metafile, outputFiles } = await build({
    ...OPTIONS,
    entryPoints: names.map((name) => ({ in: `entry:${name}`, out: name })),
    plugins: [entryFronts(graph), threadScripts],
  });
  const chunks = outputFiles.map(({ path, text: code }): Chunk => {
    const output = relative(".", path).replaceAll("\\", "/");
    const { inputs, imports, entryPoint } = metafile.outputs[output];
    const name = nameOf(output);
    const whole = Object.entries(WHOLE_CHUNKS).find(([, root]) => `${root}.ts` in inputs)?.[0];
    const last = posix.basename(Object.keys(inputs).at(-1) ?? "helpers", ".ts");
    return {
      name,
      file: entryPoint ? name : `chunks/${whole ?? `${last}-${posix.basename(name)}`}`,
      whole: whole !== undefined,
      hasOnlyHelpers: !entryPoint && Object.keys(inputs).length === 0,
      code,
      syntax: readSyntax(code),
      imports: imports.filter(({ external }) => !external).map((each) => nameOf(each.path)),
    };
  });
  return new Map(chunks.map((chunk) => [chunk.name, chunk]));
}
