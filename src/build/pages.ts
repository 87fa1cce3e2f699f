// Writes dist/pages: what the inspector and the playground run in a browser, with CodeMirror inside.
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { writeOutput } from "./output.ts";

const ENTRIES = {
  inspector: "src/inspect/browser/inspector.ts",
  playground: "src/playground/browser/playground.ts",
  style: "src/inspect/browser/style.css",
};

/** The licences of the packages that a page holds ask that their text go with them. */
function notices(inputs: string[]): string {
  const folders = inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const texts = new Set(folders.map((folder) => readFileSync(`${folder}/LICENSE`, "utf8")));
  return texts.size === 0 ? "" : `/*! CodeMirror and its parts:\n\n${[...texts].join("\n")}*/\n`;
}

export async function writePages(): Promise<void> {
  const { outputFiles, metafile } = await build({
    entryPoints: ENTRIES,
    outdir: "dist/pages",
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: "es2022",
    logLevel: "warning",
  });
  for (const [path, { inputs }] of Object.entries(metafile.outputs)) {
    const { text } = outputFiles.find((file) => file.path.replaceAll("\\", "/").endsWith(path))!;
    writeOutput(path, text + notices(Object.keys(inputs)));
  }
}
