// `npm run build`. It writes the package three ways:
//   dist/esm      ES modules, for importers
//   dist/scripts  the same chunks as plain scripts, for the command line
//   dist/lib      a file for each source file, for bundlers
// and in dist/pages, the scripts of the inspector and the playground.
import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { build } from "esbuild";
import type { Manifest } from "../launcher/loader.ts";
import { type Chunk, makeChunks } from "./chunks.ts";
import { KEPT_APART, nativeModulePaths } from "./entries.ts";
import { asModule, asScript } from "./formats.ts";
import { COMMON_OPTIONS, writeOutput } from "./output.ts";
import { writePages } from "./pages.ts";
import { packPerlLibrary } from "./perl-library.ts";
import { writeIgnoredModule } from "./runtime-maps.ts";
import { writeNativeTables, writeSingleFiles } from "./single-files.ts";

/** The modules that each native module, or a chunk that it imports, asks `require` for. */
function nativeNeeds(chunks: Map<string, Chunk>): Manifest["nativeNeeds"] {
  const needs = nativeModulePaths().map((path): [string, string[]] => {
    const own = chunks.get(`runtime/modules/${path}`)!;
    const parts = [own, ...own.imports.map((name) => chunks.get(name)!)];
    const names = parts.flatMap(({ whole, syntax }) => (whole ? [] : syntax.requiredModules));
    return [`${path}.pm`, [...new Set(names)]];
  });
  return Object.fromEntries(needs.filter(([, names]) => names.length > 0));
}

function checkKeptApart(chunks: Map<string, Chunk>): void {
  for (const [entry, whole] of Object.entries(KEPT_APART))
    if (chunks.get(entry)!.imports.some((name) => chunks.get(name)!.file === `chunks/${whole}`))
      throw new Error(
        `${entry} must not import any part of the ${whole}: see src/build/entries.ts`,
      );
}

async function writeChunks(): Promise<void> {
  const chunks = await makeChunks();
  checkKeptApart(chunks);
  const hash = createHash("sha256");
  for (const chunk of chunks.values()) {
    const script = asScript(chunk, chunks);
    hash.update(script);
    writeOutput(`dist/scripts/${chunk.file}.js`, script);
    writeIgnoredModule(`dist/esm/${chunk.file}.js`, asModule(chunk, chunks));
  }
  writeNativeTables("dist/esm");
  const manifest: Manifest = {
    buildId: hash.digest("hex").slice(0, 16),
    nativeModules: nativeModulePaths(),
    nativeNeeds: nativeNeeds(chunks),
  };
  writeOutput("dist/scripts/manifest.json", JSON.stringify(manifest));
}

async function writeLoader(): Promise<void> {
  await build({
    ...COMMON_OPTIONS,
    entryPoints: ["src/launcher/loader.ts"],
    format: "cjs",
    outfile: "dist/loader.cjs",
  });
}

for (const directory of ["esm", "scripts", "lib", "code-cache"])
  rmSync(`dist/${directory}`, { recursive: true, force: true });

try {
  await Promise.all([writeChunks(), writeSingleFiles(), writeLoader(), writePages()]);
  packPerlLibrary();
} catch (error) {
  // esbuild has printed its own.
  if (!Object.hasOwn(error as object, "errors")) throw error;
  process.exitCode = 1;
}
